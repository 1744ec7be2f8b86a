//! The LFR generator against the original's statistics, its promises and its refusals.

use crate::common::{assert_order_hides_truth, checked_node_mixing, refused};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_metrics::{mean, sample_sd};
use psbpg_network::Network;
use psbpg_synth::{Error, Lfr, Planted};

fn sizes(planted: &Planted) -> Vec<usize> {
    planted.truth().communities().iter().map(Vec::len).collect()
}

fn transitivity(network: &Network) -> f64 {
    let (mut closed, mut paths) = (0, 0);
    for node in 0..network.node_count() {
        let row = network.neighbours(node).indices;
        paths += row.len() * (row.len() - 1);
        for &neighbour in row {
            let onward = network.neighbours(neighbour as usize).indices.iter();
            closed += onward
                .filter(|third| row.binary_search(third).is_ok())
                .count();
        }
    }
    closed as f64 / paths as f64
}

/// The columns of the oracle, in order.
fn statistics(planted: &Planted) -> [f64; 10] {
    let network = planted.network();
    let degrees: Vec<f64> = (0..500).map(|node| network.degree(node)).collect();
    let sizes = sizes(planted);
    [
        planted.mixing(),
        sample_sd(&checked_node_mixing(planted)).unwrap(),
        planted.mean_degree(),
        sample_sd(&degrees).unwrap(),
        degrees.iter().copied().fold(f64::MAX, f64::min),
        degrees.iter().copied().fold(0.0, f64::max),
        sizes.len() as f64,
        *sizes.iter().min().unwrap() as f64,
        *sizes.iter().max().unwrap() as f64,
        transitivity(network),
    ]
}

#[test]
fn statistics_agree_with_the_original_generator() {
    let (header, rows) = include_str!("../oracles/lfr_statistics.csv")
        .split_once('\n')
        .unwrap();
    let names: Vec<&str> = header.split(',').skip(2).step_by(2).collect();
    assert_eq!((names.len(), rows.lines().count()), (10, 8));
    for line in rows.lines() {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let lfr = Lfr::new(500).mu(row[0]).overlap(row[1] as usize, 2);
        let draws: Vec<_> = (0..60)
            .map(|seed| statistics(&lfr.generate(seed).unwrap()))
            .collect();
        for (column, oracle) in row[2..].chunks(2).enumerate() {
            let ours = mean(&draws.iter().map(|draw| draw[column]).collect::<Vec<_>>()).unwrap();
            // The oracle's means rest on 30 networks, and its mean degree is 1.4% short of 15.
            let tolerance = (1.25 * oracle[1]).max(0.01 * oracle[0]);
            let name = names[column];
            assert!(
                (ours - oracle[0]).abs() <= tolerance,
                "{name} is {ours} in {line}"
            );
        }
    }
}

/// 1,000 seeds for each family of settings, which take the nine values of μ in turn.
#[test]
fn the_papers_settings_never_fail() {
    for on in [0, 50, 100, 150] {
        let mut degrees = Vec::new();
        for seed in 0..1000 {
            let mu = (seed % 9 + 1) as f64 / 10.0;
            let lfr = Lfr::new(500).mu(mu).overlap(on, 2);
            let lfr = if on == 0 { lfr.communities(14) } else { lfr };
            let planted = lfr.generate(seed).unwrap();
            assert!((planted.mixing() - mu).abs() <= 0.005);
            assert!(on > 0 || planted.truth().community_count() == 14);
            degrees.push(planted.mean_degree());
        }
        approx::assert_abs_diff_eq!(mean(&degrees).unwrap(), 15.0, epsilon = 0.05);
    }
}

#[test]
fn settings_from_other_studies_are_met() {
    let degrees = |nodes, mean, max| Lfr::new(nodes).mean_degree(mean).max_degree(max);
    for lfr in [
        degrees(1000, 20.0, 50).community_size(10, 50),
        degrees(128, 16.0, 16).community_size(32, 32),
        degrees(250, 5.0, 40)
            .degree_exponent(3.0)
            .size_exponent(1.5),
        degrees(500, 15.0, 45)
            .degree_exponent(1.0)
            .size_exponent(2.0),
        degrees(2000, 10.0, 50)
            .community_size(20, 100)
            .overlap(1000, 8),
        degrees(500, 15.0, 45).community_size(200, 300),
    ] {
        for mu in [0.1, 0.6, 1.0] {
            let planted = lfr.clone().mu(mu).generate(0).unwrap();
            let realised = mean(&checked_node_mixing(&planted)).unwrap();
            assert!((realised - mu).abs() <= 0.008, "{realised} for {lfr:?}");
        }
    }
}

#[test]
fn the_smallest_network_is_one_link() {
    let lfr = Lfr::new(2).mean_degree(1.0).max_degree(1);
    for (size, mu) in [(2, 0.0), (1, 1.0)] {
        let planted = lfr
            .clone()
            .community_size(size, size)
            .mu(mu)
            .generate(0)
            .unwrap();
        assert_eq!((planted.network().link_count(), planted.mixing()), (1, mu));
    }
}

#[test]
fn without_mixing_no_link_leaves() {
    let planted = Lfr::new(500).mu(0.0).generate(0).unwrap();
    assert_eq!(checked_node_mixing(&planted), [0.0; 500]);
}

#[test]
fn the_seed_decides_the_network() {
    let draw = |seed| Lfr::new(500).generate(seed).unwrap();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn node_numbers_hide_communities_and_overlap() {
    assert_order_hides_truth(&Lfr::new(2000).generate(0).unwrap());
    let planted = Lfr::new(2000).overlap(400, 2).generate(0).unwrap();
    let memberships = planted.truth().memberships();
    let early = memberships[..1000]
        .iter()
        .filter(|of_node| of_node.len() > 1);
    assert!((165..235).contains(&early.count()));
}

#[test]
fn impossible_settings_are_refused_by_name() {
    let paper = || Lfr::new(500);
    for (name, lfr) in [
        ("nodes", Lfr::new(0)),
        ("nodes", Lfr::new(1)),
        ("nodes", Lfr::new(usize::MAX)),
        ("mu", paper().mu(1.1)),
        ("mu", paper().mu(f64::NAN)),
        ("mu", paper().community_size(500, 500)),
        ("degree_exponent", paper().degree_exponent(-2.0)),
        ("size_exponent", paper().size_exponent(f64::INFINITY)),
        ("max_degree", paper().max_degree(500)),
        ("max_degree", paper().max_degree(60)),
        ("max_degree", Lfr::new(60).community_size(30, 30).mu(0.9)),
        ("mean_degree", paper().mean_degree(46.0)),
        ("mean_degree", paper().mean_degree(2.0)),
        ("mean_degree", paper().mean_degree(f64::NAN)),
        ("on", paper().overlap(501, 2)),
        ("om", paper().overlap(10, 1)),
        ("om", paper().communities(14).overlap(1, 15)),
        ("community_size", paper().community_size(0, 50)),
        ("community_size", paper().community_size(50, 20)),
        ("community_size", paper().community_size(300, 400)),
        ("communities", paper().communities(0)),
        ("communities", paper().communities(26)),
    ] {
        assert_eq!(refused(lfr.check()), name, "{lfr:?}");
        assert_eq!(lfr.generate(0).err(), lfr.check().err());
    }
    assert_eq!(
        paper().communities(9).check().unwrap_err().to_string(),
        "communities is 9, expected 10 to 25, for sizes of 20 to 50 to add up to the 500 memberships"
    );
    for lfr in [
        Lfr::new(100_000_000).mean_degree(40.0),
        paper().overlap(500, 1_000_000_000),
    ] {
        assert!(matches!(lfr.check(), Err(Error::TooLarge { .. })));
    }
}

#[test]
fn settings_too_tight_to_draw_end_with_the_reason() {
    let regular = Lfr::new(300).mean_degree(40.0).max_degree(40);
    let error = regular.community_size(2, 40).generate(0).unwrap_err();
    assert!(matches!(error, Error::Unmet { .. }));
    assert!(error.to_string().contains("communities are too small"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_network_keeps_its_settings(
        (nodes, degree, extra_degree) in (2..120usize, 1..6usize, 0..6usize),
        (min, extra_size) in (1..20usize, 0..20usize),
        (on, om) in (prop_oneof![Just(0), 0..30usize], 2..4usize),
        communities in prop::option::weighted(0.2, 1..12usize),
        tenths in 0..=10u8,
        seed: u64,
    ) {
        let (mu, max_degree) = (f64::from(tenths) / 10.0, degree + extra_degree);
        let lfr = Lfr::new(nodes).mean_degree(degree as f64).max_degree(max_degree).mu(mu);
        let lfr = lfr.community_size(min, min + extra_size).overlap(on, om);
        let lfr = communities.into_iter().fold(lfr, Lfr::communities);
        if let Ok(planted) = lfr.generate(seed) {
            checked_node_mixing(&planted);
            prop_assert!((planted.mixing() - mu).abs() <= 1.0 / nodes as f64);
            prop_assert!((0..nodes).all(|i| planted.network().degree(i) <= max_degree as f64));
            let sizes = sizes(&planted);
            prop_assert!(sizes.iter().all(|size| (min..=min + extra_size).contains(size)));
            prop_assert!(communities.is_none_or(|count| count == sizes.len()));
            let memberships = planted.truth().memberships();
            let with = |count| memberships.iter().filter(|of_node| of_node.len() == count).count();
            prop_assert_eq!((with(1), with(om)), (nodes - on, on));
        }
    }
}
