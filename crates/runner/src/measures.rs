//! The numbers that are recorded of each run.

use std::collections::BTreeMap;

use psbpg::scores::LABELS as SCORES;
use serde::{Deserialize, Serialize};

/// Raised whenever the same communities give other measures, to disown stored runs.
pub(crate) const VERSION: u32 = 1;

/// Raised whenever measures are added. Runs of an earlier edition stay, and lack them.
pub(crate) const EDITION: u32 = 1;

/// The columns of numbers in `runs.csv` after the scores, with their names in figures and tables.
/// The last is in no file that has to keep its bytes.
const FACTS: [(&str, &str); 16] = [
    ("iterations", "Iterations"),
    ("converged", "Share converged"),
    ("found_communities", "Communities found"),
    ("realised_mu", "Realised μ"),
    ("realised_degree", "Mean degree"),
    ("realised_communities", "True communities"),
    ("node_count", "Nodes"),
    ("link_count", "Distinct pairs"),
    ("link_lines", "Link lines"),
    ("attribute_count", "Attributes"),
    ("modularity", "Modularity"),
    ("conductance", "Conductance"),
    ("count_error", "Count error"),
    ("log_likelihood", "Log-likelihood"),
    ("link_auc", "Link AUC"),
    ("seconds", "Seconds"),
];

const COUNT: usize = SCORES.len() + FACTS.len();

/// The other columns that stand beside the axes in some output.
const OTHER_COLUMNS: &[&str] = &[
    "network",
    "method",
    "seed",
    "metric",
    "mean",
    "sd",
    "runs",
    "reason",
    "best",
    "published_mean",
    "published_sd",
    "verdict",
];

/// Whether an axis of this name would clash with a column.
pub(crate) fn is_column(name: &str) -> bool {
    Measure::columns().any(|measure| measure.name() == name) || OTHER_COLUMNS.contains(&name)
}

/// Which values of a measure are the better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    More,
    Less,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Measure(usize);

impl Measure {
    /// The time that the method took.
    pub(crate) const SECONDS: Self = Self(COUNT - 1);

    /// Those in `runs.csv` and `summary.csv`.
    pub(crate) fn columns() -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(|&measure| measure != Self::SECONDS)
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        (0..COUNT).map(Self)
    }

    pub(crate) fn find(name: &str) -> Option<Self> {
        Self::all().find(|measure| measure.name() == name)
    }

    /// The measure of a name that is written in the code.
    pub(crate) fn named(name: &'static str) -> Self {
        Self::find(name).unwrap_or_else(|| panic!("`{name}` is in the table of measures"))
    }

    fn names(self) -> (&'static str, &'static str) {
        SCORES
            .get(self.0)
            .copied()
            .unwrap_or_else(|| FACTS[self.0 - SCORES.len()])
    }

    pub(crate) fn name(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn label(self) -> &'static str {
        self.names().1
    }

    /// `None` for a fact such as a count, of which no value is better than another.
    pub(crate) fn direction(self) -> Option<Direction> {
        match self.name() {
            "modularity" | "log_likelihood" | "link_auc" | "converged" => Some(Direction::More),
            "conductance" | "count_error" | "iterations" | "seconds" => Some(Direction::Less),
            _ => self.is_score().then_some(Direction::More),
        }
    }

    /// The least and the greatest value that it can have.
    pub(crate) fn range(self) -> (f64, f64) {
        match self.name() {
            "ami" | "omega" => (-1.0, 1.0),
            "ari" | "modularity" => (-0.5, 1.0),
            "converged" | "realised_mu" | "conductance" | "link_auc" => (0.0, 1.0),
            "log_likelihood" => (f64::NEG_INFINITY, f64::INFINITY),
            _ if self.is_score() => (0.0, 1.0),
            _ => (0.0, f64::INFINITY),
        }
    }

    /// The first [`EDITION`] that has it.
    pub(crate) fn edition(self) -> u32 {
        ["modularity", "conductance", "count_error", "log_likelihood"]
            .contains(&self.name())
            .into()
    }

    /// Whether it compares with the truth, so that 1 is the best.
    pub(crate) fn is_score(self) -> bool {
        self.0 < SCORES.len()
    }
}

/// Stored by name, and held by position with NaN for none, as a sweep may hold a million.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "BTreeMap<String, f64>", into = "BTreeMap<String, f64>")]
pub(crate) struct Measures([f64; COUNT]);

impl Measures {
    pub(crate) fn get(&self, measure: Measure) -> Option<f64> {
        Some(self.0[measure.0]).filter(|value| value.is_finite())
    }

    pub(crate) fn set(&mut self, name: &'static str, value: f64) {
        self.0[Measure::named(name).0] = value;
    }
}

impl Default for Measures {
    fn default() -> Self {
        Self([f64::NAN; COUNT])
    }
}

impl From<BTreeMap<String, f64>> for Measures {
    fn from(named: BTreeMap<String, f64>) -> Self {
        Self(std::array::from_fn(|at| {
            named.get(Measure(at).name()).copied().unwrap_or(f64::NAN)
        }))
    }
}

impl From<Measures> for BTreeMap<String, f64> {
    fn from(measures: Measures) -> Self {
        Measure::all()
            .filter_map(|measure| Some((measure.name().to_owned(), measures.get(measure)?)))
            .collect()
    }
}
