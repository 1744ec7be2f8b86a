//! A matrix that NumPy arrays hold, dense or in one of SciPy's sparse layouts.

use super::npy::Array;
use crate::block::sum_repeats;
use crate::prelude::*;

pub(super) struct Matrix {
    pub(super) shape: (usize, usize),
    pub(super) values: Array,
    pub(super) layout: Layout,
}

pub(super) enum Layout {
    Dense,
    /// Whether by column, where each line starts, and the indices along the lines.
    Compressed(bool, Array, Array),
    /// The row of each entry, and its column.
    Coordinates(Array, Array),
}

impl Matrix {
    pub(super) fn dense(values: Array) -> Step<Self> {
        let (rows, columns) = match values.shape[..] {
            [rows] => (rows, 1),
            // Embeddings that were made one at a time keep their batch of one.
            [rows, columns] | [rows, 1, columns] => (rows, columns),
            _ => {
                let count = values.shape.len();
                refuse!("found an array of {count} dimensions, expected a matrix");
            }
        };
        let shape = claimed_shape(&rows.to_string(), &columns.to_string())?;
        Ok(Self {
            shape,
            values,
            layout: Layout::Dense,
        })
    }

    pub(super) fn is_sparse(&self) -> bool {
        !matches!(self.layout, Layout::Dense)
    }

    /// Visits the row, column and value of each entry that is not 0. Repeats of a cell add up,
    /// as they do in SciPy.
    pub(super) fn each(&self, mut visit: impl FnMut(u32, u32, f64) -> Step) -> Step {
        let mut visit = |row, column, value| {
            visit(row, column, value)
                .map_err(|problem| problem.and(&format!("it stands in row {row}, column {column}")))
        };
        if !self.may_repeat()? {
            return self.each_stored(visit);
        }
        let mut entries = Vec::new();
        self.each_stored(|row, column, value| {
            entries.push((row, column, value));
            Ok(())
        })?;
        sum_repeats(&mut entries);
        let is_boolean = self.values.is_boolean();
        (entries.into_iter()).try_for_each(|(row, column, sum)| {
            visit(row, column, if is_boolean { 1.0 } else { sum })
        })
    }

    /// Whether the entries are out of order, both row by row and column by column.
    fn may_repeat(&self) -> Step<bool> {
        let (mut last, mut by_row, mut by_column) = (None, true, true);
        if self.is_sparse() {
            self.each_stored(|row, column, _| {
                if let Some((above, left)) = last.replace((row, column)) {
                    by_row &= (above, left) < (row, column);
                    by_column &= (left, above) < (column, row);
                }
                Ok(())
            })?;
        }
        Ok(!by_row && !by_column)
    }

    fn each_stored(&self, mut visit: impl FnMut(u32, u32, f64) -> Step) -> Step {
        let ((rows, columns), entries) = (self.shape, self.values.len());
        let mut entry = |row: usize, column: usize, at: usize| match self.values.number(at) {
            None => Err("found text in a matrix, expected numbers".into()),
            Some(0.0) => Ok(()),
            Some(value) => visit(row as u32, column as u32, value),
        };
        match &self.layout {
            Layout::Dense if self.values.is_column_major => {
                (0..entries).try_for_each(|at| entry(at % rows, at / rows, at))
            }
            Layout::Dense => (0..entries).try_for_each(|at| entry(at / columns, at % columns, at)),
            Layout::Coordinates(down, across) => (0..entries)
                .try_for_each(|at| entry(down.index(at, rows)?, across.index(at, columns)?, at)),
            Layout::Compressed(by_column, starts, indices) => {
                let turned = |(one, other)| {
                    if *by_column {
                        (other, one)
                    } else {
                        (one, other)
                    }
                };
                let (outer, inner) = turned((rows, columns));
                check_length("indptr", starts.len(), outer + 1)?;
                for line in 0..outer {
                    let end = starts.index(line + 1, entries + 1)?;
                    for at in starts.index(line, end + 1)?..end {
                        let (row, column) = turned((line, indices.index(at, inner)?));
                        entry(row, column, at)?;
                    }
                }
                Ok(())
            }
        }
    }
}

pub(super) fn check_length(what: &str, found: usize, expected: usize) -> Step {
    if found == expected {
        return Ok(());
    }
    refuse!("found {found} rows in {what}, expected {expected}")
}
