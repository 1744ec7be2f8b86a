//! A fit's `fit.json`.

use psbpg_metrics::CommunityProfile;
use psbpg_network::Stop;
use serde_json::{Map, Value, json};

use super::layers::wording;
use super::levels::Level;
use super::result::Fit;
use crate::scores;

/// The version of the file. Keys may be added within one.
const FORMAT: u32 = 1;

pub(super) fn of(fit: &Fit) -> Value {
    let (run, network, ending) = (&fit.run, &fit.dataset.network, fit.found.ending);
    let count = fit.cover.community_count();
    let stability: Option<Vec<_>> = (0..count)
        .map(|community| fit.stability(community))
        .collect();
    let point =
        |(count, value): &(usize, f64)| json!({ "communities": count, "log_evidence": value });
    let mut json = json!({
        "format": FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "method": run.method,
        "seed": run.seed,
        "settings": run.settings,
        "nodes": network.node_count(),
        "links": network.without_signs().link_count(),
        "attributes": fit.dataset.attribute_count(),
        "communities": count,
        "sizes": fit.cover.communities().iter().map(Vec::len).collect::<Value>(),
        "structure": fit.structure.map(|structure| structure.to_string()),
        "layers": fit.layers.iter().map(wording::to_json).collect::<Value>(),
        "iterations": ending.map(|(iterations, _)| iterations),
        "converged": ending.map(|(_, stop)| stop == Stop::Converged),
        "objective": fit.found.final_objective.or(fit.found.trace.last().copied()),
        "seconds": run.seconds,
        "stability": stability,
        "evidence": fit.found.evidence.iter().map(point).collect::<Value>(),
        "notices": Value::from_iter(fit.dataset.notices.iter().map(ToString::to_string)),
        "warnings": Value::from_iter(fit.warnings.iter().map(ToString::to_string)),
    });
    if let Some(scores) = &fit.scores {
        json["scores"] = scores::to_json(scores).into();
    }
    if let columns @ 1.. = network.numbers().ncols() {
        json["numbers"] = columns.into();
        json["bins"] = network.stand_ins().len().into();
    }
    if !run.choices.is_empty() {
        json["choices"] = Map::from_iter(run.choices.iter().map(choice)).into();
    }
    if !fit.found.candidates.is_empty() {
        json["candidates"] = json!(fit.found.candidates);
    }
    if let known @ 1.. = run.known.node_count() {
        (json["known"], json["names"]) = (known.into(), json!(fit.names()));
    }
    if !fit.levels.is_empty() {
        json["level"] = (fit.found.level + 1).into();
        json["levels"] = (1..).zip(&fit.levels).map(level).collect();
    }
    let communities = fit.profile.communities();
    if communities.iter().any(|one| !one.typical_nodes.is_empty()) {
        let ids = |one: &CommunityProfile| -> Value {
            let nodes = one.typical_nodes.iter();
            nodes.map(|&node| fit.node_id(node)).collect()
        };
        json["typical_nodes"] = communities.iter().map(ids).collect();
    }
    json
}

/// A choice as the key and the value that would fix it.
fn choice((name, value): &(String, String)) -> (String, Value) {
    let number = value.parse().map(Value::Number);
    (
        name.replace(' ', "_"),
        number.unwrap_or_else(|_| value.as_str().into()),
    )
}

fn level((number, level): (usize, &Level)) -> Value {
    json!({
        "level": number,
        "communities": level.partition.community_count(),
        "log_evidence": level.log_evidence,
    })
}
