//! One row of cells.
//!
//! The `csv` crate is not used: it cannot split on runs of white space, takes `, "a"` literally,
//! and lets an unclosed quote swallow the rest of a file in silence.

use crate::cells::is_null;
use crate::delimiter::{Delimiter, bracket_end};
use crate::error::Step;
use crate::formula::restore;
use crate::limits::COLUMNS;
use crate::number::{NumberFormat, is_amount};
use crate::text::{LINE_IN_CELL, trim};

/// How a line falls into cells.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Splitter {
    pub(super) delimiter: Delimiter,
    /// Whether brackets keep a cell together, as in `(0, 1) (0, 2) {'weight': 2}`.
    pub(super) has_brackets: bool,
}

impl From<Delimiter> for Splitter {
    fn from(delimiter: Delimiter) -> Self {
        Self {
            delimiter,
            has_brackets: false,
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Cell {
    start: u32,
    end: u32,
    is_quoted: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    text: String,
    cells: Vec<Cell>,
    /// In a program's table, each cell's number or NaN.
    numbers: Vec<f64>,
    /// Where the quoted cell starts that the last line left open.
    open: Option<usize>,
    pub(crate) line: u64,
}

impl Row {
    /// The cells of a single line, as far as they can be made out.
    pub(super) fn of(line: &str, splitter: Splitter) -> Self {
        let mut row = Self::default();
        if row.push_line(line, splitter).is_ok() && row.is_open() {
            row.end_cell(row.open.unwrap_or_default(), true);
        }
        row
    }

    pub(crate) fn clear(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        self.numbers.clear();
        self.open = None;
        self.line = line;
    }

    /// Whether a quoted cell goes on in the next line.
    pub(crate) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn end_cell(&mut self, start: usize, is_quoted: bool) {
        let (start, end) = (start as u32, self.text.len() as u32);
        self.cells.push(Cell {
            start,
            end,
            is_quoted,
        });
    }

    pub(super) fn push_cell(&mut self, number: f64, spell: impl FnOnce(&mut String)) {
        let start = self.text.len();
        spell(&mut self.text);
        self.end_cell(start, false);
        self.numbers.push(number);
    }

    /// The weight of a link in a column.
    #[inline]
    pub(crate) fn weight(&self, column: usize, numbers: NumberFormat) -> Step<f64> {
        match self.numbers.get(column) {
            Some(&number) if is_amount(number.abs()) => Ok(number),
            Some(number) if !number.is_nan() => numbers.weight(&number.to_string()),
            _ => numbers.weight(self.get(column)),
        }
    }

    /// The count in a column, which `what` names.
    #[inline]
    pub(crate) fn amount(&self, column: usize, numbers: NumberFormat, what: &str) -> Step<f64> {
        match self.numbers.get(column) {
            Some(&number) if is_amount(number) => Ok(number),
            Some(number) if !number.is_nan() => numbers.amount(&number.to_string(), what),
            _ => numbers.amount(self.get(column), what),
        }
    }

    pub(super) fn push_line(&mut self, line: &str, splitter: Splitter) -> Step {
        let (delimiter, mut has_brackets) = (splitter.delimiter, splitter.has_brackets);
        let mut rest = Some(line);
        while let Some(text) = rest {
            if self.cells.len() > COLUMNS {
                refuse!("found more than the limit of {COLUMNS} cells in a row");
            }
            if let Some(start) = self.open.take() {
                self.text.push('\n');
                rest = self.push_quoted(start, text, delimiter);
                continue;
            }
            let start = self.text.len();
            let (mut cell, mut after) = delimiter.split(text);
            if has_brackets && trim(cell).starts_with(['(', '[', '{']) {
                let indent = text.len() - text.trim_start().len();
                let end = bracket_end(&text[indent..]).map(|length| indent + length);
                has_brackets = end.is_some();
                if let Some(end) = end {
                    let (tail, rest) = delimiter.split(&text[end..]);
                    (cell, after) = (&text[..end + tail.len()], rest);
                }
            }
            let cell = trim(cell);
            if cell.starts_with('"') {
                let inside = text.split_once('"').unwrap_or_default().1;
                rest = self.push_quoted(start, inside, delimiter);
                continue;
            }
            if delimiter == Delimiter::Space && cell == "#" && !self.cells.is_empty() {
                break;
            }
            if delimiter != Delimiter::Space || !cell.is_empty() {
                self.text.push_str(restore(cell));
                self.end_cell(start, false);
            }
            rest = after;
        }
        Ok(())
    }

    /// Takes a cell from inside its quotes, and returns what follows its delimiter.
    fn push_quoted<'t>(
        &mut self,
        start: usize,
        mut text: &'t str,
        delimiter: Delimiter,
    ) -> Option<&'t str> {
        let first_line = (self.text.len() == start).then_some(text);
        loop {
            let Some((inside, after)) = text.split_once('"') else {
                self.text.push_str(text);
                self.open = Some(start);
                return None;
            };
            self.text.push_str(inside);
            if let Some(after) = after.strip_prefix('"') {
                self.text.push('"');
                text = after;
                continue;
            }
            let (tail, rest) = delimiter.split(after);
            if !trim(tail).is_empty() {
                // The quotes belong to the text, as in `"Big" Jim`. After a line end they more
                // likely open another cell, so the first quote was never closed.
                let Some(whole) = first_line else {
                    self.open = Some(start);
                    self.text.push_str(after);
                    return None;
                };
                self.text.truncate(start);
                self.text.push('"');
                let length = whole.len() - after.len() + tail.len();
                self.text.push_str(&whole[..length]);
            }
            let cell = trim(restore(trim(&self.text[start..])));
            let cell = if cell.is_ascii() {
                cell.into()
            } else {
                cell.replace(LINE_IN_CELL, "\n")
            };
            self.text.truncate(start);
            self.text.push_str(&cell);
            self.end_cell(start, true);
            return rest;
        }
    }

    #[inline]
    fn text_of(&self, cell: &Cell) -> &str {
        &self.text[cell.start as usize..cell.end as usize]
    }

    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.is_quoted)
    }

    /// The cell in a column, which is empty past the row's end.
    #[inline]
    pub(crate) fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| self.text_of(cell))
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.cells.iter().map(|cell| self.text_of(cell))
    }

    /// The cells that are not empty.
    pub(crate) fn filled(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.iter().filter(|cell| !cell.is_empty())
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells, without empty ones at the end.
    pub(crate) fn width(&self) -> usize {
        (self.cells.iter().rposition(|cell| cell.start < cell.end)).map_or(0, |last| last + 1)
    }

    /// Puts an empty cell in front, for headers that leave out the column of row names.
    pub(crate) fn indent(&mut self) {
        self.cells.insert(0, Cell::default());
    }

    /// Whether the row is such as `0,1,2`, as pandas heads columns that have no names.
    pub(crate) fn counts_from(&self, first: usize) -> bool {
        (self.iter().zip(first..)).all(|(cell, number)| cell.parse() == Ok(number))
    }

    /// Whether the cell in a `column` fails a `test` that all those `below` it pass.
    pub(crate) fn tops(&self, below: &[Self], column: usize, test: fn(&str) -> bool) -> bool {
        let cells = below.iter().map(|row| row.get(column));
        let mut cells = cells.filter(|it| !it.is_empty() && !is_null(it)).peekable();
        !self.get(column).is_empty()
            && !test(self.get(column))
            && cells.peek().is_some()
            && cells.all(test)
    }

    pub(crate) fn joined(&self) -> String {
        self.filled().collect::<Vec<_>>().join(" ")
    }
}
