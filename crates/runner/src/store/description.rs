//! `sweep.json`: all that a report needs beside the runs, so that it needs no config or data.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::format::{FORMAT, refuse_newer};
use crate::config::{Config, Document, Vocabulary};
use crate::sweep::{Grid, Published, Sweep};

/// A manifest has the same keys, but for the last three.
#[derive(Serialize, Deserialize)]
struct Description {
    format: u32,
    config: Value,
    only_methods: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    only_networks: Vec<String>,
    inputs: BTreeMap<String, String>,
    algorithms: BTreeMap<String, u32>,
    /// In a manifest, the identity of each cell in turn.
    #[serde(default, skip_serializing)]
    identities: Vec<String>,
    #[serde(default)]
    published: Vec<Published>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_run_in_place: bool,
    /// Each identity, after the network, axis values and method of its cell. Storing them lets a
    /// later release, whose algorithms may have other versions, still find these runs.
    #[serde(default)]
    cells: Vec<(Vec<String>, String)>,
}

pub(super) fn write(sweep: &Sweep) -> Result<String> {
    let description = Description {
        format: FORMAT,
        config: sweep.grid.config.resolved()?,
        only_methods: sweep.grid.config.only.methods.clone(),
        only_networks: sweep.grid.config.only.networks.clone(),
        identities: Vec::new(),
        is_run_in_place: sweep.is_run_in_place,
        published: sweep.published.clone(),
        inputs: sweep.inputs.clone(),
        algorithms: sweep.algorithms.clone(),
        cells: sweep
            .ids
            .iter()
            .enumerate()
            .map(|(cell, id)| (sweep.grid.key(cell), id.clone()))
            .collect(),
    };
    Ok(serde_json::to_string(&description)? + "\n")
}

/// Refuses a description that a later release wrote. One that is absent or damaged passes.
pub(super) fn check_format(path: &Path) -> Result<()> {
    let stored = fs::read(path)
        .ok()
        .and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    refuse_newer(
        path,
        stored
            .and_then(|stored| stored["format"].as_u64())
            .unwrap_or(0),
    )
}

/// Reads a description or a manifest. The identities are empty if an early manifest has none.
pub(super) fn read(path: &Path, vocabulary: &Vocabulary) -> Result<Sweep> {
    check_format(path)?;
    let damaged = || {
        format!(
            "cannot read {}; run the sweep again to mend it, which keeps the stored runs",
            path.display()
        )
    };
    let mut stored: Description =
        serde_json::from_slice(&fs::read(path).with_context(damaged)?).with_context(damaged)?;
    for range in stored
        .config
        .get_mut("axes")
        .and_then(Value::as_object_mut)
        .into_iter()
        .flat_map(|axes| axes.values_mut())
    {
        // A range could once leave out a step of 1 that did not land on its end.
        if range.is_object() && range["factor"].is_null() && range["step"].is_null() {
            let span = range["to"].as_f64().unwrap_or(0.0) - range["from"].as_f64().unwrap_or(0.0);
            if span.fract() != 0.0 {
                range["step"] = 1.into();
            }
        }
    }
    for (key, names) in [
        ("methods", stored.only_methods),
        ("networks", stored.only_networks),
    ] {
        if !names.is_empty() {
            stored.config["only"][key] = names.into();
        }
    }
    let document = Document::from_tree(&path.to_string_lossy(), stored.config);
    let grid = Grid::new(Config::read(document, "", vocabulary)?)?;
    let ids: BTreeMap<_, _> = stored.cells.into_iter().collect();
    let ids = (0..grid.cells.len()).map(|cell| {
        if ids.is_empty() {
            return Some(stored.identities.get(cell).cloned().unwrap_or_default());
        }
        // Releases differ on which axes a run ignores.
        let key = grid.key(cell);
        let is_alike = |(known, _): &(&Vec<String>, _)| {
            (known.iter().zip(&key))
                .all(|(known, own)| known.is_empty() || own.is_empty() || known == own)
        };
        ids.get(&key)
            .or_else(|| Some(ids.iter().find(is_alike)?.1))
            .cloned()
    });
    Ok(Sweep {
        ids: ids.collect::<Option<_>>().with_context(damaged)?,
        is_run_in_place: stored.is_run_in_place,
        grid,
        published: stored.published,
        inputs: stored.inputs,
        algorithms: stored.algorithms,
    })
}
