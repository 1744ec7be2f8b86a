//! One kind of link, and the flattened view of several.

use std::sync::Arc;

use crate::sparse::{Entry, compress};
use crate::{Error, MAX_NODES, MAX_WEIGHT, Merge, SparseMatrix};

/// The links of one kind, with their weights, signs and direction. Clones share their storage.
#[derive(Debug, Clone, PartialEq)]
pub struct Layer {
    name: Arc<str>,
    is_directed: bool,
    has_signs: bool,
    links: Arc<SparseMatrix>,
    flattened: Arc<SparseMatrix>,
}

impl Layer {
    /// A layer over so many `nodes`, from records of a source, a target and a weight, in any order.
    ///
    /// Repeats are merged by `merge`. Without direction, the two orders of a pair are repeats; with
    /// it, they are so only in the [flattened](Self::flattened) view.
    ///
    /// # Errors
    /// If a weight is further from 0 than [`MAX_WEIGHT`], or an end is not among the nodes.
    pub fn new(
        name: &str,
        nodes: usize,
        records: &[(u32, u32, f64)],
        is_directed: bool,
        merge: Merge,
    ) -> Result<Self, Error> {
        if nodes > MAX_NODES {
            return Err(Error::TooLarge(nodes));
        }
        for &(source, target, weight) in records {
            check_signed(weight)?;
            let node = source.max(target) as usize;
            if node >= nodes {
                return Err(Error::NodeOutOfRange { node, nodes });
            }
        }
        Ok(Self::of_checked(name, nodes, records, is_directed, merge))
    }

    pub(crate) fn of_checked(
        name: &str,
        nodes: usize,
        records: &[Entry],
        is_directed: bool,
        merge: Merge,
    ) -> Self {
        let (square, entries) = ((nodes, nodes), records.iter().copied());
        let links = Arc::new(if is_directed {
            compress(square, entries.clone(), merge)
        } else {
            compress(square, both_ways(entries.clone()), merge)
        });
        let lists_signs = entries.clone().any(|(.., weight)| weight < 0.0);
        let flattened = match (is_directed, lists_signs) {
            (false, false) => Arc::clone(&links),
            (true, false) => Arc::new(compress(square, both_ways(entries), merge)),
            (false, true) => Arc::new(compress(square, positive(&links), merge)),
            (true, true) => Arc::new(compress(square, both_ways(positive(&links)), merge)),
        };
        Self {
            name: name.into(),
            is_directed,
            has_signs: lists_signs && links.data().iter().any(|&weight| weight < 0.0),
            links,
            flattened,
        }
    }

    /// Its name, which is empty for the one layer of a plain network.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether its links have a direction.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// Whether any of its weights is negative.
    pub fn has_signs(&self) -> bool {
        self.has_signs
    }

    /// Its n×n weights, each finite and not 0. With direction a row is a source, and a loop stands
    /// once. Without, the matrix is symmetric, and a loop of weight w stands as 2w.
    #[inline]
    pub fn links(&self) -> &SparseMatrix {
        &self.links
    }

    /// Its positive links without their direction, in the form of
    /// [`Network::links`](crate::Network::links).
    pub fn flattened(&self) -> &SparseMatrix {
        &self.flattened
    }

    /// Each link once, as its source, its target and its weight. Without direction the lower end
    /// comes first.
    pub fn records(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone + '_ {
        let is_directed = self.is_directed;
        let once = entries(&self.links).filter(move |&(i, j, _)| is_directed || i <= j);
        once.map(move |(i, j, w)| (i, j, if i == j && !is_directed { w / 2.0 } else { w }))
    }

    /// How the two directions of a pair merged in the flattened view. Takes O(links log degree).
    pub fn merge(&self) -> Merge {
        let weight = |i, j| self.links.get(i, j).copied().unwrap_or(0.0);
        let exceeds = |(i, j, flat): Entry| {
            let (i, j) = (i as usize, j as usize);
            i != j && flat > weight(i, j).max(weight(j, i))
        };
        if self.is_directed && entries(&self.flattened).any(exceeds) {
            Merge::Sum
        } else {
            Merge::Largest
        }
    }

    /// A layer of the same name and kind with other `records`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_records(&self, records: &[(u32, u32, f64)]) -> Result<Self, Error> {
        let nodes = self.links.rows();
        Self::new(&self.name, nodes, records, self.is_directed, self.merge())
    }

    /// The same layer with its weights in units of `unit`.
    pub(crate) fn in_units_of(&self, unit: f64) -> Self {
        let links = Arc::new(in_units(&self.links, unit));
        Self {
            flattened: if Arc::ptr_eq(&self.links, &self.flattened) {
                Arc::clone(&links)
            } else {
                Arc::new(in_units(&self.flattened, unit))
            },
            links,
            ..self.clone()
        }
    }
}

/// The links and the arcs of a network with these `layers`, of which there is at least one.
pub(crate) fn flatten(
    layers: &[Layer],
    merge: Merge,
) -> (Arc<SparseMatrix>, Option<Arc<SparseMatrix>>) {
    let square = layers[0].links.shape();
    let arcs = (layers.iter().any(Layer::is_directed)).then(|| match layers {
        [only] if !only.has_signs => Arc::clone(&only.links),
        _ => {
            let all = layers.iter().flat_map(|layer| {
                let loop_share = if layer.is_directed { 1.0 } else { 0.5 };
                let arc = move |(i, j, w)| (i, j, if i == j { loop_share * w } else { w });
                positive(&layer.links).map(arc)
            });
            Arc::new(compress(square, all, merge))
        }
    });
    let adds_directions = || layers.iter().any(|layer| layer.merge() == Merge::Sum);
    let links = match (layers, &arcs) {
        ([only], _) => Arc::clone(&only.flattened),
        // The layers merge first, so that a pair's two directions may come from different ones.
        (_, Some(arcs))
            if merge == Merge::Largest
                && layers.iter().all(Layer::is_directed)
                && adds_directions() =>
        {
            Arc::new(compress(square, both_ways(entries(arcs)), Merge::Sum))
        }
        _ => {
            let all = layers.iter().flat_map(|layer| entries(&layer.flattened));
            Arc::new(compress(square, all, merge))
        }
    };
    (links, arcs)
}

/// The mean size of `weights`, unless all are 1 already.
pub(crate) fn mean_size(weights: impl Iterator<Item = f64>) -> Option<f64> {
    let (mut total, mut count, mut are_ones) = (0.0, 0.0, true);
    for size in weights.map(f64::abs) {
        (total, count, are_ones) = (total + size, count + 1.0, are_ones && size == 1.0);
    }
    (!are_ones).then_some(total / count)
}

/// Rounding to single precision takes away the roundoff in which two units differ.
pub(crate) fn in_units(matrix: &SparseMatrix, unit: f64) -> SparseMatrix {
    matrix.map(|&w| f64::from(((w.abs() / unit) as f32).max(f32::MIN_POSITIVE)).copysign(w))
}

pub(crate) fn check_signed(weight: f64) -> Result<(), Error> {
    (weight.abs() <= MAX_WEIGHT)
        .then_some(())
        .ok_or(Error::SignedWeight(weight))
}

fn entries(matrix: &SparseMatrix) -> impl Iterator<Item = Entry> + Clone + '_ {
    (0..matrix.rows()).flat_map(|i| {
        let row = crate::Row::of(matrix, i).iter();
        row.map(move |(j, weight)| (i as u32, j as u32, weight))
    })
}

fn positive(matrix: &SparseMatrix) -> impl Iterator<Item = Entry> + Clone + '_ {
    entries(matrix).filter(|&(.., weight)| weight > 0.0)
}

/// A loop has both its ends at one node, so it adds twice its weight to a_ii (Eq. 4).
fn both_ways(links: impl Iterator<Item = Entry> + Clone) -> impl Iterator<Item = Entry> + Clone {
    let forward = (links.clone()).map(|(i, j, w)| (i, j, if i == j { 2.0 * w } else { w }));
    forward.chain(links.filter(|(i, j, _)| i != j).map(|(i, j, w)| (j, i, w)))
}
