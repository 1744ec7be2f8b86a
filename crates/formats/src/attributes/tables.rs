//! The ways in which a table holds attributes, and the choice among them.

use super::{heading, long, pairs, wide};
use crate::prelude::*;
use crate::table::choice::{Choice, Layout};

/// Each is told the column of ids.
type Fits = fn(&Table<'_>, usize) -> Fit;
type Reads = fn(Table<'_>, usize, &mut Draft<'_>) -> Result<()>;

#[rustfmt::skip]
pub(super) const LAYOUTS: &[Layout<Fits, Reads>] = &[
    ("table", "a row a node", |_, _| Fit::Possible, wide::read),
    ("pairs", "pairs of node and attribute", pairs::fit, pairs::read),
    ("long", "a row for each node and variable", long::fit, long::read),
    ("rows", "rows without ids", |_, _| Fit::No, |table, _, draft| read_rows(table, draft)),
];

/// Adds the attributes in a table to the draft, which must be [`Draft::matching`].
pub(crate) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    match heading::take(&mut table, draft)? {
        Some(id) => read_by(table, id, draft),
        None => read_rows(table, draft),
    }
}

/// The same below a header that has been taken, with the ids in the column `id`.
pub(crate) fn read_by(table: Table<'_>, id: usize, draft: &mut Draft<'_>) -> Result<()> {
    let given = draft.settings.attributes_format.as_deref();
    let choice = Choice::among(LAYOUTS, given, |fit| fit(&table, id));
    choice.layout("--attributes-format")?.3(table, id, draft)
}

fn read_rows(table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    wide::read_rows(table, draft.row_ids()?, draft)
}
