//! The shared types, from the empty cases up.
#![cfg(test)]

use ndarray::{Array2, array};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_network::{
    AttributeId, Cover, Error, MAX_NODES, Memberships, Merge, Names, Network, NetworkBuilder,
    NodeId, Partition,
};

fn linked(merge: Merge, links: &[(u32, u32, f64)]) -> Network {
    let mut builder = NetworkBuilder::new(merge);
    builder.keep_direction(true);
    for &(i, j, weight) in links {
        builder.add_link(NodeId(i), NodeId(j), weight).unwrap();
    }
    builder.build()
}

#[test]
fn an_empty_network_has_nothing() {
    let network = linked(Merge::Sum, &[]);
    assert_eq!((network.node_count(), network.link_count()), (0, 0));
    assert!(network.neighbours(0).is_empty());
}

#[test]
fn a_loop_counts_twice_in_the_matrix_and_not_as_a_link() {
    let network = linked(Merge::Sum, &[(0, 0, 1.5)]);
    assert_eq!(network.degree(0), 3.0);
    assert_eq!((network.link_count(), network.loop_count()), (0, 1));
    assert_eq!(network.arcs().unwrap().get(0, 0), Some(&1.5));
}

#[test]
fn both_directions_of_a_pair_merge_as_asked() {
    let links = [(0, 1, 1.0), (1, 0, 2.0), (1, 2, 0.0)];
    assert_eq!(linked(Merge::Sum, &links).neighbours(1).values, [3.0]);
    let largest = linked(Merge::Largest, &links);
    assert_eq!(largest.neighbours(0).values, [2.0]);
    assert_eq!(largest.arcs().unwrap().data(), [1.0, 2.0]);
    assert_eq!((largest.node_count(), largest.link_count()), (3, 1));
}

#[test]
fn bad_weights_and_sizes_are_refused() {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    for weight in [-1.0, f64::NAN, f64::INFINITY, 1e31] {
        let refusal = builder.add_link(NodeId(0), NodeId(1), weight);
        assert!(matches!(refusal, Err(Error::Weight(_))));
    }
    let too_many = MAX_NODES + 1;
    assert_eq!(
        builder.ensure_nodes(too_many),
        Err(Error::TooLarge(too_many))
    );
    assert_eq!(builder.build().node_count(), 0);
}

#[test]
fn attributes_can_be_swapped_and_dropped() {
    let network = linked(Merge::Sum, &[(0, 1, 1.0), (1, 2, 1.0)]);
    let mut source = NetworkBuilder::new(Merge::Sum);
    source
        .add_attribute(NodeId(1), AttributeId(3), 2.0)
        .unwrap();
    let attributed = network.with_attributes(source.clone()).unwrap();
    assert_eq!(attributed.attributes().shape(), (3, 4));
    assert_eq!(attributed.without_attributes(), network);
    assert_eq!(attributed.without_links().link_count(), 0);

    source.ensure_nodes(4).unwrap();
    let outside = Error::NodeOutOfRange { node: 3, nodes: 3 };
    assert_eq!(network.with_attributes(source), Err(outside));
}

#[test]
fn scores_become_groupings() {
    let shares = array![[0.5, 0.5, 0.0], [0.1, 0.7, 0.2], [0.3, 0.6, 0.1]];
    let partition = Partition::from_scores(shares.view());
    assert_eq!(partition.sizes(), [1, 2, 0]);
    let cover = Cover::from_shares(shares.view(), 0.25);
    assert_eq!(cover.memberships(), [vec![0, 1], vec![1], vec![0, 1]]);
    assert_eq!(cover.to_partition(), None);
    assert_eq!(
        partition.to_cover().to_partition().unwrap().labels(),
        [0, 1, 1]
    );
}

#[test]
fn a_cover_is_looked_up_by_node() {
    let cover = Cover::new(4, vec![vec![2, 0], vec![], vec![0, 3]]).unwrap();
    let memberships = Memberships::new(&cover);
    assert_eq!(memberships.node_count(), 4);
    let found = [0, 1, 2, 3].map(|node| memberships.of(node));
    assert_eq!(found, [&[0, 2][..], &[], &[0], &[2]]);
}

#[test]
fn a_cover_checks_its_members() {
    let partial = Cover::new(3, vec![vec![1, 0, 1]]).unwrap();
    assert_eq!(partial.communities(), [[0, 1]]);
    assert_eq!(partial.to_partition(), None);
    assert!(Cover::new(1, vec![vec![1]]).is_err());
}

#[test]
fn names_are_text_and_keep_their_first_position() {
    let mut names: Names = ["007", "7"].into_iter().collect();
    assert_eq!((names.intern("7"), names.intern("x")), (Ok(1), Ok(2)));
    assert_eq!((names.get(0), names.position("07")), (Some("007"), None));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn links_equal_a_dense_sum(links in prop::collection::vec((0..6u32, 0..6u32, 0..4u8), 0..30)) {
        let links: Vec<_> = links.into_iter().map(|(i, j, w)| (i, j, f64::from(w))).collect();
        let network = linked(Merge::Sum, &links);
        let mut dense = Array2::<f64>::zeros(network.links().shape());
        for (i, j, weight) in links {
            dense[[i as usize, j as usize]] += weight;
            dense[[j as usize, i as usize]] += weight;
        }
        prop_assert_eq!(network.links().to_dense(), dense);
    }
}

#[test]
fn numbers_and_gaps_are_checked_and_stand_ins_can_be_left_out() {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    for (node, attribute) in [(0, 0), (0, 1), (1, 2)] {
        builder
            .add_attribute(NodeId(node), AttributeId(attribute), 1.0)
            .unwrap();
    }
    let network = builder.build();
    let values = ndarray::array![[0.5], [f64::NAN]];
    let with = network.with_numbers(values.clone(), vec![2, 1]).unwrap();
    assert_eq!(
        (with.stand_ins(), with.attributes()),
        (&[1, 2][..], network.attributes())
    );
    assert_eq!(with.without_stand_ins().attributes().indices(), [0]);
    assert_eq!(with, with.clone());

    let infinite = ndarray::array![[0.0], [f64::INFINITY]];
    assert_eq!(
        network.with_numbers(infinite, Vec::new()),
        Err(Error::InfiniteNumber { node: 1, column: 0 })
    );
    assert_eq!(
        network.with_numbers(ndarray::array![[0.0]], Vec::new()),
        Err(Error::NumberRows { rows: 1, nodes: 2 })
    );
    assert_eq!(
        network.with_numbers(values, vec![3]),
        Err(Error::AttributeOutOfRange {
            attribute: 3,
            attributes: 3
        })
    );
    let gap = psbpg_network::Gap {
        attributes: vec![0],
        nodes: vec![2],
    };
    assert_eq!(
        network.with_gaps(vec![gap]),
        Err(Error::NodeOutOfRange { node: 2, nodes: 2 })
    );
}
