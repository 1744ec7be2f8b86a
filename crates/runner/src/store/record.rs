//! What is stored of one run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::journal::Place;
use crate::measures::Measures;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Seconds {
    pub(crate) generate: f64,
    pub(crate) fit: f64,
    pub(crate) score: f64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Run {
    pub(crate) measures: Measures,
    /// What figures took from it, by their kind.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) details: BTreeMap<String, Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) warnings: Vec<String>,
    /// Why it failed, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<String>,
    pub(crate) seconds: Seconds,
    /// How often `--force` had voided it when it was made. A higher one wins, whatever the clocks say.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) generation: u32,
    /// The [edition](crate::measures::EDITION) of its measures.
    pub(crate) edition: u32,
    /// Whether it came from a `runs.csv`, which has no times.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) is_untimed: bool,
    /// The line that has its partition, which is too large to hold.
    #[serde(skip)]
    pub(crate) partition: Option<Place>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A line of a journal.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    /// The digest of all that the run depends on, but its seed.
    pub(crate) id: String,
    pub(crate) seed: u32,
    pub(crate) run: Run,
    /// `node,community,truth` rows, if the config asks for them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) partition: Option<String>,
}
