//! One measure by rows and columns, with the best in bold and published values beside ours.

use anyhow::Result;
use psbpg::output::number;
use psbpg::settings::{keys, unknown};
use psbpg_report::{Cell, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::measure_label;
use super::display::{Display, Shown};
use super::keys::{LevelName, TableKeys};
use super::pivot::{Pivot, Row};
use super::results::{Results, Summary};
use super::view::View;
use crate::config::DisplayKind;
use crate::measures::Measure;
use crate::sweep::Published;

/// A paired test's p-value from which a cell ties with the best.
const TIE: f64 = 0.05;

const BOLD_RULE: &str = "Bold marks the best in a row, and any that a paired t-test over seeds \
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
    /// The measure.
    #[default("nmi".into())]
    metric: String,
    /// The dimension across the top. Whatever else varies gets a row each.
    #[default("method".into())]
    columns: String,
    /// The `table` in the `published` file whose values stand beside ours, each with a verdict.
    /// They are matched by the names of the network and the method.
    published_table: Option<LevelName>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "scores",
        about: "The mean ± standard deviation of one measure. Bold marks the best score in a row, \
            and any that a paired t-test over seeds cannot tell from it at the 5% level.",
        keys: || [keys::<Scores>(), keys::<TableKeys>()].concat(),
    },
    capture: None,
    render,
};

/// One cell of the table.
struct Entry<'a> {
    cell: usize,
    ours: Summary,
    is_best: bool,
    theirs: Option<&'a Published>,
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let keys: Scores = view.keys()?;
    let measure = view.measure("metric", &keys.metric)?;
    let across = view.dimension("columns", &keys.columns)?;
    let published = published_rows(view, results, keys.published_table)?;
    if !results.has_any(&view.cells, measure) {
        return Ok(None);
    }
    let label = measure_label(view.config(), measure);
    let pivot = Pivot::new(view.grid, &view.cells, Some(across));
    let mut header = pivot.header(view.config());
    if pivot.columns.is_empty() {
        header.push(label.to_owned());
    }
    let decimals = view.keys::<TableKeys>()?.decimals.min(17);
    let mut table = Table::new(header);
    let mut data = vec![view.header(DATA_COLUMNS)];
    let mut has_bold = false;
    for row in pivot.rows {
        let best = best_cells(view, results, &row, measure);
        has_bold |= !best.is_empty();
        let entry = |cell: Option<usize>| {
            let (cell, key) = (cell?, view.grid.key(cell?));
            let is_same =
                |row: &&Published| key[0] == row.network && key[key.len() - 1] == row.method;
            Some(Entry {
                cell,
                ours: results.summary(cell, measure)?,
                is_best: best.contains(&cell),
                theirs: published.iter().copied().find(is_same),
            })
        };
        let entries: Vec<Option<Entry<'_>>> = row.cells.into_iter().map(entry).collect();
        let show = |entry: &Option<Entry<'_>>| match entry {
            Some(entry) => entry.show(decimals),
            None => Cell::mean(f64::NAN, None, decimals),
        };
        table.rows.push(
            row.labels
                .into_iter()
                .map(Cell::text)
                .chain(entries.iter().map(show))
                .collect(),
        );
        data.extend(
            entries
                .iter()
                .flatten()
                .map(|entry| view.row(entry.cell, entry.data(measure))),
        );
    }

    let seeds = results.seeds_behind(&view.cells);
    let mut note = vec![format!("{label}, mean ± standard deviation over {seeds}.")];
    note.extend(has_bold.then(|| BOLD_RULE.to_owned()));
    note.extend((!published.is_empty()).then(|| Published::RULE.to_owned()));
    table.notes.push(note.join(" ").into());
    Shown::table(view, table, data)
}

impl Entry<'_> {
    fn show(&self, decimals: usize) -> Cell {
        let ours = Cell::mean(self.ours.mean, self.ours.sd, decimals).bold(self.is_best);
        let Some(theirs @ Published { mean, sd, .. }) = self.theirs else {
            return ours;
        };
        let verdict = theirs.verdict(self.ours.mean);
        ours.annotation(format!(
            "published {mean:.decimals$} ± {sd:.decimals$}: {verdict}"
        ))
    }

    /// Its values in the [`DATA_COLUMNS`].
    fn data(&self, measure: Measure) -> [String; 8] {
        let verdict = self
            .theirs
            .map_or("", |theirs| theirs.verdict(self.ours.mean));
        [
            measure.name().to_owned(),
            number(self.ours.mean),
            number(self.ours.sd),
            self.ours.runs.to_string(),
            self.is_best.to_string(),
            number(self.theirs.map(|theirs| theirs.mean)),
            number(self.theirs.map(|theirs| theirs.sd)),
            verdict.to_owned(),
        ]
    }
}

fn published_rows<'a>(
    view: &View<'_>,
    results: &Results<'a>,
    table: Option<LevelName>,
) -> Result<Vec<&'a Published>> {
    let Some(table) = table.map(|table| table.text()) else {
        return Ok(Vec::new());
    };
    let all = &results.sweep.published;
    let rows: Vec<_> = all.iter().filter(|row| row.is_in(&table)).collect();
    if view.config().published.is_none() {
        return Err(view.error(
            "published_table",
            "this needs a file of published values; add `published = \"FILE.csv\"` at the top",
        ));
    } else if rows.is_empty() {
        let tables: std::collections::BTreeSet<&str> =
            all.iter().map(|row| row.table.as_str()).collect();
        return Err(view.error(
            "published_table",
            unknown("published table", &table, tables),
        ));
    }
    Ok(rows)
}

/// The row's best cell and those that tie with it, if there is a contest.
fn best_cells(view: &View<'_>, results: &Results<'_>, row: &Row, measure: Measure) -> Vec<usize> {
    let rivals = row
        .cells
        .iter()
        .flatten()
        .filter(|&&cell| measure.is_score() && !view.is_reference(cell));
    let means: Vec<(usize, f64)> = rivals
        .filter_map(|&cell| Some((cell, results.summary(cell, measure)?.mean)))
        .collect();
    let Some(&(best, best_mean)) = means
        .iter()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|_| means.len() > 1)
    else {
        return Vec::new();
    };
    let ties = |&&(cell, mean): &&(usize, f64)| {
        let pairs = view.config().seed_range().filter_map(|seed| {
            results
                .value(best, seed, measure)
                .zip(results.value(cell, seed, measure))
        });
        let (ours, theirs): (Vec<f64>, Vec<f64>) = pairs.unzip();
        best_mean - mean < 1e-12
            || psbpg_metrics::paired_t_test(&ours, &theirs).is_ok_and(|p| p >= TIE)
    };
    means.iter().filter(ties).map(|&(cell, _)| cell).collect()
}
