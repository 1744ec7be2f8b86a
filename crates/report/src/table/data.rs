//! The contents of a table.

use psbpg_network::wording::fixed;
use std::sync::LazyLock;

use crate::label::Label;

/// One entry of a [`Table`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[must_use]
pub struct Cell {
    pub(super) content: Label,
    pub(super) is_number: bool,
    pub(super) is_bold: bool,
    pub(super) annotation: Label,
}

impl Cell {
    /// A cell of text.
    pub fn text(text: impl Into<String>) -> Self {
        Self {
            content: Label::parse(text.into().trim()),
            ..Self::default()
        }
    }

    /// A number to `decimals` places (at most 17), followed by ± `sd` if that is given and finite.
    /// A mean that is not finite shows as a dash. Columns with numbers are aligned to the right.
    pub fn mean(mean: f64, sd: Option<f64>, decimals: usize) -> Self {
        let write = |value| fixed(value, decimals.min(17));
        let text = match sd.filter(|sd| sd.is_finite() && mean.is_finite()) {
            Some(sd) => format!("{}\u{A0}±\u{A0}{}", write(mean), write(sd)),
            None => write(mean),
        };
        Self {
            content: Label::literal(&text),
            is_number: true,
            ..Self::default()
        }
    }

    /// Sets whether the cell is bold.
    pub fn bold(self, is_bold: bool) -> Self {
        Self { is_bold, ..self }
    }

    /// Adds a second line in small type, such as a published value and a verdict.
    pub fn annotation(self, text: impl Into<String>) -> Self {
        Self {
            annotation: Label::parse(text.into().trim()),
            ..self
        }
    }
}

/// A table with a caption above and notes beneath. Writing it takes time linear in its text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    /// It may be empty.
    pub caption: Label,
    /// The names of the columns.
    pub header: Vec<Cell>,
    /// Rows shorter than the longest are filled with empty cells.
    pub rows: Vec<Vec<Cell>>,
    /// Paragraphs in small type.
    pub notes: Vec<Label>,
    /// The key of its `\label` in LaTeX, such as `tab:scores`.
    pub label: String,
}

impl Table {
    /// A table with only its header.
    pub fn new(header: impl IntoIterator<Item: Into<String>>) -> Self {
        let header = header.into_iter().map(Cell::text).collect();
        Self {
            header,
            ..Self::default()
        }
    }

    /// For each column, whether it holds a number.
    pub(super) fn numeric_columns(&self) -> Vec<bool> {
        let count = self
            .rows
            .iter()
            .map(Vec::len)
            .fold(self.header.len().max(1), usize::max);
        let has_number = |column: usize| {
            self.rows
                .iter()
                .any(|row| row.get(column).is_some_and(|cell| cell.is_number))
        };
        (0..count).map(has_number).collect()
    }

    /// A row's cell in each column, and whether that column is `numeric`.
    pub(super) fn columns_of<'a>(
        row: &'a [Cell],
        numeric: &[bool],
    ) -> impl Iterator<Item = (&'a Cell, bool)> {
        static EMPTY: LazyLock<Cell> = LazyLock::new(Cell::default);
        let cells = row.iter().chain(std::iter::repeat(&*EMPTY));
        cells.zip(numeric.iter().copied())
    }

    /// The header and then each row, with every cell written by `write`, which is also told
    /// whether the cell's column holds numbers.
    pub(super) fn write_cells(&self, write: impl Fn(&Cell, bool) -> String) -> Vec<Vec<String>> {
        let numeric = self.numeric_columns();
        let write_row = |row: &Vec<Cell>| {
            Self::columns_of(row, &numeric)
                .map(|(cell, is_numeric)| write(cell, is_numeric))
                .collect()
        };
        std::iter::once(&self.header)
            .chain(&self.rows)
            .map(write_row)
            .collect()
    }
}
