//! The likeliest links that a network lacks, without scoring every pair.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use psbpg_network::Row;
use rayon::prelude::*;
use serde::Serialize;

use super::links::{LinkScorer, Pair};

/// Up to so many nodes, every pair is scored.
const FEW_NODES: usize = 500;

/// The most neighbours of one node that a walk of two links goes on to.
const WIDEST: usize = 100;

/// A pair of nodes that is not linked.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// The earlier node.
    pub source: usize,
    /// The later node.
    pub target: usize,
    /// See [`LinkScorer::scores`].
    pub score: f64,
}

impl LinkScorer {
    /// Up to `count` unlinked pairs, the likeliest first. Each node proposes a few: those with whom
    /// it shares most neighbours, and the hubs of the community that its own links with most.
    pub fn suggest(&self, count: usize) -> Vec<Suggestion> {
        let (links, communities) = (&self.signs.links, &self.signs.communities);
        let (nodes, neighbours) = (links.rows(), |node| Row::of(links, node).indices);
        let mut hubs = communities.to_cover().communities().to_vec();
        for members in &mut hubs {
            members.sort_by_key(|&node| Reverse(neighbours(node as usize).len()));
        }
        let heaviest =
            |ends: &BTreeMap<u32, f64>| Some(*ends.iter().max_by(|a, b| a.1.total_cmp(b.1))?.0);
        let partners = Vec::from_iter(self.signs.blocks.ends.iter().map(heaviest));
        let each = (count / nodes).saturating_mul(4).saturating_add(10);
        let propose = |node: usize| -> Vec<Pair> {
            let is_new = |other: &usize| {
                *other != node
                    && [links, &self.foes]
                        .iter()
                        .all(|it| it.get(node, *other).is_none())
            };
            if nodes <= FEW_NODES {
                return (node..nodes)
                    .filter(is_new)
                    .map(|other| (node, other))
                    .collect();
            }
            let mut shared = BTreeMap::<usize, f64>::new();
            for further in neighbours(node)
                .iter()
                .take(WIDEST)
                .map(|&k| neighbours(k as usize))
            {
                for &other in further.iter().step_by(further.len().div_ceil(WIDEST)) {
                    *shared.entry(other as usize).or_default() += 1.0 / further.len() as f64;
                }
            }
            let mut near = Vec::from_iter(shared);
            near.sort_by(|a, b| b.1.total_cmp(&a.1));
            let near = near
                .into_iter()
                .map(|(other, _)| other)
                .filter(is_new)
                .take(each);
            let own = communities.labels()[node];
            let partner = &hubs[partners[own as usize].unwrap_or(own) as usize];
            let hubs = partner
                .iter()
                .map(|&hub| hub as usize)
                .filter(is_new)
                .take(each);
            near.chain(hubs)
                .map(|other| (node.min(other), node.max(other)))
                .collect()
        };
        let mut pairs: Vec<Pair> = (0..nodes).into_par_iter().flat_map_iter(propose).collect();
        pairs.par_sort_unstable();
        pairs.dedup();
        let suggestion = |(source, target)| Suggestion {
            source,
            target,
            score: self.score((source, target)),
        };
        let mut all: Vec<_> = pairs.into_par_iter().map(suggestion).collect();
        all.par_sort_by(|a, b| b.score.total_cmp(&a.score));
        all.truncate(count);
        all
    }
}
