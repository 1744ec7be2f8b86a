//! A few communities, from links and counts.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_model::dc_bp::{AttributeFamily, AttributeModel, LinkModel, Params};
use psbpg_model::{Error, Isa};
use psbpg_network::{MAX_WEIGHT, Progress, Stop, stream};
use psbpg_synth::{Attributes, Lfr};
use rand::RngExt;

use crate::support::*;

#[test]
fn impossible_requests_are_typed_errors() {
    let pair = network(2, &[(0, 1, 1.0)], &[]);
    assert!(matches!(Params::new(0).fit(&pair), Err(Error::Setting(_))));
    assert_eq!(
        Params::new(3).fit(&pair),
        Err(Error::TooFewNodes {
            communities: 3,
            nodes: 2
        })
    );
    assert_eq!(
        Params::auto().fit(&network(0, &[], &[])),
        Err(Error::TooFewNodes {
            communities: 1,
            nodes: 0
        })
    );
    assert_eq!(
        Params::new(2).fit(&network(5, &[], &[])),
        Err(Error::NothingToFit)
    );
    for params in [
        Params::new(2).tolerance(f64::NAN),
        Params::new(2).restarts(0),
        Params::new(2).level(1),
        Params::auto().link_weight(-1.0),
    ] {
        assert!(matches!(params.check(), Err(Error::Setting(_))));
    }
}

#[test]
fn one_community_holds_everything() {
    let fit = Params::new(1)
        .fit(&network(3, &[(0, 1, 2.0)], &[(0, 0, 3.0), (2, 1, 1.0)]))
        .unwrap();
    assert_eq!(fit.confidence(), [1.0; 3]);
    assert_eq!(fit.theta().to_dense(), ndarray::array![[1.0]]);
    assert_eq!(fit.phi().to_dense(), ndarray::array![[0.75, 0.25]]);
}

#[test]
fn planted_groups_are_found_from_links_attributes_or_both() {
    let traits = network(120, &[], &draw(2, 120, 40, groups(4, 0.8, 0.1)));
    for network in [planted(), planted().without_attributes(), traits] {
        for params in [Params::new(4), Params::auto()] {
            let fit = params.fit(&network).unwrap();
            assert_recovers(&fit, 4);
            assert_sound(&fit);
            assert_eq!(fit.stop(), Stop::Converged);
        }
    }
}

#[test]
fn bipartite_and_mixed_structure_get_the_general_model() {
    let mixed = |i: usize, j: usize| {
        [[0.02, 0.4, 0.02], [0.4, 0.02, 0.02], [0.02, 0.02, 0.4]][i % 3][j % 3]
    };
    for (count, links) in [(2, links(120, groups(2, 0.0, 0.2))), (3, links(120, mixed))] {
        let fit = Params::auto().fit(&network(120, &links, &[])).unwrap();
        assert_recovers(&fit, count);
        assert_eq!(fit.calibration().link_model, LinkModel::General);
    }
}

#[test]
fn communities_made_of_smaller_ones_are_kept_whole() {
    let fit = Params::new(4).fit(&nested()).unwrap();
    assert_recovers(&fit, 4);
    assert_recovers(&Params::auto().fit(&nested()).unwrap(), 12);
}

#[test]
fn weights_and_counts_alone_can_carry_the_groups_in_any_unit() {
    for unit in [1e-20, 1.0, 1e20] {
        let weigh = |cells: Vec<Entry>| -> Vec<Entry> {
            let value = |i, j| unit * (groups(3, 6.0, 1.0)(i, j) + (i * j % 5) as f64 / 4.0);
            cells
                .into_iter()
                .map(|(i, j, _)| (i, j, value(i, j)))
                .collect()
        };
        let weighted = network(60, &weigh(links(60, |_, _| 1.0)), &[]);
        let counted = network(60, &[], &weigh(draw(0, 60, 12, |_, _| 1.0)));
        for network in [weighted, counted] {
            assert_recovers(&Params::new(3).fit(&network).unwrap(), 3);
        }
    }
}

#[test]
fn loops_change_no_membership_and_an_isolated_node_is_undecided() {
    let mut links = links(60, groups(2, 0.5, 0.02));
    let plain = Params::new(2).fit(&network(61, &links, &[])).unwrap();
    links.extend([(3, 3, 50.0), (60, 60, 1.0)]);
    let looped = Params::new(2).fit(&network(61, &links, &[])).unwrap();
    assert_eq!(looped.memberships(), plain.memberships());
    assert!(plain.confidence()[60] < 0.6);
    assert!(
        plain.confidence()[..60]
            .iter()
            .all(|&confidence| confidence > 0.99)
    );
}

#[test]
fn noise_has_one_community() {
    // Two categories of two and three levels, one level a node.
    let categories: Vec<_> = (0..150)
        .flat_map(|i| [(i, i % 2, 1.0), (i, 2 + i % 3, 1.0)])
        .collect();
    for attributes in [Vec::new(), draw(2, 150, 30, |_, _| 0.2), categories] {
        let fit = Params::auto()
            .fit(&network(150, &links(150, |_, _| 0.06), &attributes))
            .unwrap();
        assert_eq!(fit.community_count(), 1);
        assert!(
            fit.evidence_curve()[1..]
                .iter()
                .all(|&(_, evidence)| evidence < 0.0)
        );
    }
}

#[test]
fn the_attribute_model_and_weight_follow_the_data() {
    let calibration = |attributes: &[Entry]| {
        let network = network(120, &links(120, groups(4, 0.4, 0.04)), attributes);
        Params::new(4).fit(&network).unwrap().calibration()
    };
    assert_eq!(calibration(&[]).attribute_model, AttributeModel::Absent);
    let traits = draw(2, 120, 40, groups(4, 0.5, 0.1));
    assert_eq!(
        calibration(&traits).attribute_model,
        AttributeModel::Bernoulli
    );
    assert!(calibration(&traits).attribute_weight > 0.9);
    // Four copies of each attribute hold no more evidence than one.
    let copies = traits
        .iter()
        .flat_map(|&(i, k, count)| (0..4).map(move |copy| (i, 4 * k + copy, count)));
    let copies: Vec<_> = copies.collect();
    let across = network(120, &links(120, groups(4, 0.0, 0.3)), &copies);
    let weight = Params::new(4)
        .fit(&across)
        .unwrap()
        .calibration()
        .attribute_weight;
    assert!((0.2..0.4).contains(&weight), "{weight}");
}

#[test]
fn every_choice_can_be_fixed() {
    let families = [
        (AttributeFamily::Ratios, AttributeModel::Ratios),
        (AttributeFamily::Bernoulli, AttributeModel::Bernoulli),
        (AttributeFamily::Gaussian, AttributeModel::Gaussian),
    ];
    for (family, model) in families {
        for (params, link_model) in [
            (Params::new(4), LinkModel::General),
            (Params::auto(), LinkModel::Assortative),
        ] {
            let params = params.attribute_model(family).link_model(link_model);
            let fit = params
                .link_weight(0.7)
                .attribute_weight(0.4)
                .fit(&planted())
                .unwrap();
            assert_recovers(&fit, 4);
            let chosen = fit.calibration();
            assert_eq!(
                (chosen.attribute_model, chosen.link_model),
                (model, link_model)
            );
            assert_eq!((chosen.link_weight, chosen.attribute_weight), (0.7, 0.4));
        }
    }
}

#[test]
fn the_length_of_a_text_is_no_community() {
    // Lengths go by i / 2 mod 2, and topics by i mod 2.
    let words = draw(2, 200, 300, |i, k| {
        [0.04, 0.3][i / 2 % 2] * groups(2, 1.6, 0.4)(i, k)
    });
    for links in [Vec::new(), links(200, groups(2, 0.04, 0.01))] {
        let fit = Params::new(2).fit(&network(200, &links, &words)).unwrap();
        assert!(nmi((0..200).map(|i| i % 2), &fit.partition()) > 0.75);
    }
}

#[test]
fn only_nodes_in_two_groups_get_two_communities() {
    // The first eight nodes are in the next group too.
    let is_in = |i: usize, group: usize| i % 4 == group || (i < 8 && (i + 1) % 4 == group);
    let shares_one = |i, j| (0..4).any(|group| is_in(i, group) && is_in(j, group));
    let links = links(160, |i, j| if shares_one(i, j) { 0.5 } else { 0.01 });
    let traits = draw(2, 160, 20, |i, k| if is_in(i, k % 4) { 0.9 } else { 0.1 });
    let fit = Params::new(4).fit(&network(160, &links, &traits)).unwrap();
    let memberships = fit.cover().memberships();
    for (i, found) in memberships.iter().enumerate() {
        let groups = (0..4).filter(|&group| is_in(i, group));
        let mut expected: Vec<_> = groups.map(|group| memberships[8 + group][0]).collect();
        expected.sort_unstable();
        assert_eq!(found, &expected, "node {i}");
    }
}

#[test]
fn shared_nodes_get_no_community_of_their_own_with_overlap() {
    let planted = Lfr::new(200).mu(0.3).overlap(30, 2).generate(0).unwrap();
    let attributed = Attributes::new(5, 0.9, 0.1).plant(&planted, 1000).unwrap();
    let count = |params: Params| params.fit(attributed.network()).unwrap().community_count();
    let true_count = planted.truth().communities().len();
    assert_eq!(count(Params::auto().overlap(true)), true_count);
}

#[test]
fn clear_communities_are_stable_and_forced_ones_are_not() {
    let mean = |shares: &[f64]| shares.iter().sum::<f64>() / shares.len() as f64;
    let clear = Params::new(4).restarts(6).fit(&planted()).unwrap();
    assert!(clear.stability().starts().len() >= 6);
    assert!(mean(clear.stability().nodes()) > 0.95 && mean(clear.stability().communities()) > 0.95);
    // A ring can be cut into four arcs anywhere.
    let ring = links(160, |i, j| f64::from(j - i <= 6 || j - i >= 154));
    let forced = Params::new(4).fit(&network(160, &ring, &[])).unwrap();
    assert!(mean(forced.stability().communities()) < 0.8);
}

#[test]
fn every_thread_count_and_vector_path_gives_the_same_bits() {
    // Large enough for one sweep to be shared among threads.
    let (nodes, mut random) = (9000, stream(3, 0));
    let mut cells = |each: usize, columns: usize| -> Vec<Entry> {
        let mut column = |i: usize| {
            (random.random_range(0..columns / 2) * 2 + i + usize::from(random.random_bool(0.1)))
                % columns
        };
        (0..nodes * each)
            .map(|cell| (cell / each, column(cell / each), 1.0))
            .collect()
    };
    let large = network(nodes, &cells(40, nodes), &cells(45, 3000));
    let brief = Params::new(2).restarts(1).max_iterations(2);
    for (network, params) in [
        (planted(), Params::auto()),
        (nested(), Params::new(4).restarts(4)),
        (large, brief),
    ] {
        let fit = |threads, simd| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| params.clone().simd(simd).fit(&network).unwrap())
        };
        let expected = fit(1, Isa::PORTABLE);
        for (threads, simd) in (2..).zip(Isa::available()) {
            assert!(fit(threads, simd) == expected, "{threads} threads, {simd}");
        }
    }
}

#[test]
fn a_fit_can_be_interrupted_at_any_stage() {
    for (network, params) in [(planted(), Params::auto()), (nested(), Params::new(4))] {
        for limit in [1, 2, 4, 8, 16, 32, 64, 128] {
            let mut calls = 0;
            let mut observer = |_: Progress| {
                calls += 1;
                if calls < limit {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            let fit = params
                .clone()
                .fit_observed(&network, &mut observer)
                .unwrap();
            assert_sound(&fit);
            assert_eq!(fit.stop() == Stop::Interrupted, calls == limit);
        }
    }
}

fn entries() -> impl Strategy<Value = Vec<Entry>> {
    let value = prop::sample::select(vec![1.0, 2.5, 40.0, 1e-300, MAX_WEIGHT]);
    prop_oneof![
        Just(Vec::new()),
        prop::collection::vec((0..12_usize, 0..12_usize, Just(1.0)), 1..60),
        prop::collection::vec((0..12_usize, 0..12_usize, value), 1..30),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_tiny_network_gets_a_sound_answer(
        nodes in 1..12_usize, links in entries(), attributes in entries(), count in 0..12_usize, sweeps in 1..20_usize,
    ) {
        let links: Vec<_> = links.iter().map(|&(i, j, weight)| (i % nodes, j % nodes, weight)).collect();
        let attributes: Vec<_> = attributes.iter().map(|&(i, k, count)| (i % nodes, k, count)).collect();
        let params = match count % (nodes + 1) {
            0 => Params::auto(),
            count => Params::new(count),
        };
        match params.max_iterations(sweeps).restarts(9).fit(&network(nodes, &links, &attributes)) {
            Ok(fit) => assert_sound(&fit),
            Err(error) => prop_assert!(error == Error::NothingToFit && links.is_empty() && attributes.is_empty()),
        }
    }
}
