//! How well communities keep their links inside, which needs no truth.

use psbpg_network::{Cover, Network};

/// Newman's modularity, with weights: the share of the links inside communities, less the share
/// that the degrees alone would put there. Takes O(n + links).
///
/// With signs it is that of Gómez, Jensen and Arenas: the modularity of the positive links less that
/// of the negative ones, each by its share of all weight.
///
/// It is `None` without links, or unless each node of the network is in exactly one community.
pub fn modularity(network: &Network, found: &Cover) -> Option<f64> {
    found.to_partition()?;
    let of_part = |part: &Network| {
        let (total, communities) = link_ends(part, found)?;
        let term =
            |(inside, volume): (f64, f64)| inside / total - (volume / total) * (volume / total);
        Some((communities.into_iter().map(term).sum::<f64>(), total))
    };
    let positive = of_part(network);
    let Some((against, less)) = network
        .has_signs()
        .then(|| of_part(&network.negative_part()))
        .flatten()
    else {
        return Some(positive?.0);
    };
    let (own, more) = positive.unwrap_or_default();
    Some((more * own - less * against) / (more + less))
}

/// The mean over communities of the weight of the links that leave one, as a share of the link ends
/// on its smaller side. Less is better. Takes O(n + the links of each membership).
///
/// A community with no link ends, or with all of them, has none. It is `None` if that leaves none,
/// or the cover is of another network.
pub fn conductance(network: &Network, found: &Cover) -> Option<f64> {
    let (total, communities) = link_ends(network, found)?;
    let of_one = |(inside, volume): (f64, f64)| {
        let smaller = volume.min(total - volume);
        (smaller > 0.0).then(|| ((volume - inside) / smaller).min(1.0))
    };
    crate::statistics::mean(&Vec::from_iter(communities.into_iter().filter_map(of_one)))
}

/// The weight of all link ends; and for each community, of those that stay inside and of all its own.
fn link_ends(network: &Network, found: &Cover) -> Option<(f64, Vec<(f64, f64)>)> {
    let nodes = network.node_count();
    let total: f64 = (0..nodes).map(|node| network.degree(node)).sum();
    if total == 0.0 || found.node_count() != nodes {
        return None;
    }
    let mut latest = vec![usize::MAX; nodes];
    let measure = |(community, members): (usize, &Vec<u32>)| {
        let members = members.iter().map(|&node| node as usize);
        members.clone().for_each(|node| latest[node] = community);
        members.fold((0.0, 0.0), |(inside, volume), node| {
            let links = network.neighbours(node).iter();
            let kept = links.filter(|&(other, _)| latest[other] == community);
            let kept: f64 = kept.map(|(_, weight)| weight).sum();
            (inside + kept, volume + network.degree(node))
        })
    };
    Some((
        total,
        found
            .communities()
            .iter()
            .enumerate()
            .map(measure)
            .collect(),
    ))
}
