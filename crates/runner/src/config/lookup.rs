//! Checking a table's keys and names, with errors that say where they stand.

use anyhow::{Error, Result};
use psbpg::settings::{Key, Settings, closest, keys, plain, unknown};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::document::{Document, child};

pub(super) fn check_keys(
    document: &Document,
    address: &[String],
    keys: &[&'static Key],
    table: &Map<String, Value>,
) -> Result<Settings> {
    Settings::check(keys, table)
        .map_err(|refusal| document.error(&child(address, refusal.key), refusal.message))
}

/// Reads those entries of the table at `address` that are fields of `T`, and ignores the rest.
pub(super) fn read_own<T: DeserializeOwned + JsonSchema + 'static>(
    document: &Document,
    address: &[String],
) -> Result<T> {
    let (mut table, keys) = (document.table(address)?, keys::<T>());
    table.retain(|name, _| keys.iter().any(|key| key.name == *name));
    Ok(check_keys(document, address, &keys, &table)?.parse()?)
}

/// The thing that `value` names.
pub(crate) fn choose<'a, T>(
    document: &Document,
    address: &[String],
    what: &str,
    value: &Value,
    known: impl Iterator<Item = (&'a str, T)> + Clone,
) -> Result<T> {
    let name = plain(value);
    let found = known.clone().find(|(known, _)| *known == name);
    found
        .map(|(_, thing)| thing)
        .ok_or_else(|| document.error(address, unknown(what, &name, known.map(|(name, _)| name))))
}

/// The error for a table that lacks one of the `wanted` keys, which it may have misspelt.
pub(super) fn missing_key(
    document: &Document,
    address: &[String],
    wanted: &[&str],
    otherwise: String,
) -> Error {
    let table = document.table(address).unwrap_or_default();
    let is_misspelt =
        |name: &&String| closest(name, wanted.iter().copied()).is_some_and(|meant| meant != *name);
    match table.keys().find(is_misspelt) {
        Some(name) => document.error(
            &child(address, name),
            unknown("key", name, wanted.iter().copied()),
        ),
        None => document.error(address, otherwise),
    }
}
