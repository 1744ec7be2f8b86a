//! Odd networks give a sound result or the right error.
#![cfg(test)]

mod common;

use approx::assert_abs_diff_eq;
use common::Method::{self, *};
use ndarray::Array2;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_baselines::ppsb_dc::Start;
use psbpg_baselines::{Error, Found, pcl_dc, ppsb_dc};
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId};

type Entries = [(u32, u32, f64)];

fn build(nodes: usize, directed: bool, links: &Entries, attributes: &Entries) -> Network {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    builder.keep_direction(directed);
    builder.ensure_nodes(nodes).unwrap();
    for &(i, j, weight) in links {
        builder.add_link(NodeId(i), NodeId(j), weight).unwrap();
    }
    for &(i, k, count) in attributes {
        builder
            .add_attribute(NodeId(i), AttributeId(k), count)
            .unwrap();
    }
    builder.build()
}

/// Two cliques of ten nodes, joined by one link.
fn cliques(weight: f64) -> Vec<(u32, u32, f64)> {
    let inside = (0..20).flat_map(|i| (i / 10 * 10..i).map(move |j| (i, j, weight)));
    inside.chain([(0, 10, weight)]).collect()
}

/// Three attributes for each clique.
fn words() -> Vec<(u32, u32, f64)> {
    (0..60)
        .map(|at| (at / 3, at / 30 * 3 + at % 3, 1.0))
        .collect()
}

#[track_caller]
fn assert_sound(method: Method, fit: &Found, network: &Network) {
    assert_eq!(fit.partition().node_count(), network.node_count());
    assert!(
        fit.trace.iter().all(|value| value.is_finite()),
        "{method:?}: {fit:?}"
    );
    assert!(
        fit.trace.contains(&fit.final_objective.unwrap()),
        "{method:?}"
    );
    for matrix in [
        fit.memberships.as_ref().map(|shares| shares.to_dense()),
        fit.community_attributes(),
    ]
    .into_iter()
    .flatten()
    {
        assert!(matrix.iter().all(|&share| share >= 0.0), "{method:?}");
        for row in matrix.rows() {
            assert_abs_diff_eq!(row.sum(), 1.0, epsilon = 1e-9);
        }
    }
}

#[track_caller]
fn assert_finds_cliques(method: Method, network: &Network) -> Found {
    let fit = method.fit(network, 2, 0).unwrap();
    assert_sound(method, &fit, network);
    let labels = fit.partition().labels();
    assert_ne!(labels[0], labels[10], "{method:?}");
    assert_eq!(
        labels[..20],
        [[labels[0]; 10], [labels[10]; 10]].concat(),
        "{method:?}"
    );
    fit
}

#[test]
fn an_empty_network_is_an_error() {
    for method in Method::ALL {
        assert_eq!(
            method.fit(&build(0, false, &[], &[]), 1, 0),
            Err(Error::TooFewNodes {
                communities: 1,
                nodes: 0
            })
        );
    }
}

#[test]
fn one_node_is_one_community_if_the_method_can_do_without_links() {
    let bare = build(1, false, &[(0, 0, 1.0)], &[]);
    let described = build(1, false, &[(0, 0, 1.0)], &[(0, 0, 1.0)]);
    for (method, error) in [
        (Nembp, Error::NothingToFit),
        (Bnpa, Error::NothingToFit),
        (Kmeans, Error::NoAttributes),
    ] {
        assert_eq!(method.fit(&bare, 1, 0), Err(error));
        assert_eq!(
            method.fit(&described, 1, 0).unwrap().partition().labels(),
            [0]
        );
    }
    for method in [PpsbDc, PclDc, Louvain] {
        assert_eq!(method.fit(&described, 1, 0), Err(Error::NoLinks));
    }
}

#[test]
fn more_communities_than_nodes_is_an_error_where_their_number_binds() {
    let network = build(20, false, &cliques(1.0), &words());
    for method in [Nembp, PpsbDc, PclDc, Kmeans] {
        let error = method.fit(&network, 21, 0).unwrap_err().to_string();
        assert_eq!(
            error,
            "cannot find 21 communities among 20 nodes; ask for fewer"
        );
        assert_sound(method, &method.fit(&network, 20, 0).unwrap(), &network);
    }
    assert_eq!(
        Bnpa.fit(&network, 4096, 0).unwrap().partition().sizes(),
        [10, 10]
    );
}

#[test]
fn one_community_holds_every_node() {
    let network = build(20, false, &cliques(1.0), &words());
    for method in [Nembp, PpsbDc, PclDc, Kmeans] {
        let fit = method.fit(&network, 1, 0).unwrap();
        assert_eq!(
            (fit.partition().sizes(), fit.warnings),
            (vec![20], Vec::new())
        );
    }
    assert_eq!(
        Bnpa.fit(&network, 1, 0).unwrap().warnings[0].kind(),
        "single-group"
    );
}

#[test]
fn links_alone_and_attributes_alone_are_enough() {
    for method in [Nembp, Bnpa, PpsbDc, PclDc, Louvain] {
        let fit = assert_finds_cliques(method, &build(20, false, &cliques(1.0), &[]));
        assert_eq!(fit.community_attributes(), None);
    }
    for method in [Nembp, Bnpa, Kmeans] {
        assert_finds_cliques(method, &build(20, false, &[], &words()));
    }
}

#[test]
fn weights_and_counts_are_read() {
    // Every pair is linked and every node has every attribute: only the values tell the groups.
    let value = |same: bool| if same { 6.5 } else { 0.25 };
    let pairs = (0..20).flat_map(|i| (0..i).map(move |j| (i, j, value(i / 10 == j / 10))));
    let weighted = build(20, false, &pairs.collect::<Vec<_>>(), &[]);
    for method in [Nembp, Bnpa, PpsbDc, PclDc, Louvain] {
        assert_finds_cliques(method, &weighted);
    }
    let counts: Vec<_> = (0..40)
        .map(|at| (at / 2, at % 2, value(at / 20 == at % 2)))
        .collect();
    for method in [Nembp, Bnpa, Kmeans] {
        assert_finds_cliques(method, &build(20, false, &[], &counts));
    }
}

#[test]
fn heavy_weights_do_not_overflow() {
    let links = [cliques(1e-30), vec![(1, 2, 1e30), (11, 12, 1e30)]].concat();
    let network = build(20, false, &links, &words());
    for method in Method::ALL {
        assert_sound(method, &method.fit(&network, 2, 0).unwrap(), &network);
    }
}

/// The values are this crate's own. They pin its bits across processors and platforms.
#[test]
fn a_seed_gives_the_same_bits_everywhere() {
    let scattered = |modulus: u32| (0..150).map(move |at| (at % 40, at * at % modulus, 1.0));
    let (links, attributes) = (Vec::from_iter(scattered(37)), Vec::from_iter(scattered(23)));
    let network = build(40, true, &links, &attributes);
    let objective = |method: Method| {
        let fit = match method {
            PpsbDc => ppsb_dc::Params::new(9).lambda(5.0).seed(5).fit(&network),
            PclDc => pcl_dc::Params::new(9).lambda(5.0).seed(5).fit(&network),
            _ => method.fit(&network, 9, 5),
        };
        fit.unwrap().final_objective.unwrap()
    };
    assert_eq!(
        Method::ALL.map(objective),
        [
            -1130.429467953978,
            -1358.716838414192,
            -6.602681911353074,
            -2.9311491217608747,
            -2.552979185270254,
            0.37347721067002737
        ]
    );
}

#[test]
fn an_isolated_node_is_placed_by_its_attributes() {
    let attributes = [words(), (0..6).map(|k| (20 + k / 3, k, 1.0)).collect()].concat();
    let network = build(23, false, &cliques(1.0), &attributes);
    for method in [Nembp, Bnpa, PpsbDc, PclDc] {
        let fit = assert_finds_cliques(method, &network);
        let labels = fit.partition().labels();
        assert_eq!(
            [labels[20], labels[21]],
            [labels[0], labels[10]],
            "{method:?}"
        );
    }
    assert_eq!(
        Louvain.fit(&network, 2, 0).unwrap().partition().sizes(),
        [10, 10, 1, 1, 1]
    );
}

#[test]
fn only_louvain_reads_loops_and_only_two_methods_read_direction() {
    let plain = build(20, false, &cliques(1.0), &words());
    let looped = build(
        20,
        false,
        &[cliques(1.0), vec![(3, 3, 1.0)]].concat(),
        &words(),
    );
    let directed = build(20, true, &cliques(1.0), &words());
    for method in Method::ALL {
        let differs = |other| method.fit(other, 2, 0) != method.fit(&plain, 2, 0);
        assert_eq!(differs(&looped), method == Louvain, "{method:?}");
        assert_eq!(
            differs(&directed),
            [PpsbDc, PclDc].contains(&method),
            "{method:?}"
        );
    }
}

fn entries(columns: u32) -> impl Strategy<Value = Vec<(u32, u32, f64)>> {
    let entries = |values: &'static [f64]| {
        prop::collection::vec((0..10u32, 0..columns, prop::sample::select(values)), 0..16)
    };
    prop_oneof![
        entries(&[1.0]),
        entries(&[1.0, 0.1, 7.0]),
        entries(&[5e-324, 1e-300]),
        entries(&[1.0, 5e-324, 1e-200, 1e-12, 1e12, 1e30]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 150, ..ProptestConfig::default() })]

    #[test]
    fn any_small_network_gives_a_sound_fit(
        links in entries(10),
        attributes in entries(4),
        directed: bool,
        communities in 1..=10usize,
        lambda in prop::sample::select(&[0.0, 1e-300, 0.1, 1e30][..]),
        seed: u64,
    ) {
        let network = build(10, directed, &links, &attributes);
        let mut one_block = Array2::zeros((communities, communities));
        one_block[[0, communities - 1]] = 1.0;
        let ppsb = ppsb_dc::Params::new(communities).start(Start::Blocks(one_block));
        let unusual = [
            (PclDc, pcl_dc::Params::new(communities).lambda(lambda).seed(seed).fit(&network)),
            (PpsbDc, ppsb.lambda(lambda).seed(seed).fit(&network)),
        ];
        let usual = Method::ALL.map(|method| (method, method.fit(&network, communities, seed)));
        for (method, outcome) in usual.into_iter().chain(unusual) {
            match outcome {
                Ok(fit) => assert_sound(method, &fit, &network),
                Err(Error::NoAttributes) => prop_assert!(attributes.is_empty()),
                Err(_) => prop_assert_eq!(network.link_count(), 0),
            }
        }
    }
}
