//! Links as the nodes at one of their ends see them.

use std::sync::Arc;

use super::histogram::Histogram;
use super::sparse::Sparse;

/// A layer without direction is one side. One with direction is two: of sources, and of targets.
#[derive(Debug)]
pub(crate) struct Side {
    /// A row a node, with its columns in rising order.
    pub(crate) links: Arc<Sparse>,
    /// How many nodes have each number of them.
    pub(crate) degrees: Histogram,
    /// For the entry i → j, the entry j → i of the opposite side.
    mirror: Vec<usize>,
    /// How many places further on the opposite side stands.
    step: isize,
    /// By chance a pair holds the product of its ends' strengths, times the density.
    pub(crate) strengths: Vec<f32>,
    pub(crate) density: f64,
    /// Whether the values are residuals, of mean 0 and variance 1, and not counts. What a pair
    /// holds by chance is then one observation.
    pub(crate) is_centred: bool,
}

impl Side {
    /// The side of symmetric `links`.
    pub(crate) fn mutual(links: Arc<Sparse>) -> Self {
        Self::new(Arc::clone(&links), &links, 0)
    }

    /// The sides of `arcs`, which have a row a source.
    pub(crate) fn directed(arcs: Sparse) -> [Self; 2] {
        let (back, arcs) = (Arc::new(arcs.transpose(arcs.rows())), Arc::new(arcs));
        [
            Self::new(Arc::clone(&arcs), &back, 1),
            Self::new(back, &arcs, -1),
        ]
    }

    fn new(links: Arc<Sparse>, opposite: &Sparse, step: isize) -> Self {
        let mut seen =
            Vec::from_iter((0..links.rows()).map(|node| opposite.span(node..node).start));
        let mirror = links.columns.iter().map(|&other| {
            seen[other as usize] += 1;
            seen[other as usize] - 1
        });
        Self {
            mirror: mirror.collect(),
            degrees: Histogram::new((0..links.rows()).map(|node| links.row(node).len())),
            strengths: links.totals.clone(),
            density: if links.total > 0.0 {
                1.0 / links.total
            } else {
                0.0
            },
            is_centred: false,
            links,
            step,
        }
    }

    /// The same, where the values are the residuals of all pairs among the nodes that have any.
    pub(crate) fn centred(self) -> Self {
        let takes_part = |node| f32::from(u8::from(self.links.row(node).len() > 0));
        Self {
            strengths: (0..self.links.rows()).map(takes_part).collect(),
            density: 1.0,
            is_centred: true,
            ..self
        }
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.step != 0
    }

    /// The place of the opposite side, in a list where this has `place`.
    #[inline(always)]
    pub(crate) fn opposite(&self, place: usize) -> usize {
        place.wrapping_add_signed(self.step)
    }

    /// The entry j → i of the opposite side, given the entry i → j.
    #[inline(always)]
    pub(crate) fn reverse(&self, entry: usize) -> usize {
        self.mirror[entry]
    }

    /// How many observations a node has.
    #[inline(always)]
    pub(crate) fn mass(&self, node: usize) -> f32 {
        match self.is_centred {
            true => self.links.row(node).len() as f32,
            false => self.strengths[node],
        }
    }

    /// The variance of one of them by chance.
    pub(crate) fn variance(&self) -> f64 {
        if self.is_centred {
            1.0
        } else {
            self.links.typical_value()
        }
    }
}
