//! What the communities hold, in the network's own weights and attributes. The cost follows the
//! entries that are not 0.

use psbpg_network::{Network, Row, SparseMatrix};
use rayon::prelude::*;

use crate::dc_bp::model::Around;

/// Probabilities below this are left out of sums, which makes them cost O(1) a confident node.
const NEGLIGIBLE: f64 = 1e-6;

fn shares(memberships: &SparseMatrix, row: usize) -> impl Iterator<Item = (usize, f64)> {
    Row::of(memberships, row)
        .iter()
        .filter(|&(_, share)| share > NEGLIGIBLE)
}

/// A row a community. `add(community, node, put)` puts a member's entries, and each is weighted by
/// its share.
fn totals(
    memberships: &SparseMatrix,
    columns: usize,
    add: impl Fn(usize, usize, &mut dyn FnMut(usize, f64)) + Sync,
) -> SparseMatrix {
    let members = memberships.transpose_view().to_csr();
    let row = |sums: &mut Around, community: usize| {
        sums.clear();
        for (node, share) in shares(&members, community) {
            add(community, node, &mut |column, value| {
                sums.add(column as u32, share * value);
            });
        }
        let mut row = Vec::from_iter(sums.iter());
        row.sort_unstable_by_key(|entry| entry.0);
        row
    };
    let rows: Vec<_> = (0..members.rows())
        .into_par_iter()
        .map_init(|| Around::new(columns), row)
        .collect();
    let (mut starts, mut entries) = (vec![0], (Vec::new(), Vec::new()));
    for row in rows {
        entries.extend(row);
        starts.push(entries.0.len());
    }
    SparseMatrix::new((members.rows(), columns), starts, entries.0, entries.1)
}

/// The share of link weight between each pair of communities.
pub(super) fn theta(network: &Network, memberships: &SparseMatrix) -> SparseMatrix {
    // Most nodes are sure of one community, and a list of those stays in the cache.
    let only = |node: usize| {
        let mut own = shares(memberships, node);
        own.next()
            .filter(|_| own.next().is_none())
            .map_or(u32::MAX, |only| only.0 as u32)
    };
    let sure = Vec::from_iter((0..memberships.rows()).map(only));
    let one_way = totals(memberships, memberships.cols(), |community, node, put| {
        for (other, weight) in network.neighbours(node).iter() {
            if other == node {
                put(community, weight);
            } else if sure[other] != u32::MAX {
                put(sure[other] as usize, weight);
            } else {
                shares(memberships, other).for_each(|(theirs, share)| put(theirs, weight * share));
            }
        }
    });
    let mut theta = &one_way + &one_way.transpose_view().to_csr();
    let total: f64 = theta.data().iter().sum();
    theta.map_inplace(|weight| if total > 0.0 { weight / total } else { 0.0 });
    theta
}

/// The share of each attribute in each community.
pub(super) fn phi(network: &Network, memberships: &SparseMatrix) -> SparseMatrix {
    let mut phi = totals(memberships, network.attribute_count(), |_, node, put| {
        network
            .attributes_of(node)
            .iter()
            .for_each(|(attribute, count)| put(attribute, count));
    });
    for mut row in phi.outer_iterator_mut() {
        let total: f64 = row.data().iter().sum();
        row.map_inplace(|count| if total > 0.0 { count / total } else { 0.0 });
    }
    phi
}
