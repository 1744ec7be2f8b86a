//! The contents of a table.

use psbpg_network::wording::fixed;

use crate::label::Label;

/// How a number of ours compares with a published one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// They agree.
    Reproduced,
    /// Ours is the higher.
    Higher,
    /// Ours is the lower.
    Lower,
}

impl Verdict {
    /// Its name in CSV files and style sheets.
    pub fn name(self) -> &'static str {
        ["reproduced", "higher", "lower"][self as usize]
    }

    /// The sign that stands before our number.
    pub fn sign(self) -> &'static str {
        ["●", "▲", "▼"][self as usize]
    }
}

/// One entry of a [`Table`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cell {
    /// Its text, or its number.
    pub content: Label,
    /// What follows a number, such as its deviation. Each goes beneath it where room is short.
    pub details: Vec<Label>,
    /// Whether its content is bold.
    pub is_bold: bool,
    /// The sign before its number.
    pub verdict: Option<Verdict>,
}

impl Cell {
    /// A cell of text.
    pub fn text(text: impl AsRef<str>) -> Self {
        Self {
            content: text.as_ref().trim().into(),
            ..Self::default()
        }
    }

    /// A number to `decimals` places (at most 17), followed by ± `sd` if that is given and finite.
    /// A mean that is not finite shows as a dash.
    pub fn mean(mean: f64, sd: Option<f64>, decimals: usize) -> Self {
        let write = |value| fixed(value, decimals.min(17));
        let sd = sd.filter(|sd| sd.is_finite() && mean.is_finite());
        Self {
            details: Vec::from_iter(sd.map(|sd| format!("±\u{A0}{}", write(sd)).into())),
            ..Self::text(write(mean))
        }
    }

    pub(super) fn sign(&self) -> &'static str {
        self.verdict.map_or("", Verdict::sign)
    }
}

/// A table with a caption above and notes beneath. Writing it takes time linear in its text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    /// It may be empty.
    pub caption: Label,
    /// The headings of the columns that name the rows.
    pub row_header: Vec<Label>,
    /// The headings of the columns of numbers.
    pub header: Vec<Label>,
    /// Each row's names, and then its numbers. Those that it lacks are left empty.
    pub rows: Vec<Vec<Cell>>,
    /// Paragraphs in small type.
    pub notes: Vec<Label>,
    /// The key of its `\label` in LaTeX, such as `tab:scores`.
    pub label: String,
}

impl Table {
    /// A table with only its headings.
    pub fn new(
        row_header: impl IntoIterator<Item: Into<Label>>,
        header: impl IntoIterator<Item: Into<Label>>,
    ) -> Self {
        Self {
            row_header: row_header.into_iter().map(Into::into).collect(),
            header: header.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    /// The headings and then the rows, all of one length.
    pub(super) fn cells(&self) -> Vec<Vec<Cell>> {
        let headings = self.row_header.iter().chain(&self.header).cloned();
        let heading = |content| Cell {
            content,
            ..Cell::default()
        };
        let mut cells = vec![Vec::from_iter(headings.map(heading))];
        let count = cells[0].len().max(1);
        cells.extend(self.rows.iter().cloned());
        for row in &mut cells {
            row.resize(count, Cell::default());
        }
        cells
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        column >= self.row_header.len()
    }
}
