//! The rule that joins a grouping's rows to nodes.

use psbpg_formats::{Labels, NodeOrder, join_rows};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::notices::{Said, said};

pub(crate) const ORDERS: [(&str, NodeOrder); 3] = [
    ("unordered", NodeOrder::Unordered),
    ("declared", NodeOrder::Declared),
    ("positions", NodeOrder::Positions),
];

const LABELS: [(&str, Labels); 5] = [
    ("absent", Labels::Absent),
    ("row numbers", Labels::RowNumbers),
    ("column", Labels::Column),
    ("keys", Labels::Keys),
    ("members", Labels::Members),
];

fn named<T: Copy>(known: &[(&str, T)], name: &str) -> PyResult<T> {
    let found = known.iter().find(|known| known.0 == name);
    (found.map(|known| known.1)).ok_or_else(|| PyValueError::new_err(name.to_owned()))
}

#[pyfunction]
pub(crate) fn join(
    nodes: Vec<String>,
    order: &str,
    labels: Vec<String>,
    kind: &str,
    knows_order: bool,
) -> PyResult<(Vec<Option<u32>>, Vec<Said>)> {
    let (order, kind) = (named(&ORDERS, order)?, named(&LABELS, kind)?);
    let (positions, notices) =
        join_rows(&nodes, order, kind, labels, knows_order).map_err(raised)?;
    Ok((positions, said(&notices)))
}
