//! The SBM, bipartite and GN generators.

use crate::common::{assert_order_hides_truth, checked_node_mixing, refused};
use approx::assert_abs_diff_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_metrics::{Structure, profile};
use psbpg_synth::{Bipartite, Error, Gn, Planted, Sbm};

fn mixture_blocks() -> Vec<Vec<f64>> {
    vec![
        vec![0.1, 0.4, 0.1],
        vec![0.4, 0.05, 0.02],
        vec![0.1, 0.02, 0.01],
    ]
}

/// Asserts that each block's links lie within four standard deviations of their expectation.
fn assert_densities(planted: &Planted, sizes: &[usize], blocks: &[Vec<f64>]) {
    checked_node_mixing(planted);
    let profile = profile(planted.network(), planted.truth(), 0).unwrap();
    for (r, row) in blocks.iter().enumerate() {
        assert_eq!(profile.communities()[r].size, sizes[r]);
        for (s, p) in row.iter().enumerate() {
            let pairs = if r == s {
                sizes[r] * (sizes[r] - 1) / 2
            } else {
                sizes[r] * sizes[s]
            };
            let expected = pairs as f64 * p;
            let spread = 4.0 * (expected * (1.0 - p)).sqrt();
            assert_abs_diff_eq!(profile.link_weight(r, s), expected, epsilon = spread);
        }
    }
}

#[test]
fn one_node_has_no_links() {
    let planted = Sbm::new(vec![1], vec![vec![1.0]]).generate(0).unwrap();
    assert_eq!(planted.network().node_count(), 1);
    assert_eq!((planted.mean_degree(), planted.mixing()), (0.0, 0.0));
}

#[test]
fn blocks_have_their_densities() {
    let sizes = [80, 100, 120];
    let sbm = Sbm::new(sizes.to_vec(), mixture_blocks());
    let planted = sbm.generate(0).unwrap();
    assert_densities(&planted, &sizes, &mixture_blocks());
    assert_order_hides_truth(&planted);
    assert_eq!(sbm.generate(0).unwrap(), planted);
    assert_ne!(sbm.generate(1).unwrap(), planted);
}

#[test]
fn a_sparse_network_costs_its_links_and_not_its_pairs() {
    let (sizes, blocks) = ([200_000; 2], vec![vec![1e-7, 1e-300], vec![1e-300, 1e-6]]);
    let planted = Sbm::new(sizes.to_vec(), blocks.clone())
        .generate(0)
        .unwrap();
    assert_densities(&planted, &sizes, &blocks);
}

#[test]
fn bipartite_links_run_between_the_sides() {
    for p in [0.0, 0.1, 1.0] {
        let planted = Bipartite::new([200, 300], p).generate(0).unwrap();
        assert_densities(&planted, &[200, 300], &[vec![0.0, p], vec![p, 0.0]]);
    }
}

#[test]
fn gn_nodes_expect_z_out_links_outside() {
    for z_out in [0.0, 6.0, 16.0] {
        let (mut degree, mut mixing) = (0.0, 0.0);
        for seed in 0..100 {
            let planted = Gn::new(z_out).generate(seed).unwrap();
            degree += planted.mean_degree() / 100.0;
            mixing += planted.mixing() / 100.0;
        }
        assert_abs_diff_eq!(degree, 16.0, epsilon = 0.15);
        assert_abs_diff_eq!(mixing, z_out / 16.0, epsilon = 0.005);
    }
    let complete = Gn::new(10.0).groups(3).group_size(5).mean_degree(14.0);
    assert_eq!(complete.generate(0).unwrap().network().link_count(), 105);
}

#[test]
fn profiles_recognise_the_planted_structure() {
    let pair = |sizes: [usize; 2], [a, between, b]: [f64; 3]| {
        Sbm::new(sizes.to_vec(), vec![vec![a, between], vec![between, b]])
    };
    for (expected, sbm) in [
        (Structure::Assortative, pair([50, 400], [0.5, 0.01, 0.03])),
        (Structure::Disassortative, pair([200, 300], [0.2, 0.4, 0.2])),
        (
            Structure::Disassortative,
            pair([200, 300], [0.0, 0.01, 0.0]),
        ),
        (Structure::Mixed, pair([200, 300], [0.2, 0.2, 0.2])),
        (Structure::Mixed, pair([50, 250], [0.6, 0.2, 0.01])),
        (Structure::Mixed, pair([30, 970], [0.5, 0.02, 0.005])),
        (
            Structure::Mixed,
            Sbm::new(vec![80, 100, 120], mixture_blocks()),
        ),
    ] {
        for seed in 0..20 {
            let planted = sbm.generate(seed).unwrap();
            let profile = profile(planted.network(), planted.truth(), 0).unwrap();
            assert_eq!(profile.structure(), Some(expected), "{sbm:?}");
        }
    }
}

#[test]
fn impossible_settings_are_refused_by_name() {
    let sbm = |sizes: &[usize], blocks: &[&[f64]]| {
        Sbm::new(
            sizes.to_vec(),
            blocks.iter().map(|row| row.to_vec()).collect(),
        )
        .check()
    };
    for (name, outcome) in [
        ("sizes", sbm(&[], &[])),
        ("an entry of sizes", sbm(&[0], &[&[0.5]])),
        ("the sum of sizes", sbm(&[60_000_000; 2], &[])),
        ("the number of rows in blocks", sbm(&[2, 2], &[&[0.5, 0.5]])),
        (
            "the length of a row of blocks",
            sbm(&[2, 2], &[&[0.5, 0.5], &[0.5]]),
        ),
        ("an entry of blocks", sbm(&[2], &[&[f64::NAN]])),
        (
            "an entry of blocks",
            sbm(&[2, 2], &[&[0.5, 0.1], &[0.2, 0.5]]),
        ),
        ("p", Bipartite::new([2, 2], -0.1).check()),
        ("sizes", Bipartite::new([2, 0], 0.1).check()),
        ("groups", Gn::new(1.0).groups(0).check()),
        ("group_size", Gn::new(1.0).group_size(0).check()),
        ("mean_degree", Gn::new(1.0).mean_degree(f64::NAN).check()),
        ("z_out", Gn::new(17.0).check()),
        ("z_out", Gn::new(1.0).groups(1).check()),
        ("mean_degree − z_out", Gn::new(1.0).group_size(15).check()),
    ] {
        assert_eq!(refused(outcome), name);
    }
    let dense = sbm(&[1_000_000], &[&[0.5]]);
    assert!(matches!(dense, Err(Error::TooLarge { .. })));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn probabilities_of_zero_and_one_are_exact(
        sizes in prop::collection::vec(1..9usize, 1..5),
        pattern: u16,
        seed: u64,
    ) {
        let entry = |r: usize, s: usize| f64::from(pattern >> (4 * r.min(s) + r.max(s)) & 1);
        let row = |r| (0..sizes.len()).map(|s| entry(r, s)).collect();
        let blocks: Vec<Vec<f64>> = (0..sizes.len()).map(row).collect();
        let planted = Sbm::new(sizes.clone(), blocks.clone()).generate(seed).unwrap();
        assert_densities(&planted, &sizes, &blocks);
    }
}

#[test]
fn directions_signs_and_layers_have_their_probabilities() {
    let (first, negative) = (
        vec![vec![0.1, 0.3], vec![0.0, 1.0]],
        vec![vec![0.0, 0.2], vec![0.4, 0.0]],
    );
    let sbm = Sbm::new(vec![100, 100], first.clone())
        .directed(true)
        .negative_blocks(negative.clone())
        .layers(vec![vec![vec![0.4, 0.0], vec![0.0, 0.4]]])
        .layer_noise(0.5);
    let planted = sbm.generate(3).unwrap();
    let truth = planted.truth().to_partition().unwrap();
    let halfway = vec![vec![0.3, 0.1], vec![0.1, 0.3]];
    for (layer, weight, expected) in [(0, 1.0, first), (0, -1.0, negative), (1, 1.0, halfway)] {
        let mut shares = [[0.0; 2]; 2];
        for (i, j, _) in planted.network().layers()[layer]
            .records()
            .filter(|link| link.2 == weight)
        {
            assert_ne!(i, j);
            let [r, s] = [i, j].map(|node| truth.labels()[node as usize] as usize);
            shares[r][s] += 1.0 / if r == s { 9900.0 } else { 10_000.0 };
        }
        for (share, expected) in shares.iter().flatten().zip(expected.iter().flatten()) {
            assert!(f64::abs(share - expected) < 0.02, "{shares:?}");
        }
    }
    assert!(sbm.clone().directed(false).check().is_err());
    assert!(sbm.clone().layers(Vec::new()).check().is_err());
    assert!(sbm.negative_blocks(vec![vec![0.1; 2]; 2]).check().is_err());
}

#[test]
fn the_informed_classifier_reads_directions_and_signs() {
    let turned = |[a, b, c]: [f64; 3]| vec![vec![a, b, c], vec![c, a, b], vec![b, c, a]];
    let cycle = Sbm::new(vec![60; 3], turned([0.15, 0.3, 0.0])).directed(true);
    let signs = Sbm::new(vec![60; 3], turned([0.1; 3])).negative_blocks(turned([0.0, 0.3, 0.3]));
    for sbm in [cycle, signs] {
        let planted = sbm.generate(1).unwrap();
        let labels = psbpg_synth::informed_classifier(&planted, None).unwrap();
        assert_eq!(Some(labels), planted.truth().to_partition());
    }
}
