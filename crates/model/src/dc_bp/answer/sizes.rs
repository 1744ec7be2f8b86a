//! As many communities as were asked for, or else none of a single node.

use psbpg_network::Partition;

use crate::dc_bp::data::{Data, Sparse};

/// Gives each of `count` communities that is empty one of the least certain nodes. That leaves the
/// others as they were found, where cutting them up would invent groups.
pub(super) fn fill(labels: &mut [u32], shares: &Sparse, count: usize) {
    let mut sizes = Partition::with_count(labels.to_vec(), count).sizes();
    let mut empty = Vec::from_iter((0..count).filter(|&community| sizes[community] == 0));
    let certainty = |node: usize| shares.row(node).map(|entry| entry.1).fold(0.0, f32::max);
    let mut nodes = Vec::from_iter((0..labels.len()).filter(|_| !empty.is_empty()));
    nodes.sort_by(|&a, &b| certainty(a).total_cmp(&certainty(b)));
    for node in nodes {
        let size = &mut sizes[labels[node] as usize];
        if let Some(community) = empty.pop_if(|_| *size > 1) {
            (labels[node], *size) = (community as u32, *size - 1);
        }
    }
}

/// A node that would be alone takes its next choice, a neighbour's community, or the largest.
pub(super) fn join_loners(data: &Data, labels: &mut [u32], shares: &Sparse) {
    let sizes = Partition::new(labels.to_vec()).sizes();
    let largest = (0..sizes.len()).max_by_key(|&community| sizes[community]);
    for node in 0..labels.len() {
        if sizes[labels[node] as usize] == 1 {
            let linked = data
                .links
                .row(node)
                .map(|(other, _)| (labels[other] as usize, 0.0));
            let others = shares
                .row(node)
                .chain(linked)
                .filter(|other| sizes.get(other.0) > Some(&1));
            let best = others.max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0);
            labels[node] = best.or(largest).unwrap_or(0) as u32;
        }
    }
}
