//! How a table's scores compare with published ones.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use psbpg::settings::unknown;
use psbpg_network::wording::counted;
use psbpg_report::{Cell, Table, Verdict};

use super::keys::LevelName;
use super::results::{Results, Summary};
use super::view::View;
use crate::measures::Measure;
use crate::sweep::Published;

#[derive(Default)]
pub(super) struct Verdicts<'a> {
    /// The published table's name, and its values.
    name: String,
    values: Vec<&'a Published>,
    /// For each cell and measure whose network and method have a value, the verdict if it got one.
    given: BTreeMap<(usize, &'static str), Option<Verdict>>,
}

impl<'a> Verdicts<'a> {
    pub(super) fn new(
        view: &View<'_>,
        results: &Results<'a>,
        table: Option<LevelName>,
    ) -> Result<Self> {
        let Some(name) = table.map(|table| table.text()) else {
            return Ok(Self::default());
        };
        let all = &results.sweep.published;
        let values: Vec<_> = all.iter().filter(|row| row.is_in(&name)).collect();
        if view.config().published.is_none() {
            return Err(view.error(
                "published_table",
                "this needs a file of published values; add `published = \"FILE.csv\"` at the top",
            ));
        } else if values.is_empty() {
            let tables: BTreeSet<&str> = all.iter().map(|row| row.table.as_str()).collect();
            return Err(view.error("published_table", unknown("published table", &name, tables)));
        }
        Ok(Self {
            name,
            values,
            given: BTreeMap::new(),
        })
    }

    /// The value that was published for just this cell and measure, and the verdict on `ours` if
    /// that has all its runs.
    pub(super) fn judge(
        &mut self,
        view: &View<'_>,
        cell: usize,
        measure: Measure,
        ours: Summary,
    ) -> Result<(Option<&'a Published>, Option<Verdict>)> {
        let (grid, place) = (view.grid, &view.grid.cells[cell]);
        for &value in self
            .values
            .iter()
            .filter(|value| value.metric == measure.name())
        {
            if let Some(is_same) = value.describes(grid, place)? {
                let verdict = (is_same && ours.is_complete).then(|| value.verdict(ours.mean));
                self.given.insert((cell, measure.name()), verdict);
                if is_same {
                    return Ok((Some(value), verdict));
                }
            }
        }
        Ok((None, None))
    }

    /// What the signs mean, and how many there are of each.
    pub(super) fn note(&self) -> Option<String> {
        let (first, name) = (self.values.first()?, &self.name);
        let count = |verdict| {
            self.given
                .values()
                .filter(|&&given| given == verdict)
                .count()
        };
        let mut sentences = Vec::new();
        if self.given.is_empty() {
            let metric = Measure::find(&first.metric).map_or(&*first.metric, |it| it.label());
            sentences.push(format!(
                "The published table {name}, which gives {metric}, has no value for any of these."
            ));
        } else if count(None) < self.given.len() {
            let tally = [
                (Verdict::Reproduced, "reproduced"),
                (Verdict::Higher, "where ours is higher"),
                (Verdict::Lower, "where ours is lower"),
            ]
            .map(|(verdict, words)| format!("{} {} {words}", verdict.sign(), count(Some(verdict))));
            sentences.push(format!(
                "Against the published values: {}. {}",
                tally.join(", "),
                Published::RULE
            ));
        }
        if count(None) > 0 {
            sentences.push(format!(
                "No verdict is given on {}, for lack of runs, or as the network or the method is not set as it was published.",
                counted(count(None), "score")
            ));
        }
        Some(sentences.join(" "))
    }

    /// The table of published values, without the rows and columns that have none.
    pub(super) fn table(&self, mut table: Table) -> Option<Table> {
        let names = table.row_header.len();
        let is_filled = |cell: &Cell| *cell != Cell::default();
        table.rows.retain(|row| row[names..].iter().any(is_filled));
        let is_kept = |at: usize| at < names || table.rows.iter().any(|row| is_filled(&row[at]));
        let kept: Vec<bool> = (0..names + table.header.len()).map(is_kept).collect();
        let mut columns = kept[names..].iter();
        table.header.retain(|_| columns.next() == Some(&true));
        for row in &mut table.rows {
            let mut columns = kept.iter();
            row.retain(|_| columns.next() == Some(&true));
        }
        table.caption = format!(
            "The published values, from the source's table {}",
            self.name
        )
        .into();
        table.label = "-published".into();
        (!table.rows.is_empty()).then_some(table)
    }
}
