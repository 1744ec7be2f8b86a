//! The means of a sweep in brief, for its page and for the terminal.

use psbpg::settings::plain;
use psbpg_network::wording::counted;
use psbpg_report::{Cell, Table};
use serde_json::Value;

use super::dimension::{Dimension, Spot};
use super::labels::Labels;
use super::pivot::{Pivot, row_names};
use super::results::Results;
use crate::measures::Measure;

const MOST_ROWS: usize = 60;
const MOST_COLUMNS: usize = 12;
const MOST_TABLES: usize = 20;

/// The measures that the figures plot, or else the first of a table, or else the most telling one.
fn measures(results: Results<'_>, spots: &[Spot]) -> Vec<Measure> {
    let mut measures = Vec::new();
    for section in &results.sweep.grid.config.displays {
        let keys = section.settings.iter();
        let named = keys.filter(|(key, _)| ["y", "colour", "metric"].contains(key));
        let mut named = named.map(|(_, value): (_, &Value)| value.get(0).unwrap_or(value));
        let measure = named.find_map(|name| Measure::find(&plain(name)));
        let is_wanted = section.is_figure() || measures.is_empty();
        measures.extend(
            measure.filter(|it| is_wanted && !measures.contains(it) && results.has_any(spots, *it)),
        );
    }
    if measures.is_empty() {
        let with_runs = || {
            results
                .cells()
                .filter(|&cell| results.finished(cell).next().is_some())
        };
        let mut usual = ["nmi", "gnmi", "found_communities"]
            .map(Measure::named)
            .into_iter();
        let everywhere =
            usual.find(|&it| with_runs().all(|cell| results.summary(cell, it).is_some()));
        measures.push(everywhere.unwrap_or(Measure::named("link_count")));
    }
    measures
}

/// A few tables for each measure, of which the first has a caption.
pub(super) fn tables(results: Results<'_>) -> Vec<Table> {
    let grid = &results.sweep.grid;
    let (labels, spots) = (
        Labels::new(&grid.config),
        Vec::from_iter(results.cells().map(Spot::from)),
    );
    // Networks that vary along the same first axis share a table.
    let mut parts: Vec<(Dimension, Vec<Spot>)> = Vec::new();
    for spots in spots.chunk_by(|a, b| grid.cells[a.cell].network == grid.cells[b.cell].network) {
        let fits = |one: &Dimension| (2..=MOST_COLUMNS).contains(&one.levels(grid, spots).len());
        let axes = (0..grid.config.axes.len()).map(Dimension::Axis);
        let is_few = grid.config.methods.len() <= MOST_COLUMNS;
        let across = axes.into_iter().find(fits).unwrap_or(if is_few {
            Dimension::Method
        } else {
            Dimension::Network
        });
        match parts.iter_mut().find(|(known, _)| *known == across) {
            Some((_, shared)) => shared.extend(spots),
            None => parts.push((across, spots.to_vec())),
        }
    }
    let mut tables = Vec::new();
    for measure in measures(results, &spots) {
        let (label, first) = (labels.measure(measure), tables.len());
        let decimals = if measure.range().1 <= 1.0 || measure == Measure::SECONDS {
            3
        } else {
            1
        };
        for (across, spots) in parts.iter().take(MOST_TABLES) {
            let is_wide = across.levels(grid, spots).len() > MOST_COLUMNS;
            let across = Vec::from_iter((!is_wide).then_some(*across));
            let (pivot, more) = Pivot::new(grid, spots, &across, MOST_ROWS);
            let mut table = pivot.table(&labels, label);
            for row in &pivot.rows {
                let show = |cell: &Option<usize>| match cell
                    .and_then(|cell| results.summary(cell, measure))
                {
                    Some(summary) => summary.cell(decimals),
                    None => Cell::mean(f64::NAN, None, 0),
                };
                let names = row_names(&labels, &pivot.down, &row.levels);
                table.rows.push(
                    names
                        .into_iter()
                        .chain(row.cells.iter().map(show))
                        .collect(),
                );
            }
            table.notes.extend(
                (more > 0)
                    .then(|| format!("and {} in summary.csv", counted(more, "more row")).into()),
            );
            tables.push(table);
        }
        let seeds = results.seeds_behind(&spots, measure);
        tables[first].caption = format!("{label}, mean ± standard deviation over {seeds}").into();
    }
    tables
}
