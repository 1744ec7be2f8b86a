//! The ways in which a table holds links, and the choice among them.

mod adjacency;
pub(crate) mod edges;
mod ends;
mod grid;
mod header;
mod id_cells;
mod kinds;
mod matrix;
mod nominations;
mod plausible;
mod two_mode;
pub(crate) mod weights;

use crate::delimiter::Delimiter;
use crate::prelude::*;
use crate::table::choice::{Choice, Layout};

type Fits = fn(&Table<'_>) -> Fit;
type Reads = fn(Table<'_>, &mut Draft<'_>) -> Result<()>;

#[rustfmt::skip]
pub(crate) const LAYOUTS: &[Layout<Fits, Reads>] = &[
    ("edges", "a list of links", edges::fit, edges::read),
    ("matrix", "an adjacency matrix", matrix::fit, matrix::read),
    ("two-mode", "a two-mode matrix", two_mode::fit, two_mode::read),
    ("adjlist", "an adjacency list", adjacency::fit, adjacency::read),
    ("nominations", "a table of nominations", nominations::fit, nominations::read),
];

pub(crate) fn rate(table: &Table<'_>) -> Choice<'static, Fits, Reads> {
    Choice::among(LAYOUTS, table.text.settings().format.as_deref(), |fit| {
        fit(table)
    })
}

/// Adds the table's links to the draft.
pub(crate) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    // Where a column has numbers, a comment with a word for each column is the header.
    let first = (table.sample.first()).filter(|row| row.len() > 2 && row.iter().any(is_number));
    if first.is_some()
        && table.settings.header.is_none()
        && table.delimiter() != Delimiter::Space
        && !header::has_header(&table)
    {
        table
            .restore_comment(|row| row.filled().count() == row.len() && !row.iter().any(is_number));
    }
    let mut choice = rate(&table);
    // The first rows of other layouts can look like a title, so those are heard with them.
    let name = choice.best.0;
    if name == "edges" || (choice.fit < Fit::Likely && name != "adjlist") {
        let first = table.sample.first().map(|row| row.line);
        table.skip_title(header::is_surely_header, |_| false);
        if table.sample.first().map(|row| row.line) != first {
            choice = rate(&table);
        }
    }
    let (name, _, _, read) = choice.layout("--format")?;
    draft.session.reads(*name);
    read(table, draft)
}
