//! The layers in the terminal, in `fit.json` and in `blocks.csv`.

use psbpg_network::wording::{counted, whole};
use serde_json::{Value, json};

use super::{Arrow, LayerSummary};
use crate::output::number;
use crate::text::aligned;

const MOST_LAYERS: usize = 20;
const MOST_ARROWS: usize = 6;

/// Lines that follow the structure's, each after a line break. A plain network has none.
pub(in crate::fit) fn summary(layers: &[LayerSummary], first_number: usize) -> String {
    let arrows = |layer: &LayerSummary| {
        let arrow = |it: &Arrow| format!("{} → {}", first_number + it.from, first_number + it.to);
        let mut listed = Vec::from_iter(layer.arrows.iter().take(MOST_ARROWS).map(arrow));
        listed.extend((layer.arrows.len() > MOST_ARROWS).then(|| "…".to_owned()));
        listed.join(", ")
    };
    if let [only] = layers {
        let mut text = String::new();
        if only.negative_links > 0 {
            let share = |part: f64, all: f64| (100.0 * part / all.max(f64::MIN_POSITIVE)).round();
            let [positive, negative] = [only.positive(), &only.negative].map(|it| it.inside());
            text += &format!(
                "\n{}% of the positive weight lies inside communities, and {}% of the negative.",
                share(positive.0, positive.1),
                share(negative.0, negative.1)
            );
        }
        if !only.arrows.is_empty() {
            text += &format!("\nWho points to whom: {}.", arrows(only));
        }
        return text;
    }
    let row = |layer: &LayerSummary| {
        let usage = layer.usage.as_ref();
        let kinds = [
            (layer.is_directed, " directed"),
            (layer.negative_links > 0, " signed"),
        ];
        let kinds = String::from_iter(
            kinds
                .into_iter()
                .filter_map(|(is, word)| is.then_some(word)),
        );
        [
            if layer.name.is_empty() {
                "(unnamed)".to_owned()
            } else {
                layer.name.clone()
            },
            format!("{}{kinds}", whole(layer.links)),
            layer
                .structure
                .map_or_else(String::new, |it| it.to_string()),
            usage.map_or_else(String::new, |it| format!("{:.2}", it.weight)),
            usage.map_or_else(String::new, |it| format!("{:.2}", it.evidence)),
            arrows(layer),
        ]
    };
    let headings = [
        "layer",
        "links",
        "structure",
        "counted as",
        "nats a node",
        "who points to whom",
    ];
    let mut rows = vec![headings.map(String::from)];
    rows.extend(layers.iter().take(MOST_LAYERS).map(row));
    let is_used = |&column: &usize| rows[1..].iter().any(|row| !row[column].is_empty());
    let used = Vec::from_iter((0..headings.len()).filter(is_used));
    let cells = |row: &[String; 6]| used.iter().map(|&column| row[column].clone()).collect();
    let mut text = format!("\n\n{}", aligned(&Vec::from_iter(rows.iter().map(cells))));
    if layers.len() > MOST_LAYERS {
        text += &format!(
            "\nand {}",
            counted(layers.len() - MOST_LAYERS, "further layer")
        );
    }
    text
}

pub(in crate::fit) fn to_json(layer: &LayerSummary) -> Value {
    let arrow = |it: &Arrow| json!({ "from": it.from + 1, "to": it.to + 1, "sent": it.sent, "returned": it.returned });
    let usage = layer.usage.as_ref();
    json!({
        "name": layer.name,
        "links": layer.links,
        "negative_links": layer.negative_links,
        "directed": layer.is_directed,
        "structure": layer.structure.map(|it| it.to_string()),
        "model": usage.map(|it| &it.model),
        "direction_used": usage.map(|it| it.directed),
        "weight": usage.map(|it| it.weight),
        "evidence": usage.map(|it| it.evidence),
        "points": layer.arrows.iter().map(arrow).collect::<Value>(),
    })
}

/// The columns of `blocks.csv` that only some networks have.
pub(in crate::fit) struct FurtherColumns {
    has_layers: bool,
    has_direction: bool,
    has_signs: bool,
}

impl FurtherColumns {
    pub(in crate::fit) fn of(layers: &[LayerSummary]) -> Self {
        Self {
            has_layers: layers.len() > 1,
            has_direction: layers.iter().any(|layer| layer.is_directed),
            has_signs: layers.iter().any(|layer| layer.negative_links > 0),
        }
    }

    pub(in crate::fit) fn names(&self) -> Vec<&'static str> {
        let mut names = Vec::from_iter(self.has_layers.then_some("layer"));
        names.extend(
            self.has_direction
                .then_some(["sent", "sent_ratio"])
                .into_iter()
                .flatten(),
        );
        names.extend(
            self.has_signs
                .then_some(["negative", "negative_ratio"])
                .into_iter()
                .flatten(),
        );
        names
    }

    pub(in crate::fit) fn cells(&self, name: &str, block: &super::Block) -> Vec<String> {
        let mut cells = Vec::from_iter(self.has_layers.then(|| name.to_owned()));
        if self.has_direction {
            cells.extend([number(block.sent), number(block.sent_ratio)]);
        }
        if self.has_signs {
            cells.extend([number(block.negative), number(block.negative_ratio)]);
        }
        cells
    }
}
