//! Chooses the part of a network that a picture can hold.

use std::collections::VecDeque;

use psbpg_network::{Memberships, Network, Row, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::first_group;

/// A network of more nodes than this is sampled down to about `SAMPLED_NODES`.
const MAX_DRAWN_NODES: usize = 4000;
const SAMPLED_NODES: usize = 2000;
const MAX_DRAWN_LINKS: usize = 25_000;
const MAX_NEGATIVE_LINKS: usize = 1500;

/// A sample of more communities than this would hold a few nodes of each and show nothing, so it
/// is taken from the first `SAMPLED_COMMUNITIES` alone.
const MAX_COMMUNITIES: usize = 200;
pub(super) const SAMPLED_COMMUNITIES: usize = 40;

/// How many of its links the sample follows from a node.
const BRANCHING: usize = 4;

pub(super) struct Sample {
    /// Nodes of the network, in rising order.
    pub(super) nodes: Vec<usize>,
    /// Pairs of positions in `nodes`.
    pub(super) links: Vec<(usize, usize)>,
    /// Those of the links that run one way only, from the source to the target.
    pub(super) one_way: Vec<(usize, usize)>,
    /// The pairs that have a negative link in any layer, out of so many.
    pub(super) negative: Vec<(usize, usize)>,
    pub(super) negative_count: usize,
    /// Whether it is of the first communities only.
    pub(super) is_of_first: bool,
}

impl Sample {
    pub(super) fn new(network: &Network, memberships: &Memberships, random: &mut Stream) -> Self {
        let count = network.node_count();
        let groups = (0..count).map(|node| first_group(memberships, node));
        let is_of_first =
            count > MAX_DRAWN_NODES && groups.flatten().max() >= Some(MAX_COMMUNITIES);
        let nodes = if count <= MAX_DRAWN_NODES {
            (0..count).collect()
        } else {
            let group_of = |node| match first_group(memberships, node) {
                Some(group) => (!is_of_first || group < SAMPLED_COMMUNITIES).then_some(group + 1),
                None => (!is_of_first).then_some(0),
            };
            follow_links(network, group_of, random)
        };
        let mut positions = vec![None; count];
        for (position, &node) in (0_u32..).zip(&nodes) {
            positions[node] = Some(position);
        }
        let position = |node: usize| positions[node].map(|at| at as usize);
        let (mut links, mut negative) = (Vec::new(), Vec::new());
        for (from, &node) in nodes.iter().enumerate() {
            let others = network.neighbours(node).iter();
            let later = others.filter_map(|(other, _)| position(other).filter(|&to| to > from));
            links.extend(later.map(|to| (from, to)));
            for layer in network.layers().iter().filter(|layer| layer.has_signs()) {
                let others = Row::of(layer.links(), node)
                    .iter()
                    .filter(|&(_, weight)| weight < 0.0);
                let others =
                    others.filter_map(|(other, _)| position(other).filter(|&to| to != from));
                negative.extend(others.map(|to| (from.min(to), from.max(to))));
            }
        }
        negative.sort_unstable();
        negative.dedup();
        let links = thinned(links, MAX_DRAWN_LINKS);
        let one_way = |&(from, to): &(usize, usize)| {
            let arcs = network.arcs()?;
            match (
                arcs.get(nodes[from], nodes[to]),
                arcs.get(nodes[to], nodes[from]),
            ) {
                (Some(_), None) => Some((from, to)),
                (None, Some(_)) => Some((to, from)),
                _ => None,
            }
        };
        Self {
            one_way: links.iter().filter_map(one_way).collect(),
            negative_count: negative.len(),
            negative: thinned(negative, MAX_NEGATIVE_LINKS),
            nodes,
            links,
            is_of_first,
        }
    }

    pub(super) fn degrees(&self) -> Vec<f64> {
        let mut degrees = vec![0.0; self.nodes.len()];
        for &(from, to) in &self.links {
            degrees[from] += 1.0;
            degrees[to] += 1.0;
        }
        degrees
    }
}

/// At `most` so many of the `links`, taken at even intervals so that every node keeps its share.
fn thinned(links: Vec<(usize, usize)>, most: usize) -> Vec<(usize, usize)> {
    if links.len() <= most {
        return links;
    }
    let at = |step: u64| (step * links.len() as u64 / most as u64) as usize;
    (0..most as u64).map(|step| links[at(step)]).collect()
}

/// Spreads along links from random nodes until each group has its share, and at least one
/// node. Nodes drawn independently from a large sparse network would have no links among them.
fn follow_links(
    network: &Network,
    group_of: impl Fn(usize) -> Option<usize>,
    random: &mut Stream,
) -> Vec<usize> {
    let count = network.node_count();
    let mut quotas: Vec<u64> = Vec::new();
    let mut starts = Vec::new();
    for (node, group) in (0..count).filter_map(|node| Some((node as u32, group_of(node)?))) {
        starts.push(node);
        quotas.resize(quotas.len().max(group + 1), 0);
        quotas[group] += SAMPLED_NODES as u64;
    }
    let wanted = starts.len() as u64;
    for quota in &mut quotas {
        *quota = quota.div_ceil(wanted);
    }

    let mut missing: u64 = quotas.iter().sum();
    let mut is_taken = vec![false; count];
    let mut queue = VecDeque::new();
    while missing > 0 && !starts.is_empty() {
        let start = random.random_range(0..starts.len() as u32);
        queue.push_back(starts.swap_remove(start as usize));
        while let Some(node) = queue.pop_front().map(|node| node as usize) {
            if let Some(group) =
                group_of(node).filter(|&group| !is_taken[node] && quotas[group] > 0)
            {
                is_taken[node] = true;
                quotas[group] -= 1;
                missing -= 1;
                let neighbours = network.neighbours(node).indices;
                queue.extend((0..BRANCHING).filter_map(|_| neighbours.choose(random)));
            }
        }
    }
    (0..count).filter(|&node| is_taken[node]).collect()
}
