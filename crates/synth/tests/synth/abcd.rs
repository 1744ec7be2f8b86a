//! ABCD against the properties that define it.

use approx::assert_abs_diff_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_synth::{Abcd, Error};

use crate::common::{assert_order_hides_truth, checked_node_mixing, refused};

/// The largest gap between the distribution of `values` and a power law on `min..=max`.
fn gap_to_power_law(values: &[usize], min: usize, max: usize, exponent: f64) -> f64 {
    assert!(values.iter().all(|value| (min..=max).contains(value)));
    let weight = |value: usize| libm::pow(value as f64, -exponent);
    let total: f64 = (min..=max).map(weight).sum();
    let (mut gap, mut largest) = (0.0, 0f64);
    for value in min..=max {
        let found = values.iter().filter(|&&other| other == value).count();
        gap += found as f64 / values.len() as f64 - weight(value) / total;
        largest = largest.max(gap.abs());
    }
    largest
}

#[test]
fn degrees_and_sizes_follow_their_power_laws() {
    let abcd = Abcd::new(30_000).degree_exponent(2.5).size_exponent(1.5);
    let planted = abcd.community_size(20, 200).generate(0).unwrap();
    let degree = |node| planted.network().neighbours(node).len();
    let mut degrees: Vec<usize> = (0..30_000).map(degree).collect();
    // An odd number of link ends leaves one without a partner.
    degrees.sort_unstable();
    degrees[0] += 1;
    let sizes: Vec<usize> = planted.truth().communities().iter().map(Vec::len).collect();

    // Kolmogorov's bound at the 1% level.
    let bound = |count: usize| 1.63 / (count as f64).sqrt();
    assert!(gap_to_power_law(&degrees, 5, 50, 2.5) < bound(degrees.len()));
    assert!(gap_to_power_law(&sizes, 20, 200, 1.5) < bound(sizes.len()));
    assert_order_hides_truth(&planted);
}

#[test]
fn xi_sets_the_links_between_communities_and_the_modularity() {
    for xi in [0.0, 0.2, 0.5, 0.8, 1.0] {
        let planted = Abcd::new(10_000).xi(xi).generate(1).unwrap();
        checked_node_mixing(&planted);
        let (network, truth) = (planted.network(), planted.truth().to_partition().unwrap());
        let (labels, ends) = (truth.labels(), network.links().nnz() as f64);
        let mut volumes = vec![0.0; truth.community_count()];
        let mut between = 0.0;
        for (_, (i, j)) in network.links() {
            volumes[labels[i as usize] as usize] += 1.0 / ends;
            between += f64::from(labels[i as usize] != labels[j as usize]) / ends;
        }
        let by_chance: f64 = volumes.iter().map(|share| share * share).sum();
        assert_abs_diff_eq!(between, xi * (1.0 - by_chance), epsilon = 0.005);
        assert_abs_diff_eq!(1.0 - between - by_chance, 1.0 - xi, epsilon = 0.05);
        assert_eq!(between == 0.0, xi == 0.0);
    }
}

#[test]
fn hubs_join_communities_that_can_hold_them() {
    let abcd = Abcd::new(5000).degree(5, 100).degree_exponent(2.0);
    let planted = abcd.community_size(10, 300).xi(0.1).generate(2).unwrap();
    for members in planted.truth().communities() {
        for &node in members {
            assert!(0.9 * planted.network().degree(node as usize) < members.len() as f64);
        }
    }
}

#[test]
fn communities_too_small_for_their_degrees_are_refused() {
    let abcd = Abcd::new(1000).degree(20, 100).community_size(10, 100);
    let message = abcd.clone().xi(0.1).generate(0).unwrap_err().to_string();
    for part in ["community_size [10, 100]", "min_degree 20", "and not 0.1"] {
        assert!(message.contains(part), "{message}");
    }
    let planted = abcd.community_size(60, 200).xi(0.1).generate(0).unwrap();
    assert!((0.08..0.11).contains(&planted.mixing()));
}

#[test]
fn impossible_settings_are_refused() {
    let abcd = || Abcd::new(1000);
    for (name, settings) in [
        ("nodes", Abcd::new(0)),
        ("xi", abcd().xi(f64::NAN)),
        ("degree_exponent", abcd().degree_exponent(-2.0)),
        ("min_degree", abcd().degree(0, 5)),
        ("min_degree", abcd().degree(6, 5)),
        ("max_degree", abcd().degree(5, 1000)),
        ("community_size", abcd().community_size(0, 0)),
        ("community_size", abcd().community_size(600, 700)),
        ("community_size", abcd().community_size(10, 40)),
    ] {
        assert_eq!(refused(settings.check()), name);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn accepted_settings_give_a_simple_graph_within_their_bounds(
        nodes in 2..60usize,
        (least, more) in (1..5usize, 0..8usize),
        (small, larger) in (1..20usize, 0..40usize),
        xi in prop_oneof![Just(0.0), Just(1.0), 0.0..1.0],
    ) {
        let abcd = Abcd::new(nodes).degree(least, least + more).xi(xi);
        let abcd = abcd.community_size(small, small + larger);
        prop_assume!(abcd.check().is_ok());
        let planted = match abcd.generate(0) {
            Err(Error::Unmet { .. }) => return Err(TestCaseError::reject("too tight")),
            outcome => outcome.unwrap(),
        };
        checked_node_mixing(&planted);
        prop_assert_eq!(planted.truth().node_count(), nodes);
        for members in planted.truth().communities() {
            prop_assert!((small..=small + larger).contains(&members.len()));
        }
        for node in 0..nodes {
            prop_assert!(planted.network().neighbours(node).len() <= least + more);
        }
        prop_assert_eq!(planted, abcd.generate(0).unwrap());
    }
}
