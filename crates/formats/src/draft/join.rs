//! The one rule that joins a program's rows to nodes. Labels win over positions, and where both
//! could apply and disagree, it stops.

use std::collections::HashSet;

use psbpg_network::{Names, Notice};

use super::overlap::IdOverlap;
use super::row_ids::{NodeOrder, RowIds};
use crate::error::{Result, Step};
use crate::ids::{Ids, plain_number};
use crate::settings::Settings;
use crate::wording::examples;

/// What the labels of some rows are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// There are none, and each is empty.
    Absent,
    /// An index of whole numbers without a name, which may be only the rows' positions.
    RowNumbers,
    /// Any other index or column, of rows whose order may matter too.
    Column,
    /// Labels that are surely meant as nodes, such as a dictionary's keys.
    Keys,
    /// Nodes in no order, such as the members of sets.
    Members,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Join {
    ById,
    ByRow(RowIds),
    /// The nodes have only positions, so they follow the rows and may take their labels.
    Naming,
}

impl Join {
    pub(crate) fn of(
        kind: Labels,
        labels: &[String],
        nodes: &Ids,
        order: NodeOrder,
        first_id: Option<usize>,
    ) -> Step<Self> {
        let is_position = |id: &str| plain_number(id).is_some_and(|number| number < labels.len());
        let are_counted =
            (labels.iter().enumerate()).all(|(row, id)| plain_number(id) == Some(row));
        if kind == Labels::Absent || kind == Labels::RowNumbers && are_counted {
            let are_nodes =
                kind != Labels::Absent && first_id.is_none() && nodes.iter().all(is_position);
            let ids = match are_nodes && order != NodeOrder::Positions {
                true => RowIds::From(0),
                false => RowIds::new(nodes, first_id, order)?,
            };
            if ids == RowIds::InOrder || labels.len() < nodes.len() {
                RowIds::InOrder.check(labels.len(), nodes)?;
            }
            return Ok(Self::ByRow(ids));
        } else if order != NodeOrder::Positions
            || kind == Labels::Members
            || labels.len() != nodes.len()
            || are_counted
        {
            return Ok(Self::ById);
        }
        let positions: HashSet<_> = labels.iter().filter(|id| is_position(id)).collect();
        match kind {
            _ if positions.len() < labels.len() => Ok(Self::Naming),
            Labels::Keys => Ok(Self::ById),
            _ => refuse!(
                "found rows labelled {} beside nodes that have only positions, so the labels and \
                 the order of the rows disagree; to go by the labels, sort by them (sort_index), \
                 and to go by the order, drop them (reset_index(drop=True))",
                examples(labels)
            ),
        }
    }

    /// The id of each row's node.
    pub(crate) fn ids(self, labels: Vec<String>, nodes: &Ids) -> Step<Vec<String>> {
        match self {
            Self::ByRow(order) => (0..labels.len()).map(|row| order.id(row, nodes)).collect(),
            _ => Ok(labels),
        }
    }
}

/// The position among the `nodes` of each row of a grouping, and a notice of rows that have none.
///
/// Where the caller `knows_order`, having seen the nodes, rows without labels may be meant to
/// follow it, and labels that are no nodes get further positions.
///
/// # Errors
/// If the labels are mostly no nodes, the sizes differ, or labels and positions disagree.
pub fn join_rows(
    nodes: &[String],
    mut order: NodeOrder,
    kind: Labels,
    labels: Vec<String>,
    knows_order: bool,
) -> Result<(Vec<Option<u32>>, Vec<Notice>)> {
    let (settings, mut nodes) = (
        Settings::default(),
        Ids::from(Names::from_iter(nodes.iter().map(String::as_str))),
    );
    if order == NodeOrder::Unordered && nodes.iter().any(|id| plain_number(id).is_none()) {
        order = NodeOrder::Declared;
    }
    let join = Join::of(kind, &labels, &nodes, order, None)?;
    let by_row = if join == Join::Naming {
        Join::ByRow(RowIds::InOrder)
    } else {
        join
    };
    let ids = by_row.ids(labels, &nodes)?;
    if knows_order && kind == Labels::Absent && ids.len() == nodes.len() && nodes.iter().ne(&ids) {
        refuse!(
            "found labels without nodes, which can follow the nodes' numbers or their order ({}); \
             say which, as with dict(enumerate(labels)) or dict(zip(fit.nodes, labels))",
            examples(nodes.iter())
        );
    }
    let mut overlap = IdOverlap::new(&nodes, &settings);
    let positions = ids
        .iter()
        .map(|id| overlap.find(&mut nodes, id, knows_order));
    let positions = positions.collect::<Result<_, _>>()?;
    overlap.check(&nodes, "the network", &settings)?;
    let mut notices = overlap.notices(&nodes, "the network", knows_order);
    notices.retain(|notice| notice.kind() == "extra-nodes");
    Ok((positions, notices))
}
