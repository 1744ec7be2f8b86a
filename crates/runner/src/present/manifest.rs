//! `manifest.json`: what the outputs were made from.

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use super::results::Results;
use crate::store::FORMAT;

pub(super) const NAME: &str = "manifest.json";

pub(super) fn of(results: Results<'_>, outputs: &[String]) -> Result<Value> {
    let sweep = results.sweep;
    let missing = results.missing().count();
    Ok(json!({
        "format": FORMAT,
        "program": "psbpg",
        "version": env!("CARGO_PKG_VERSION"),
        "config": sweep.grid.config.resolved()?,
        "only_methods": sweep.grid.only.methods,
        "only_networks": sweep.grid.only.networks,
        "algorithms": sweep.algorithms,
        "inputs": sweep.inputs,
        "runs": results.cells().len() * results.seeds() as usize - missing,
        "missing_runs": missing,
        "outputs": outputs,
    }))
}

/// The files in `folder` that its present manifest says were written with it.
pub(super) fn listed_outputs(folder: &Path) -> Vec<String> {
    let manifest: Option<Value> = std::fs::read(folder.join(NAME))
        .ok()
        .and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let manifest = manifest
        .filter(|manifest| manifest["program"] == "psbpg")
        .unwrap_or_default();
    let names = manifest["outputs"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str);
    names
        .filter(|name| {
            Path::new(name)
                .file_name()
                .is_some_and(|bare| bare == *name)
        })
        .map(str::to_owned)
        .collect()
}
