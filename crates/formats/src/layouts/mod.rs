//! The ways in which a table holds links, and the choice among them.

mod adjacency;
pub(crate) mod edges;
mod ends;
mod grid;
mod header;
mod id_cells;
mod matrix;
mod nominations;
mod plausible;
mod two_mode;
pub(crate) mod weights;

use crate::delimiter::Delimiter;
use crate::draft::Draft;
use crate::error::Result;
use crate::number::is_number;
use crate::table::Table;
use crate::table::choice::{self, Choice, Fit, Layout};

type Fits = fn(&Table<'_>) -> Fit;
type Reads = fn(Table<'_>, &mut Draft<'_>) -> Result<()>;

const LAYOUTS: [Layout<Fits, Reads>; 5] = [
    Layout {
        name: "edges",
        noun: "a list of links",
        fit: edges::fit,
        read: edges::read,
    },
    Layout {
        name: "matrix",
        noun: "an adjacency matrix",
        fit: matrix::fit,
        read: matrix::read,
    },
    Layout {
        name: "two-mode",
        noun: "a two-mode matrix",
        fit: two_mode::fit,
        read: two_mode::read,
    },
    Layout {
        name: "adjlist",
        noun: "an adjacency list",
        fit: adjacency::fit,
        read: adjacency::read,
    },
    Layout {
        name: "nominations",
        noun: "a table of nominations",
        fit: nominations::fit,
        read: nominations::read,
    },
];

/// What `--format` calls the layouts.
pub(crate) const NAMES: [&str; LAYOUTS.len()] = choice::names(&LAYOUTS);

/// The name of the layout that was given or that fits best, and how well it does.
pub(crate) fn best(table: &Table<'_>) -> (&'static str, Fit) {
    let choice = Choice::among(&LAYOUTS, |fit| fit(table));
    let given = NAMES
        .iter()
        .find(|name| Some(**name) == table.text.settings().format.as_deref());
    given.map_or((choice.name(), choice.fit), |name| (name, Fit::Strong))
}

/// Adds the table's links to the draft.
pub(crate) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let rate = |table: &Table<'_>| Choice::among(&LAYOUTS, |fit| fit(table));
    let given = LAYOUTS
        .iter()
        .find(|layout| Some(layout.name) == draft.settings.format.as_deref());
    // Where a column has numbers, a comment with a word for each column is the header.
    let first = table
        .sample
        .first()
        .filter(|row| row.len() > 2 && row.iter().any(is_number));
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
    let name = given.map_or(choice.name(), |layout| layout.name);
    if name == "edges" || (choice.fit < Fit::Likely && name != "adjlist") {
        let first = table.sample.first().map(|row| row.line);
        table.skip_title(header::is_surely_header, |_| false);
        if table.sample.first().map(|row| row.line) != first {
            choice = rate(&table);
        }
    }
    let layout = given.map_or_else(|| choice.layout("--format"), Ok);
    let layout = layout?;
    draft.session.reads(layout.name);
    (layout.read)(table, draft)
}
