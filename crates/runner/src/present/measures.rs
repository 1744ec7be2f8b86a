//! Several measures side by side, with a row for each cell.

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_report::{Cell, Label, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::measure_label;
use super::display::{Display, Shown};
use super::keys::TableKeys;
use super::pivot::Pivot;
use super::results::{Results, Summary};
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Columns {
    /// The measures.
    #[schemars(extend("required" = true))]
    columns: Vec<String>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "measures",
        about: "A column for each of several measures, and a row for each selected setting.",
        keys: || [keys::<Columns>(), keys::<TableKeys>()].concat(),
    },
    capture: None,
    render,
};

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let measures = view.measures("columns", &view.keys::<Columns>()?.columns)?;
    let TableKeys { decimals, .. } = view.keys()?;
    let pivot = Pivot::new(view.grid, &view.cells, None);
    let (mut header, rows) = (pivot.header(view.config()), pivot.rows);
    let summaries = |cell: Option<usize>| {
        measures
            .iter()
            .map(|&measure| results.summary(cell?, measure))
            .collect()
    };
    let summaries: Vec<Vec<Option<Summary>>> =
        rows.iter().map(|row| summaries(row.cells[0])).collect();
    if summaries.iter().flatten().all(Option::is_none) {
        return Ok(None);
    }
    let is_exact_count =
        |summary: Summary| summary.mean.fract() == 0.0 && summary.sd.is_none_or(|sd| sd == 0.0);
    let holds_counts: Vec<bool> = (0..measures.len())
        .map(|column| {
            !measures[column].is_score()
                && summaries
                    .iter()
                    .filter_map(|row| row[column])
                    .all(is_exact_count)
        })
        .collect();
    let show = |(summary, &is_count): (Option<Summary>, &bool)| match summary {
        Some(summary) if is_count => Cell::mean(summary.mean, None, 0),
        Some(summary) => Cell::mean(summary.mean, summary.sd, decimals),
        None => Cell::mean(f64::NAN, None, 0),
    };

    header.extend(
        measures
            .iter()
            .map(|&measure| measure_label(view.config(), measure).to_owned()),
    );
    let mut table = Table::new(header);
    for (row, summaries) in rows.into_iter().zip(summaries) {
        table.rows.push(
            row.labels
                .into_iter()
                .map(Cell::text)
                .chain(summaries.into_iter().zip(&holds_counts).map(show))
                .collect(),
        );
    }
    if results.seeds() > 1 {
        table.notes.push(Label::from(format!(
            "Mean ± standard deviation over {}.",
            results.seeds_behind(&view.cells)
        )));
    }
    Shown::table(view, table, Vec::new())
}
