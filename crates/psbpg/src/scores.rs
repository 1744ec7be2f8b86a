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
