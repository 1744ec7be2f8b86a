//! Products of whole matrices, on one thread unless the name says otherwise.

use psbpg_network::{Row, SparseMatrix};

use crate::block::Block;
use crate::cache::prefetch_line;
use crate::isa::Isa;
use crate::rows::{add_scaled, combine};
use crate::table::Table;

/// `product = left × right`.
pub fn multiply(product: &mut Table, left: &Table, right: &Table) {
    Isa::fastest().specialize(
        right.width(),
        #[inline(always)]
        |width| {
            for row in 0..left.rows() {
                let sums = product.sized_row_mut(row, width);
                combine(sums, left.values(row), right.blocks());
            }
        },
    );
}

/// `product = sparse × dense`.
pub fn gather(product: &mut Table, sparse: &SparseMatrix, dense: &Table) {
    Isa::fastest().specialize(
        dense.width(),
        #[inline(always)]
        |width| {
            for row in 0..sparse.rows() {
                let entries = Row::of(sparse, row);
                for (at, block) in product.sized_row_mut(row, width).iter_mut().enumerate() {
                    let mut sum = Block::ZERO;
                    for (column, value) in entries.iter() {
                        sum += dense.blocks()[column * width + at] * value;
                    }
                    *block = sum;
                }
            }
        },
    );
}

/// As [`gather`], for a `dense` that may be far larger than the cache.
pub fn gather_in_parallel(product: &mut Table, sparse: &SparseMatrix, dense: &Table) {
    /// The entries by which fetching runs ahead of the sums.
    const AHEAD: usize = 24;
    let (starts, columns) = (sparse.proper_indptr(), sparse.indices());
    let (values, blocks, width) = (sparse.data(), dense.blocks(), dense.width());
    product.update_rows(
        Isa::fastest(),
        #[inline(always)]
        |row, sums| {
            let entries = starts[row]..starts[row + 1];
            let fetch = |entry: usize| {
                let later = columns.get(entry + AHEAD).map_or(0, |&at| at as usize);
                prefetch_line(blocks.as_ptr().wrapping_add(later * width));
            };
            if let [only] = sums {
                let mut sum = Block::ZERO;
                for entry in entries {
                    fetch(entry);
                    sum += blocks[columns[entry] as usize] * values[entry];
                }
                *only = sum;
                return;
            }
            sums.fill(Block::ZERO);
            for entry in entries {
                fetch(entry);
                add_scaled(sums, values[entry], dense.row(columns[entry] as usize));
            }
        },
    );
}

/// `product = sparseᵀ × dense`.
pub fn scatter(product: &mut Table, sparse: &SparseMatrix, dense: &Table) {
    product.clear();
    Isa::fastest().specialize(
        dense.width(),
        #[inline(always)]
        |width| {
            let sums = product.blocks_mut();
            for row in 0..sparse.rows() {
                let entries = Row::of(sparse, row);
                for (at, &block) in dense.sized_row(row, width).iter().enumerate() {
                    for (column, value) in entries.iter() {
                        sums[column * width + at] += block * value;
                    }
                }
            }
        },
    );
}
