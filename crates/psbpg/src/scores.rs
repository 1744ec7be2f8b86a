//! Scores as they are shown and stored.

use psbpg_metrics::Scores;
use serde_json::{Map, Value};

/// Each score's name, with what figures and tables call it.
pub const LABELS: [(&str, &str); 8] = [
    ("nmi", "NMI"),
    ("ami", "AMI"),
    ("ari", "ARI"),
    ("accuracy", "Matched accuracy"),
    ("gnmi", "GNMI"),
    ("lfk", "LFK NMI"),
    ("f1", "Best-match F1"),
    ("omega", "Omega"),
];

/// What each of the [`LABELS`] measures, in a line.
const MEANINGS: [&str; LABELS.len()] = [
    "How much a node's community tells about its known group, and the other way.",
    "NMI, less what groupings of these sizes would share by chance.",
    "How far the two agree on which pairs of nodes are together, beyond chance.",
    "The share of nodes placed rightly, with each community matched to one group.",
    "NMI for groupings that may overlap.",
    "A more lenient NMI for groupings that may overlap.",
    "How many nodes a community and its closest known group share, on average.",
    "How far the two agree on the number of groups that each pair shares, beyond chance.",
];

pub(crate) fn meaning(label: &str) -> &'static str {
    let known = LABELS.iter().position(|(_, known)| *known == label);
    known.map_or("", |at| MEANINGS[at])
}

/// The scores that apply, under their labels.
pub fn labelled(scores: &Scores) -> impl Iterator<Item = (&'static str, f64)> {
    scores.named().map(|(name, value)| {
        let known = LABELS.iter().find(|(known, _)| *known == name);
        (known.map_or(name, |(_, label)| label), value)
    })
}

/// Every score by name, with null for those that do not apply.
pub fn to_json(scores: &Scores) -> Map<String, Value> {
    let mut json: Map<_, _> = Scores::NAMES
        .iter()
        .map(|&name| (name.to_owned(), Value::Null))
        .collect();
    json.extend(
        scores
            .named()
            .map(|(name, value)| (name.to_owned(), value.into())),
    );
    json.insert("scored_nodes".to_owned(), scores.nodes.into());
    json
}
