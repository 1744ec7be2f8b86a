//! `manifest.json`: what the outputs were made from.

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use super::results::Results;
use crate::store::{FORMAT, MANIFEST, RunNotes};
use crate::sweep::Sweep;

pub(super) fn of(results: Results<'_>, outputs: &[String]) -> Result<Value> {
    let sweep = results.sweep;
    let missing = results.missing().count();
    Ok(json!({
        "format": FORMAT,
        "program": "psbpg",
        "version": env!("CARGO_PKG_VERSION"),
        "config": sweep.grid.config.resolved()?,
        "only_methods": sweep.grid.config.only.methods,
        "only_networks": sweep.grid.config.only.networks,
        "algorithms": sweep.algorithms,
        "inputs": sweep.inputs,
        "runs": sweep.ids.len() * sweep.grid.config.seeds as usize - missing,
        "missing_runs": missing,
        "outputs": outputs,
        "identities": sweep.ids,
        "run_notes": RunNotes::of(sweep, results.runs),
    }))
}

/// The manifest in `folder`, or null if it has none of ours.
fn read(folder: &Path) -> Value {
    let bytes = std::fs::read(folder.join(MANIFEST)).unwrap_or_default();
    let manifest = serde_json::from_slice::<Value>(&bytes).ok();
    (manifest.filter(|manifest| manifest["program"] == "psbpg")).unwrap_or_default()
}

/// Whether the outputs in `folder` show more runs than `sweep` has, or a whole config of which it
/// leaves methods or networks out.
pub(crate) fn holds_fuller_sweep(folder: &Path, sweep: &Sweep) -> bool {
    let (manifest, config) = (read(folder), &sweep.grid.config);
    let leaves_out = |kind: &str, chosen: &[String]| {
        let mut sections = manifest["config"][kind].as_object().into_iter().flatten();
        manifest[format!("only_{kind}")][0].is_null()
            && !chosen.is_empty()
            && sections.any(|(name, _)| !chosen.contains(name))
    };
    manifest["runs"].as_u64().unwrap_or(0) > sweep.ids.len() as u64 * u64::from(config.seeds)
        || leaves_out("methods", &config.only.methods)
        || leaves_out("networks", &config.only.networks)
}

/// The files in `folder` that its present manifest says were written with it.
pub(super) fn listed_outputs(folder: &Path) -> Vec<String> {
    let manifest = read(folder);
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
