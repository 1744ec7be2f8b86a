//! The dense arithmetic on a tile's rows.
#![allow(unsafe_code, reason = "the lookup of the innermost loop")]

use super::rows::{Rows, Run, Sum};
use crate::{Lanes, values};

/// Rows of a dense product that are summed side by side, so that no addition waits for the last.
const ABREAST: usize = 4;

/// Sets row i of `product` to Σ_k `left`(i, k) · `right`_k, or with `ADD` adds that to it.
/// Entry (i, k) of `left` is at `i * steps.0 + k * steps.1`.
#[inline(always)]
pub fn multiply<V: Lanes, const W: usize, const ADD: bool>(
    left: Rows<'_, W>,
    steps: (usize, usize),
    right: Rows<'_, W>,
    product: &mut [Run<W>],
) {
    let (left, strips) = (values(left.runs.as_flattened()), right.strips);
    let rows = product.len() / strips;
    let last = |count: usize, step: usize| (count - 1).saturating_mul(step);
    assert!(last(rows, steps.0).saturating_add(last(right.len(), steps.1)) < left.len());
    for first in (0..rows).step_by(ABREAST) {
        // A short last group repeats its last row, which then gets the same value again.
        let group: [usize; ABREAST] = std::array::from_fn(|row| (first + row).min(rows - 1));
        for strip in 0..strips {
            let mut sums = [Sum::<V, W>::zero(); ABREAST];
            if ADD {
                for (sum, row) in sums.iter_mut().zip(group) {
                    *sum = Sum::load(&product[row * strips + strip]);
                }
            }
            for (k, right_row) in right.runs.chunks_exact(strips).enumerate() {
                let term = Sum::load(&right_row[strip]);
                for (sum, row) in sums.iter_mut().zip(group) {
                    // SAFETY: the largest such index is asserted above.
                    let factor = unsafe { left.get_unchecked(row * steps.0 + k * steps.1) };
                    *sum = sum.plus(*factor, term);
                }
            }
            for (sum, row) in sums.into_iter().zip(group) {
                sum.store(&mut product[row * strips + strip]);
            }
        }
    }
}

/// Turns GΘ in `counts` into N = D ∘ (GΘ + λH), and adds up its columns.
#[inline(always)]
pub fn finish_counts<V: Lanes, const W: usize>(
    d: Rows<'_, W>,
    h: Rows<'_, W>,
    attribute_weight: f64,
    counts: &mut [Run<W>],
    totals: &mut [Run<W>],
) {
    for (strip, total_run) in totals.iter_mut().enumerate() {
        let mut total = Sum::<V, W>::load(total_run);
        for at in (strip..counts.len()).step_by(d.strips) {
            let mut count =
                Sum::<V, W>::load(&counts[at]).plus(attribute_weight, Sum::load(&h.runs[at]));
            for block in 0..W {
                count.0[block] = count.0[block] * V::load(&d.runs[at][block]);
                total.0[block] = total.0[block] + count.0[block];
            }
            count.store(&mut counts[at]);
        }
        total.store(total_run);
    }
}
