//! The sum of logarithms in a likelihood.

use crate::{Lanes, WideProduct};

/// Σ weight · log x over many x. Where weights are 1 it multiplies, and takes one logarithm at
/// the end.
#[derive(Debug)]
pub struct LogSum<V> {
    product: WideProduct<V>,
    weighted: V,
}

impl<V: Lanes> LogSum<V> {
    /// The empty sum.
    #[inline(always)]
    pub fn zero() -> Self {
        Self {
            product: WideProduct::one(),
            weighted: V::splat(0.0),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, x: V) {
        self.product = self.product.times(x);
    }

    #[inline(always)]
    pub(super) fn add_weighted(&mut self, x: V, weights: V) {
        self.weighted = self.weighted + weights * x.log();
    }

    /// The sum over all lanes.
    #[inline(always)]
    pub fn total(self) -> f64 {
        (self.product.log() + self.weighted).block().0.iter().sum()
    }
}
