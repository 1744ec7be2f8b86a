//! The weights of a nearly complete network: Gaussian residuals, with a mean for each block.

use std::sync::Arc;

use libm::log1p;
use ndarray::Array2;

use super::blocks::{Blocks, LinkCounts, table};
use super::counts;
use super::interface::{Explained, Grouping, Links};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Residuals, Side, Sparse};
use crate::dc_bp::tuning::TUNING;

#[derive(Debug)]
pub(super) struct Weights {
    sides: Vec<Side>,
    /// Each node's largest residuals.
    ties: Arc<Sparse>,
}

impl Weights {
    pub(super) fn new(residuals: &Residuals, is_directed: bool) -> Self {
        let sides = match residuals.matrix(is_directed) {
            arcs if is_directed => Side::directed(arcs).into(),
            links => vec![Side::mutual(Arc::new(links))],
        };
        Self {
            sides: sides.into_iter().map(Side::centred).collect(),
            ties: Arc::new(residuals.strongest()),
        }
    }

    /// Each mean has a standard normal prior.
    fn blocks(&self, counts: &LinkCounts, weight: f64) -> Blocks {
        let (count, is_directed) = (counts.volumes.len(), self.sides.len() > 1);
        let cell = |r, s| counts.cell((r, s), weight, is_directed);
        let mean = |r, s| cell(r, s).0 / (cell(r, s).1 + 1.0);
        let cells = (0..count)
            .flat_map(|r| (0..if is_directed { count } else { r + 1 }).map(move |s| (r, s)));
        let evidence = |(sum, pairs): (f64, f64)| self.fit(sum, pairs) - 0.5 * log1p(pairs);
        Blocks {
            affinity: table(count, mean),
            exposure: table(count, |r, s| 0.5 * mean(r, s) * mean(r, s)),
            is_assortative: false,
            evidence: cells.map(|(r, s)| evidence(cell(r, s))).sum(),
        }
    }
}

impl Links for Weights {
    fn name(&self) -> &'static str {
        "weights"
    }

    fn sides(&self) -> Vec<&Side> {
        self.sides.iter().collect()
    }

    fn ties(&self) -> &Arc<Sparse> {
        &self.ties
    }

    fn learn(&self, counts: &[LinkCounts], _: LinkModel, weight: f64) -> Vec<Blocks> {
        match self.blocks(&counts[0], weight) {
            blocks if self.sides.len() > 1 => blocks.with_opposite(),
            blocks => vec![blocks],
        }
    }

    fn fit(&self, sum: f64, pairs: f64) -> f64 {
        0.5 * sum * sum / (pairs + 1.0)
    }

    /// Real weights also follow a few smooth factors, and slices of those explain most of them.
    /// So all pairs together have diminishing returns, beside the strongest ties.
    fn explain(&self, grouping: &Grouping<'_>) -> Explained {
        let (ties, side) = (counts::explain(&self.ties, grouping), &self.sides[0]);
        let (count, nodes) = (grouping.units.len(), grouping.labels.len() as f64);
        if count > TUNING.most_tried {
            return ties;
        }
        let mut sizes = vec![0.0; count];
        for (&label, &strength) in grouping.labels.iter().zip(&side.strengths) {
            sizes[label as usize] += f64::from(strength);
        }
        let pairs = |(r, s): (usize, usize)| sizes[r] * (sizes[s] - f64::from(r == s));
        let counts = LinkCounts {
            observed: grouping.of(&side.links).blocks(),
            expected: Array2::from_shape_fn((count, count), pairs),
            volumes: sizes,
        };
        let all = nodes * log1p(self.blocks(&counts, 1.0).evidence.max(0.0) / nodes);
        Explained {
            evidence: ties.evidence + all,
            ..ties
        }
    }
}
