//! UCINET's DL: matrices, node lists and edge lists, of one mode or two, with one relation or more.

mod header;
mod sides;
mod words;

use self::header::{Header, Layout};
use self::sides::Sides;
use self::words::words;
use super::graph::Graph;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "dl",
    |head| {
        let first: Vec<_> = words(head).take(2).map(|it| it.0.to_lowercase()).collect();
        let keywords = ["n", "nr", "nc", "nm", "format"];
        matches!(&first[..], [dl, next] if dl == "dl" && keywords.contains(&next.as_str()))
            && head.to_ascii_lowercase().contains("data")
    },
    |extension, _| extension == "dl",
    read,
);

/// UCINET writes a missing value as a number at least this large.
const MISSING: f64 = 1e37;

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut header = Header::default();
    let rest = loop {
        let number = text.line() + 1;
        let Some(line) = text.next_line()? else {
            let problem = "found no `data:`, expected UCINET's DL; name the format with --format";
            return Err(text.whole_error(problem));
        };
        let rest = header.line(trim(line)).map(|rest| rest.map(str::to_owned));
        if let Some(rest) = rest.map_err(|problem| text.error(number, problem))? {
            break rest;
        }
    };
    let mut parser = Parser::new(header, draft).map_err(|it| text.error(text.line(), it))?;
    (parser.line(&rest)).map_err(|problem| text.error(text.line(), problem))?;
    text.each_line(|line, _| parser.line(line))?;
    (parser.check_end()).map_err(|problem| text.error(text.line(), problem))?;
    let (mut graph, sides, missing) = (parser.graph, parser.sides, parser.missing);
    let count = sides.sizes.into_iter().flatten().max().unwrap_or(0);
    draft.session.announce(text.path(), count)?;
    let is_two_mode = (sides.declare(&mut graph))?;
    let is_half = matches!(parser.header.layout, Layout::UpperHalf | Layout::LowerHalf);
    graph.is_matrix = !is_two_mode && !is_half;
    if is_two_mode {
        text.notice(notice!(
            "two-mode",
            "read the rows and the columns as two sets of nodes."
        ));
    }
    if missing > 0 {
        let values = counted(missing, "missing value");
        text.notice(notice!(
            "missing-cells",
            "read {values} as no link.",
            values
        ));
    }
    graph.finish(&text, &[], draft)
}

struct Parser<'a> {
    graph: Graph<'a>,
    header: Header,
    sides: Sides,
    /// How many matrices have begun, and whether the last is read.
    matrices: usize,
    is_read: bool,
    /// The row and column of a matrix's next cell.
    row: usize,
    column: usize,
    /// The positions that a matrix's embedded labels give its columns so far, and its row.
    labelled_columns: Vec<u32>,
    labelled_row: Option<u32>,
    missing: usize,
}

impl<'a> Parser<'a> {
    fn new(header: Header, draft: &Draft<'a>) -> Step<Self> {
        let mut parser = Self {
            graph: Graph::new(draft.settings),
            sides: Sides::new(&header, draft.settings.keep_case)?,
            header,
            matrices: 0,
            is_read: true,
            row: 0,
            column: 0,
            labelled_columns: Vec::new(),
            labelled_row: None,
            missing: 0,
        };
        if parser.is_matrix() && parser.sides.sizes.contains(&None) {
            refuse!("found no `n=` in the header, expected the size of the matrix");
        }
        parser.graph.has_link_fields = false;
        parser.next_matrix()?;
        Ok(parser)
    }

    fn is_matrix(&self) -> bool {
        let layouts = [Layout::Full, Layout::UpperHalf, Layout::LowerHalf];
        layouts.contains(&self.header.layout)
    }

    fn size(&self, side: usize) -> usize {
        self.sides.sizes[side].unwrap_or(0)
    }

    fn next_matrix(&mut self) -> Step {
        let name = self.header.labels[2].get(self.matrices);
        self.matrices += 1;
        self.is_read = (self.graph.links)
            .enter(&self.matrices.to_string(), name.map_or("", String::as_str))?;
        (self.row, self.column, self.labelled_row) = (0, 0, None);
        self.labelled_columns.clear();
        self.seek_cell();
        Ok(())
    }

    fn line(&mut self, text: &str) -> Step {
        let mut cells: Vec<_> = words(text).map(|word| word.0).collect();
        // Gephi leaves the commas in its labels.
        if self.header.layout == Layout::EdgeList
            && cells.len() > 3
            && text.split_whitespace().count() == 3
            && !text.contains(", ")
        {
            cells = text.split_whitespace().collect();
        }
        match (self.header.layout, &cells[..]) {
            (_, []) => Ok(()),
            (_, ["!" | "|"]) if self.is_matrix() => Ok(()),
            (_, ["!" | "|"]) if Some(self.matrices) == self.header.sizes[2] => Ok(()),
            (_, ["!" | "|"]) => self.next_matrix(),
            (Layout::EdgeList, [_, _, _, extra, ..]) => refuse!(
                "found {} after a link's two ends and weight; a label with spaces needs quotes",
                quote(extra)
            ),
            (Layout::EdgeList, [source, target, weight @ ..]) => {
                let ends = [
                    self.sides.position(0, source)?,
                    self.sides.position(1, target)?,
                ];
                self.link(ends, weight.first().copied())
            }
            (Layout::EdgeList | Layout::NodeList, [source, targets @ ..]) => {
                let source = self.sides.position(0, source)?;
                self.links(source, targets)
            }
            (Layout::CountedList, [count, targets @ ..]) => {
                if count.parse() != Ok(targets.len()) {
                    let found = counted(targets.len(), "neighbour");
                    refuse!("found {found}, expected {}", quote(count));
                }
                self.row += 1;
                let source = self.sides.position(0, &self.row.to_string())?;
                self.links(source, targets)
            }
            _ => cells.iter().try_for_each(|cell| self.cell(cell)),
        }
    }

    fn links(&mut self, source: u32, targets: &[&str]) -> Step {
        targets.iter().try_for_each(|target| {
            let target = self.sides.position(1, target)?;
            self.link([source, target], None)
        })
    }

    fn link(&mut self, ends: [u32; 2], weight: Option<&str>) -> Step {
        let value = weight.and_then(|weight| weight.parse::<f64>().ok());
        if !self.is_read || value == Some(0.0) {
            Ok(())
        } else if value.is_some_and(|it| it >= MISSING) || matches!(weight, Some("NA" | "na" | "."))
        {
            self.missing += 1;
            Ok(())
        } else {
            self.graph.link(ends[0], ends[1], weight)
        }
    }

    /// Takes a word of a matrix, whose rows may be wrapped over lines.
    fn cell(&mut self, word: &str) -> Step {
        if self.row == self.size(0) {
            if self.matrices >= self.header.sizes[2].unwrap_or(1) || self.size(0) < 2 {
                refuse!(
                    "found {} after the last of the header's {} rows",
                    quote(word),
                    self.size(0)
                );
            }
            self.next_matrix()?;
        }
        let [has_row_labels, has_column_labels] = self.header.is_embedded;
        if has_column_labels && self.labelled_columns.len() < self.size(1) {
            self.labelled_columns.push(self.sides.position(1, word)?);
        } else if has_row_labels && self.labelled_row.is_none() {
            self.labelled_row = Some(self.sides.position(0, word)?);
        } else {
            let row = self.labelled_row.unwrap_or(self.row as u32);
            let column = self.labelled_columns.get(self.column).copied();
            self.link([row, column.unwrap_or(self.column as u32)], Some(word))?;
            self.column += 1;
        }
        self.seek_cell();
        Ok(())
    }

    /// Moves past the cells that the layout leaves out, stopping where a row's label is due.
    fn seek_cell(&mut self) {
        while self.is_matrix() && self.row < self.size(0) {
            if self.header.layout == Layout::UpperHalf {
                self.column = self.column.max(self.row);
            }
            self.column += usize::from(self.header.lacks_diagonal && self.column == self.row);
            let end = match self.header.layout {
                Layout::LowerHalf => self.row + 1,
                _ => self.size(1),
            };
            if self.column < end || self.header.is_embedded[0] && self.labelled_row.is_none() {
                return;
            }
            (self.row, self.column, self.labelled_row) = (self.row + 1, 0, None);
        }
    }

    fn check_end(&self) -> Step {
        let expected = self.header.sizes[2].unwrap_or(1);
        if self.is_matrix() && (self.row < self.size(0) || self.matrices < expected) {
            refuse!(
                "found the end of the file after {} of matrix {}, expected {expected} of {} rows; \
                 it may be cut short",
                counted(self.row, "whole row"),
                self.matrices,
                self.size(0)
            );
        }
        Ok(())
    }
}
