//! The ways in which a table holds attributes, and the choice among them.

use super::{heading, long, pairs, wide};
use crate::draft::Draft;
use crate::error::Result;
use crate::table::Table;
use crate::table::choice::{self, Choice, Fit, Layout};

/// Each is told the column of ids.
type Fits = fn(&Table<'_>, usize) -> Fit;
type Reads = fn(Table<'_>, usize, &mut Draft<'_>) -> Result<()>;

const LAYOUTS: [Layout<Fits, Reads>; 4] = [
    Layout {
        name: "table",
        noun: "a row a node",
        fit: |_, _| Fit::Possible,
        read: wide::read,
    },
    Layout {
        name: "pairs",
        noun: "pairs of node and attribute",
        fit: pairs::fit,
        read: pairs::read,
    },
    Layout {
        name: "long",
        noun: "a row for each node and variable",
        fit: long::fit,
        read: long::read,
    },
    Layout {
        name: "rows",
        noun: "rows without ids",
        fit: |_, _| Fit::No,
        read: |table, _, draft| wide::read_rows(table, draft.row_ids()?, draft),
    },
];

/// What `--attributes-format` calls the layouts.
pub(super) const NAMES: [&str; LAYOUTS.len()] = choice::names(&LAYOUTS);

/// Adds the attributes in a table to the draft, which must be [`Draft::matching`].
pub(crate) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    match heading::take(&mut table, draft)? {
        Some(id) => read_by(table, id, draft),
        None => wide::read_rows(table, draft.row_ids()?, draft),
    }
}

/// The same below a header that has been taken, with the ids in the column `id`.
pub(crate) fn read_by(table: Table<'_>, id: usize, draft: &mut Draft<'_>) -> Result<()> {
    let given = LAYOUTS
        .iter()
        .find(|layout| Some(layout.name) == draft.settings.attributes_format.as_deref());
    let choose = || Choice::among(&LAYOUTS, |fit| fit(&table, id)).layout("--attributes-format");
    let layout = given.map_or_else(choose, Ok)?;
    (layout.read)(table, id, draft)
}
