//! The ways in which a table holds links, and the choice among them.

mod adjacency;
pub(crate) mod edges;
mod ends;
mod grid;
mod header;
mod id_cells;
mod matrix;
mod nominations;
mod two_mode;
pub(crate) mod weights;

use crate::draft::Draft;
use crate::error::Result;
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

/// Adds the table's links to the draft.
pub(crate) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let rate = |table: &Table<'_>| Choice::among(&LAYOUTS, |fit| fit(table));
    let given = LAYOUTS
        .iter()
        .find(|layout| Some(layout.name) == draft.settings.format);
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
    let layout = layout.map_err(|problem| table.text.whole_error(problem))?;
    (layout.read)(table, draft)
}
