//! Profiles and attribute rankings, on networks small enough to work out on paper.

use approx::assert_abs_diff_eq;
use ndarray::{Array2, array};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_metrics::{Error, Profiler, Structure, distinctive_attributes, profile};
use psbpg_network::{AttributeId, Cover, Gap, Merge, Network, NetworkBuilder, NodeId, Partition};

type Entry = (u32, u32, f64);

fn network(nodes: usize, links: &[Entry], attributes: &[Entry]) -> Network {
    let mut builder = NetworkBuilder::new(Merge::Sum);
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

fn unweighted(pairs: &[(u32, u32)]) -> Network {
    network(
        0,
        &Vec::from_iter(pairs.iter().map(|&(i, j)| (i, j, 1.0))),
        &[],
    )
}

fn labelled(labels: &[u32]) -> Cover {
    Partition::new(labels.to_vec()).to_cover()
}

const TRIANGLES: [(u32, u32); 7] = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];

#[test]
fn without_links_or_a_second_community_there_is_no_verdict() {
    for (network, cover) in [
        (unweighted(&[]), labelled(&[])),
        (unweighted(&[(0, 0)]), labelled(&[0])),
        (unweighted(&[(0, 0), (1, 1)]), labelled(&[0, 1])),
        (unweighted(&TRIANGLES), labelled(&[1; 6])),
    ] {
        let profile = profile(&network, &cover, 5).unwrap();
        assert_eq!(profile.structure(), None);
        assert_eq!(
            (profile.link_weight(0, 9), profile.link_ratio(0, 0)),
            (0.0, None)
        );
    }
    let mismatch = profile(&unweighted(&TRIANGLES), &labelled(&[0]), 5);
    assert_eq!(
        mismatch,
        Err(Error::NodeCount {
            expected: 6,
            found: 1
        })
    );
}

#[test]
fn two_triangles_are_assortative() {
    let profile = profile(&unweighted(&TRIANGLES), &labelled(&[0, 0, 0, 1, 1, 1]), 2).unwrap();
    assert_eq!(profile.structure(), Some(Structure::Assortative));
    assert_eq!(
        (profile.link_weight(0, 0), profile.link_weight(1, 0)),
        (3.0, 1.0)
    );
    assert_abs_diff_eq!(profile.link_ratio(0, 0).unwrap(), 12.0 / 7.0);
    assert_abs_diff_eq!(profile.link_ratio(0, 1).unwrap(), 2.0 / 7.0);
    let central = profile.communities()[0].central_nodes.iter();
    assert!(
        central
            .map(|c| (c.node, c.centrality, c.degree))
            .eq([(2, 2.0, 3.0), (0, 2.0, 2.0)])
    );
}

#[test]
fn a_star_is_disassortative_and_centred_across_the_sides() {
    let star = network(4, &[(0, 1, 1.0), (0, 2, 5.0), (0, 3, 1.0)], &[]);
    let profile = profile(&star, &labelled(&[0, 1, 1, 1]), 1).unwrap();
    assert_eq!(profile.structure().unwrap().to_string(), "disassortative");
    let central = profile.communities()[1].central_nodes[0];
    assert_eq!((central.node, central.centrality), (2, 5.0));
}

#[test]
fn a_clique_beside_a_bipartite_pair_is_mixed() {
    let both = unweighted(&[(0, 1), (0, 2), (1, 2), (3, 5), (3, 6), (4, 5), (4, 6)]);
    let profile = profile(&both, &labelled(&[0, 0, 0, 1, 1, 2, 2]), 0).unwrap();
    assert_eq!(profile.structure(), Some(Structure::Mixed));
}

#[test]
fn an_overlapping_node_shares_its_links_and_an_outsider_has_none() {
    let path = network(4, &[(0, 1, 2.0), (1, 2, 4.0), (2, 3, 8.0)], &[]);
    let cover = Cover::new(4, vec![vec![0, 1], vec![1, 2]]).unwrap();
    let profile = profile(&path, &cover, 0).unwrap();
    let weights = [(0, 0), (0, 1), (1, 1)].map(|(r, s)| profile.link_weight(r, s));
    assert_eq!(weights, [1.0, 3.0, 2.0]);
}

#[test]
fn markers_are_neither_common_words_nor_flukes() {
    let mut attributes = Vec::from_iter((0..30).map(|node| (node, 0, 0.1)));
    attributes.push((0, 1, 1000.0));
    attributes.extend((2..13).map(|node| (node, 2, 1.0)));
    let cover = labelled(&Vec::from_iter((0..30).map(|node| u32::from(node >= 10))));
    let profile = profile(&network(30, &[], &attributes), &cover, 5).unwrap();

    let markers = &profile.communities()[0].attributes;
    assert!(markers.iter().map(|marker| marker.attribute).eq([2, 1]));
    assert_eq!(
        (markers[0].rate_inside, markers[0].rate_outside),
        (0.8, 0.15)
    );
    assert_eq!(
        (markers[1].mean_inside, markers[1].mean_outside),
        (100.0, 0.0)
    );
    // SciPy's chi2_contingency([[8, 2], [3, 17]], correction=False, lambda_="log-likelihood").
    assert_abs_diff_eq!(
        markers[0].distinctiveness,
        12.513053706837042,
        epsilon = 1e-12
    );
    assert_eq!(profile.communities()[1].attributes, []);
}

#[test]
fn an_attribute_that_all_have_can_mark_by_its_amount() {
    let amounts = [(0, 0, 9.0), (1, 0, 8.0), (2, 0, 1.0), (3, 0, 2.0)];
    let profile = profile(&network(4, &[], &amounts), &labelled(&[0, 0, 1, 1]), 5).unwrap();
    let marker = profile.communities()[0].attributes[0];
    assert_eq!((marker.mean_inside, marker.mean_outside), (8.5, 1.5));
    assert_eq!(profile.communities()[1].attributes, []);
}

#[test]
fn an_attribute_that_is_neither_commoner_nor_larger_marks_nothing() {
    let amounts = [(0, 0, 4.0), (1, 0, 4.0), (2, 0, 1.0), (3, 0, 12.0)];
    let profile = profile(&network(4, &[], &amounts), &labelled(&[0, 0, 1, 1]), 5).unwrap();
    assert_eq!(profile.communities()[0].attributes, []);
}

#[test]
fn rows_of_phi_are_ranked_by_distinctiveness() {
    let phi = array![
        [6.0, 3.0, 0.0, 1.0],
        [0.6, 0.1, 0.3, 0.0],
        [0.0, 0.0, 0.0, 0.0]
    ];
    let ranked = distinctive_attributes(phi.view(), 9).unwrap();
    let attributes = |row: &Vec<(usize, f64)>| Vec::from_iter(row.iter().map(|entry| entry.0));
    assert!(
        ranked
            .iter()
            .map(attributes)
            .eq([vec![1, 3], vec![2], vec![]])
    );
    assert_abs_diff_eq!(ranked[0][0].1, 0.3 * libm::log(1.5));

    assert_eq!(
        distinctive_attributes(Array2::zeros((1, 0)).view(), 9),
        Ok(vec![vec![]])
    );
    let negative = distinctive_attributes(array![[2.0, -1.0]].view(), 9);
    assert_eq!(negative, Err(Error::AttributeWeight(-1.0)));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_profile_is_finite_and_keeps_every_link(
        entries in prop::collection::vec((0..8u32, 0..8u32, 0.0..3.0), 0..30),
        communities in prop::collection::vec(prop::collection::vec(0..8u32, 0..12), 0..4),
    ) {
        let cover = Cover::new(8, communities).unwrap();
        let profile = profile(&network(8, &entries, &entries), &cover, 3).unwrap();
        let text = format!("{profile:?}");
        prop_assert!(!text.contains("NaN") && !text.contains("inf"));

        let is_covered = |node| cover.communities().iter().any(|c| c.contains(node));
        let counted = entries.iter().filter(|(i, j, _)| i != j && is_covered(i) && is_covered(j));
        let blocks = (0..cover.community_count()).flat_map(|r| (0..=r).map(move |s| (r, s)));
        assert_abs_diff_eq!(
            blocks.map(|(r, s)| profile.link_weight(r, s)).sum::<f64>(),
            counted.map(|entry| entry.2).sum::<f64>(),
            epsilon = 1e-12
        );
    }
}

fn with_numbers(numbers: Array2<f64>) -> Network {
    let network = network(numbers.nrows(), &[], &[]);
    network.with_numbers(numbers, Vec::new()).unwrap()
}

#[test]
fn a_number_is_described_by_the_means_of_its_known_values() {
    let nan = f64::NAN;
    let ages = [50.0, 54.0, 40.0, 64.0, nan, 30.0, 38.0, 44.0, 24.0, nan];
    let numbers = Array2::from_shape_fn((10, 4), |(node, column)| {
        [0.1, ages[node], nan, ages[node] * -1e-9][column]
    });
    let cover = labelled(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
    let profile = profile(&with_numbers(numbers), &cover, 5).unwrap();
    let mut listed = profile.communities()[0].numbers.clone();
    listed.sort_by_key(|marker| marker.column);
    let [age, tiny] = listed[..] else {
        panic!("{listed:?}")
    };
    assert_eq!(
        (age.column, age.mean_inside, age.mean_outside),
        (1, 52.0, 34.0)
    );
    // The squares within the groups are 296 and 232, and those between them 648.
    let expected = 8.0 * libm::log((528.0 + 648.0) / 528.0);
    assert_abs_diff_eq!(age.distinctiveness, expected, epsilon = 1e-9);
    assert_abs_diff_eq!(tiny.distinctiveness, expected, epsilon = 1e-9);
}

#[test]
fn an_outlier_neither_makes_a_marker_nor_hides_one() {
    let mut numbers = Array2::from_shape_fn((400, 2), |(node, column)| {
        (node % 10 + [node / 200 * 5, 0][column]) as f64
    });
    numbers.row_mut(399).fill(1e12);
    let cover = labelled(&Vec::from_iter((0..400).map(|node| node / 200)));
    let profile = profile(&with_numbers(numbers), &cover, 5).unwrap();
    let listed = &profile.communities()[1].numbers;
    assert!(listed.len() == 1 && listed[0].column == 0, "{listed:?}");
}

#[test]
fn an_embedding_gives_typical_nodes_and_no_markers() {
    let points = array![
        [2.0, 1.5],
        [2.0, 0.0],
        [2.0, -1.5],
        [-2.0, 0.0],
        [-2.0, 1.0],
        [-2.0, -1.0]
    ];
    let profiler = Profiler::new(1).embedding(&[true, true]);
    let profile = profiler.profile(&with_numbers(points), &labelled(&[0, 0, 0, 1, 1, 1]));
    for (community, expected) in profile.unwrap().communities().iter().zip([1, 3]) {
        assert_eq!(community.typical_nodes, [expected]);
        assert_eq!(community.numbers, []);
    }
}

#[test]
fn an_unknown_value_is_not_an_absent_one() {
    let gap = |nodes: &[u32]| Gap {
        attributes: vec![0],
        nodes: nodes.to_vec(),
    };
    let held = [(0, 0, 1.0), (1, 0, 1.0), (3, 0, 1.0)];
    let cover = labelled(&[0, 0, 0, 1, 1, 1]);
    let markers = |gaps| {
        let network = network(6, &[], &held).with_gaps(gaps).unwrap();
        let profile = profile(&network, &cover, 5).unwrap();
        let rates = profile.communities()[0].attributes.iter();
        Vec::from_iter(rates.map(|marker| (marker.rate_inside, marker.rate_outside)))
    };
    assert_eq!(markers(vec![]), [(2.0 / 3.0, 1.0 / 3.0)]);
    assert_eq!(markers(vec![gap(&[2, 5]), gap(&[0, 5])]), [(1.0, 0.5)]);
    assert_eq!(markers(vec![gap(&[2, 4, 5])]), []);
    assert_eq!(markers(vec![gap(&[2, 4]), gap(&[5])]), []);
}

#[test]
fn a_part_is_described_against_its_siblings() {
    // Attribute 0 marks the first coarse group, and attribute 1 half of either group.
    let held = [
        (0, 0),
        (1, 0),
        (2, 0),
        (3, 0),
        (0, 1),
        (1, 1),
        (4, 1),
        (5, 1),
    ];
    let network = network(8, &[], &held.map(|(node, k)| (node, k, 1.0)));
    let coarse = Partition::new(vec![0, 0, 0, 0, 1, 1, 1, 1]);
    let parts = labelled(&[0, 0, 1, 1, 2, 2, 3, 3]);
    let first_markers = |profiler: Profiler<'_>| {
        let profile = profiler.profile(&network, &parts).unwrap();
        let markers = profile.communities()[0].attributes.iter();
        Vec::from_iter(markers.map(|marker| (marker.attribute, marker.rate_outside)))
    };
    assert_eq!(
        first_markers(Profiler::new(5)),
        [(0, 1.0 / 3.0), (1, 1.0 / 3.0)]
    );
    assert_eq!(first_markers(Profiler::new(5).within(&coarse)), [(1, 0.0)]);
}
