//! Published values, which tables show beside ours and no run ever sees.

use std::path::Path;

use anyhow::{Result, anyhow, bail};
use psbpg::NamedDataset;
use psbpg::settings::{Settings, plain};
use psbpg_report::Verdict;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::grid::{Cell, Grid, method_template};
use crate::config::{Document, Origin};
use crate::measures::Measure;

const COLUMNS: [&str; 5] = ["table", "network", "method", "mean", "sd"];

/// The least distance from a published mean that counts as a difference.
const LEAST_MARGIN: f64 = 0.02;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Published {
    pub(crate) table: String,
    pub(crate) network: String,
    pub(crate) method: String,
    pub(crate) mean: f64,
    pub(crate) sd: f64,
    #[serde(default = "usual_metric")]
    pub(crate) metric: String,
    /// The keys that its network and its method had, as in a config.
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    network_keys: Map<String, Value>,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    method_keys: Map<String, Value>,
}

fn usual_metric() -> String {
    "nmi".to_owned()
}

/// Whether `settings` have the `stated` values, and otherwise their defaults.
fn are_as_stated(settings: &Settings, stated: &Map<String, Value>) -> bool {
    let has = |(key, value): (&String, &Value)| {
        settings
            .iter()
            .any(|(own, it)| own == key && plain(it) == plain(value))
    };
    stated.iter().all(has)
        && settings
            .changed()
            .all(|(key, _)| key == "timeout" || stated.contains_key(key))
}

impl Published {
    pub(crate) const RULE: &str =
        "“Reproduced” means within two published standard deviations, or 0.02 if that is larger.";

    /// A spreadsheet may have saved table 1 as `1.0`.
    pub(crate) fn is_in(&self, table: &str) -> bool {
        let number = parse_number(table);
        self.table == table || (number.is_some() && parse_number(&self.table) == number)
    }

    /// `None` if `cell` has another network or method. Otherwise, whether both are set as they
    /// were published.
    ///
    /// One of our data sets or models is known by what it is, whatever its section is called, and
    /// has its defaults but for the stated keys. Anything else is known by its section's name. With
    /// no keys stated, it is taken on trust unless it changes along an axis.
    pub(crate) fn describes(&self, grid: &Grid, cell: &Cell) -> Result<Option<bool>> {
        let config = &grid.config;
        let (network, Some(method)) = (
            &config.networks[cell.network],
            cell.method.map(|at| &config.methods[at]),
        ) else {
            return Ok(None);
        };
        let is_model = psbpg::method_names()
            .into_iter()
            .any(|name| name.eq_ignore_ascii_case(&self.method));
        let model = method.model.algorithm().map_or("", |model| model.name);
        if !self
            .method
            .eq_ignore_ascii_case(if is_model { model } else { &method.name })
        {
            return Ok(None);
        }
        let settled = grid.settle(cell)?;
        let is_dataset = NamedDataset::find(&self.network.to_lowercase()).is_ok();
        let is_network = match network.origin {
            Origin::Dataset if is_dataset => settled.network.iter().any(|(key, name)| {
                key == "dataset" && plain(name).eq_ignore_ascii_case(&self.network)
            }),
            Origin::Generator(_) if is_dataset => false,
            _ => self.network.eq_ignore_ascii_case(&network.name),
        };
        let mut stated = self.network_keys.clone();
        let is_network_set = if stated.is_empty() {
            let mut templates = network.planting.iter().chain([&network.settings]);
            matches!(network.origin, Origin::Dataset)
                || templates.all(|template| template.axes.is_empty())
        } else {
            let generator = match network.origin {
                Origin::Generator(generator) => Some(Value::from(generator.name)),
                _ => None,
            };
            let is_planted = match (&settled.planting, stated.remove("attributes")) {
                (Some(planting), Some(Value::Object(keys))) => are_as_stated(planting, &keys),
                (planting, keys) => planting.is_none() && keys.is_none(),
            };
            is_planted
                && stated.remove("generator") == generator
                && are_as_stated(&settled.network, &stated)
        };
        let is_method_set = if is_model || !self.method_keys.is_empty() {
            are_as_stated(&settled.method, &self.method_keys)
        } else {
            method_template(config, cell.network, cell.method).is_none_or(|it| it.axes.is_empty())
        };
        Ok(is_network.then_some(is_network_set && is_method_set && settled.damage.is_none()))
    }

    pub(crate) fn verdict(&self, ours: f64) -> Verdict {
        // The slack keeps a value on the margin inside it, however the subtraction rounds.
        let margin = (2.0 * self.sd).max(LEAST_MARGIN) + 1e-12;
        match ours - self.mean {
            gap if gap > margin => Verdict::Higher,
            gap if gap < -margin => Verdict::Lower,
            _ => Verdict::Reproduced,
        }
    }
}

pub(crate) fn read_published(path: &Path) -> Result<Vec<Published>> {
    let text = psbpg_formats::read_text(path)?;
    let file = path.display();
    let is_header = |line: &str| {
        COLUMNS
            .iter()
            .all(|name| line.to_lowercase().contains(name))
    };
    let names = COLUMNS.join(", ");
    let no_header = || anyhow!("{file}:1: expected a header with the columns {names}");
    let above = text.lines().position(is_header).ok_or_else(no_header)?;
    let lines: Vec<&str> = text.lines().skip(above).collect();
    let delimiter = [';', '\t']
        .into_iter()
        .find(|&mark| lines[0].contains(mark));
    let table = lines.join("\n");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(',') as u8)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(table.as_bytes());
    let header = reader.headers()?.clone();
    let position = |name| {
        header
            .iter()
            .position(|found| found.eq_ignore_ascii_case(name))
    };
    let columns: Option<Vec<usize>> = COLUMNS.into_iter().map(position).collect();
    let columns = columns.ok_or_else(no_header)?;

    let mut rows: Vec<Published> = Vec::new();
    for record in reader.records() {
        let record = record?;
        if record.iter().all(str::is_empty) {
            continue;
        }
        let line = above as u64 + record.position().map_or(0, csv::Position::line);
        let cell = |column: usize| record.get(columns[column]).unwrap_or_default().to_owned();
        let number = |column: usize| {
            let (text, name) = (cell(column), COLUMNS[column]);
            parse_number(&text).ok_or_else(|| {
                anyhow!("{file}:{line}: found `{text}` under {name}, expected a number")
            })
        };
        let [table, network, method] = [0, 1, 2].map(cell);
        let optional = |name| {
            position(name)
                .and_then(|at| record.get(at))
                .filter(|text| !text.is_empty())
        };
        let metric = optional("metric").map_or_else(usual_metric, str::to_lowercase);
        let place = format!("{file}:{line}");
        let keys = |name| parse_keys(optional(name).unwrap_or_default(), &place, name);
        let (network_keys, method_keys) = (keys("network_keys")?, keys("method_keys")?);
        let is_repeat = |row: &Published| {
            row.is_in(&table)
                && [&row.network, &row.method, &row.metric] == [&network, &method, &metric]
                && [&row.network_keys, &row.method_keys] == [&network_keys, &method_keys]
        };
        if Measure::find(&metric).is_none() {
            bail!("{file}:{line}: found `{metric}` under metric, expected a measure such as `nmi`");
        } else if rows.iter().any(is_repeat) {
            bail!("{file}:{line}: table {table} has {method} on `{network}` twice; remove one");
        }
        rows.push(Published {
            table,
            network,
            method,
            metric,
            network_keys,
            method_keys,
            mean: number(3)?,
            sd: number(4)?,
        });
    }
    Ok(rows)
}

fn parse_keys(text: &str, place: &str, column: &str) -> Result<Map<String, Value>> {
    match Document::parse_value(&format!("{{ {text} }}")) {
        Some(Value::Object(keys)) => Ok(keys),
        _ => bail!(
            "{place}: found `{text}` under {column}, expected keys such as \
             `restarts = 5, start = 'flat'`"
        ),
    }
}

fn parse_number(text: &str) -> Option<f64> {
    let number = text.replace(',', ".").parse().ok();
    number.filter(|number: &f64| number.is_finite())
}

#[test]
fn the_margin_is_two_deviations_and_at_least_two_hundredths() {
    let published = |sd| Published {
        mean: 0.5,
        sd,
        ..Published::default()
    };
    assert_eq!(
        [0.39, 0.4, 0.6, 0.61].map(|ours| published(0.05).verdict(ours).name()),
        ["lower", "reproduced", "reproduced", "higher"]
    );
    assert_eq!(
        [0.479, 0.48, 0.52, 0.521].map(|ours| published(0.0).verdict(ours).name()),
        ["lower", "reproduced", "reproduced", "higher"]
    );
}
