//! What the communities hold, in the network's own weights and attributes. The cost follows the
//! entries that are not 0.

use psbpg_network::{Network, Row, SparseMatrix};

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
    add: impl Fn(usize, usize, &mut dyn FnMut(usize, f64)),
) -> SparseMatrix {
    let members = memberships.transpose_view().to_csr();
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    let (mut sums, mut seen) = (vec![0.0; columns], Vec::new());
    for community in 0..members.rows() {
        for (node, share) in shares(&members, community) {
            add(community, node, &mut |column, value| {
                if sums[column] == 0.0 {
                    seen.push(column as u32);
                }
                sums[column] += share * value;
            });
        }
        seen.sort_unstable();
        seen.dedup();
        values.extend(
            seen.iter()
                .map(|&column| std::mem::take(&mut sums[column as usize])),
        );
        indices.append(&mut seen);
        starts.push(indices.len());
    }
    SparseMatrix::new((members.rows(), columns), starts, indices, values)
}

/// The share of link weight between each pair of communities.
pub(super) fn theta(network: &Network, memberships: &SparseMatrix) -> SparseMatrix {
    let one_way = totals(memberships, memberships.cols(), |community, node, put| {
        for (other, weight) in network.neighbours(node).iter() {
            if other == node {
                put(community, weight);
            } else {
                shares(memberships, other).for_each(|(theirs, share)| put(theirs, weight * share));
            }
        }
    });
    let theta = &one_way + &one_way.transpose_view().to_csr();
    let total: f64 = theta.data().iter().sum();
    theta.map(|weight| if total > 0.0 { weight / total } else { 0.0 })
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
