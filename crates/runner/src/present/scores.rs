//! Measures by rows and columns, with the best in bold, and published values beneath.

use std::collections::BTreeMap;

use anyhow::Result;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_report::{Cell, Verdict};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::best::Best;
use super::display::{Display, Shown};
use super::keys::{LevelName, Metrics, Names, TableKeys};
use super::pivot::{Pivot, row_names};
use super::results::{Results, Summary};
use super::verdicts::Verdicts;
use super::view::View;
use crate::config::DisplayKind;
use crate::measures::Measure;
use crate::sweep::Published;

const BOLD_RULE: &str = "Bold marks the best on a network, and any that a paired t-test over seeds \
                         cannot tell from it (p ≥ 0.05).";

const DATA_COLUMNS: &[&str] = &[
    "metric",
    "mean",
    "sd",
    "runs",
    "best",
    "published_mean",
    "published_sd",
    "verdict",
];

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Scores {
    /// The dimensions across the top. Whatever else varies gets a row each.
    #[default(Names::One("method".into()))]
    columns: Names,
    /// The `table` in the `published` file to compare with. Its values follow in a table of their
    /// own.
    published_table: Option<LevelName>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "scores",
        about: "The mean ± standard deviation of a measure. Bold marks the best method on a \
            network, and any that a paired t-test over seeds cannot tell from it at the 5% level.",
        keys: || [keys::<Metrics>(), keys::<Scores>(), keys::<TableKeys>()].concat(),
    },
    capture: None,
    render,
};

/// By cell and place among the measures: our summary, whether it is best, and the published value
/// with its verdict.
type Entries<'a> =
    BTreeMap<(usize, usize), (Summary, bool, Option<&'a Published>, Option<Verdict>)>;

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (keys, measures) = (view.keys::<Scores>()?, view.metrics()?);
    let across = view.dimensions("columns", Some(&keys.columns))?;
    let mut verdicts = Verdicts::new(view, results, keys.published_table)?;
    if !measures
        .iter()
        .any(|&measure| results.has_any(&view.spots, measure))
    {
        return Ok(None);
    }
    let (labels, decimals) = (&view.labels, view.keys::<TableKeys>()?.decimals);
    let (pivot, _) = Pivot::new(view.grid, &view.spots, &across, usize::MAX);
    let names: Vec<&str> = measures
        .iter()
        .map(|&measure| labels.measure(measure))
        .collect();
    let is_several = measures.len() > 1;
    let mut ours = pivot.table(labels, if is_several { "Mean" } else { names[0] });
    ours.row_header.extend(is_several.then(|| "Measure".into()));
    let mut theirs = ours.clone();
    let bests: Vec<Best> = measures
        .iter()
        .map(|&measure| Best::new(view, results, &across, measure))
        .collect();

    // A cell that ignores an axis stands in several places, and has one row of data.
    let mut entries = Entries::new();
    for (row, at) in pivot
        .rows
        .iter()
        .flat_map(|row| (0..measures.len()).map(move |at| (row, at)))
    {
        let mut cells = row_names(labels, &pivot.down, &row.levels);
        cells.extend(is_several.then(|| Cell::text(names[at])));
        let (mut published, measure) = (cells.clone(), measures[at]);
        for (column, &cell) in pivot.columns.iter().zip(&row.cells) {
            let summary = cell.and_then(|cell| results.summary(cell, measure));
            let Some((cell, summary)) = cell.zip(summary) else {
                cells.push(Cell::mean(f64::NAN, None, 0));
                published.push(Cell::default());
                continue;
            };
            let is_bold = bests[at].has(&pivot, [&row.levels, column], cell);
            let (value, verdict) = verdicts.judge(view, cell, measure, summary)?;
            cells.push(Cell {
                is_bold,
                verdict,
                ..summary.cell(decimals)
            });
            published.push(value.map_or_else(Cell::default, |it| {
                Cell::mean(it.mean, Some(it.sd), decimals)
            }));
            entries
                .entry((cell, at))
                .or_insert((summary, true, value, verdict))
                .1 &= is_bold;
        }
        ours.rows.push(cells);
        theirs.rows.push(published);
    }

    let seeds = results.seeds_behind(&view.spots, measures[0]);
    let mut note = format!(
        "{}, mean ± standard deviation over {seeds}.",
        names.join(", ")
    );
    if ours.rows.iter().flatten().any(|cell| cell.is_bold) {
        note = format!("{note} {BOLD_RULE}");
    }
    ours.notes.push(note.into());
    ours.notes.extend(verdicts.note().map(Into::into));
    let data = data(view, &measures, entries);
    Shown::tables(
        view,
        [ours].into_iter().chain(verdicts.table(theirs)).collect(),
        data,
    )
}

fn data(view: &View<'_>, measures: &[Measure], entries: Entries<'_>) -> Vec<Vec<String>> {
    let mut data = vec![view.header(DATA_COLUMNS)];
    data.extend(
        entries
            .into_iter()
            .map(|((cell, at), (summary, is_best, value, verdict))| {
                let (mean, sd) = value.map(|it| (it.mean, it.sd)).unzip();
                let judged = [
                    is_best.to_string(),
                    number(mean),
                    number(sd),
                    verdict.map_or("", Verdict::name).to_owned(),
                ];
                view.row(
                    cell,
                    summary.columns(measures[at]).into_iter().chain(judged),
                )
            }),
    );
    data
}
