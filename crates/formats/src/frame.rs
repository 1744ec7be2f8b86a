//! A table that a program holds, as typed columns.

use std::fmt::Write;

/// The cells of a column.
#[derive(Debug, Clone, PartialEq)]
pub enum Cells {
    /// Real numbers. NaN is missing.
    Numbers(Vec<f64>),
    /// Whole numbers, which keep every digit.
    Integers(Vec<i64>),
    /// 1 for yes and 0 for no. NaN is missing.
    Flags(Vec<f64>),
    /// Positions among texts, which are read as a file's are. A negative one is missing.
    Texts(Vec<i64>, Vec<String>),
    /// The same, for texts that are categories however many there are.
    Categories(Vec<i64>, Vec<String>),
}

/// A name, which may be empty, and its cells.
pub type Field = (String, Cells);

/// A data frame.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    /// The levels of the index, and then the columns.
    pub fields: Vec<Field>,
    /// How many levels the index has.
    pub levels: usize,
    /// Whether the columns are values of one kind, as in a pivot table or a matrix of features.
    pub is_matrix: bool,
}

impl Frame {
    pub(crate) fn rows(&self) -> usize {
        self.fields.first().map_or(0, |field| field.1.len())
    }

    /// Whether the index is only the numbers that a frame gives its rows, in any order.
    pub(crate) fn has_row_numbers(&self) -> bool {
        self.levels == 1 && matches!(&self.fields[0], (name, Cells::Integers(_)) if name.is_empty())
    }
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbers(cells) | Self::Flags(cells) => cells.len(),
            Self::Integers(cells) | Self::Texts(cells, _) | Self::Categories(cells, _) => {
                cells.len()
            }
        }
    }

    /// The number in a row, or NaN.
    pub(crate) fn number(&self, row: usize) -> f64 {
        match self {
            Self::Numbers(cells) | Self::Flags(cells) => cells[row],
            Self::Integers(cells) => cells[row] as f64,
            _ => f64::NAN,
        }
    }

    /// Whether the cells are 0, 1, 2 and so on.
    pub(crate) fn counts_rows(&self) -> bool {
        (0..self.len()).all(|row| self.number(row) == row as f64)
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(self, Self::Texts(..) | Self::Categories(..))
    }

    /// Appends a cell as an id or a label, or nothing if it is missing.
    pub(crate) fn spell(&self, row: usize, out: &mut String) {
        // Beyond this, a float has lost the last digits of a whole number, and must show it.
        const EXACT: f64 = (1_u64 << 53) as f64;
        let _ = match self {
            Self::Numbers(cells) | Self::Flags(cells) if cells[row].is_nan() => Ok(()),
            Self::Numbers(cells) if cells[row].abs() > EXACT => write!(out, "{:e}", cells[row]),
            Self::Numbers(cells) if cells[row] == 0.0 => out.write_char('0'),
            Self::Numbers(cells) => write!(out, "{}", cells[row]),
            Self::Integers(cells) => write!(out, "{}", cells[row]),
            Self::Flags(cells) => write!(out, "{}", cells[row] != 0.0),
            Self::Texts(codes, texts) | Self::Categories(codes, texts) => {
                let text = texts.get(codes[row] as usize);
                out.write_str(text.map_or("", |text| crate::text::trim(text)))
            }
        };
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = String> {
        (0..self.len()).map(|row| {
            let mut text = String::new();
            self.spell(row, &mut text);
            text
        })
    }
}
