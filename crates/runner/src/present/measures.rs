//! Several measures side by side, with a row for each cell.

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_report::{Cell, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::display::{Display, Shown};
use super::keys::TableKeys;
use super::pivot::{Pivot, row_names};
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
    let (Pivot { down, rows, .. }, _) = Pivot::new(view.grid, &view.spots, &[], usize::MAX);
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
        Some(summary) if is_count => Summary {
            sd: None,
            ..summary
        }
        .cell(0),
        Some(summary) => summary.cell(decimals),
        None => Cell::mean(f64::NAN, None, 0),
    };

    let labels = &view.labels;
    let mut table = Table::new(
        down.iter().map(|&one| labels.dimension(one)),
        measures.iter().map(|&one| labels.measure(one)),
    );
    for (row, summaries) in rows.into_iter().zip(summaries) {
        let mut cells = row_names(labels, &down, &row.levels);
        cells.extend(summaries.into_iter().zip(&holds_counts).map(show));
        table.rows.push(cells);
    }
    if results.seeds() > 1 {
        let seeds = measures
            .iter()
            .map(|&one| results.seeds_behind(&view.spots, one));
        let seeds = seeds.max_by_key(String::len).unwrap_or_default();
        table
            .notes
            .push(format!("Mean ± standard deviation over {seeds}.").into());
    }
    let mut data = vec![view.header(&["metric", "mean", "sd", "runs"])];
    for &spot in &view.spots {
        let row = |&measure| Some(view.row(spot, results.summary(spot, measure)?.columns(measure)));
        data.extend(measures.iter().filter_map(row));
    }
    Shown::tables(view, vec![table], data)
}
