//! Delimited text: rows of cells, with a sample read ahead to guess from.

pub(crate) mod choice;
mod decoration;
mod dialect;
mod fields;
mod row;
mod rows;
mod view;

use std::collections::HashSet;
use std::path::Path;

use psbpg_network::Notice;

use self::dialect::{Dialect, usual};
use self::fields::FieldRows;
pub(crate) use self::fields::check_lengths;
pub(crate) use self::row::Row;
use self::rows::Rows;
pub(crate) use self::view::View;
use crate::column_names::find_column;
use crate::delimiter::Delimiter;
use crate::error::{Result, Step};
use crate::frame::{Cells, Field};
use crate::number::{NumberFormat, is_number};
use crate::session::Session;
use crate::settings::{Decimal, Header, TableSettings};
use crate::text::Text;
use crate::wording::{counted, examples, listed};

/// Layouts are judged on so much of a file. The chosen one then checks every row as it reads.
const SAMPLE_ROWS: usize = 20_000;
const SAMPLE_BYTES: usize = 4 << 20;
/// The most rows that can be a title.
const TITLE_ROWS: usize = 10;

pub(crate) struct Table<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) header: Option<Row>,
    /// The first rows, which [`each_row`](Self::each_row) gives too.
    pub(crate) sample: Vec<Row>,
    /// Whether the sample is the whole table.
    pub(crate) is_whole: bool,
    pub(crate) settings: TableSettings,
    rows: Rows,
    /// What gives the rows in place of the text.
    fields: Option<FieldRows<'a>>,
}

impl<'a> Table<'a> {
    /// The table in a file whose flags start with `prefix`.
    pub(crate) fn new(mut text: Text<'a>, prefix: &'static str) -> Result<Self> {
        let settings = text.settings().table(prefix);
        for _ in 0..settings.skip_lines.unwrap_or(0) {
            if text.next_line()?.is_none() {
                break;
            }
        }
        let declared = declared_delimiter(text.head()?);
        if declared.is_some() {
            text.next_line()?;
        }
        let comment = text.settings().comment.as_deref();
        let dialect = Dialect::guess(text.head()?, settings.delimiter.or(declared), comment);
        Self::sampled(text, settings, dialect, None)
    }

    /// A program's columns under their names, which messages call `name`.
    pub(crate) fn of_fields(
        session: &'a Session<'a>,
        name: &Path,
        fields: &'a [Field],
    ) -> Result<Self> {
        check_lengths(fields, fields.first().map_or(0, |field| field.1.len()))?;
        let settings = TableSettings {
            delimiter: Some(Delimiter::Character(',')),
            header: Some(Header::Yes),
            skip_lines: Some(0),
            prefix: "",
        };
        let rows = FieldRows {
            fields,
            lines: 0,
            are_amounts: vec![false; fields.len()],
        };
        let dialect = Dialect::guess("", settings.delimiter, None);
        Self::sampled(Text::none(session, name)?, settings, dialect, Some(rows))
    }

    fn sampled(
        text: Text<'a>,
        settings: TableSettings,
        dialect: Dialect,
        fields: Option<FieldRows<'a>>,
    ) -> Result<Self> {
        let mut table = Self {
            text,
            fields,
            header: None,
            sample: Vec::new(),
            is_whole: false,
            settings,
            rows: Rows::new(dialect),
        };
        let mut bytes = 0;
        while !table.is_whole && table.sample.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES {
            let mut row = Row::default();
            table.is_whole = !table.next(&mut row)?;
            bytes += row.bytes() + row.len();
            table.sample.extend((!table.is_whole).then_some(row));
        }
        Ok(table)
    }

    #[inline]
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        match &mut self.fields {
            Some(fields) => Ok(fields.next(row)),
            None => self.rows.next(&mut self.text, row),
        }
    }

    pub(crate) fn is_frame(&self) -> bool {
        self.fields.is_some()
    }

    /// Whether a column is declared to hold categories.
    pub(crate) fn is_categories(&self, column: usize) -> bool {
        (self.fields.as_ref())
            .is_some_and(|it| matches!(it.fields[column].1, Cells::Categories(..)))
    }

    /// Says that only [`Row::amount`] reads these columns, so that a program's numbers need no text.
    pub(crate) fn read_as_amounts(&mut self, columns: &[usize]) {
        if let Some(fields) = &mut self.fields {
            (columns.iter()).for_each(|&column| fields.are_amounts[column] = true);
        }
    }

    pub(crate) fn below_header(mut self) -> Self {
        self.take_header(true);
        self
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        self.rows.dialect.splitter.delimiter
    }

    /// One of this file's own flags, as messages write it.
    pub(crate) fn flag(&self, name: &str) -> String {
        format!("--{}{name}", self.settings.prefix)
    }

    /// Makes the comment above the table its first row, if it has a cell a column and `is_header`.
    pub(crate) fn restore_comment(&mut self, is_header: impl Fn(&Row) -> bool) -> bool {
        let width = usual(self.sample.iter().map(Row::len)).0;
        let comment = (self.rows.top_comment).take_if(|row| row.len() == width && is_header(row));
        let Some(comment) = comment else {
            return false;
        };
        self.sample.insert(0, comment);
        self.rows.comments.pop();
        true
    }

    /// Drops the rows above the table: all above one that `is_header`, or else those that have
    /// the look of a title. A header that was written as a comment becomes the first row.
    pub(crate) fn skip_title(
        &mut self,
        is_header: impl Fn(&Row) -> bool,
        is_data: impl Fn(&Row) -> bool,
    ) {
        let width = usual(self.sample.iter().map(Row::len)).0;
        if self.settings.header != Some(Header::No)
            && !self.sample.iter().take(TITLE_ROWS).any(&is_header)
        {
            self.restore_comment(&is_header);
        }
        if self.settings.skip_lines.is_some() {
            return;
        }
        let is_spaced = self.delimiter() == Delimiter::Space;
        let is_title = |row: &Row| {
            let is_prose = is_spaced
                && row.len() != width
                && !row.iter().skip(2).all(is_number)
                && !row.get(2).starts_with('{');
            width > 1
                && !is_data(row)
                && (row.filled().count() == 1 && !row.get(0).is_empty() || is_prose)
        };
        let top = &self.sample[..self.sample.len().saturating_sub(1).min(TITLE_ROWS)];
        let header = top.iter().position(|row| {
            row.len() + 1 >= width && (!is_spaced || row.len() <= width) && is_header(row)
        });
        // In a network of words, `from to` is a link like any other.
        let recurs = |header: &Row| {
            let mut others = self.sample.iter().filter(|row| row.line != header.line);
            others.any(|row| row.iter().take(2).any(|cell| cell == header.get(0)))
        };
        let is_apart = |row: &Row, header: &Row| {
            row.filled().count() != header.filled().count()
                || ((is_spaced || row.line + 1 < header.line) && !recurs(header))
        };
        let is_above = |at: usize, row: &Row| is_apart(row, &top[at]) && !is_data(row);
        let header = header.filter(|&at| top[..at].iter().all(|row| is_above(at, row)));
        let count = header.unwrap_or_else(|| top.iter().take_while(|row| is_title(row)).count());
        if count > 0 {
            let lines = counted(count, "line");
            self.text.notice(notice!(
                "skipped-title",
                "skipped {lines} above the table. To change that, use {flag}.",
                lines,
                flag = self.flag("skip-lines")
            ));
            self.sample.drain(..count);
        }
    }

    /// The sample with its first row as the header, if the user says so or else if `guess` does.
    pub(crate) fn view(&self, guess: bool) -> View<'_> {
        let has_header = (self.settings.header).map_or(guess, |given| given == Header::Yes);
        View::new(&self.sample, has_header)
    }

    /// The sample below the header that was taken.
    pub(crate) fn body(&self) -> View<'_> {
        View {
            header: self.header.clone(),
            rows: &self.sample,
        }
    }

    /// Makes the table what [`view`](Self::view) shows.
    pub(crate) fn take_header(&mut self, guess: bool) {
        self.header = self.view(guess).header;
        if let Some(header) = &self.header
            && self.sample.remove(0).len() < header.len()
        {
            self.text.notice(notice!(
                "row-names",
                "the header is one cell short, so the first column was taken as row names."
            ));
        }
    }

    pub(crate) fn notices(&self, notices: impl IntoIterator<Item = Notice>) {
        notices.into_iter().for_each(|it| self.text.notice(it));
    }

    /// Names the columns that hold something and are not `used`, with a `hint` on how to use them.
    pub(crate) fn report_unused(&self, used: &[usize], hint: &str) {
        let used: HashSet<_> = used.iter().collect();
        let is_lost = |at: &usize| !used.contains(at) && self.cells(*at).next().is_some();
        let lost = (0..self.width()).filter(is_lost);
        let names: Vec<_> = lost.map(|column| self.column_name(column)).collect();
        if !names.is_empty() {
            self.text.notice(notice!(
                "left-out-columns",
                "left out {names} ({hint}).",
                hint,
                names = listed(names)
            ));
        }
    }

    /// The number of columns: the header's, or else the sample's usual one.
    pub(crate) fn width(&self) -> usize {
        (self.header.as_ref()).map_or_else(|| self.body().width(), Row::len)
    }

    /// The sample's cells in a column, without the empty ones.
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        View::new(&self.sample, false).cells(column)
    }

    /// The first column whose name passes a test.
    pub(crate) fn column_where(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.header.as_ref()?.iter().position(test)
    }

    /// The column that the user means by `wanted`, given for `--flag`.
    pub(crate) fn column(&self, wanted: &str, flag: &str) -> Step<usize> {
        let names = (0..self.width()).map(|column| self.column_name(column));
        find_column(&Vec::from_iter(names), wanted, flag)
    }

    pub(crate) fn column_name(&self, column: usize) -> String {
        match self.header.as_ref().map(|header| header.get(column)) {
            None | Some("") => format!("column {}", column + 1),
            Some(name) => name.into(),
        }
    }

    /// The decimal mark that goes with the delimiter, if one does.
    pub(crate) fn likely_decimal(&self) -> Option<Decimal> {
        let comma = (self.delimiter() == Delimiter::Character(';')).then_some(Decimal::Comma);
        comma.or(self.is_frame().then_some(Decimal::Point))
    }

    pub(crate) fn numbers<'c>(&self, cells: impl IntoIterator<Item = &'c str>) -> NumberFormat {
        NumberFormat::learn(self.text.settings().decimal, self.likely_decimal(), cells)
    }

    /// A check that a row has no cells past the table's `width`.
    pub(crate) fn width_check(&self, width: usize) -> impl Fn(&Row) -> Step + use<> {
        let flag = self.flag("delimiter");
        move |row| {
            if row.len() <= width || row.width() <= width {
                return Ok(());
            }
            let (found, cells) = (row.width(), examples(row.iter()));
            refuse!(
                "found {found} cells ({cells}), expected {width}; quote cells that hold the \
                     delimiter, or name it with {flag}"
            )
        }
    }

    /// Calls `visit` on each row below the header, and places its complaint.
    pub(crate) fn each_row(&mut self, mut visit: impl FnMut(&Row) -> Step) -> Result<()> {
        let header = self.header.clone();
        // Files that were joined end to end repeat their header.
        let header = header.filter(|header| header.filled().any(|cell| !is_number(cell)));
        let mut repeat = None;
        let mut visit = |row: &Row| match &header {
            Some(header) if header.iter().eq(row.iter()) => {
                repeat.get_or_insert(row.line);
                Ok(())
            }
            _ => visit(row),
        };
        for row in std::mem::take(&mut self.sample) {
            visit(&row).map_err(|problem| self.text.error(row.line, problem))?;
        }
        let mut row = Row::default();
        while self.next(&mut row)? {
            visit(&row).map_err(|problem| self.text.error(row.line, problem))?;
        }
        if let Some(line) = repeat {
            self.text.notice(notice!(
                "skipped-headers",
                "skipped repeats of the header, from line {line}.",
                line
            ));
        }
        self.notices(self.rows.notice());
        Ok(())
    }
}

/// The delimiter in Excel's first line `sep=;`.
fn declared_delimiter(head: &str) -> Option<Delimiter> {
    let line = head.lines().next()?.trim_matches('"');
    let rest = line.strip_prefix("sep=").or(line.strip_prefix("SEP="))?;
    rest.chars().next()?.to_string().try_into().ok()
}
