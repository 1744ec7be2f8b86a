//! The network as a fit reads it: nodes shuffled, loops and dust dropped, weights put on one scale.

use std::sync::Arc;

use psbpg_kernels::{Isa, add_scaled};
use psbpg_network::{Network, Row, SparseMatrix, Stream};

use super::counts::Counts;
use super::linear::{Table, beside};
use super::points::Points;
use super::side::Side;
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
    // Foes say where a node does not belong.
    !network.has_signs()
        && others(node).nth(1).is_none()
        && others(node).all(|other| others(other).nth(1).is_none())
}

#[derive(Debug)]
pub(crate) struct Data {
    pub(crate) isa: Isa,
    /// Where each node of the network stands here, or [`LEFT_OUT`].
    pub(crate) position: Vec<u32>,
    /// Which node of the network stands at each place.
    order: Vec<u32>,
    /// The ties that draw nodes together, without direction. Those of several layers are blended.
    pub(crate) links: Arc<Sparse>,
    /// The same, for messages to run along.
    pub(crate) side: Arc<Side>,
    /// The link ends of all layers.
    pub(crate) ends: usize,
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
        let (side, (counts, count_parts)) = rayon::join(
            || Side::mutual(Arc::new(arrange(network.links(), &order, &position))),
            || Counts::with_parts(network, &order, isa),
        );
        let count_points = counts
            .as_ref()
            .map(|counts| axes::of_counts(counts, dimensions.counts, random));
        let numbers = numbers::parts(network.numbers(), &order, isa, dimensions.numbers, random);
        let mut data = Self {
            ends: side.links.len(),
            links: Arc::clone(&side.links),
            side: Arc::new(side),
            count_points: count_points.map(Arc::new),
            numbers: numbers.into_iter().map(Arc::new).collect(),
            points: None,
            isa,
            position,
            order,
            counts,
            count_parts,
        };
        data.points = data.joined_points();
        data
    }

    /// Takes `links` in place of the network's flattened ones. Its layers have so many `ends`.
    pub(crate) fn set_links(&mut self, links: Arc<Sparse>, ends: usize) {
        self.ends = ends;
        if !Arc::ptr_eq(&links, &self.links) {
            self.side = Arc::new(Side::mutual(Arc::clone(&links)));
            self.links = links;
            self.points = self.joined_points();
        }
    }

    /// The positive entries of a `matrix` over the network's nodes, in the form of the links here.
    pub(crate) fn arrange(&self, matrix: &SparseMatrix) -> Sparse {
        arrange(matrix, &self.order, &self.position)
    }

    /// All its entries but the loops, as they are, with the places of their ends.
    pub(crate) fn entries<'a>(
        &'a self,
        matrix: &'a SparseMatrix,
    ) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
        let rows = (0..).zip(&self.order).flat_map(move |(place, &node)| {
            let row = Row::of(matrix, node as usize).iter();
            row.map(move |(other, weight)| (place, self.position[other], weight))
        });
        rows.filter(|(i, j, _)| i != j)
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

    /// The entries that one sweep reads.
    pub(crate) fn size(&self) -> usize {
        let counts = self.counts.as_ref().map_or(0, |counts| counts.rows.len());
        let numbers: usize = self
            .numbers
            .iter()
            .map(|part| part.table.blocks().len())
            .sum();
        self.node_count() + self.ends + counts + numbers
    }
}

fn arrange(matrix: &SparseMatrix, order: &[u32], position: &[u32]) -> Sparse {
    let rows = order.iter().map(|&node| {
        let others = Row::of(matrix, node as usize).iter();
        let others = others.filter(move |&(other, weight)| other != node as usize && weight > 0.0);
        others.map(|(other, weight)| (position[other], weight))
    });
    Sparse::collect(rows).sorted()
}
