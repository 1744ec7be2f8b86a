//! Sparse matrices in single precision, with their values on one scale.

use std::collections::BTreeMap;
use std::mem::take;
use std::ops::Range;

use psbpg_kernels::{Isa, add_scaled, prefetch};
use rayon::prelude::*;

use super::linear::{Lanes, Table};
use super::order::CACHED_NODES;

/// A sparse matrix by rows, in single precision.
#[derive(Debug, Clone)]
pub(crate) struct Sparse {
    starts: Vec<usize>,
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<f32>,
    /// The sum of each row.
    pub(crate) totals: Vec<f32>,
    /// The sum of all entries.
    pub(crate) total: f64,
    /// Whether every entry is 1.
    pub(crate) binary: bool,
}

impl Sparse {
    fn new(starts: Vec<usize>, columns: Vec<u32>, values: Vec<f32>) -> Self {
        let sum = |values: &[f32]| {
            values
                .iter()
                .fold(0.0, |sum, &value| sum + f64::from(value))
        };
        let totals = starts
            .windows(2)
            .map(|ends| sum(&values[ends[0]..ends[1]]) as f32);
        Self {
            totals: totals.collect(),
            total: sum(&values),
            binary: values.iter().all(|&value| value == 1.0),
            starts,
            columns,
            values,
        }
    }

    /// Collects rows as they are.
    pub(crate) fn from_rows<R: Iterator<Item = (u32, f32)>>(rows: impl Iterator<Item = R>) -> Self {
        let (starts, columns, values) = compress(rows);
        Self::new(starts, columns, values)
    }

    /// Collects rows and rescales their values.
    pub(crate) fn collect<R: Iterator<Item = (u32, f64)>>(rows: impl Iterator<Item = R>) -> Self {
        let (starts, columns, values) = compress(rows);
        Self::new(starts, columns, rescale(&values))
    }

    /// The same with the columns of each row in rising order.
    pub(crate) fn sorted(mut self) -> Self {
        let (mut columns, mut values) = (take(&mut self.columns), take(&mut self.values));
        let rows = self.rows_of(&mut columns).zip(self.rows_of(&mut values));
        rows.for_each_init(Vec::new, |entries, (columns, values)| {
            entries.extend(columns.iter().copied().zip(values.iter().copied()));
            entries.sort_unstable_by_key(|entry: &(u32, f32)| entry.0);
            for (at, entry) in entries.drain(..).enumerate() {
                (columns[at], values[at]) = entry;
            }
        });
        Self::new(self.starts, columns, values)
    }

    /// The weighted sum of some matrices, in the unit that gives it the variance of counts.
    pub(crate) fn blend(parts: &[(&Self, f64)]) -> Self {
        let mut sum = Self::from_rows((0..parts[0].0.rows()).map(|row| {
            let mut sums = BTreeMap::new();
            for (part, weight) in parts.iter().filter(|part| part.1 > 0.0) {
                for (column, value) in part.row(row) {
                    *sums.entry(column as u32).or_default() += *weight as f32 * value;
                }
            }
            sums.into_iter()
        }));
        let unit = sum.typical_value() as f32;
        sum.values.iter_mut().for_each(|value| *value /= unit);
        Self::new(sum.starts, sum.columns, sum.values)
    }

    /// The share of pairs that have a link, if links are only present or absent.
    pub(crate) fn fullness(&self) -> Option<f64> {
        let nodes = self.rows() as f64;
        self.binary.then(|| self.total / (nodes * nodes))
    }

    /// The transpose, with the columns of each row in rising order.
    pub(crate) fn transpose(&self, column_count: usize) -> Self {
        let mut starts = vec![0; column_count + 1];
        for &column in &self.columns {
            starts[column as usize + 1] += 1;
        }
        for column in 0..column_count {
            starts[column + 1] += starts[column];
        }
        let mut ends = starts.clone();
        let (mut rows, mut values) = (vec![0; self.len()], vec![0.0; self.len()]);
        for row in 0..self.rows() {
            for (column, value) in self.row(row) {
                (rows[ends[column]], values[ends[column]]) = (row as u32, value);
                ends[column] += 1;
            }
        }
        Self::new(starts, rows, values)
    }

    #[inline(always)]
    pub(crate) fn rows(&self) -> usize {
        self.totals.len()
    }

    /// The number of entries.
    pub(crate) fn len(&self) -> usize {
        self.columns.len()
    }

    /// Where the entries of some rows lie.
    #[inline(always)]
    pub(crate) fn span(&self, rows: Range<usize>) -> Range<usize> {
        self.starts[rows.start]..self.starts[rows.end]
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, f32)> + Clone {
        let span = self.span(row..row + 1);
        let columns = self.columns[span.clone()]
            .iter()
            .map(|&column| column as usize);
        columns.zip(self.values[span].iter().copied())
    }

    /// Cuts `entries`, which has an item for each entry, into the rows.
    pub(crate) fn rows_of<'a, T: Send>(
        &self,
        mut entries: &'a mut [T],
    ) -> rayon::vec::IntoIter<&'a mut [T]> {
        let rows = self
            .starts
            .windows(2)
            .filter_map(|ends| entries.split_off_mut(..ends[1] - ends[0]));
        Vec::from_iter(rows).into_par_iter()
    }

    /// The mean value, with each entry counted by its value. It is 1 for a matrix of 0 and 1.
    pub(crate) fn typical_value(&self) -> f64 {
        let squares = self.values.iter().map(|&value| f64::from(value * value));
        if self.binary {
            1.0
        } else {
            squares.sum::<f64>() / self.total
        }
    }

    /// The product with a dense matrix.
    pub(crate) fn times(&self, isa: Isa, dense: &Table) -> Table {
        // Long rows are summed in stretches, or single precision would lose their last terms.
        const STRETCH: usize = 512;
        let (cells, width) = (dense.blocks(), dense.width());
        Table::from_rows(
            isa,
            self.rows(),
            dense.columns(),
            #[inline(always)]
            |row, product| {
                if dense.rows() >= CACHED_NODES && row + 2 < self.rows() {
                    self.row(row + 2)
                        .for_each(|(column, _)| prefetch(dense.row(column)));
                }
                let span = self.span(row..row + 1);
                let stretches = self.columns[span.clone()].chunks(STRETCH);
                for (columns, values) in stretches.zip(self.values[span].chunks(STRETCH)) {
                    // Four sums at a time do not wait for each other.
                    let (fours, rest) = product.as_chunks_mut::<4>();
                    for (first, product) in (0..).step_by(4).zip(fours) {
                        let mut sums = [Lanes::ZERO; 4];
                        for (&column, &value) in columns.iter().zip(values) {
                            add_scaled(
                                &mut sums,
                                value,
                                &cells[column as usize * width + first..][..4],
                            );
                        }
                        add_scaled(product, 1.0, &sums);
                    }
                    for (block, product) in (width / 4 * 4..).zip(rest) {
                        let mut sum = Lanes::ZERO;
                        for (&column, &value) in columns.iter().zip(values) {
                            sum += cells[column as usize * width + block] * value;
                        }
                        *product += sum;
                    }
                }
            },
        )
    }
}

/// The starts of the rows, the columns and the values.
fn compress<T>(
    rows: impl Iterator<Item = impl Iterator<Item = (u32, T)>>,
) -> (Vec<usize>, Vec<u32>, Vec<T>) {
    let (mut starts, mut entries) = (vec![0], (Vec::new(), Vec::new()));
    for row in rows {
        entries.extend(row);
        starts.push(entries.0.len());
    }
    entries.0.shrink_to_fit();
    (starts, entries.0, entries.1)
}

/// Maps a value v to log₂(1 + v/mean). The unit of measurement drops out, equal values become 1,
/// and a few huge values cannot outvote all others.
fn rescale(values: &[f64]) -> Vec<f32> {
    const SMALLEST: f64 = 1e-6;
    if values.iter().all(|&value| value == values[0]) {
        return vec![1.0; values.len()];
    }
    let largest = values.iter().copied().fold(0.0, f64::max);
    let mean = values.iter().map(|value| value / largest).sum::<f64>() / values.len() as f64;
    let compress = |value: &f64| libm::log2(1.0 + value / largest / mean).max(SMALLEST) as f32;
    values.par_iter().map(compress).collect()
}
