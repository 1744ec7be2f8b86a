//! CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use crate::formula::needs_apostrophe;

/// What becomes of a cell that a spreadsheet would run as a formula, such as `=A1` or `@ann`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Formulas {
    /// It gets a leading apostrophe, which this crate's readers remove. Numbers are left alone.
    #[default]
    Neutralise,
    /// It is written as it is.
    Keep,
}

/// Writes comma-separated UTF-8 with `\n` line ends. Give it a buffered writer.
///
/// ```
/// use psbpg_formats::{CsvWriter, Formulas};
///
/// let mut bytes = Vec::new();
/// let mut csv = CsvWriter::new(&mut bytes, Formulas::Neutralise);
/// csv.row(["Doe, Jane", "=1+1", "-1"])?;
/// csv.finish()?;
/// assert_eq!(bytes, b"\"Doe, Jane\",'=1+1,-1\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct CsvWriter<W> {
    out: W,
    formulas: Formulas,
    line: String,
}

impl<W: Write> CsvWriter<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W, formulas: Formulas) -> Self {
        Self {
            out,
            formulas,
            line: String::new(),
        }
    }

    /// Writes one row.
    ///
    /// # Errors
    /// If the underlying writer fails.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        self.line.clear();
        for (column, cell) in cells.into_iter().enumerate() {
            if column > 0 {
                self.line.push(',');
            }
            self.push(cell.as_ref(), column == 0);
        }
        self.line.push('\n');
        self.out.write_all(self.line.as_bytes())
    }

    fn push(&mut self, cell: &str, is_first: bool) {
        let is_plain = |byte: u8| matches!(byte, b'-' | b'.' | b'0'..=b'9' | b'A'..=b'z');
        if cell.bytes().all(is_plain) && !cell.starts_with('-') {
            return self.line.push_str(cell);
        }
        // Other delimiters and comment marks are quoted too, so that no reader has to guess.
        let is_quoted = cell.contains([',', '"', '\n', '\r', '\t', ';', '|'])
            || (is_first && cell.starts_with(['#', '%', '/']));
        let quote = if is_quoted { "\"" } else { "" };
        self.line.push_str(quote);
        if self.formulas == Formulas::Neutralise && needs_apostrophe(cell) {
            self.line.push('\'');
        }
        if is_quoted {
            self.line.push_str(&cell.replace('"', "\"\""));
        } else {
            self.line.push_str(cell);
        }
        self.line.push_str(quote);
    }

    /// Flushes the underlying writer.
    ///
    /// # Errors
    /// If that fails.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
