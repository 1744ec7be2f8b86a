//! The first rows of a table under one supposition about its header.

use std::collections::HashSet;

use super::dialect::usual;
use super::row::Row;
use crate::column_names::is_node_word;

#[derive(Debug, Clone)]
pub(crate) struct View<'t> {
    pub(crate) header: Option<Row>,
    pub(crate) rows: &'t [Row],
}

impl<'t> View<'t> {
    /// The `sample`, with its first row as the header or not.
    pub(super) fn new(sample: &'t [Row], has_header: bool) -> Self {
        let Some((header, rows)) = sample.split_first().filter(|_| has_header) else {
            return Self {
                header: None,
                rows: sample,
            };
        };
        let (mut header, mut view) = (header.clone(), Self { header: None, rows });
        // R leaves out the cell above its row names.
        if !rows.is_empty()
            && rows.iter().all(|row| row.len() == header.len() + 1)
            && (view.counts_rows(0) || !is_node_word(header.get(0)) || view.is_pattern(1))
            && view.is_key(0)
            && view.cells(header.len()).next().is_some()
        {
            header.indent();
        }
        view.header = Some(header);
        view
    }

    /// The number of columns: the header's, or else the rows' usual one.
    pub(crate) fn width(&self) -> usize {
        match &self.header {
            Some(header) => header.len(),
            None => usual(self.rows.iter().map(Row::len)).0,
        }
    }

    /// A column's name, which is empty if it has none.
    pub(crate) fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.get(column))
    }

    /// The first column whose name passes a test.
    pub(crate) fn column_where(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.header.as_ref()?.iter().position(test)
    }

    /// A column's cells, without the empty ones.
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &'t str> + Clone + use<'t> {
        let cells = self.rows.iter().map(move |row| row.get(column));
        cells.filter(|cell| !cell.is_empty())
    }

    pub(crate) fn values(&self, column: usize) -> HashSet<&'t str> {
        self.cells(column).collect()
    }

    /// The number of different pairs of values in two columns.
    pub(crate) fn pairs(&self, one: usize, other: usize) -> usize {
        let pairs = self.rows.iter().map(|row| (row.get(one), row.get(other)));
        pairs.collect::<HashSet<_>>().len()
    }

    /// Whether each row has a value of its own in a column.
    pub(crate) fn is_key(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        let mut cells = self.rows.iter().map(|row| row.get(column));
        cells.all(|cell| !cell.is_empty() && seen.insert(cell))
    }

    /// Whether a column numbers the rows, from 0 or 1.
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        let counts_from = |first: usize| {
            (self.rows.iter().zip(first..))
                .all(|(row, number)| row.get(column).parse() == Ok(number))
        };
        counts_from(0) || counts_from(1)
    }

    /// Whether a column has nothing but 0 and 1.
    pub(crate) fn is_pattern(&self, column: usize) -> bool {
        self.cells(column).all(|cell| matches!(cell, "0" | "1"))
    }
}
