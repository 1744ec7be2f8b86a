//! What each method finds in planted and real networks, and how its search behaves.
#![cfg(test)]

mod common;

use std::ops::ControlFlow;
use std::path::Path;

use approx::assert_abs_diff_eq;
use common::Method::{self, *};
use ndarray::{Array2, array};
use psbpg_baselines::ppsb_dc::Start;
use psbpg_baselines::{Found, kmeans, louvain, nembp, pcl_dc, ppsb_dc};
use psbpg_formats::NamedDataset;
use psbpg_network::{
    AttributeId, Merge, Network, NetworkBuilder, NodeId, Partition, Progress, Scheme, Stop,
};
use psbpg_synth::{Attributes, Bipartite, Gn, Planted};

fn with_attributes(planted: &Planted, p_in: f64) -> (Network, Partition) {
    let attributed = Attributes::new(5, p_in, 0.1).plant(planted, 0).unwrap();
    (
        attributed.network().clone(),
        planted.truth().to_partition().unwrap(),
    )
}

fn assortative() -> (Network, Partition) {
    with_attributes(&Gn::new(4.0).generate(0).unwrap(), 0.8)
}

fn bipartite() -> (Network, Partition) {
    with_attributes(&Bipartite::new([200, 300], 0.1).generate(0).unwrap(), 0.6)
}

fn nmi(truth: &Partition, fit: &Found) -> f64 {
    psbpg_metrics::nmi(truth, fit.partition()).unwrap()
}

fn never_falls(fit: &Found) -> bool {
    fit.trace.windows(2).all(|pair| pair[1] >= pair[0] - 1e-12)
}

#[test]
fn the_link_models_recover_assortative_groups() {
    let (network, truth) = assortative();
    for method in [Nembp, Bnpa, PpsbDc, PclDc, Louvain] {
        let fit = method.fit(&network, 4, 0).unwrap();
        assert!(
            nmi(&truth, &fit) > 0.999,
            "{method:?}: {}",
            nmi(&truth, &fit)
        );
        assert!(fit.warnings.is_empty());
    }
}

#[test]
fn only_the_block_models_recover_bipartite_groups() {
    let (network, truth) = bipartite();
    let score = |method: Method| nmi(&truth, &method.fit(&network, 2, 0).unwrap());
    for method in [Nembp, Bnpa, PpsbDc] {
        assert!(score(method) > 0.999, "{method:?}");
    }
    assert!(score(PclDc) < 0.05 && score(Louvain) < 0.05);
}

#[test]
fn community_attributes_are_the_frequencies_in_each_community() {
    let (network, _) = assortative();
    for method in [Nembp, Bnpa] {
        let fit = method.fit(&network, 4, 0).unwrap();
        let mut counts = Array2::<f64>::zeros((4, 20));
        for (&count, (node, attribute)) in network.attributes() {
            let community = fit.partition().labels()[node as usize];
            counts[[community as usize, attribute as usize]] += count;
        }
        for ((r, k), &share) in fit.community_attributes().unwrap().indexed_iter() {
            assert_abs_diff_eq!(share, counts[[r, k]] / counts.row(r).sum(), epsilon = 0.015);
        }
    }
}

#[test]
fn without_attributes_the_likelihood_of_pcl_and_ppsb_never_falls() {
    for (network, _) in [assortative(), bipartite()] {
        let network = network.without_attributes();
        for communities in [2, 9] {
            assert!(never_falls(&PclDc.fit(&network, communities, 0).unwrap()));
            for scheme in Scheme::ALL {
                let params = ppsb_dc::Params::new(communities).start(Start::Scheme(scheme));
                assert!(never_falls(&params.fit(&network).unwrap()));
            }
        }
    }
}

#[test]
fn an_automatic_start_is_the_best_of_the_three_schemes() {
    let (network, _) = assortative();
    let best = |fits: [Found; 3]| {
        fits.into_iter().max_by(|a, b| {
            a.final_objective
                .unwrap()
                .total_cmp(&b.final_objective.unwrap())
        })
    };
    let ppsb = ppsb_dc::Params::new(4)
        .lambda(5.0)
        .restarts(2)
        .max_iterations(5);
    let given = Scheme::ALL.map(|scheme| {
        ppsb.clone()
            .start(Start::Scheme(scheme))
            .fit(&network)
            .unwrap()
    });
    assert_eq!(
        given.each_ref().map(|fit| fit.choices[0].clone()),
        Scheme::ALL.map(Scheme::as_choice)
    );
    assert_eq!(ppsb.fit(&network).ok(), best(given));

    let nembp = nembp::Params::new(4).max_iterations(3);
    let given = Scheme::ALL.map(|scheme| nembp.clone().scheme(Some(scheme)).fit(&network).unwrap());
    assert_eq!(nembp.fit(&network).ok(), best(given));
}

#[test]
fn a_given_block_matrix_steers_ppsb_whatever_its_scale() {
    let (network, truth) = bipartite();
    let from = |blocks| {
        ppsb_dc::Params::new(2)
            .start(Start::Blocks(blocks))
            .fit(&network)
            .unwrap()
    };
    let fit = from(array![[1.0, 15.0], [15.0, 1.0]]);
    assert_eq!(fit, from(array![[4.0, 60.0], [60.0, 4.0]]));
    assert!(fit.choices.iter().all(|(name, _)| *name == "lambda"));
    assert!(nmi(&truth, &fit) > 0.999);
    assert!(nmi(&truth, &from(Array2::eye(2))) < 0.05);
}

#[test]
fn too_large_a_penalty_is_warned_of() {
    let fit = pcl_dc::Params::new(4)
        .lambda(1e4)
        .fit(&assortative().0)
        .unwrap();
    assert!(
        fit.warnings[0]
            .to_string()
            .ends_with("try a smaller lambda")
    );
}

#[test]
fn nembp_stops_between_its_two_limits() {
    let (network, _) = assortative();
    let ending = |fewest, most| {
        let params = nembp::Params::new(4)
            .min_iterations(fewest)
            .max_iterations(most);
        let fit = params.tolerance(1.0).fit(&network).unwrap();
        fit.ending.unwrap()
    };
    assert_eq!(ending(30, 100), (30, Stop::Converged));
    assert_eq!(ending(0, 100), (2, Stop::Converged));
    assert_eq!(ending(30, 7), (7, Stop::IterationLimit));
}

#[test]
fn bnpa_finds_the_number_of_groups_and_returns_its_best_sweep() {
    let fit = Bnpa.fit(&assortative().0, 10, 0).unwrap();
    assert_eq!(fit.ending.unwrap(), (200, Stop::Completed));
    assert_eq!(
        Some(fit.final_objective.unwrap()),
        fit.trace.iter().copied().reduce(f64::max)
    );
    assert_eq!(fit.partition().sizes(), [32; 4]);
}

#[test]
fn kmeans_minimises_the_spread_of_tf_idf_vectors() {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    for (node, attribute, count) in [(0, 0, 4.0), (1, 0, 2.0), (1, 1, 1.0), (2, 2, 1.0)] {
        builder
            .add_attribute(NodeId(node), AttributeId(attribute), count)
            .unwrap();
    }
    let fit = kmeans::Params::new(2).fit(&builder.build()).unwrap();
    // The squared distances of two unit vectors from their mean sum to 1 − cos(angle).
    let (common, rare) = (2.0 * (1.0 + libm::log(4.0 / 3.0)), 1.0 + libm::log(2.0));
    let cosine = common / libm::hypot(common, rare);
    assert_abs_diff_eq!(fit.final_objective.unwrap(), cosine - 1.0, epsilon = 1e-12);

    let (network, truth) = assortative();
    let fit = Kmeans.fit(&network, 4, 0).unwrap();
    assert!(
        never_falls(&fit) && fit.ending.unwrap().1 == Stop::Converged && nmi(&truth, &fit) > 0.9
    );
}

#[test]
fn louvain_reports_the_modularity_of_its_partition() {
    let (network, _) = bipartite();
    let total: f64 = network.links().data().iter().sum();
    let counts = [1.0, 2.0].map(|resolution| {
        let fit = louvain::Params::new()
            .resolution(resolution)
            .fit(&network)
            .unwrap();
        let labels = fit.partition().labels();
        let pairs = (0..500).flat_map(|i| (0..500).map(move |j| (i, j)));
        let excess = pairs
            .filter(|&(i, j)| labels[i] == labels[j])
            .map(|(i, j)| {
                let expected = network.degree(i) * network.degree(j) / total;
                network.links().get(i, j).unwrap_or(&0.0) - resolution * expected
            });
        assert_abs_diff_eq!(
            fit.final_objective.unwrap(),
            excess.sum::<f64>() / total,
            epsilon = 1e-10
        );
        assert!(never_falls(&fit));
        fit.partition().community_count()
    });
    assert!(counts[0] < counts[1]);
}

#[test]
fn an_observer_can_end_any_fit() {
    let (network, _) = assortative();
    for method in Method::ALL {
        // The 101st step falls in a later start, for the methods that have one and get so far.
        for last in [1, 101] {
            let mut steps = 0;
            let mut observer = |progress: Progress| {
                assert!((0..=progress.step_limit).contains(&progress.step));
                steps += 1;
                if steps == last {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            let fit = method.fit_observed(&network, 4, 0, &mut observer).unwrap();
            assert!((1..=last).contains(&steps));
            assert_eq!(
                fit.ending.unwrap().1 == Stop::Interrupted,
                steps == last,
                "{method:?}"
            );
            assert_eq!(fit.partition().node_count(), 128);
        }
    }
}

#[test]
fn an_observer_can_end_a_long_iteration() {
    let planted = Gn::new(4.0)
        .groups(200)
        .group_size(200)
        .generate(0)
        .unwrap();
    let network = Attributes::new(5, 0.8, 0.002).plant(&planted, 0).unwrap();
    for method in Method::ALL {
        let mut observer = |_: Progress| ControlFlow::Break(());
        let fit = method
            .fit_observed(network.network(), 40, 0, &mut observer)
            .unwrap();
        assert_eq!(fit.ending, Some((0, Stop::Interrupted)), "{method:?}");
    }
}

#[test]
fn the_seed_decides_the_fit() {
    let (network, _) = with_attributes(&Gn::new(10.0).generate(0).unwrap(), 0.3);
    for method in Method::ALL {
        assert_eq!(method.fit(&network, 4, 1), method.fit(&network, 4, 1));
        assert_ne!(method.fit(&network, 4, 1), method.fit(&network, 4, 2));
    }
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn the_plain_baselines_score_on_cora_as_other_implementations_do() {
    let folder = std::env::var("PSBPG_DATA").expect("PSBPG_DATA is not set");
    let cora = NamedDataset::find("cora")
        .unwrap()
        .load(Path::new(&folder).join("cora"))
        .unwrap();
    let truth = cora.truth.unwrap().cover.to_partition().unwrap();
    // The NMI of scikit-learn's k-means and of igraph's Louvain.
    for (method, expected) in [(Kmeans, 0.33), (Louvain, 0.46)] {
        let score = |seed| nmi(&truth, &method.fit(&cora.network, 7, seed).unwrap());
        assert_abs_diff_eq!(
            (0..10).map(score).sum::<f64>() / 10.0,
            expected,
            epsilon = 0.03
        );
    }
}

/// Two groups that either of two columns tells apart, in very different units. A third of the
/// nodes lack the first, where a zero would pass for the other group.
#[test]
fn kmeans_uses_numbers_in_any_unit_and_skips_unknown_ones() {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    builder.ensure_nodes(60).unwrap();
    let links = builder.build();
    for unit in [1.0, 1e-200, 1e200] {
        let numbers = Array2::from_shape_fn((60, 3), |(node, column)| {
            let sign = if node < 30 { -1.0 } else { 1.0 };
            match column {
                0 if node % 3 == 0 => f64::NAN,
                0 => (sign + 1.0) * unit,
                1 => 1000.0 + sign,
                _ => 7.0,
            }
        });
        let network = links.with_numbers(numbers, Vec::new()).unwrap();
        let fit = kmeans::Params::new(2).fit(&network).unwrap();
        let labels = fit.partition().labels();
        assert!((0..60).all(|node| (labels[node] == labels[0]) == (node < 30)));
        // Any value put in place of an unknown one would lie apart from its centre.
        assert!(
            fit.final_objective.unwrap().abs() < 1e-9,
            "{}",
            fit.final_objective.unwrap()
        );
    }
}
