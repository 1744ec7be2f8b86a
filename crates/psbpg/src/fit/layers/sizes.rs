//! What communities explain of the sizes of weights, which is all there is to explain where nearly
//! every pair is linked.

use std::collections::BTreeMap;

use libm::log;
use psbpg_network::{Layer, Partition, Row, SparseMatrix};

/// With fewer links a node, its own mean cannot be told from its community's.
const LEAST_DEGREE: usize = 10;

/// Weights that vary less than this, as logarithms, are equal but for rounding.
const ROUNDING: f64 = 1e-12;

/// The nats by which a mean for each block improves on a mean for each node, in a normal model of
/// the logarithms of the weights, less the cost of those means.
pub(super) fn explained(layer: &Layer, communities: &Partition) -> f64 {
    let (matrix, labels) = (layer.links(), communities.labels());
    let is_even = |sizes: &[f64]| sizes.iter().all(|it| it.abs() == sizes[0].abs());
    if matrix.nnz() < LEAST_DEGREE * matrix.rows() || is_even(matrix.data()) {
        return 0.0;
    }
    let cells = || {
        let row = |i| {
            Row::of(matrix, i)
                .iter()
                .map(move |(j, w)| (i, j, log(w.abs())))
        };
        (0..matrix.rows()).flat_map(row).filter(|(i, j, _)| i != j)
    };
    let mut effects = [(); 2].map(|()| vec![0.0; matrix.rows()]);
    for side in [0, 1, 0, 1] {
        let mut sums = vec![(0.0, 0.0); matrix.rows()];
        for (i, j, size) in cells() {
            let (own, other) = if side == 0 { (i, j) } else { (j, i) };
            sums[own] = (
                sums[own].0 + size - effects[1 - side][other],
                sums[own].1 + 1.0_f64,
            );
        }
        effects[side] = sums
            .iter()
            .map(|(sum, count)| sum / count.max(1.0))
            .collect();
    }
    let (mut blocks, mut squares, mut count) = (BTreeMap::new(), 0.0, 0.0);
    for (i, j, size) in cells() {
        let rest = size - effects[0][i] - effects[1][j];
        let block = blocks.entry((labels[i], labels[j])).or_insert((0.0, 0.0));
        *block = (block.0 + rest, block.1 + 1.0);
        (squares, count) = (squares + rest * rest, count + 1.0);
    }
    if squares <= ROUNDING * count {
        return 0.0;
    }
    let fitted: f64 = blocks.values().map(|(sum, cells)| sum * sum / cells).sum();
    let gain =
        -count * log((1.0 - fitted / squares).max(ROUNDING)) - blocks.len() as f64 * log(count);
    // Without direction each link stands twice.
    gain.max(0.0) / if layer.is_directed() { 2.0 } else { 4.0 }
}

/// What one link is worth as a count. Where most pairs are linked, a search can chase the few
/// heavy ones, so uneven weights count as Kish's effective number of them.
pub(super) fn worth(links: &SparseMatrix) -> f64 {
    if 2 * links.nnz() <= links.rows() * links.rows() {
        return 1.0;
    }
    let largest = links.data().iter().fold(0.0, |most, it| it.abs().max(most));
    let sizes = || links.data().iter().map(|it| it.abs() / largest);
    let (total, squares) = (sizes().sum::<f64>(), sizes().map(|it| it * it).sum::<f64>());
    total * total / squares / links.nnz() as f64
}
