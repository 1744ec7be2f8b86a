//! What the rows and columns of a matrix stand for.

use crate::block::{Block, Visit};
use crate::census::Holds;
use crate::draft::{Draft, RowIds};
use crate::error::Problem;
use crate::settings::Settings;
use crate::wording::counted;
use psbpg_network::Notice;

pub(super) fn check_square((rows, columns): (usize, usize)) -> Result<(), Problem> {
    if rows == columns {
        return Ok(());
    }
    Err(format!(
        "found a matrix of {rows} rows and {columns} columns, expected a square one; a \
             matrix of attributes goes after --attributes"
    )
    .into())
}

/// A matrix that has a row for each node, or failing that a column.
pub(crate) struct AttributeMatrix {
    nodes: Vec<Option<u32>>,
    pub(crate) names: Vec<String>,
    is_transposed: bool,
    order: RowIds,
}

impl AttributeMatrix {
    /// Names the attributes by their numbers, from `first` on.
    pub(crate) fn new(
        (rows, columns): (usize, usize),
        first: usize,
        draft: &mut Draft<'_>,
    ) -> Result<Self, Problem> {
        let is_transposed = rows != draft.nodes.len() && columns == draft.nodes.len();
        let (rows, columns) = if is_transposed {
            (columns, rows)
        } else {
            (rows, columns)
        };
        let order = draft.row_ids()?;
        // A list of links cannot name the nodes that have none, so there may be more rows.
        (if rows < draft.nodes.len() {
            RowIds::InOrder
        } else {
            order
        })
        .check(rows, &draft.nodes)?;
        let nodes = (0..rows)
            .map(|row| draft.match_node(&order.id(row, &draft.nodes)?))
            .collect::<Result<_, _>>()?;
        let names = (first..first + columns).map(|number| format!("attribute {number}"));
        Ok(Self {
            nodes,
            names: names.collect(),
            is_transposed,
            order,
        })
    }

    /// Adds the entries that `each` visits, and gives the notices.
    pub(crate) fn add(
        self,
        is_saved_sparse: bool,
        each: impl Fn(Visit<'_>) -> Result<(), Problem>,
        draft: &mut Draft<'_>,
    ) -> Result<Vec<Notice>, Problem> {
        let (width, is_transposed) = (self.names.len(), self.is_transposed);
        let block = Block {
            nodes: &self.nodes,
            names: self.names,
            is_saved_sparse,
            each: &|visit| {
                if is_transposed {
                    each(&mut |row, column, value| visit(column, row, value))
                } else {
                    each(visit)
                }
            },
        };
        let reading = reading_notice(block.add_to(draft)?, width, draft.settings);
        let transposed = is_transposed.then(|| {
            notice!(
                "transposed",
                "has a column for each node, so it was transposed."
            )
        });
        Ok([transposed, self.order.notice(), reading]
            .into_iter()
            .flatten()
            .collect())
    }
}

/// Says how a matrix of so many columns was read, unless as plain counts.
pub(super) fn reading_notice(holds: Holds, width: usize, settings: &Settings) -> Option<Notice> {
    let (columns, phrase) = (counted(width, "column"), holds.phrase(settings));
    (holds != Holds::Counts).then(|| {
        notice!(
            "matrix-of-attributes",
            "read {columns} of attributes {phrase}.",
            columns,
            phrase
        )
    })
}
