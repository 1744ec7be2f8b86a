//! Many communities, their levels, and the limits on their number.

use psbpg_model::Isa;
use psbpg_model::dc_bp::Params;
use psbpg_network::{Network, Partition};
use psbpg_synth::{Attributes, Lfr};

use crate::support::*;

/// About 90 communities.
fn many(mu: f64) -> (Network, Partition) {
    let planted = Lfr::new(3000).mu(mu).generate(1).unwrap();
    let attributed = Attributes::new(5, 0.8, 0.01).plant(&planted, 2).unwrap();
    (
        attributed.network().clone(),
        planted.truth().to_partition().unwrap(),
    )
}

#[test]
fn there_is_no_cap_on_the_number_of_communities() {
    let (network, truth) = many(0.4);
    assert!(truth.community_count() > 64);
    for network in [network.without_attributes(), network] {
        for params in [Params::auto(), Params::new(truth.community_count())] {
            let fit = params.fit(&network).unwrap();
            assert!(psbpg_metrics::nmi(&truth, &fit.partition()).unwrap() > 0.999);
            assert!(fit.levels().len() <= 1 && !fit.doubts().reached_limit);
            assert!(fit.sparse()[0].nnz() <= 4 * network.node_count());
            assert_sound(&fit);
        }
    }
}

#[test]
fn attributes_help_where_links_are_too_mixed() {
    let (network, truth) = many(0.75);
    let score = |network: &Network| {
        psbpg_metrics::nmi(&truth, &Params::auto().fit(network).unwrap().partition()).unwrap()
    };
    let (with, without) = (score(&network), score(&network.without_attributes()));
    assert!(with > 0.97 && without < 0.9, "{with} and {without}");
}

#[test]
fn a_limit_is_kept_and_reported() {
    let network = many(0.3).0.without_attributes();
    for most in [3, 60] {
        let fit = Params::auto_up_to(most).restarts(2).fit(&network).unwrap();
        assert!(fit.doubts().reached_limit && fit.community_count() == most);
        assert_sound(&fit);
    }
    assert!(
        !Params::auto_up_to(10)
            .fit(&planted())
            .unwrap()
            .doubts()
            .reached_limit
    );
}

#[test]
fn the_number_asked_for_is_given_with_the_number_that_is_supported() {
    for asked in [9, 100] {
        let fit = Params::new(asked).restarts(2).fit(&planted()).unwrap();
        assert_sound(&fit);
        assert_eq!(fit.community_count(), asked);
        assert_eq!(fit.doubts().supported, Some(4), "{asked}");
    }
    assert_eq!(
        Params::new(4).fit(&planted()).unwrap().doubts().supported,
        None
    );
}

#[test]
fn five_groups_of_six_communities_give_both_levels() {
    let chance = |i, j| groups(30, 0.5, 0.0)(i, j) + groups(5, 0.04, 0.003)(i, j);
    let network = network(600, &links(600, chance), &[]);
    let fit = Params::auto().restarts(2).fit(&network).unwrap();
    let [coarse, fine] = fit.levels() else {
        panic!("{} levels", fit.levels().len())
    };
    assert!(nmi((0..600).map(|i| i % 5), &coarse.partition) > 0.98);
    assert!(nmi((0..600).map(|i| i % 30), &fine.partition) > 0.98);
    assert!(fine.evidence > coarse.evidence && coarse.evidence > 0.0);
    assert_eq!(
        (fit.chosen_level(), &fit.partition()),
        (Some(1), &fine.partition)
    );

    let picked = Params::auto().restarts(2).level(1).fit(&network).unwrap();
    assert_eq!(
        (picked.chosen_level(), &picked.partition()),
        (Some(0), &coarse.partition)
    );
    assert_sound(&picked);
}

#[test]
fn a_sparse_random_network_has_one_community() {
    let fit = Params::auto()
        .fit(&network(1500, &links(1500, |_, _| 0.002), &[]))
        .unwrap();
    assert_eq!(fit.community_count(), 1);
}

#[test]
fn modules_are_the_same_on_any_threads_and_vector_path() {
    let (network, _) = many(0.6);
    let fit = |threads, simd| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| Params::auto().simd(simd).fit(&network).unwrap())
    };
    assert!(fit(1, Isa::PORTABLE) == fit(3, Isa::default()));
}

#[test]
fn modules_find_a_few_very_large_communities() {
    let lfr = Lfr::new(32_000)
        .mu(0.3)
        .mean_degree(16.0)
        .community_size(2500, 4000);
    let planted = lfr.generate(1).unwrap();
    let truth = planted.truth().to_partition().unwrap();
    let fit = Params::new(truth.community_count())
        .fit(planted.network())
        .unwrap();
    assert_eq!(fit.candidates()[0].recipe, "links");
    assert!(psbpg_metrics::nmi(&truth, &fit.partition()).unwrap() > 0.99);
}
