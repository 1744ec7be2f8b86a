//! Attribute planting, and the informed classifier that reads it.

use approx::assert_abs_diff_eq;
use psbpg_metrics::{mean, nmi};
use psbpg_synth::{Attributes, Bipartite, Error, Gn, Lfr, Sbm, informed_classifier};

#[test]
fn attributes_appear_at_their_planted_rates() {
    let planted = Gn::new(1.0).group_size(2000).generate(0).unwrap();
    let topics = vec![vec![1, 0, 1], vec![1], vec![], vec![3]];
    let attributes = Attributes::new(2, 0.7, 0.1).topics(topics);
    let attributed = attributes.plant(&planted, 0).unwrap();
    let network = attributed.network();
    assert_eq!(
        (network.attribute_count(), attributed.topic_count()),
        (8, 4)
    );
    assert_eq!(network.links(), planted.network().links());

    let strong: [&[usize]; 4] = [&[0, 1, 2, 3], &[2, 3], &[], &[6, 7]];
    for (community, members) in planted.truth().communities().iter().enumerate() {
        for attribute in 0..8 {
            let expected = if strong[community].contains(&attribute) {
                0.7
            } else {
                0.1
            };
            let values = members
                .iter()
                .map(|&i| network.attributes().get(i as usize, attribute));
            assert_abs_diff_eq!(
                values.flatten().sum::<f64>() / 2000.0,
                expected,
                epsilon = 0.04
            );
        }
    }
    assert_eq!(attributes.plant(&planted, 0).unwrap(), attributed);
    assert_ne!(attributes.plant(&planted, 1).unwrap(), attributed);
}

#[test]
fn an_overlapping_node_has_the_topics_of_all_its_communities() {
    let planted = Lfr::new(500).overlap(100, 3).generate(0).unwrap();
    let strong = Attributes::new(2, 1.0, 0.0).plant(&planted, 0).unwrap();
    let weak = Attributes::new(2, 0.0, 1.0).plant(&planted, 0).unwrap();
    let all = 0..2 * planted.truth().community_count() as u32;
    for (node, own) in planted.truth().memberships().iter().enumerate() {
        let (inside, outside): (Vec<_>, Vec<_>) = all.clone().partition(|k| own.contains(&(k / 2)));
        assert_eq!(strong.network().attributes_of(node).indices, inside);
        assert_eq!(weak.network().attributes_of(node).indices, outside);
    }
}

#[test]
fn impossible_settings_are_refused_by_name() {
    let planted = Gn::new(1.0).generate(0).unwrap();
    let usual = || Attributes::new(5, 0.9, 0.1);
    for (expected, attributes) in [
        ("per_topic", Attributes::new(0, 0.9, 0.1)),
        ("p_in", Attributes::new(5, 1.5, 0.1)),
        ("p_out", Attributes::new(5, 0.9, f64::NAN)),
        (
            "the number of lists in topics",
            usual().topics(vec![vec![0]]),
        ),
        (
            "per_topic × the number of topics",
            usual().topics(vec![vec![]; 4]),
        ),
        (
            "per_topic × the number of topics",
            usual().topics(vec![vec![900_000_000]; 4]),
        ),
    ] {
        let error = attributes.check(Some(4)).unwrap_err();
        assert!(
            matches!(&error, Error::Setting(refusal) if refusal.key == expected),
            "{error}"
        );
        assert_eq!(attributes.plant(&planted, 0), Err(error));
    }
    let huge = Attributes::new(20_000_000, 0.9, 0.1).plant(&planted, 0);
    assert!(matches!(huge, Err(Error::TooLarge { .. })));
}

/// The expected values come from a separate NumPy classifier on the original LFR generator.
#[test]
fn the_informed_classifier_reaches_the_known_ceiling() {
    for (mu, expected) in [(0.6, 0.989), (0.7, 0.953), (0.8, 0.857)] {
        let score = |seed| {
            let planted = Lfr::new(500).communities(14).mu(mu).generate(seed).unwrap();
            let attributed = Attributes::new(5, 0.6, 0.1).plant(&planted, seed).unwrap();
            let labels = informed_classifier(&planted, Some(&attributed)).unwrap();
            nmi(&planted.truth().to_partition().unwrap(), &labels).unwrap()
        };
        let scores: Vec<f64> = (0..30).map(score).collect();
        assert_abs_diff_eq!(mean(&scores).unwrap(), expected, epsilon = 0.02);
    }
}

#[test]
fn the_informed_classifier_knows_only_what_the_data_shows() {
    let bipartite = Bipartite::new([20, 30], 1.0).generate(0).unwrap();
    let labels = informed_classifier(&bipartite, None).unwrap();
    assert_eq!(&labels.to_cover(), bipartite.truth());

    let blank = Sbm::new(vec![20, 30], vec![vec![0.2; 2]; 2])
        .generate(0)
        .unwrap();
    assert_eq!(informed_classifier(&blank, None).unwrap().labels(), [1; 50]);
    let attributed = Attributes::new(1, 1.0, 0.0).plant(&blank, 0).unwrap();
    let labels = informed_classifier(&blank, Some(&attributed)).unwrap();
    assert_eq!(&labels.to_cover(), blank.truth());

    let foreign = informed_classifier(&bipartite, Some(&attributed));
    assert_eq!(foreign, Err(Error::ForeignAttributes));
    let overlapping = Lfr::new(500).overlap(1, 2).generate(0).unwrap();
    assert_eq!(
        informed_classifier(&overlapping, None),
        Err(Error::OverlappingTruth)
    );
}
