use crate::Merge;

/// A matrix in compressed sparse rows, with each row's columns in rising order.
pub type SparseMatrix = sprs::CsMatI<f64, u32, usize>;

/// The non-zero entries of one row of a [`SparseMatrix`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The columns, in rising order.
    pub indices: &'a [u32],
    /// The value in each of those columns, never 0. Only a layer's may be negative.
    pub values: &'a [f64],
}

impl<'a> Row<'a> {
    /// Row `row` of `matrix`, which is empty if the matrix has no such row.
    #[inline]
    pub fn of(matrix: &'a SparseMatrix, row: usize) -> Self {
        let span = match matrix.indptr().into_raw_storage().get(row..) {
            Some(&[start, end, ..]) => start..end,
            _ => 0..0,
        };
        Self {
            indices: &matrix.indices()[span.clone()],
            values: &matrix.data()[span],
        }
    }

    /// The entries as `(column, value)`.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + use<'a> {
        let columns = self.indices.iter().map(|&column| column as usize);
        columns.zip(self.values.iter().copied())
    }

    /// How many entries there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// Whether the row is all zero.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    /// The sum of the row.
    #[inline]
    pub fn total(&self) -> f64 {
        self.values.iter().fold(0.0, |sum, value| sum + value)
    }
}

/// A row, a column and the value there.
pub(crate) type Entry = (u32, u32, f64);

/// Compresses entries that may come in any order and may repeat. Those that come to 0 are left out.
pub(crate) fn compress(
    shape: (usize, usize),
    entries: impl Iterator<Item = Entry> + Clone,
    merge: Merge,
) -> SparseMatrix {
    let mut starts = vec![0; shape.0 + 1];
    let mut are_ones = true;
    entries.clone().for_each(|(row, _, value)| {
        starts[row as usize + 1] += 1;
        are_ones &= value == 1.0;
    });
    for row in 0..shape.0 {
        starts[row + 1] += starts[row];
    }
    let mut columns = vec![0; starts[shape.0]];
    let mut values = vec![1.0; starts[shape.0]];
    let mut ends = starts[..shape.0].to_vec();
    entries.for_each(|(row, column, value)| {
        let end = &mut ends[row as usize];
        columns[*end] = column;
        // Each of these writes misses the cache.
        if !are_ones {
            values[*end] = value;
        }
        *end += 1;
    });

    let mut kept = 0;
    let mut sorted = Vec::new();
    for (start, end) in starts.iter_mut().zip(ends) {
        if are_ones && kept == *start {
            let row = &mut columns[kept..end];
            row.sort_unstable();
            if row.is_sorted_by(|a, b| a < b) {
                kept = end;
                continue;
            }
        }
        sorted.clear();
        sorted.extend((*start..end).map(|at| (columns[at], values[at])));
        // Repeats merge in order of value, so the input order cannot change a sum's rounding.
        sorted.sort_unstable_by_key(|&(column, value)| (column, value.to_bits()));
        *start = kept;
        for repeats in sorted.chunk_by(|a, b| a.0 == b.0) {
            columns[kept] = repeats[0].0;
            values[kept] = merge.apply(repeats.iter().map(|&(_, value)| value));
            kept += usize::from(values[kept] != 0.0);
        }
    }
    starts[shape.0] = kept;
    columns.truncate(kept);
    columns.shrink_to_fit();
    values.truncate(kept);
    values.shrink_to_fit();
    SparseMatrix::new(shape, starts, columns, values)
}
