//! Whether the content model of PCL_DC and PPSB_DC still tells communities apart.

use psbpg_kernels::Table;

/// Memberships y that differ by less than this are the same.
const LEAST_DIFFERENCE: f64 = 0.05;

/// What the penalty has left of the communities in the memberships y.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Separation {
    Distinct,
    /// This share of the communities have the same y as an earlier one, at every node.
    Merged(f64),
    /// All nodes have the same y.
    Collapsed,
}

impl Separation {
    /// Takes O(nc²) at worst, and about O(nc) where communities are distinct.
    pub(crate) fn of(memberships: &Table) -> Self {
        let (nodes, count) = (0..memberships.rows(), memberships.columns());
        let range = |community| {
            let column = nodes.clone().map(|node| memberships[(node, community)]);
            column.clone().fold(0.0, f64::max) - column.fold(1.0, f64::min)
        };
        let are_alike = |r, s| {
            let mut gaps = nodes
                .clone()
                .map(|node| memberships[(node, r)] - memberships[(node, s)]);
            gaps.all(|gap| gap.abs() < LEAST_DIFFERENCE)
        };
        let widest = (0..count).map(range).fold(0.0, f64::max);
        if count > 1 && widest < LEAST_DIFFERENCE {
            return Self::Collapsed;
        }
        match (0..count)
            .filter(|&r| (0..r).any(|s| are_alike(r, s)))
            .count()
        {
            0 => Self::Distinct,
            merged => Self::Merged(merged as f64 / count as f64),
        }
    }
}
