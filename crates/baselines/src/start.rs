//! Random starting values.

use ndarray::Array2;
use psbpg_kernels::{Table, normalise};
use psbpg_network::{Scheme, Stream};
use rand::RngExt;
use rand::distr::Open01;

/// Uniform draws from (0, 1), scaled to sum to 1.
pub(crate) fn fill_with_shares(values: &mut [f64], stream: &mut Stream) {
    values.fill_with(|| stream.sample(Open01));
    normalise(values);
}

/// A table whose rows are random distributions.
pub(crate) fn random_rows(rows: usize, columns: usize, stream: &mut Stream) -> Table {
    let mut table = Table::zeros(rows, columns);
    for row in 0..rows {
        fill_with_shares(table.values_mut(row), stream);
    }
    table
}

/// A symmetric matrix of uniform draws, plus `boost` wherever `scheme` expects links, scaled to
/// sum to 1.
pub(crate) fn random_blocks(
    communities: usize,
    scheme: Scheme,
    boost: f64,
    stream: &mut Stream,
) -> Array2<f64> {
    let mut blocks = Array2::zeros((communities, communities));
    for r in 0..communities {
        for s in r..communities {
            let draw: f64 = stream.sample(Open01);
            blocks[[r, s]] = if scheme.favours(r, s) {
                draw + boost
            } else {
                draw
            };
            blocks[[s, r]] = blocks[[r, s]];
        }
    }
    let total: f64 = blocks.iter().sum();
    blocks / total
}

/// An index drawn in proportion to `weights`, or 0 if they are all zero.
pub(crate) fn draw_index(weights: &[f64], stream: &mut Stream) -> usize {
    let mut left = stream.random::<f64>() * weights.iter().sum::<f64>();
    let mut drawn = 0;
    for (index, &weight) in weights.iter().enumerate() {
        if weight > 0.0 {
            drawn = index;
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
    }
    drawn
}

/// The starts of a search over block matrices: every restart of one scheme, or of all three.
pub(crate) struct SchemeStarts {
    only: Option<Scheme>,
    restarts: usize,
}

impl SchemeStarts {
    pub(crate) fn new(only: Option<Scheme>, restarts: usize) -> Self {
        Self { only, restarts }
    }

    pub(crate) fn count(&self) -> usize {
        self.restarts * self.only.map_or(Scheme::ALL.len(), |_| 1)
    }

    /// A start's scheme and the task of its random stream. A scheme has the same tasks whether it
    /// is tried alone or among the three.
    pub(crate) fn get(&self, start: usize) -> (Scheme, u64) {
        let kinds = Scheme::ALL.len();
        let only = Scheme::ALL
            .iter()
            .position(|&scheme| Some(scheme) == self.only);
        let task = only.map_or(start, |kind| start * kinds + kind);
        (Scheme::ALL[task % kinds], task as u64)
    }
}

/// What an observer is told of a fit from `scheme`.
pub(crate) fn stage(scheme: Scheme) -> &'static str {
    match scheme {
        Scheme::Assortative => "fitting from an assortative start",
        Scheme::Disassortative => "fitting from a disassortative start",
        Scheme::Flat => "fitting from a flat start",
    }
}
