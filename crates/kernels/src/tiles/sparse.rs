//! The visit to a tile's links or attributes, where a fit spends most of its time.
//!
//! A bundle is read twice, the second time from the first-level cache. First its
//! eight lanes go abreast, so that eight dot products share one horizontal sum, one division and
//! one step of the logarithm. Then the rows are added up by those ratios.
#![allow(unsafe_code, reason = "the row lookup of the innermost loops")]

use super::bundles::{LONGEST, Tile};
use super::log_sum::LogSum;
use super::rows::{Rows, Run, Sum};
use crate::cache::prefetch_line;
use crate::{Block, LANES, Lanes};

/// Far rows that take more memory than this are asked for `AHEAD` steps before they are needed.
const CACHED_BYTES: usize = 1 << 21;
const AHEAD: usize = 8;

/// For each entry of a tile, takes the ratio of its value to (near row · far row), and adds up
/// the logarithms. Sets `sums` to each node's far rows summed by those ratios, which is G or H.
/// With `far_sums`, also adds each near row into them by the same ratios, which gives Q.
#[inline(always)]
pub fn visit<V: Lanes, const W: usize>(
    tile: Tile<'_>,
    near: Rows<'_, W>,
    far: Rows<'_, W>,
    sums: &mut [Run<W>],
    mut far_sums: Option<&mut [Run<W>]>,
    log: &mut LogSum<V>,
) {
    assert!(tile.row_count <= near.len() && tile.column_count <= far.len());
    assert!(near.strips == far.strips && sums.len() == near.runs.len());
    assert!((far_sums.as_ref()).is_none_or(|sums| sums.len() == far.runs.len()));
    sums.fill([Block::ZERO; W]);
    let is_cached = size_of_val(far.runs) <= CACHED_BYTES;
    let ahead = if is_cached { usize::MAX } else { AHEAD };
    let mut ratios = [Block::ZERO; LONGEST];
    let (mut columns, mut values) = (tile.columns, tile.values.iter());
    for bundle in tile.bundles {
        let mut later = columns.get(ahead..).unwrap_or_default().iter();
        let steps;
        (steps, columns) = columns.split_at(usize::from(bundle.steps));
        if bundle.unit {
            for (step, ratio) in steps.iter().zip(&mut ratios) {
                prefetch(far, later.next());
                // SAFETY: a tile's owners and columns are below the bounds asserted above.
                let x: V = unsafe { dot_each(near, &bundle.owners, far, step) };
                log.add(x);
                *ratio = (V::splat(1.0) / x).block();
            }
        } else {
            for ((step, ratio), values) in steps.iter().zip(&mut ratios).zip(&mut values) {
                prefetch(far, later.next());
                // SAFETY: as above.
                let x: V = unsafe { dot_each(near, &bundle.owners, far, step) };
                log.add_weighted(x, V::load(values));
                *ratio = (V::load(values) / x).block();
            }
        }
        let (near, far) = ((near, &mut *sums), (far, far_sums.as_deref_mut()));
        // SAFETY: as above, and the sums are asserted to be as long as their rows.
        unsafe {
            // As many lanes as fit in registers. It orders the sums, so no path may differ in it.
            match W {
                1 => gather::<V, W, 4>(&bundle.owners, steps, &ratios, near, far),
                _ => gather::<V, W, 2>(&bundle.owners, steps, &ratios, near, far),
            }
        }
    }
}

/// Asks for the far rows of a later step.
#[inline(always)]
fn prefetch<const W: usize>(far: Rows<'_, W>, step: Option<&[u32; LANES]>) {
    let Some(step) = step else { return };
    for &column in step {
        let row = far.runs.as_ptr().wrapping_add(column as usize * far.strips);
        for block in 0..W {
            prefetch_line(row.cast::<Block>().wrapping_add(block));
        }
    }
}

/// Eight dot products.
///
/// # Safety
/// `owners` are below `near.len()`, `columns` below `far.len()`, and both have the same strips.
#[inline(always)]
unsafe fn dot_each<V: Lanes, const W: usize>(
    near: Rows<'_, W>,
    owners: &[u8; LANES],
    far: Rows<'_, W>,
    columns: &[u32; LANES],
) -> V {
    let mut products = [V::splat(0.0); LANES];
    for strip in 0..near.strips {
        for lane in 0..LANES {
            let (owner, column) = (usize::from(owners[lane]), columns[lane] as usize);
            // SAFETY: the caller's promise.
            let (a, b) = unsafe { (near.run(owner, strip), far.run(column, strip)) };
            for at in 0..W {
                let product = V::load(&a[at]) * V::load(&b[at]);
                let is_first = strip == 0 && at == 0;
                products[lane] = if is_first {
                    product
                } else {
                    products[lane] + product
                };
            }
        }
    }
    V::sum_each(products)
}

/// Adds each side's rows into the other side's sums, by `ratios`. `ABREAST` lanes go side by side.
///
/// # Safety
/// As for [`dot_each`] at every step, and each side has as many runs of sums as of rows.
#[inline(always)]
unsafe fn gather<V: Lanes, const W: usize, const ABREAST: usize>(
    owners: &[u8; LANES],
    steps: &[[u32; LANES]],
    ratios: &[Block],
    (near, sums): (Rows<'_, W>, &mut [Run<W>]),
    (far, mut far_sums): (Rows<'_, W>, Option<&mut [Run<W>]>),
) {
    for strip in 0..far.strips {
        for first in (0..LANES).step_by(ABREAST) {
            let mut own = [Sum::<V, W>::zero(); ABREAST];
            let mut totals = own;
            for lane in 0..ABREAST {
                // SAFETY: the caller's promise.
                own[lane] = Sum::load(unsafe { near.run(owners[first + lane].into(), strip) });
            }
            for (step, ratios) in steps.iter().zip(ratios) {
                for lane in 0..ABREAST {
                    let (column, ratio) = (step[first + lane] as usize, ratios.0[first + lane]);
                    // SAFETY: the caller's promise.
                    let row = Sum::load(unsafe { far.run(column, strip) });
                    totals[lane] = totals[lane].plus(ratio, row);
                    if let Some(far_sums) = &mut far_sums {
                        // SAFETY: the same index, into as many runs.
                        let run =
                            unsafe { far_sums.get_unchecked_mut(column * far.strips + strip) };
                        Sum::load(run).plus(ratio, own[lane]).store(run);
                    }
                }
            }
            for lane in 0..ABREAST {
                let at = usize::from(owners[first + lane]) * near.strips + strip;
                // SAFETY: the index of `own`, into as many runs.
                totals[lane].add_to(unsafe { sums.get_unchecked_mut(at) });
            }
        }
    }
}
