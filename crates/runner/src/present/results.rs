//! A sweep with its stored runs.

use psbpg_metrics::{mean, sample_sd};
use serde::de::DeserializeOwned;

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

    pub(super) fn summary(self, cell: usize, measure: Measure) -> Option<Summary> {
        let values: Vec<f64> = self
            .sweep
            .grid
            .config
            .seed_range()
            .filter_map(|seed| self.value(cell, seed, measure))
            .collect();
        Some(Summary {
            mean: mean(&values)?,
            sd: sample_sd(&values),
            runs: values.len(),
        })
    }

    pub(super) fn has_any(self, cells: &[usize], measure: Measure) -> bool {
        cells
            .iter()
            .any(|&cell| self.summary(cell, measure).is_some())
    }

    /// What was captured for `view` from each of its cells that had something to give.
    pub(super) fn details<T: DeserializeOwned>(self, view: &View<'_>) -> Vec<(usize, T)> {
        let detail = |&cell: &usize| {
            let run = self.runs.finished(&self.sweep.ids[cell], view.seed)?;
            Some((
                cell,
                T::deserialize(run.details.get(&view.section.shared.kind)?).ok()?,
            ))
        };
        view.cells.iter().filter_map(detail).collect()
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

    /// Such as `30 seeds`, or `12 to 30 of 30 seeds` if some of the `cells` lack runs.
    pub(super) fn seeds_behind(self, cells: &[usize]) -> String {
        let counts = cells.iter().map(|&cell| self.finished(cell).count());
        let all = psbpg_network::wording::counted(self.seeds() as usize, "seed");
        match (counts.clone().min(), counts.max()) {
            (Some(least), Some(most)) if least < most => format!("only {least} to {most} of {all}"),
            (Some(least), _) if least < self.seeds() as usize => format!("only {least} of {all}"),
            _ => all,
        }
    }
}
