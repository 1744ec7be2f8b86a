//! What a sweep says in the terminal when it ends.

use std::collections::BTreeMap;

use psbpg::text::aligned;
use psbpg_report::{Cell, Label, Table};

use super::results::Results;
use super::summary;

const MOST_PROBLEMS: usize = 10;

/// The characters of a line, beyond which a table goes on in another block.
const LINE: usize = 100;

pub(super) fn summary(results: Results<'_>) -> String {
    let title = flatten(&(&results.sweep.grid.config.title).into());
    let tables = summary::tables(results).into_iter().flat_map(paragraphs);
    format!(
        "{title}\n{}",
        Vec::from_iter(tables.chain(results.shortfall())).join("\n\n")
    )
}

fn paragraphs(table: Table) -> Vec<String> {
    let text = |cell: &Cell| {
        Vec::from_iter(
            [&cell.content]
                .into_iter()
                .chain(&cell.details)
                .map(flatten),
        )
        .join(" ")
    };
    let mut rows: Vec<Vec<String>> = vec![
        table
            .row_header
            .iter()
            .chain(&table.header)
            .map(flatten)
            .collect(),
    ];
    rows.extend(table.rows.iter().map(|row| row.iter().map(text).collect()));
    let width = |at: usize| {
        2 + rows
            .iter()
            .map(|row| row[at].chars().count())
            .max()
            .unwrap_or(0)
    };
    let (names, numbers) = (table.row_header.len(), table.header.len());
    let widest = (names..names + numbers).map(width).max().unwrap_or(1);
    let most = (LINE.saturating_sub((0..names).map(width).sum()) / widest).max(1);
    let each = numbers.div_ceil(numbers.div_ceil(most).max(1)).max(1);
    let block = |start: usize| {
        let row =
            |row: &Vec<String>| [&row[..names], &row[start..row.len().min(start + each)]].concat();
        aligned(&Vec::from_iter(rows.iter().map(row)))
    };
    let caption = Some(flatten(&table.caption)).filter(|text| !text.is_empty());
    let blocks = (names..names + numbers).step_by(each).map(block);
    caption
        .into_iter()
        .chain(blocks)
        .chain(table.notes.iter().map(flatten))
        .collect()
}

/// `p_{in}` as `p_in`.
pub(super) fn flatten(label: &Label) -> String {
    label.render(|text| text.replace('\u{A0}', " "), "_", "")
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
