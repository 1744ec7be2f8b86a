//! What a sweep says in the terminal when it ends.

use std::collections::{BTreeMap, BTreeSet};

use psbpg::text::aligned;
use psbpg_network::wording::counted;

use super::dimension::{Dimension, measure_label};
use super::pivot::Pivot;
use super::results::Results;
use crate::measures::Measure;

const MOST_ROWS: usize = 60;
const MOST_COLUMNS: usize = 12;
const MOST_PROBLEMS: usize = 10;

/// The mean of the most telling measure in every cell.
pub(super) fn summary(results: Results<'_>) -> String {
    let grid = &results.sweep.grid;
    let cells: Vec<usize> = results.cells().collect();
    let with_runs = || {
        results
            .cells()
            .filter(|&cell| results.finished(cell).next().is_some())
    };
    let mut measures = ["nmi", "gnmi", "found_communities"]
        .map(Measure::named)
        .into_iter();
    let measure = measures
        .find(|&measure| with_runs().all(|cell| results.summary(cell, measure).is_some()))
        .unwrap_or(Measure::named("link_count"));

    // Networks that vary along the same first axis share a table.
    let mut tables: Vec<(Dimension, Vec<usize>)> = Vec::new();
    for cells in cells.chunk_by(|&a, &b| grid.cells[a].network == grid.cells[b].network) {
        let mut axes = (0..grid.config.axes.len()).map(Dimension::Axis);
        let across = axes
            .find(|axis| (2..=MOST_COLUMNS).contains(&axis.levels(grid, cells).len()))
            .unwrap_or(Dimension::Method);
        match tables.last_mut() {
            Some((previous, shared)) if *previous == across => shared.extend(cells),
            _ => tables.push((across, cells.to_vec())),
        }
    }
    let heading = format!(
        "{}\n{}, mean over {}",
        flatten(&grid.config.title),
        flatten(measure_label(&grid.config, measure)),
        results.seeds_behind(&cells)
    );
    let tables = tables
        .into_iter()
        .map(|(across, cells)| table(results, Pivot::new(grid, &cells, Some(across)), measure));
    [heading]
        .into_iter()
        .chain(tables)
        .chain(results.shortfall())
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn table(results: Results<'_>, pivot: Pivot, measure: Measure) -> String {
    let decimals = if measure.is_score() { 3 } else { 1 };
    let mean = |cell: &Option<usize>| {
        cell.and_then(|cell| results.summary(cell, measure))
            .map_or("–".to_owned(), |summary| {
                format!("{:.decimals$}", summary.mean)
            })
    };
    // Only the first column names its axis, to keep the lines short.
    let config = &results.sweep.grid.config;
    let mut header = pivot.header(config);
    let later_columns = pivot.columns.iter().skip(1).rev();
    for (label, &(across, level)) in header.iter_mut().rev().zip(later_columns) {
        *label = across.short_label(config, level);
    }
    let mut rows = vec![header.iter().map(|label| flatten(label)).collect()];
    rows.extend(pivot.rows.iter().take(MOST_ROWS).map(|row| {
        row.labels
            .iter()
            .map(|label| flatten(label))
            .chain(row.cells.iter().map(mean))
            .collect()
    }));
    match pivot.rows.len().saturating_sub(MOST_ROWS) {
        0 => aligned(&rows),
        more => format!(
            "{}\nand {} in summary.csv",
            aligned(&rows),
            counted(more, "more row")
        ),
    }
}

/// `p_{in}` as `p_in`.
fn flatten(label: &str) -> String {
    psbpg_report::Label::from(label).render(str::to_owned, "_", "")
}

/// The first few cells that lack runs, each with its seeds and the reason.
pub(crate) fn missing_runs(results: Results<'_>) -> String {
    let grid = &results.sweep.grid;
    let mut seeds: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for run in results.missing() {
        seeds
            .entry((run.failure.is_none(), run.cell, run.failure))
            .or_default()
            .push(run.seed.to_string());
    }
    let mut lines: Vec<String> = seeds
        .iter()
        .take(MOST_PROBLEMS)
        .map(|(&(_, cell, failure), seeds)| {
            let more = if seeds.len() > MOST_PROBLEMS {
                ", …"
            } else {
                ""
            };
            let listed = seeds[..seeds.len().min(MOST_PROBLEMS)].join(", ");
            format!(
                "  {}, seed {listed}{more}: {}",
                grid.describe(&grid.cells[cell]),
                failure.unwrap_or("not run yet")
            )
        })
        .collect();
    if seeds.len() > MOST_PROBLEMS {
        lines.push(format!("  and {} more", seeds.len() - MOST_PROBLEMS));
    }
    lines.join("\n")
}

/// Each warning that the runs gave, once for each method.
pub(super) fn run_warnings(results: Results<'_>) -> Vec<String> {
    let grid = &results.sweep.grid;
    let mut occasions: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (position, cell) in grid.cells.iter().enumerate() {
        for warning in results
            .finished(position)
            .flat_map(|(_, run)| &run.warnings)
        {
            let networks = occasions.entry((cell.method, warning)).or_default();
            networks.push(cell.network);
        }
    }
    let sentences = occasions.into_iter().map(|((method, warning), networks)| {
        let method = method.map_or("", |method| &grid.config.methods[method].name);
        let names: Vec<_> = BTreeSet::from_iter(&networks)
            .into_iter()
            .map(|&network| grid.config.networks[network].name.as_str())
            .collect();
        let runs = counted(networks.len(), "run");
        format!("{method}, in {runs} on {}: {warning}", names.join(", "))
    });
    sentences.collect()
}
