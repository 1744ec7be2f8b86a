//! The order in which communities are numbered, so that runs compare.

use std::cmp::Reverse;

use psbpg_network::Cover;

/// The positions of the communities, the largest first, and equals by their first node.
pub fn by_size(cover: &Cover) -> Vec<usize> {
    let communities = cover.communities();
    let mut order: Vec<usize> = (0..communities.len()).collect();
    order.sort_by_key(|&community| {
        (
            Reverse(communities[community].len()),
            communities[community].first(),
        )
    });
    order
}

/// Where each community stands in `order`.
pub(crate) fn ranks(order: &[usize]) -> Vec<usize> {
    let mut ranks = vec![0; order.len()];
    for (rank, &community) in order.iter().enumerate() {
        ranks[community] = rank;
    }
    ranks
}
