//! Matching the rows of a file without ids to nodes.

use crate::error::Step;
use crate::ids::{Ids, plain_number};
use crate::wording::counted;
use psbpg_network::Notice;

/// What the order of a network's nodes means to rows without ids.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum NodeOrder {
    /// Nothing: only the links name the nodes.
    #[default]
    Unordered,
    /// The nodes were listed, so row i is the i-th.
    Declared,
    /// The nodes are the rows of a program's matrix, and have no ids of their own.
    Positions,
}

/// Where a data set's ids came from, for a caller that has objects of its own behind them.
#[derive(Debug, Clone, Default)]
pub struct Origins {
    /// The fields of a frame of links that hold ids.
    pub link_fields: Vec<usize>,
    /// The same for each layer that was given apart.
    pub layer_fields: Vec<Vec<usize>>,
    /// How many nodes the links named. Any others come from the attributes.
    pub linked_nodes: usize,
    /// The field of a frame of attributes that holds ids.
    pub id_field: Option<usize>,
    /// What the order of the nodes means.
    pub order: NodeOrder,
}

/// How the rows of a file without ids are matched to nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RowIds {
    /// Row i is the i-th node.
    InOrder,
    /// The ids are consecutive numbers from this one.
    From(usize),
}

impl RowIds {
    /// Counts from `first_id` if there is one. Otherwise follows `nodes` if they have an `order`.
    pub(crate) fn new(nodes: &Ids, first_id: Option<usize>, order: NodeOrder) -> Step<Self> {
        if let Some(first) = first_id {
            return Ok(Self::From(first));
        } else if order != NodeOrder::Unordered {
            return Ok(Self::InOrder);
        } else if nodes.iter().any(|id| plain_number(id).is_none()) {
            refuse!(
                "found rows without ids, which cannot be matched to nodes that are not \
                     numbered; add a column of ids"
            );
        }
        Ok(Self::From(usize::from(nodes.position("0").is_none())))
    }

    pub(crate) fn id(self, row: usize, nodes: &Ids) -> Step<String> {
        match self {
            Self::From(first) => Ok((first + row).to_string()),
            Self::InOrder => nodes.get(row).map(Into::into).ok_or_else(|| {
                format!(
                    "found more rows than the network's {}",
                    counted(nodes.len(), "node")
                )
                .into()
            }),
        }
    }

    /// Checks that there was a row for each node, where only the order matches them.
    pub(crate) fn check(self, rows: usize, nodes: &Ids) -> Step {
        match self {
            Self::InOrder if rows != nodes.len() => refuse!(
                "found {} without ids, expected one for each of {}",
                counted(rows, "row"),
                counted(nodes.len(), "node")
            ),
            _ => Ok(()),
        }
    }

    pub(crate) fn notice(self) -> Option<Notice> {
        let Self::From(first) = self else { return None };
        Some(notice!(
            "rows-by-number",
            "has no ids, so its rows are the nodes {first}, {second}, … (see --first-id).",
            first,
            second = first + 1
        ))
    }
}
