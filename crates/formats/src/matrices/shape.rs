//! What the rows and columns of a matrix stand for.

use crate::block::{Block, Visit};
use crate::census::Holds;
use crate::prelude::*;

pub(super) fn check_square((rows, columns): (usize, usize)) -> Step {
    if rows != columns {
        refuse!(
            "found a matrix of {rows} rows and {columns} columns, expected a square one; a \
             matrix of attributes goes after --attributes"
        );
    }
    Ok(())
}

/// Adds the entries that `each` visits, of a matrix that has a row for each node or failing that
/// a column. `name` gives each attribute's name.
pub(crate) fn add_attributes(
    shape: (usize, usize),
    name: impl Fn(usize) -> String,
    is_saved_sparse: bool,
    each: impl Fn(Visit<'_>) -> Step,
    draft: &mut Draft<'_>,
) -> Step {
    let is_transposed = shape.0 != draft.nodes.len() && shape.1 == draft.nodes.len();
    let (rows, columns) = if is_transposed {
        (shape.1, shape.0)
    } else {
        shape
    };
    let order = draft.row_ids()?;
    // A list of links cannot name the nodes that have none, so there may be more rows.
    RowIds::InOrder.check(rows.min(draft.nodes.len()), &draft.nodes)?;
    order.check(rows, &draft.nodes)?;
    let nodes = (0..rows).map(|row| draft.match_node(&order.id(row, &draft.nodes)?));
    let block = Block {
        nodes: &nodes.collect::<Result<Vec<_>, _>>()?,
        names: (0..columns).map(name).collect(),
        is_saved_sparse,
        each: &|visit| match is_transposed {
            true => each(&mut |row, column, value| visit(column, row, value)),
            false => each(visit),
        },
    };
    let turned = notice!(
        "transposed",
        "has a column for each node, so it was transposed."
    );
    draft.notices((is_transposed.then_some(turned).into_iter()).chain(order.notice()));
    report(block.add_to(draft)?, columns, draft);
    Ok(())
}

/// Says how a matrix of so many columns was read, unless as plain counts.
pub(super) fn report(holds: Holds, width: usize, draft: &Draft<'_>) {
    let (columns, phrase) = (counted(width, "column"), holds.phrase(draft.settings));
    let notice = notice!(
        "matrix-of-attributes",
        "read {columns} of attributes {phrase}.",
        columns,
        phrase
    );
    draft.notices((holds != Holds::Counts).then_some(notice));
}

/// The name of an attribute that has only a number.
pub(crate) fn numbered(at: usize) -> String {
    format!("attribute {at}")
}
