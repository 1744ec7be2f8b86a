//! The network as a fit reads it: nodes shuffled, loops and dust dropped, weights put on one scale.

use std::sync::Arc;

use psbpg_kernels::{Isa, add_scaled};
use psbpg_network::{Network, Stream};

use super::counts::Counts;
use super::histogram::Histogram;
use super::linear::{Table, beside};
use super::points::Points;
use super::sparse::Sparse;
use super::{axes, numbers, order};
use crate::dc_bp::tuning::TUNING;

/// The place of a loose node without attributes. Nothing ties it to any community, and it would
/// only bend the parameters.
pub(crate) const LEFT_OUT: u32 = u32::MAX;

/// The principal axes that attributes are reduced to.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dimensions {
    pub(crate) counts: usize,
    pub(crate) numbers: usize,
}

/// Whether `node` has no link, or is one of a pair that has no other.
pub(crate) fn is_loose(network: &Network, node: usize) -> bool {
    let others = |node: usize| {
        network
            .neighbours(node)
            .iter()
            .map(|link| link.0)
            .filter(move |&other| other != node)
    };
    others(node).nth(1).is_none() && others(node).all(|other| others(other).nth(1).is_none())
}

#[derive(Debug)]
pub(crate) struct Data {
    pub(crate) isa: Isa,
    /// Where each node of the network stands here, or [`LEFT_OUT`].
    pub(crate) position: Vec<u32>,
    pub(crate) links: Sparse,
    /// For the entry i → j of `links`, the entry j → i.
    mirror: Vec<usize>,
    pub(crate) degrees: Histogram,
    /// All counts, if any node has one.
    pub(crate) counts: Option<Arc<Counts>>,
    /// The same in parts that are each known or unknown as a whole.
    pub(crate) count_parts: Vec<Arc<Counts>>,
    /// The counts on their principal axes.
    pub(crate) count_points: Option<Arc<Points>>,
    /// The numbers, likewise in parts.
    pub(crate) numbers: Vec<Arc<Points>>,
    /// All attributes as one point a node, with what is unknown taken from its neighbours.
    pub(crate) points: Option<Arc<Points>>,
}

impl Data {
    /// Keeps at least `least` nodes. Takes O((links + attribute values) × dimensions).
    pub(crate) fn new(
        network: &Network,
        isa: Isa,
        least: usize,
        dimensions: Dimensions,
        random: &mut Stream,
    ) -> Self {
        let (nodes, network) = (network.node_count(), &network.without_stand_ins());
        let mut order: Vec<u32> = (0..nodes as u32).collect();
        let is_blank = |node: usize| {
            network.attributes_of(node).is_empty()
                && network.numbers().row(node).iter().all(|x| x.is_nan())
        };
        let is_silent = |node: usize| {
            is_loose(network, node)
                && is_blank(node)
                && network
                    .neighbours(node)
                    .iter()
                    .all(|(other, _)| is_blank(other))
        };
        order.retain(|&node| !is_silent(node as usize));
        if order.len() < least {
            order = (0..nodes as u32).collect();
        }
        order::shuffle(network, &mut order, random);
        let mut position = vec![LEFT_OUT; nodes];
        for (place, &node) in order.iter().enumerate() {
            position[node as usize] = place as u32;
        }
        let ((links, mirror), (counts, count_parts)) = rayon::join(
            || shuffled_links(network, &order, &position),
            || Counts::with_parts(network, &order, isa),
        );
        let count_points = counts
            .as_ref()
            .map(|counts| axes::of_counts(counts, dimensions.counts, random));
        let numbers = numbers::parts(network.numbers(), &order, isa, dimensions.numbers, random);
        let mut data = Self {
            degrees: Histogram::new((0..order.len()).map(|node| links.row(node).len())),
            count_points: count_points.map(Arc::new),
            numbers: numbers.into_iter().map(Arc::new).collect(),
            points: None,
            isa,
            position,
            links,
            mirror,
            counts,
            count_parts,
        };
        data.points = data.joined_points();
        data
    }

    fn joined_points(&self) -> Option<Arc<Points>> {
        let parts: Vec<_> = self.count_points.iter().chain(&self.numbers).collect();
        match parts[..] {
            [] => return None,
            [only] if !only.known.contains(&false) => return Some(Arc::clone(only)),
            _ => {}
        }
        let (mut tables, mut known) = (Vec::new(), vec![false; self.node_count()]);
        for part in parts {
            let (table, filled) = self.filled(part);
            known
                .iter_mut()
                .zip(filled)
                .for_each(|(any, this)| *any |= this);
            tables.push(table);
        }
        let table = beside(self.isa, &tables.iter().collect::<Vec<_>>());
        Some(Arc::new(Points::new(self.isa, table, known)))
    }

    /// Unknown points become the mean of their known neighbours, and say which are then known.
    fn filled(&self, points: &Points) -> (Table, Vec<bool>) {
        let (mut table, mut known) = (points.table.clone(), points.known.clone());
        for node in (0..TUNING.filling_hops).flat_map(|_| 0..self.node_count()) {
            let donors = self.links.row(node).filter(|&(other, _)| known[other]);
            if known[node] || donors.clone().next().is_none() {
                continue;
            }
            let total: f32 = donors.clone().map(|(_, weight)| weight).sum();
            let mut mean = table.row(node).to_vec();
            donors.for_each(|(other, weight)| {
                add_scaled(&mut mean, weight / total, table.row(other));
            });
            table.row_mut(node).copy_from_slice(&mean);
            known[node] = true;
        }
        (table, known)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.links.rows()
    }

    pub(crate) fn has_links(&self) -> bool {
        self.links.len() > 0
    }

    /// One over the total degree, which turns a product of degrees into expected links.
    pub(crate) fn density(&self) -> f64 {
        if self.has_links() {
            1.0 / self.links.total
        } else {
            0.0
        }
    }

    /// The share of pairs that have a link, if links are only present or absent.
    pub(crate) fn fullness(&self) -> Option<f64> {
        let nodes = self.node_count() as f64;
        self.links
            .binary
            .then(|| self.links.total / (nodes * nodes))
    }

    /// The entry j → i of `links`, given the entry i → j.
    #[inline(always)]
    pub(crate) fn reverse(&self, entry: usize) -> usize {
        self.mirror[entry]
    }

    /// The entries that one sweep reads.
    pub(crate) fn size(&self) -> usize {
        let counts = self.counts.as_ref().map_or(0, |counts| counts.rows.len());
        let numbers: usize = self
            .numbers
            .iter()
            .map(|part| part.table.blocks().len())
            .sum();
        self.node_count() + self.links.len() + counts + numbers
    }
}

fn shuffled_links(network: &Network, order: &[u32], position: &[u32]) -> (Sparse, Vec<usize>) {
    let rows = order.iter().map(|&node| {
        let others = network.neighbours(node as usize).iter();
        let others = others.filter(move |&(other, _)| other != node as usize);
        others.map(|(other, weight)| (position[other], weight))
    });
    // The matrix is symmetric, so transposing it only sorts its rows.
    let links = Sparse::collect(rows).transpose(order.len());
    let mut seen: Vec<_> = (0..order.len())
        .map(|node| links.span(node..node).start)
        .collect();
    let mirror = links.columns.iter().map(|&other| {
        seen[other as usize] += 1;
        seen[other as usize] - 1
    });
    let mirror = mirror.collect();
    (links, mirror)
}
