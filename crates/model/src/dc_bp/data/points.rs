//! Attributes as a point for each node.

use std::sync::OnceLock;

use ndarray::Array2;
use psbpg_kernels::Isa;

use super::linear::{Table, centre, cross};

/// Points whose mean is 0, and whose variance is 1 on average over the axes.
#[derive(Debug)]
pub(crate) struct Points {
    pub(crate) isa: Isa,
    /// The row of a node that is not known is 0.
    pub(crate) table: Table,
    pub(crate) known: Vec<bool>,
    /// Σ xxᵀ.
    pub(crate) scatter: Array2<f64>,
    /// The evidence of one community, once a model has worked it out.
    pub(crate) baseline: OnceLock<f64>,
}

impl Points {
    pub(crate) fn new(isa: Isa, mut table: Table, known: Vec<bool>) -> Self {
        centre(isa, &mut table, &known);
        let scatter = cross(isa, &table, &table);
        let values = known.iter().filter(|&&known| known).count() * table.columns();
        let variance = scatter.diag().iter().sum::<f64>() / values.max(1) as f64;
        // Points that differ only by rounding must not be blown up.
        let factor = if variance > 1e-10 {
            1.0 / variance
        } else {
            0.0
        };
        let scale = factor.sqrt() as f32;
        table
            .blocks_mut()
            .iter_mut()
            .for_each(|block| *block = *block * scale);
        Self {
            isa,
            table,
            known,
            scatter: scatter * factor,
            baseline: OnceLock::new(),
        }
    }

    /// 1 for a node that is known, and otherwise 0.
    #[inline(always)]
    pub(crate) fn presence(&self, node: usize) -> f32 {
        f32::from(u8::from(self.known[node]))
    }
}
