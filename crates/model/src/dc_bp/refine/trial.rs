//! Short runs of belief propagation.

use std::cmp::Ordering;

use psbpg_network::Progress;

use crate::dc_bp::data::Table;
use crate::dc_bp::inference::Run;
use crate::dc_bp::labels;
use crate::dc_bp::model::Settings;
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// Where a run ended.
#[derive(Debug, Clone)]
pub(crate) struct Trial {
    pub(crate) beliefs: Table,
    pub(crate) labels: Vec<u32>,
    pub(crate) objective: f64,
    /// Whether the beliefs tell the nodes apart at all.
    pub(crate) informative: bool,
}

impl Trial {
    pub(crate) fn of(run: Run<'_>) -> Self {
        Self {
            objective: run.objective(),
            informative: run.information() > TUNING.least_information,
            labels: run.beliefs().labels(),
            beliefs: run.messages.beliefs,
        }
    }

    pub(crate) fn new(
        search: &Search<'_>,
        settings: &Settings,
        beliefs: Table,
        stage: Progress,
    ) -> Self {
        Self::of(run(search, settings, beliefs, TUNING.trial_sweeps, stage))
    }

    /// Whether `other` has the same communities, but for a few doubtful nodes.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        labels::agreement(&self.labels, [&other.labels]) > TUNING.same
    }

    /// The better comes first. Whoever asks for c communities is better served by weak ones than by
    /// none, even if the evidence is against them.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        (other.informative.cmp(&self.informative)).then(other.objective.total_cmp(&self.objective))
    }
}

/// A run of at most `sweeps` from `beliefs`.
pub(crate) fn run<'a>(
    search: &Search<'a>,
    settings: &Settings,
    beliefs: Table,
    sweeps: usize,
    progress: Progress,
) -> Run<'a> {
    let mut run = Run::new(search.data, settings, beliefs);
    for _ in 0..sweeps.min(search.params.max_iterations) {
        if !search.report(progress) || run.step() < TUNING.trial_tolerance {
            break;
        }
    }
    run
}

/// A run of at most `sweeps` with `count` communities from each of `starts`. The best comes first.
pub(crate) fn trials(
    search: &Search<'_>,
    settings: &Settings,
    (count, sweeps): (usize, usize),
    starts: Vec<Vec<u32>>,
) -> Vec<Trial> {
    let mut pool = search.each("trying starts", count, starts, |labels, progress| {
        Trial::of(run(
            search,
            settings,
            Table::one_hot(&labels, count),
            sweeps,
            progress,
        ))
    });
    pool.sort_by(Trial::rank);
    pool
}
