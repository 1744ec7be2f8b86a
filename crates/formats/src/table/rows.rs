//! The rows of a text, without its comments, rules and closing notes.

use std::collections::VecDeque;

use super::decoration::{is_closing_note, is_rule};
use super::dialect::Dialect;
use super::row::Row;
use crate::delimiter::Delimiter;
use crate::error::Result;
use crate::limits::LINE_BYTES;
use crate::text::{Text, trim};
use crate::wording::Lines;
use psbpg_network::{Figure, Notice};

/// The most rows that can be notes below a table.
const NOTE_ROWS: usize = 10;

#[derive(Default)]
pub(super) struct Rows {
    pub(super) dialect: Dialect,
    /// The last comment above the first row, which may name the columns.
    pub(super) top_comment: Option<Row>,
    pub(super) comments: Lines,
    rules: Lines,
    notes: Lines,
    /// Rows that were read to see whether the table ends before them.
    ahead: VecDeque<Row>,
    /// The number of rows since the start or the last blank line.
    run: usize,
    /// Whether a blank line after several rows came just before the last row.
    is_after_break: bool,
    has_rows: bool,
    has_doubted: bool,
}

impl Rows {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            ..Self::default()
        }
    }

    /// Reads the next row of the table, if there is one.
    #[inline]
    pub(super) fn next(&mut self, text: &mut Text<'_>, row: &mut Row) -> Result<bool> {
        if let Some(next) = self.ahead.pop_front() {
            *row = next;
            return Ok(true);
        }
        let has_rows = self.has_rows;
        if !self.read(text, row)? {
            return Ok(false);
        } else if !has_rows || !self.starts_notes(row) {
            return Ok(true);
        }
        let mut next = Row::default();
        while self.read(text, &mut next)? {
            self.ahead.push_back(next.clone());
            if self.ahead.len() == NOTE_ROWS || !(self.starts_notes(&next) || next.width() == 1) {
                return Ok(true);
            }
        }
        for note in [&*row].into_iter().chain(&self.ahead) {
            self.notes.add(note.line);
        }
        self.ahead.clear();
        Ok(false)
    }

    #[inline]
    fn starts_notes(&self, row: &Row) -> bool {
        let (width, splitter) = (self.dialect.width, self.dialect.splitter);
        let is_odd = row.width() != width || splitter.delimiter == Delimiter::Space;
        if width < 2 || !is_odd {
            return false;
        }
        let is_prose = row.width() == 1 && row.get(0).contains(' ');
        let may_be_note = match splitter.delimiter {
            Delimiter::Space => row.get(1).starts_with('r') || row.get(0).ends_with(':'),
            Delimiter::Character(_) => row.get(0).contains(' '),
        };
        may_be_note
            && !self.dialect.is_literal()
            && ((is_prose && self.is_after_break) || is_closing_note(&row.joined()))
    }

    /// Reads the next row that is neither blank nor a comment, if there is one.
    fn read(&mut self, text: &mut Text<'_>, row: &mut Row) -> Result<bool> {
        let (splitter, is_first) = (self.dialect.splitter, !self.has_rows);
        self.is_after_break = false;
        loop {
            row.clear(text.line() + 1);
            let Some(line) = text.next_line()? else {
                return Ok(false);
            };
            if is_rule(trim(line)) && !self.dialect.is_literal() {
                self.rules.add(row.line);
                continue;
            }
            let is_comment = self.dialect.is_comment(line, is_first);
            let is_doubtful = !self.has_doubted && self.dialect.is_doubtful(line);
            let mut outcome = Ok(());
            if is_comment {
                self.comments.add(row.line);
                if is_first {
                    let words = trim(line).trim_start_matches(['#', '%']);
                    self.top_comment = Some(Row::of(words, splitter));
                }
            } else {
                outcome = row.push_line(self.dialect.inside(line), splitter);
            }
            if is_doubtful && (is_comment || !is_first) {
                self.has_doubted = true;
                let (reading, flag) = if is_comment {
                    ("a comment", "none")
                } else {
                    ("a row", "'#'")
                };
                text.notice(notice!(
                    "doubted-comment",
                    "read line {line} as {reading}. If it is not, use --comment {flag}.",
                    reading,
                    flag,
                    line = row.line
                ));
            }
            while outcome.is_ok() && row.is_open() {
                outcome = match text.next_line()? {
                    Some(line) if row.bytes() <= LINE_BYTES => row.push_line(line, splitter),
                    _ => Err(
                        "found a quote that is never closed; close it, or write it as \"\" \
                              inside a quoted cell"
                            .into(),
                    ),
                };
            }
            outcome.map_err(|problem| text.error(row.line, problem))?;
            if row.width() > 0 {
                self.has_rows = true;
                self.run += 1;
                return Ok(true);
            } else if !is_comment {
                self.is_after_break |= std::mem::take(&mut self.run) > 2;
            }
        }
    }

    /// Names the lines that were no rows, if there were any.
    pub(super) fn notice(&self) -> Option<Notice> {
        let kinds = [
            self.comments.phrase("comment"),
            self.rules.phrase("rule"),
            self.notes.phrase("closing note"),
        ];
        let clause = |lines: Figure| notice!("lines", "{lines}", lines);
        let kinds: Vec<_> = kinds.into_iter().flatten().map(clause).collect();
        let lines = (!kinds.is_empty()).then(|| Figure::Clauses(kinds, " and ".into()))?;
        Some(notice!(
            "skipped-lines",
            "skipped {lines} (see --comment).",
            lines
        ))
    }
}
