//! Small networks for the unit tests.

use ndarray::Array2;
use psbpg_kernels::Table;
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId, Progress, Silent};

use crate::search::Pulse;

/// A network that keeps direction, from `(source, target, weight)` and `(node, attribute, count)`.
pub(crate) fn network(links: &[(u32, u32, f64)], attributes: &[(u32, u32, f64)]) -> Network {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    builder.keep_direction(true);
    for &(source, target, weight) in links {
        builder
            .add_link(NodeId(source), NodeId(target), weight)
            .unwrap();
    }
    for &(node, attribute, count) in attributes {
        builder
            .add_attribute(NodeId(node), AttributeId(attribute), count)
            .unwrap();
    }
    builder.build()
}

/// A pulse that ends nothing.
pub(crate) fn pulse() -> Pulse<'static> {
    Pulse::new(Box::leak(Box::new(Silent)), Progress::new("", 0, 0))
}

/// Rows `(share, 1 − share)`.
pub(crate) fn two_groups(shares: &[f64]) -> Table {
    let share = |(row, group): (usize, usize)| [shares[row], 1.0 - shares[row]][group];
    Table::from_array(Array2::from_shape_fn((shares.len(), 2), share).view())
}

pub(crate) fn first_column(table: &Table) -> Vec<f64> {
    table.to_array().column(0).to_vec()
}

/// The arcs and memberships from which the worked steps of PCL and PPSB start.
pub(crate) fn worked_start() -> (Network, Table) {
    let arcs = [(0, 1), (1, 0), (0, 2), (1, 2), (3, 1)].map(|(i, j)| (i, j, 1.0));
    (network(&arcs, &[]), two_groups(&[0.7, 0.6, 0.2, 0.5]))
}

/// Compares with values that are known to six decimals.
#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64]) {
    approx::assert_abs_diff_eq!(found, expected, epsilon = 6e-7);
}
