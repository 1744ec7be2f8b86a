//! Dropping, rewiring and shuffling.

use std::collections::BTreeSet;

use ndarray::Array2;
use psbpg_network::{AttributeId, Gap, Merge, Network, NetworkBuilder, NodeId, SparseMatrix};
use psbpg_synth::{Degradation, Lfr};

use crate::common::refused;

const NODES: u32 = 200;

/// Has weights, loops and mutual links. Node i has the number i, attribute i as its stand-in, and
/// the last attribute unless i is a multiple of 4, where that one is unknown.
fn network(directed: bool, merge: Merge) -> Network {
    let mut builder = NetworkBuilder::new(merge);
    builder.keep_direction(directed);
    for i in 0..NODES {
        for (step, weight) in [
            (1, 1.0),
            (NODES - 1, 2.0),
            (7, 3.0),
            (NODES - 30, 0.5),
            (0, 4.0),
        ] {
            let j = NodeId((i + step) % NODES);
            builder.add_link(NodeId(i), j, weight).unwrap();
        }
        for (attribute, count) in [(i, 1.0), (NODES, f64::from(i % 4))] {
            (builder.add_attribute(NodeId(i), AttributeId(attribute), count)).unwrap();
        }
    }
    let numbers = Array2::from_shape_fn((NODES as usize, 1), |(node, _)| node as f64);
    let gap = Gap {
        attributes: vec![NODES],
        nodes: (0..NODES).step_by(4).collect(),
    };
    let network = builder.build().with_numbers(numbers, (0..NODES).collect());
    network.unwrap().with_gaps(vec![gap]).unwrap()
}

fn every_kind() -> [Network; 3] {
    [
        (false, Merge::Sum),
        (true, Merge::Sum),
        (true, Merge::Largest),
    ]
    .map(|(directed, merge)| network(directed, merge))
}

fn entries(matrix: &SparseMatrix) -> BTreeSet<((u32, u32), u64)> {
    matrix.iter().map(|(w, at)| (at, w.to_bits())).collect()
}

#[test]
fn a_share_that_strikes_nothing_gives_the_same_network() {
    for network in every_kind() {
        let same = Degradation::new().drop_links(1e-9).apply(&network, 0);
        assert_eq!(same.unwrap(), network);
    }
}

#[test]
fn a_larger_share_drops_the_same_links_and_more() {
    for network in every_kind() {
        let mut last = network.clone();
        for (share, pairs) in [(0.25, 600), (0.5, 400), (1.0, 0)] {
            let left = Degradation::new()
                .drop_links(share)
                .apply(&network, 3)
                .unwrap();
            assert_eq!(left.link_count() + left.loop_count(), pairs);
            assert!(entries(left.links()).is_subset(&entries(last.links())));
            if let Some(arcs) = last.arcs() {
                assert!(entries(left.arcs().unwrap()).is_subset(&entries(arcs)));
            }
            assert_eq!(left.without_links(), network.without_links());
            last = left;
        }
    }
}

#[test]
fn rewiring_moves_its_share_and_keeps_degrees_and_weights() {
    for network in every_kind() {
        let rewired = Degradation::new()
            .rewire_links(0.4)
            .apply(&network, 0)
            .unwrap();
        for node in 0..NODES as usize {
            assert_eq!(
                rewired.neighbours(node).len(),
                network.neighbours(node).len()
            );
        }
        let total = |matrix: &SparseMatrix| matrix.data().iter().sum::<f64>();
        assert_eq!(total(rewired.links()), total(network.links()));
        assert_eq!(rewired.arcs().map(total), network.arcs().map(total));
        assert_eq!(rewired.loop_count(), network.loop_count());
        let (before, after) = (entries(network.links()), entries(rewired.links()));
        let moved = after.difference(&before).count() / 2;
        assert!((230..=240).contains(&moved), "{moved} of 600");
    }
}

#[test]
fn rewiring_every_link_leaves_no_communities() {
    let planted = Lfr::new(1000).generate(0).unwrap();
    let truth = planted.truth().to_partition().unwrap();
    let rewired = Degradation::new()
        .rewire_links(1.0)
        .apply(planted.network(), 0)
        .unwrap();
    let label = |node: u32| truth.labels()[node as usize];
    let inside = rewired
        .links()
        .iter()
        .filter(|&(_, (i, j))| label(i) == label(j));
    assert!(inside.count() * 20 < rewired.links().nnz());
}

#[test]
fn attributes_numbers_and_gaps_move_and_vanish_together() {
    let network = network(false, Merge::Sum);
    for (drop, shuffle, expected) in [
        (0.3, 0.0, (60, 0)),
        (0.0, 0.5, (0, 100)),
        (0.1, 1.0, (20, 180)),
    ] {
        let damage = Degradation::new()
            .drop_attributes(drop)
            .shuffle_attributes(shuffle);
        let damaged = damage.apply(&network, 0).unwrap();
        assert_eq!(damaged.without_attributes(), network.without_attributes());
        assert!(damaged.gaps().iter().all(|gap| gap.attributes == [NODES]));
        let (mut dropped, mut moved, mut donors) = (0, 0, BTreeSet::new());
        for (node, &number) in damaged.numbers().column(0).iter().enumerate() {
            let gaps = damaged
                .gaps()
                .iter()
                .filter(|gap| gap.nodes.contains(&(node as u32)));
            if number.is_nan() {
                assert!(damaged.attributes_of(node).is_empty() && gaps.count() == 1);
                dropped += 1;
                continue;
            }
            let donor = number as usize;
            assert_eq!(damaged.attributes_of(node), network.attributes_of(donor));
            assert_eq!(gaps.count(), usize::from(donor.is_multiple_of(4)));
            assert!(donors.insert(donor));
            moved += usize::from(donor != node);
        }
        assert_eq!((dropped, moved), expected);
    }
}

#[test]
fn an_empty_network_passes_and_a_bad_share_is_refused() {
    let empty = NetworkBuilder::new(Merge::Sum).build();
    let damage = Degradation::new().rewire_links(1.0).shuffle_attributes(1.0);
    assert_eq!(damage.apply(&empty, 0).unwrap(), empty);
    assert_eq!(
        refused(damage.drop_attributes(1.5).check()),
        "drop_attributes"
    );
}

#[test]
fn a_network_too_dense_to_rewire_is_refused() {
    let complete = psbpg_synth::Sbm::new(vec![20], vec![vec![1.0]])
        .generate(0)
        .unwrap();
    let error = Degradation::new()
        .rewire_links(0.5)
        .apply(complete.network(), 0)
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("rewire_links is 0.5, expected less: only 0.00")
    );
}

#[test]
fn each_layer_is_damaged_and_keeps_its_signs() {
    let even = vec![vec![0.05]];
    let sbm = psbpg_synth::Sbm::new(vec![100], even.clone()).negative_blocks(even.clone());
    let planted = sbm.layers(vec![even]).generate(1).unwrap();
    let sums = |network: &Network| {
        let rows = network
            .layers()
            .iter()
            .flat_map(|layer| layer.links().outer_iterator());
        let degrees = Vec::from_iter(rows.map(|row| row.nnz()));
        (
            degrees,
            network.layers()[0].links().data().iter().sum::<f64>(),
        )
    };
    let rewired = Degradation::new()
        .rewire_links(1.0)
        .apply(planted.network(), 1)
        .unwrap();
    assert_eq!(sums(&rewired), sums(planted.network()));
    let halved = Degradation::new()
        .drop_links(0.5)
        .apply(planted.network(), 1)
        .unwrap();
    for (at, whole) in planted.network().layers().iter().enumerate() {
        assert_ne!(&rewired.layers()[at], whole);
        let kept = halved.layers()[at].records();
        assert!(whole.records().count().abs_diff(2 * kept.clone().count()) <= 1);
        assert!(
            kept.into_iter()
                .all(|link| whole.records().any(|own| own == link))
        );
    }
}
