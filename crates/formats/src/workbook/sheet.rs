//! The cells of a sheet, as text.

use std::collections::BTreeSet;

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};
use jiff::ToSpan;
use jiff::civil::date;

use super::size::check_size;
use crate::error::Step;
use crate::guard::Growth;
use crate::text::{LINE_IN_CELL, trim};

/// What a cell takes in memory beside its text.
pub(super) const CELL_BYTES: usize = 32;

/// A row, a column, and text that is not empty.
pub(super) type Cell = (u32, u32, Box<str>);

pub(crate) struct Sheet {
    pub(crate) name: String,
    /// Its place among all of the workbook's sheets, from 1.
    pub(super) number: usize,
    pub(super) is_hidden: bool,
    /// The first row with a formula whose result was not saved.
    pub(super) uncalculated: Option<u32>,
    /// In reading order.
    pub(super) cells: Vec<Cell>,
}

impl Sheet {
    pub(super) fn new(name: String, number: usize, is_hidden: bool) -> Self {
        Self {
            name,
            number,
            is_hidden,
            uncalculated: None,
            cells: Vec::new(),
        }
    }

    /// Adds a value, and counts it among the workbook's `bytes`.
    pub(super) fn push(
        &mut self,
        (row, column): (u32, u32),
        text: &str,
        bytes: &mut Growth,
    ) -> Step {
        if !text.is_empty() {
            bytes.add(CELL_BYTES + text.len())?;
            self.cells.push((row, column, text.into()));
        }
        check_size(bytes.bytes as u64)
    }

    /// Sorts the cells, and gives each row of a merged cell its value. `merged` has the first row and
    /// column of each, and its last row.
    pub(super) fn finish(&mut self, merged: &[(u32, u32, u32)], bytes: &mut Growth) -> Step {
        self.cells.sort_by_key(|cell| (cell.0, cell.1));
        let (count, end) = (self.cells.len(), self.cells.last().map_or(0, |cell| cell.0));
        for &(top, column, bottom) in merged {
            if let Ok(at) =
                self.cells[..count].binary_search_by_key(&(top, column), |it| (it.0, it.1))
            {
                let text = self.cells[at].2.clone();
                (top + 1..=bottom.min(end))
                    .try_for_each(|row| self.push((row, column), &text, bytes))?;
            }
        }
        self.cells.sort_by_key(|cell| (cell.0, cell.1));
        self.cells.dedup_by_key(|cell| (cell.0, cell.1));
        Ok(())
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunk_by(|one, other| one.0 == other.0)
    }

    /// The columns that have cells.
    pub(super) fn columns(&self) -> Vec<u32> {
        let columns: BTreeSet<_> = self.cells.iter().map(|cell| cell.1).collect();
        columns.into_iter().collect()
    }

    /// Tab-separated rows of one width, each in the line of its number.
    pub(super) fn into_text(self) -> Step<String> {
        if let Some(row) = self.uncalculated {
            refuse!(
                "found a formula without its result in row {}; open the workbook in a spreadsheet and \
                 save it, or write values",
                row + 1
            );
        }
        let columns = self.columns();
        let lines = self.cells.last().map_or(0, |cell| u64::from(cell.0));
        check_size(self.rows().count() as u64 * columns.len() as u64 + lines)?;
        let (mut text, mut line) = (String::new(), 0);
        for row in self.rows() {
            text.extend((line..row[0].0).map(|_| '\n'));
            line = row[0].0;
            let mut cells = row.iter().peekable();
            for (at, &column) in columns.iter().enumerate() {
                text.extend((at > 0).then_some('\t'));
                match cells.next_if(|cell| cell.1 == column) {
                    // A single column may be a CSV file that was opened without being split.
                    Some((.., cell))
                        if cell.starts_with('"') && columns.len() > 1
                            || cell.contains(LINE_IN_CELL) =>
                    {
                        text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
                    }
                    Some((.., cell)) => text.push_str(cell),
                    None => {}
                }
            }
        }
        Ok(text + "\n")
    }
}

/// A value as a table would spell it, without the sheet's formatting.
pub(super) fn spelled(value: &Data) -> String {
    match value {
        Data::String(text) => {
            (trim(text).replace('\r', "").replace('\n', LINE_IN_CELL)).replace(['\t', '\0'], " ")
        }
        Data::Bool(true) => "TRUE".into(),
        Data::Bool(false) => "FALSE".into(),
        Data::Float(number) => {
            let text = number.to_string();
            // 1.234 could pass for a thousand and more.
            let is_ambiguous = (text.split_once('.')).is_some_and(|(whole, rest)| {
                rest.len() == 3 && whole.trim_start_matches('-') != "0"
            });
            text + if is_ambiguous { "0" } else { "" }
        }
        // Excel has no dates before 1900, but other programs count back.
        Data::DateTime(time) if time.is_datetime() && (-7e5..0.0).contains(&time.as_f64()) => {
            let is_1900 =
                *time == ExcelDateTime::new(time.as_f64(), ExcelDateTimeType::DateTime, false);
            let start = if is_1900 {
                date(1899, 12, 30)
            } else {
                date(1904, 1, 1)
            };
            start
                .saturating_add((time.as_f64().floor() as i32).days())
                .to_string()
        }
        Data::DateTime(time) if time.is_duration() || !(1.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        Data::DateTimeIso(time) => time.trim_end_matches("T00:00:00").into(),

        other => other.to_string().replace(['\t', '\n', '\r', '\0'], " "),
    }
}
