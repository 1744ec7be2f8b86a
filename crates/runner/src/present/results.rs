//! A sweep with its stored runs.

use psbpg::output::number;
use psbpg_metrics::{mean, sample_sd};
use psbpg_network::wording::counted;
use psbpg_report::Cell;
use serde::de::DeserializeOwned;

use super::dimension::Spot;
use super::view::View;
use crate::measures::Measure;
use crate::store::{Run, Runs};
use crate::sweep::Sweep;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Results<'a> {
    pub(crate) sweep: &'a Sweep,
    pub(crate) runs: &'a Runs,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Summary {
    pub(super) mean: f64,
    pub(super) sd: Option<f64>,
    pub(super) runs: usize,
    /// Whether every seed has the measure.
    pub(super) is_complete: bool,
}

impl Summary {
    /// Its cell in a table, which gives its runs if those are not all.
    pub(super) fn cell(self, decimals: usize) -> Cell {
        let mut cell = Cell::mean(self.mean, self.sd, decimals);
        (cell.details)
            .extend((!self.is_complete).then(|| format!("(n\u{A0}=\u{A0}{})", self.runs).into()));
        cell
    }

    /// Its `metric`, `mean`, `sd` and `runs` in a CSV file.
    pub(super) fn columns(self, measure: Measure) -> [String; 4] {
        [
            measure.name().to_owned(),
            number(self.mean),
            number(self.sd),
            self.runs.to_string(),
        ]
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Missing<'a> {
    pub(super) cell: usize,
    pub(super) seed: u32,
    /// Why it failed, if it was tried.
    pub(super) failure: Option<&'a str>,
}

impl<'a> Results<'a> {
    pub(super) fn cells(self) -> std::ops::Range<usize> {
        0..self.sweep.ids.len()
    }

    pub(super) fn seeds(self) -> u32 {
        self.sweep.grid.config.seeds
    }

    pub(super) fn finished(self, cell: usize) -> impl Iterator<Item = (u32, &'a Run)> {
        self.sweep
            .grid
            .config
            .seed_range()
            .filter_map(move |seed| Some((seed, self.runs.finished(&self.sweep.ids[cell], seed)?)))
    }

    pub(super) fn value(self, cell: usize, seed: u32, measure: Measure) -> Option<f64> {
        let run = self.runs.finished(&self.sweep.ids[cell], seed)?;
        // Some stored runs have only the time of their task.
        let timed = (measure == Measure::SECONDS && !run.is_untimed).then_some(run.seconds.fit);
        run.measures.get(measure).or(timed)
    }

    /// The measure at each seed that has it, less the baseline's at that seed if there is one.
    pub(super) fn values(self, Spot { cell, baseline }: Spot, measure: Measure) -> Vec<f64> {
        let value = |seed| {
            let base = baseline.map_or(Some(0.0), |other| self.value(other, seed, measure));
            Some(self.value(cell, seed, measure)? - base?)
        };
        self.sweep
            .grid
            .config
            .seed_range()
            .filter_map(value)
            .collect()
    }

    pub(super) fn summary(self, spot: impl Into<Spot>, measure: Measure) -> Option<Summary> {
        let values = self.values(spot.into(), measure);
        Some(Summary {
            mean: mean(&values)?,
            sd: sample_sd(&values),
            runs: values.len(),
            is_complete: self.short_count(values.len()).is_none(),
        })
    }

    /// A count of `runs`, if it is below that of the seeds.
    pub(super) fn short_count(self, runs: usize) -> Option<usize> {
        (runs < self.seeds() as usize).then_some(runs)
    }

    pub(super) fn has_any(self, spots: &[Spot], measure: Measure) -> bool {
        spots
            .iter()
            .any(|&spot| self.summary(spot, measure).is_some())
    }

    /// What was captured for `view` from each of its cells that had something to give.
    pub(super) fn details<T: DeserializeOwned>(self, view: &View<'_>) -> Vec<(usize, T)> {
        let detail = |&Spot { cell, .. }: &Spot| {
            let run = self.runs.finished(&self.sweep.ids[cell], view.seed)?;
            Some((
                cell,
                T::deserialize(run.details.get(&view.section.shared.kind)?).ok()?,
            ))
        };
        view.spots.iter().filter_map(detail).collect()
    }

    pub(super) fn missing(self) -> impl Iterator<Item = Missing<'a>> {
        self.cells().flat_map(move |cell| {
            let id = &self.sweep.ids[cell];
            let unfinished = self
                .sweep
                .grid
                .config
                .seed_range()
                .filter(move |&seed| self.runs.finished(id, seed).is_none());
            unfinished.map(move |seed| Missing {
                cell,
                seed,
                failure: self.runs.failure(id, seed),
            })
        })
    }

    /// A sentence that says how many runs are missing, if any are.
    pub(super) fn shortfall(self) -> Option<String> {
        let (missing, total) = (
            self.missing().count(),
            self.cells().len() * self.seeds() as usize,
        );
        (missing > 0).then(|| {
            format!("Incomplete: {missing} of {total} runs are missing; missing.csv lists them.")
        })
    }

    /// Such as `30 seeds`, and more if some of the `spots` have the measure at fewer.
    pub(super) fn seeds_behind(self, spots: &[Spot], measure: Measure) -> String {
        let all = counted(self.seeds() as usize, "seed");
        let is_short = |&spot: &Spot| {
            self.summary(spot, measure)
                .is_some_and(|it| !it.is_complete)
        };
        match spots.iter().any(is_short) {
            true => format!("{all}, or only the n that a value gives"),
            false => all,
        }
    }
}
