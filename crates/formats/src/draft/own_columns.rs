//! The user's own columns, kept as they were written so that results can carry them.

use super::Draft;
use super::node_data::{Column, NodeData, NodeTable};
use crate::cells::is_gap;
use crate::error::Step;
use crate::node_column::{NodeColumn, NodeValues};

/// The rest of a wider table, such as one of word counts, would be of no use in a drawing.
const MOST_COLUMNS: usize = 100;

/// The columns whose positions are `wanted`.
pub(crate) fn own_columns(
    table: &NodeTable,
    wanted: impl Fn(usize) -> bool,
    draft: &Draft<'_>,
) -> Step<Vec<NodeColumn>> {
    let columns = table.data.columns.iter().enumerate();
    let columns = columns.filter(|&(at, _)| table.id_column != Some(at) && wanted(at));
    let (mut own, node_count) = (Vec::new(), draft.nodes.len());
    for (_, column) in columns.take(MOST_COLUMNS) {
        let bytes: usize = column.texts().map(|text| 48 + text.len()).sum();
        draft.settings.guard.check(bytes + 4 * node_count)?;
        let values = values(column, &table.data, node_count);
        own.extend(values.map(|it| NodeColumn::Read(column.name.clone(), it)));
    }
    Ok(own)
}

/// Nothing if the column is empty.
fn values(column: &Column, data: &NodeData, node_count: usize) -> Option<NodeValues> {
    let is_missing = |text: &str| is_gap(text) || text == "NA";
    let filled = || column.texts().filter(|text| !is_missing(text));
    filled().next()?;
    let kind = if filled().all(|text| text.parse::<i64>().is_ok_and(|it| it.to_string() == text)) {
        "long"
    } else if filled().all(is_plain_number) {
        "double"
    } else {
        "string"
    };
    let mut positions = vec![u32::MAX; node_count];
    for (row, value) in column.cells(data.nodes.len()) {
        positions[data.nodes[row] as usize] = value as u32;
    }
    let is_blank = |text: &str| kind != "string" && is_missing(text);
    let text = |text| Box::from(if is_blank(text) { "" } else { text });
    Some(NodeValues {
        kind: kind.into(),
        texts: column.texts().map(text).collect(),
        positions: positions.into(),
    })
}

/// Codes such as `007`, and ids with more digits than a number holds, are text.
fn is_plain_number(text: &str) -> bool {
    let is_code = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..] | [b'+', ..])
        || text.len() > 15 && text.bytes().all(|byte| byte.is_ascii_digit());
    !is_code && text.parse().is_ok_and(f64::is_finite)
}
