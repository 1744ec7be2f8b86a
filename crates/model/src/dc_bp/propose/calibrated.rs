//! The recipe that takes its models at their word, with weights measured on the data, and climbs
//! their evidence.

use std::collections::BTreeMap;

use psbpg_network::Progress;

use super::calibrate::{Trust, Weights, settings};
use super::views::{Starts, View};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::Table;
use crate::dc_bp::inference::{Overlap, Run};
use crate::dc_bp::judge::judge;
use crate::dc_bp::model::Settings;
use crate::dc_bp::refine::{Trial, merge_beliefs, recombine, run, trials};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;
use crate::dc_bp::{budget, labels};

#[derive(Debug, Clone)]
pub(crate) struct Calibrated {
    pub(crate) settings: Settings,
    pub(crate) best: Trial,
    /// Where further starts led, the most promising first.
    pub(crate) ends: Vec<Vec<u32>>,
    /// 1 if the data varies within communities as the models say, and less the clumpier it is.
    pub(crate) fit: f64,
}

impl Calibrated {
    /// Measures the weights at `beliefs`, runs a little, and does both again.
    fn new(search: &Search<'_>, beliefs: Table, is_directed: bool) -> Self {
        let weights = Weights::at(search, beliefs.clone(), is_directed);
        let (pilot, weights) = Self::step(search, beliefs, weights, true);
        Self::step(search, pilot.best.beliefs, weights, false).0
    }

    /// Where links have a direction there is a run with it and one without, each from its `start`.
    pub(crate) fn best_reading(search: &Search<'_>, start: impl Fn(bool) -> Table + Sync) -> Self {
        let run = |is_directed| Self::new(search, start(is_directed), is_directed);
        if !search.layers.have_direction() || search.params.fixed.directions.is_some() {
            return run(search.layers.have_direction());
        }
        let (mutual, directed) = rayon::join(|| run(false), || run(true));
        let [with, without] = [&directed, &mutual].map(|own| judge(search, &own.best.labels));
        let is_better = with.score() > without.score()
            && with.links - without.links > TUNING.direction_gain * with.cost
            || directed.fits() && directed.best.objective > mutual.best.objective;
        // Where nothing is found yet, the direction is the only hope at a larger number.
        if is_better || search.params.choose && without.evidence() <= 0.0 {
            directed
        } else {
            mutual
        }
    }

    /// The same reading of the links, from other `beliefs`.
    pub(crate) fn again(&self, search: &Search<'_>, beliefs: Table) -> Self {
        Self::new(search, beliefs, self.settings.is_directed())
    }

    /// The views that suit it.
    fn views(&self, search: &Search<'_>) -> &'static [View] {
        View::general(search, self.settings.is_directed())
    }

    pub(crate) fn count(&self) -> usize {
        self.best.beliefs.columns()
    }

    pub(crate) fn fits(&self) -> bool {
        self.fit >= TUNING.good_fit
    }

    fn step(
        search: &Search<'_>,
        beliefs: Table,
        weights: Weights,
        is_pilot: bool,
    ) -> (Self, Weights) {
        let mut settings = settings(search, Trust::Measured(&weights), || beliefs.clone());
        if is_pilot {
            settings = open_minded(search, settings);
        }
        let run = run(
            search,
            &settings,
            beliefs,
            TUNING.pilot_sweeps,
            Progress::new("choosing the model", 0, 1),
        );
        let weights = Weights::of(&run);
        let (fit, ends) = (weights.fit(search.data), Vec::new());
        (
            Self {
                settings,
                best: Trial::of(run),
                ends,
                fit,
            },
            weights,
        )
    }

    /// Tries more starts, the `hint` among them, until several agree. Then it crosses the best.
    pub(crate) fn search_on(&mut self, starts: &Starts<'_>, hint: Option<&[u32]>) {
        let (search, count) = (starts.search, self.count());
        let restarts = search.params.restarts;
        let afforded = |own: &Self| {
            let is_general = own
                .settings
                .layers
                .iter()
                .any(|own| own.structure == LinkModel::General);
            restarts.unwrap_or(budget::starts(search.data, count, is_general, own.fits()))
        };
        let (mut first, mut number) = (0, afforded(self));
        let stage = Progress::new("trying starts", 0, 1);
        let mut pool = vec![Trial::new(
            search,
            &self.settings,
            self.best.beliefs.clone(),
            stage,
        )];
        let mut wave = Vec::from_iter(hint.map(Vec::from));
        if !search.data.has_links() && 2 * count <= TUNING.most_tried.min(search.data.node_count())
        {
            // All starts then come from one view, and may share one mistake that finer groups avoid.
            let finer = starts.labellings(self.views(search), 2 * count, 0..1);
            let finer = trials(
                search,
                &self.settings,
                (2 * count, TUNING.pilot_sweeps),
                finer,
            )
            .swap_remove(0);
            wave.push(merge_beliefs(search.data, &self.settings, finer.beliefs, count).labels());
        }
        while first < number {
            let positions = first..number.min(first + TUNING.scouts);
            wave.extend(starts.labellings(self.views(search), count, positions));
            let sweeps = (count, TUNING.trial_sweeps);
            pool.extend(trials(
                search,
                &self.settings,
                sweeps,
                std::mem::take(&mut wave),
            ));
            pool.sort_by(Trial::rank);
            if first == 0 {
                // Weights from a poor start are too low: what it missed looks like clumps.
                *self = self.again(search, pool[0].beliefs.clone());
                let again =
                    |end: Trial, stage| Trial::new(search, &self.settings, end.beliefs, stage);
                pool = search.each("trying starts", count, pool, again);
                pool.sort_by(Trial::rank);
            }
            (first, number) = (first + TUNING.scouts, afforded(self));
            let alike = pool
                .iter()
                .filter(|other| pool[0].agrees_with(other))
                .count();
            if search.interrupted()
                || restarts.is_none() && alike >= TUNING.enough && first > TUNING.scouts
            {
                break;
            }
        }
        self.best = recombine(search, &self.settings, &pool);
        self.ends = pool
            .into_iter()
            .take(number.max(2))
            .map(|end| end.labels)
            .collect();
    }

    /// Doubles the number of communities until the evidence has fallen, up to `most`. Gives the
    /// run before the last.
    pub(crate) fn double(&mut self, starts: &Starts<'_>, most: usize) -> Option<Trial> {
        let (search, stage, mut before) = (
            starts.search,
            Progress::new("choosing the number", 0, 1),
            None,
        );
        loop {
            let count = (2 * self.count()).min(most);
            if count <= self.count() || search.interrupted() {
                return before;
            }
            let scouts = starts.labellings(self.views(search), count, 0..TUNING.scouts);
            let mut found = trials(
                search,
                &open_minded(search, self.settings.clone()),
                (count, TUNING.pilot_sweeps),
                scouts,
            );
            // A direction may show only once the communities are nearly right.
            let beliefs = found.swap_remove(0).beliefs;
            let mut next = Self::best_reading(search, |_| beliefs.clone());
            // Evidence compares only under the same settings.
            let settle = |beliefs| Trial::new(search, &next.settings, beliefs, stage);
            let (fewer, more) = (settle(self.best.beliefs.clone()), settle(next.best.beliefs));
            let rises = more.objective > fewer.objective.max(one(search, &next.settings).objective);
            next.best = more;
            (*self, before) = (next, Some(fewer));
            // Many weak communities may show only together.
            if !rises && count >= TUNING.least_tried {
                return before;
            }
        }
    }

    /// Merges communities, down past those of the run `before`, and keeps the number of best
    /// evidence. Gives the evidence of each number tried, less that of one community.
    pub(crate) fn merge_while_better(
        &mut self,
        search: &Search<'_>,
        mut before: Option<Trial>,
    ) -> Vec<(usize, f64)> {
        let (data, settings, top) = (search.data, &self.settings, self.count());
        let mut best = one(search, settings);
        let (base, mut curve) = (best.objective, BTreeMap::from([(1, 0.0)]));
        let (mut beliefs, mut count, mut falls, mut last) =
            (self.best.beliefs.clone(), top, 0, f64::MIN);
        let attempt = |beliefs: Table| {
            let stage = Progress::new("choosing the number", top - beliefs.columns(), top);
            let run = run(search, settings, beliefs, TUNING.trial_sweeps, stage);
            // Nodes that share two communities pass for a third, unless overlap gets the credit.
            let gain = search.params.overlap.then(|| Overlap::of_run(&run).gain());
            let trial = Trial::of(run);
            Trial {
                objective: trial.objective + gain.unwrap_or(0.0),
                ..trial
            }
        };
        while count > 1 && !search.interrupted() {
            let mut trial = attempt(merge_beliefs(data, settings, beliefs, count));
            let is_over = falls >= TUNING.patience;
            if let Some(other) = before.take_if(|other| is_over || other.beliefs.columns() >= count)
            {
                let other = attempt(other.beliefs);
                if is_over || other.objective > trial.objective {
                    (trial, falls, last) = (other, 0, f64::MIN);
                }
            }
            count = trial.beliefs.columns();
            curve.insert(count, trial.objective - base);
            falls = if trial.objective < last { falls + 1 } else { 0 };
            (last, beliefs) = (trial.objective, trial.beliefs.clone());
            count = labels::count(&trial.labels).min(count - 1);
            // Trials stop short, and within what that leaves open the fewer communities stand.
            let slack = TUNING.tie + TUNING.trial_tolerance * data.node_count() as f64;
            if trial.objective > base
                && curve
                    .values()
                    .all(|&gain| trial.objective - base > gain - slack)
            {
                best = trial;
            }
            if falls >= TUNING.patience && before.is_none() {
                break;
            }
        }
        self.best = best;
        curve.into_iter().collect()
    }
}

/// All nodes in one community.
fn one(search: &Search<'_>, settings: &Settings) -> Trial {
    let beliefs = Table::one_hot(&vec![0; search.data.node_count()], 1);
    Trial::of(Run::new(search.data, settings, beliefs))
}

/// A start may link inside by chance, and the assortative model would keep it so.
fn open_minded(search: &Search<'_>, mut settings: Settings) -> Settings {
    if search.params.fixed.link_model.is_none() {
        let linked = settings
            .layers
            .iter_mut()
            .filter(|own| own.model.ties().len() > 0);
        linked.for_each(|own| own.structure = LinkModel::General);
    }
    settings
}
