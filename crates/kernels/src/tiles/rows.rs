//! Padded rows as the kernels see them: `strips` runs of `W` blocks, where a run fits in registers.
#![allow(unsafe_code, reason = "the row lookup of the innermost loops")]

use crate::{Block, Lanes};

/// `W` blocks of a row, in memory.
pub type Run<const W: usize> = [Block; W];

/// A matrix, row after row.
#[derive(Debug, Clone, Copy)]
pub struct Rows<'a, const W: usize> {
    /// All runs of all rows.
    pub runs: &'a [Run<W>],
    /// The runs in a row.
    pub strips: usize,
}

impl<'a, const W: usize> Rows<'a, W> {
    /// The rows that `blocks` hold.
    #[inline(always)]
    pub fn new(blocks: &'a [Block], strips: usize) -> Self {
        Self {
            runs: blocks.as_chunks().0,
            strips,
        }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.runs.len() / self.strips
    }

    /// # Safety
    /// `row` is below `self.len()`, and `strip` below `self.strips`.
    #[inline(always)]
    pub(super) unsafe fn run(self, row: usize, strip: usize) -> &'a Run<W> {
        debug_assert!(row < self.len() && strip < self.strips);
        // SAFETY: the caller's promise puts the index inside `runs`.
        unsafe { self.runs.get_unchecked(row * self.strips + strip) }
    }
}

/// `W` blocks of a row, in registers.
#[derive(Clone, Copy)]
pub(super) struct Sum<V, const W: usize>(pub(super) [V; W]);

impl<V: Lanes, const W: usize> Sum<V, W> {
    #[inline(always)]
    pub(super) fn zero() -> Self {
        Self([V::splat(0.0); W])
    }

    #[inline(always)]
    pub(super) fn load(run: &Run<W>) -> Self {
        let mut sum = Self::zero();
        for (vector, block) in sum.0.iter_mut().zip(run) {
            *vector = V::load(block);
        }
        sum
    }

    #[inline(always)]
    pub(super) fn plus(mut self, factor: f64, other: Self) -> Self {
        for at in 0..W {
            self.0[at] = self.0[at] + V::splat(factor) * other.0[at];
        }
        self
    }

    #[inline(always)]
    pub(super) fn add_to(self, run: &mut Run<W>) {
        for (block, vector) in run.iter_mut().zip(self.0) {
            *block = (V::load(block) + vector).block();
        }
    }

    #[inline(always)]
    pub(super) fn store(self, run: &mut Run<W>) {
        for (block, vector) in run.iter_mut().zip(self.0) {
            *block = vector.block();
        }
    }
}
