//! Modularity and conductance against NetworkX 3.6.

use approx::assert_abs_diff_eq;
use psbpg_metrics::{conductance, modularity};
use psbpg_network::{Cover, Merge, Network, NetworkBuilder, NodeId};

/// Eight nodes with weights, a loop and an isolated node.
fn network() -> Network {
    let sources = [0, 1, 0, 2, 3, 4, 3, 5, 6, 6];
    let targets = [1, 2, 2, 3, 4, 5, 5, 5, 4, 0];
    let weights = [1.0, 2.0, 0.5, 1.0, 3.0, 1.0, 1.0, 2.0, 1.5, 1.0];
    let mut builder = NetworkBuilder::new(Merge::Sum);
    builder.ensure_nodes(8).unwrap();
    for ((i, j), weight) in sources.into_iter().zip(targets).zip(weights) {
        builder.add_link(NodeId(i), NodeId(j), weight).unwrap();
    }
    builder.build()
}

fn cover(communities: &[&[u32]]) -> Cover {
    Cover::new(
        8,
        communities.iter().map(|members| members.to_vec()).collect(),
    )
    .unwrap()
}

#[test]
fn both_equal_those_of_networkx() {
    let partition = cover(&[&[0, 1, 2], &[3, 4, 5], &[], &[6, 7]]);
    let found = modularity(&network(), &partition).unwrap();
    assert_abs_diff_eq!(found, 0.2914540816326531, epsilon = 1e-15);
    let expected = (0.2222222222222222 + 0.21739130434782608 + 1.0) / 3.0;
    assert_abs_diff_eq!(
        conductance(&network(), &partition).unwrap(),
        expected,
        epsilon = 1e-15
    );

    let overlapping = cover(&[&[0, 1, 2], &[2, 3, 4, 5, 6], &[7]]);
    let expected = (0.2222222222222222 + 0.6363636363636364) / 2.0;
    assert_abs_diff_eq!(
        conductance(&network(), &overlapping).unwrap(),
        expected,
        epsilon = 1e-15
    );
    assert_eq!(modularity(&network(), &overlapping), None);
}

#[test]
fn neither_has_a_value_without_links_and_one_community_has_no_conductance() {
    let (all, unlinked) = (
        cover(&[&[0, 1, 2, 3, 4, 5, 6, 7]]),
        network().without_links(),
    );
    assert_eq!(
        (modularity(&network(), &all), conductance(&network(), &all)),
        (Some(0.0), None)
    );
    assert_eq!(
        (modularity(&unlinked, &all), conductance(&unlinked, &all)),
        (None, None)
    );
}
