//! Scores of one grouping against another.

use std::path::PathBuf;

use psbpg::scores::to_json;
use psbpg::{Cover, Reader, Value};
use pyo3::prelude::*;

use crate::notices::{Said, said};
use crate::worker;

type Communities = Vec<Vec<u32>>;
type Read = (Vec<String>, Communities, Vec<String>, Vec<Said>);

/// The ids that a file of communities names, its communities, their names, and the notices.
#[pyfunction]
pub(crate) fn read_grouping(py: Python<'_>, path: PathBuf) -> PyResult<Read> {
    worker::run(py, 1, None, move |_| {
        let mut read = Reader::new().read_groupings(&path, &path)?;
        read.notices.dedup();
        let ids = read.node_ids.iter().map(String::from).collect();
        Ok((
            ids,
            read.found.cover.communities().to_vec(),
            read.found.names.iter().map(String::from).collect(),
            said(&read.notices),
        ))
    })
}

#[pyfunction]
pub(crate) fn score(
    py: Python<'_>,
    nodes: usize,
    truth: Communities,
    found: Communities,
) -> PyResult<String> {
    worker::run(py, 1, None, move |_| {
        let scores = psbpg::score(&Cover::new(nodes, truth)?, &Cover::new(nodes, found)?)?;
        Ok(Value::from(to_json(&scores)).to_string())
    })
}

#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    nodes: usize,
    a: Communities,
    b: Communities,
) -> PyResult<String> {
    worker::run(py, 1, None, move |_| {
        let difference = psbpg::compare(&Cover::new(nodes, a)?, &Cover::new(nodes, b)?)?;
        Ok(serde_json::json!(difference).to_string())
    })
}
