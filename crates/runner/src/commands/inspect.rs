//! `psbpg inspect`

use anyhow::Result;
use psbpg::settings::plain;
use psbpg::text::aligned;
use psbpg_formats::Dataset;
use psbpg_network::wording::counted;
use psbpg_network::{Layer, Names};
use serde_json::{Value, json};

use crate::console::{emit, note, say};
use crate::reading::NetworkArguments;

/// Enough names to see that the right columns were read.
const EXAMPLES: usize = 8;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    network: NetworkArguments,

    /// Print JSON, for programs
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub(super) fn execute(self) -> Result<()> {
        let dataset = self.network.load()?;
        dataset.notices.iter().for_each(note);
        let mut facts = facts(&dataset);
        if self.json {
            facts["notices"] = dataset.notices.iter().map(ToString::to_string).collect();
            return emit(&format!("{facts:#}"));
        }
        let row = |(name, value): (&String, &Value)| {
            let value = match value {
                Value::Array(layers) if name == "layers" && layers.len() == 1 => return None,
                Value::Array(layers) if name == "layers" => {
                    Vec::from_iter(layers.iter().map(layer_in_words)).join(", ")
                }
                _ if name == "negative_links" && value == 0 => return None,
                Value::Null => return None,
                Value::Array(names) if names.is_empty() => return None,
                Value::Array(names) => names.iter().map(plain).collect::<Vec<_>>().join(", "),
                Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
                other => plain(other),
            };
            Some(vec![name.replace('_', " "), value])
        };
        say(aligned(
            &facts
                .as_object()
                .into_iter()
                .flatten()
                .filter_map(row)
                .collect::<Vec<_>>(),
        ))
    }
}

fn layer_in_words(layer: &Value) -> String {
    let noun = if layer["directed"] == true {
        "directed link"
    } else {
        "link"
    };
    let links = counted(layer["links"].as_u64().unwrap_or(0) as usize, noun);
    format!("{} ({links})", plain(&layer["name"]))
}

fn facts(dataset: &Dataset) -> Value {
    let (layers, network) = (dataset.network.layers(), &dataset.network.without_signs());
    let layer = |layer: &Layer| {
        let links = || layer.records().filter(|link| link.0 != link.1);
        json!({
            "name": layer.name(),
            "links": links().count(),
            "negative_links": links().filter(|link| link.2 < 0.0).count(),
            "directed": layer.is_directed(),
        })
    };
    let nodes = 0..network.node_count();
    let links = || {
        layers
            .iter()
            .flat_map(Layer::records)
            .filter(|link| link.0 != link.1)
    };
    let first = |names: &Names| names.iter().take(EXAMPLES).collect::<Value>();
    let mean_degree = 2.0 * network.link_count() as f64 / network.node_count() as f64;
    let is_isolated = |&node: &usize| {
        network
            .neighbours(node)
            .iter()
            .all(|(other, _)| other == node)
    };
    let is_bare = |&node: &usize| network.attributes_of(node).is_empty();
    json!({
        "nodes": network.node_count(),
        "links": network.link_count(),
        "attributes": dataset.attribute_count(),
        "link_lines": dataset.link_lines,
        "loops": network.loop_count(),
        "weighted": links().any(|link| link.2.abs() != 1.0),
        "directed": network.arcs().is_some(),
        "negative_links": links().filter(|link| link.2 < 0.0).count(),
        "layers": layers.iter().map(layer).collect::<Value>(),
        "mean_degree": (100.0 * mean_degree).round() / 100.0,
        "isolated_nodes": nodes.clone().filter(is_isolated).count(),
        "attribute_values": network.attributes().nnz(),
        "nodes_without_attributes": nodes.filter(is_bare).count(),
        "true_communities": dataset.truth.as_ref().map(|truth| truth.cover.community_count()),
        "first_nodes": first(&dataset.node_ids),
        "first_attributes": first(&dataset.attribute_names),
    })
}
