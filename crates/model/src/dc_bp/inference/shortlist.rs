//! Belief propagation in which each node weighs only a few communities. A sweep takes O(m),
//! however many there are.

use psbpg_kernels::single::{IMPOSSIBLE, exp, ln};
use rayon::prelude::*;

use super::overlap::{Odds, Overlap};
use crate::dc_bp::data::{Data, Sparse};

const LENGTH: usize = 4;

/// The communities that are plausible for a node.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shortlist {
    communities: [u32; LENGTH],
    /// The log weight of each before the node's links are seen.
    fields: [f32; LENGTH],
    /// By how much a neighbour in it multiplies that weight, less 1.
    attractions: [f32; LENGTH],
}

impl Shortlist {
    /// The first few of these communities, each with its field and attraction.
    pub(crate) fn new(ranked: impl Iterator<Item = (u32, f64, f64)>) -> Self {
        let mut own = Self {
            communities: [u32::MAX; LENGTH],
            fields: [IMPOSSIBLE; LENGTH],
            attractions: [0.0; LENGTH],
        };
        let mut base = None;
        for (at, (community, field, attraction)) in ranked.take(LENGTH).enumerate() {
            own.communities[at] = community;
            own.fields[at] = (field - *base.get_or_insert(field)) as f32;
            own.attractions[at] = attraction as f32;
        }
        own
    }
}

pub(crate) struct SparseRun<'a> {
    data: &'a Data,
    link_weight: f32,
    lists: Vec<Shortlist>,
    beliefs: Vec<[f32; LENGTH]>,
    /// At the entry i → j, what j says of each community on the list of i.
    received: Vec<[f32; LENGTH]>,
    /// Whether a node's messages have changed since it was last updated.
    is_stale: Vec<bool>,
}

impl<'a> SparseRun<'a> {
    /// Starts with every node in its first candidate.
    pub(crate) fn new(data: &'a Data, link_weight: f64, lists: Vec<Shortlist>) -> Self {
        let sure = std::array::from_fn(|at| f32::from(u8::from(at == 0)));
        let firsts: Vec<_> = lists.iter().map(|own| own.communities[0]).collect();
        let mut received = vec![[0.0; LENGTH]; data.links.len()];
        let rows = data.links.rows_of(&mut received);
        rows.enumerate().for_each(|(node, row)| {
            for (message, (other, _)) in row.iter_mut().zip(data.links.row(node)) {
                *message = lists[node]
                    .communities
                    .map(|r| f32::from(u8::from(r == firsts[other])));
            }
        });
        Self {
            data,
            link_weight: link_weight as f32,
            beliefs: vec![sure; lists.len()],
            is_stale: vec![true; lists.len()],
            lists,
            received,
        }
    }

    /// What the link at `entry` adds to the log weight of each candidate.
    fn added(&self, own: &Shortlist, entry: usize) -> [f32; LENGTH] {
        let weight = self.link_weight * self.data.links.values[entry];
        std::array::from_fn(|at| weight * ln(1.0 + own.attractions[at] * self.received[entry][at]))
    }

    fn field(&self, node: usize) -> [f32; LENGTH] {
        let own = &self.lists[node];
        let links = self.data.links.span(node..node + 1);
        links
            .map(|entry| self.added(own, entry))
            .fold(own.fields, |sum, added| {
                std::array::from_fn(|at| sum[at] + added[at])
            })
    }

    /// Updates the nodes in turn. Gives the mean change in a node's belief.
    pub(crate) fn sweep(&mut self) -> f64 {
        const NOTICEABLE: f32 = 1e-4;
        let mut change = 0.0;
        for node in 0..self.beliefs.len() {
            if !std::mem::take(&mut self.is_stale[node]) {
                continue;
            }
            let (own, field) = (self.lists[node], self.field(node));
            let before = std::mem::replace(&mut self.beliefs[node], softmax(field));
            change += f64::from(distance(before, self.beliefs[node]));
            for entry in self.data.links.span(node..node + 1) {
                let added = self.added(&own, entry);
                let cavity = softmax(std::array::from_fn(|at| field[at] - added[at]));
                // Most nodes are as sure as they were, and their neighbours need not be visited.
                if before[0].min(cavity[0]) > 1.0 - NOTICEABLE {
                    continue;
                }
                let other = self.data.links.columns[entry] as usize;
                let says = |community| own.communities.iter().position(|&r| r == community);
                let message = self.lists[other]
                    .communities
                    .map(|r| says(r).map_or(0.0, |at| cavity[at]));
                let old =
                    std::mem::replace(&mut self.received[self.data.side.reverse(entry)], message);
                self.is_stale[other] |= distance(old, message) > NOTICEABLE;
            }
        }
        change / self.beliefs.len() as f64
    }

    /// The beliefs, with a row a node.
    pub(crate) fn shares(&self) -> Sparse {
        let rows = self.lists.iter().zip(&self.beliefs);
        Sparse::from_rows(rows.map(|(own, belief)| {
            own.communities
                .into_iter()
                .zip(*belief)
                .filter(|&(_, share)| share > 0.0)
        }))
    }

    /// Weighs each node's list as a second community.
    pub(crate) fn overlap(&self) -> Overlap {
        let (nodes, mut sizes) = (self.beliefs.len(), vec![0.0; self.beliefs.len()]);
        self.lists
            .iter()
            .for_each(|own| sizes[own.communities[0] as usize] += 1.0);
        let odds = |node: usize| {
            let (own, first) = (&self.lists[node], best(&self.beliefs[node]));
            let prior = |at: usize| {
                let size = sizes.get(own.communities[at] as usize).unwrap_or(&0.0);
                ln(((size + 1e-6) / nodes as f64) as f32)
            };
            // Each field holds its community's prior once, so the mean of two holds half of each.
            let mut pair: [f32; LENGTH] = std::array::from_fn(|at| {
                0.5 * (own.fields[first] + own.fields[at] + prior(first) + prior(at)) + ln(2.0)
            });
            for entry in self.data.links.span(node..node + 1) {
                let pull = |at: usize| own.attractions[at] * self.received[entry][at];
                let weight = self.link_weight * self.data.links.values[entry];
                (0..LENGTH)
                    .for_each(|at| pair[at] += weight * ln(1.0 + 0.5 * (pull(first) + pull(at))));
            }
            let single = self.field(node)[first] - ln(self.beliefs[node][first]);
            Odds::new(
                own.communities[first],
                own.communities
                    .into_iter()
                    .zip(pair.map(|pair| pair - single)),
            )
        };
        Overlap::new((0..nodes).into_par_iter().map(odds).collect())
    }
}

fn best(values: &[f32; LENGTH]) -> usize {
    (1..LENGTH).fold(
        0,
        |best, at| if values[at] > values[best] { at } else { best },
    )
}

fn softmax(field: [f32; LENGTH]) -> [f32; LENGTH] {
    let largest = field[best(&field)];
    let weights = field.map(|value| exp(value - largest));
    let total: f32 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

/// The total variation between two distributions.
fn distance(first: [f32; LENGTH], second: [f32; LENGTH]) -> f32 {
    first
        .iter()
        .zip(second)
        .map(|(a, b)| (a - b).abs())
        .sum::<f32>()
        / 2.0
}
