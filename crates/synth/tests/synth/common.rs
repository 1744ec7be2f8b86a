//! Measurements that the tests make for themselves.

use psbpg_synth::{Error, Planted};

/// The share of each linked node's neighbours that have no community in common with it. Also
/// asserts that the graph is simple, and that `planted` reports its own μ.
pub(crate) fn checked_node_mixing(planted: &Planted) -> Vec<f64> {
    let (network, memberships) = (planted.network(), planted.truth().memberships());
    assert_eq!(network.loop_count(), 0);
    assert!(network.links().data().iter().all(|&weight| weight == 1.0));
    let mut shares = Vec::new();
    for (node, own) in memberships.iter().enumerate() {
        let is_stranger =
            |&&other: &&u32| !(memberships[other as usize].iter()).any(|c| own.contains(c));
        let row = network.neighbours(node).indices;
        if !row.is_empty() {
            shares.push(row.iter().filter(is_stranger).count() as f64 / row.len() as f64);
        }
    }
    let mean = psbpg_metrics::mean(&shares).unwrap_or(0.0);
    approx::assert_abs_diff_eq!(planted.mixing(), mean, epsilon = 1e-12);
    shares
}

/// Asserts that nodes with consecutive numbers share a community about as often as any two do.
pub(crate) fn assert_order_hides_truth(planted: &Planted) {
    let memberships = planted.truth().memberships();
    let nodes = memberships.len() as f64;
    let shares = planted
        .truth()
        .communities()
        .iter()
        .map(|c| c.len() as f64 / nodes);
    let expected = nodes * shares.map(|share| share * share).sum::<f64>();
    let together = memberships
        .windows(2)
        .filter(|pair| pair[0] == pair[1])
        .count() as f64;
    assert!(
        (together - expected).abs() < 4.0 * expected.sqrt(),
        "{together} of {expected}"
    );
}

/// The name of the setting that was refused.
pub(crate) fn refused(outcome: Result<(), Error>) -> String {
    match outcome {
        Err(Error::Setting(refusal)) => refusal.key,
        other => panic!("expected a refused setting, got {other:?}"),
    }
}
