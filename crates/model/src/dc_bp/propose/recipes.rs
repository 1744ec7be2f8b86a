//! What each recipe starts from, and how it refines that.

use rayon::prelude::*;

use super::calibrate::{Trust, modular_weights, settings};
use super::calibrated::Calibrated;
use super::views::{Starts, View};
use crate::dc_bp::choices::{AttributeFamily, LinkModel, Recipe};
use crate::dc_bp::data::Table;
use crate::dc_bp::judge::{Verdict, judge};
use crate::dc_bp::model::Settings;
use crate::dc_bp::refine::{Modules, average, trials};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;
use crate::dc_bp::{budget, labels};

/// One recipe's communities.
#[derive(Debug, Clone)]
pub(crate) struct Proposal {
    pub(crate) recipe: Recipe,
    pub(crate) labels: Vec<u32>,
    /// Where each of its starts led.
    pub(crate) ends: Vec<Vec<u32>>,
    pub(crate) verdict: Verdict,
    /// The verdict's, with an allowance for how far the recipe bends doubtful nodes to the data:
    /// a true posterior least, and a recipe that favours one source most.
    pub(crate) score: f64,
    /// Whether the data is no clumpier than its model, so that its beliefs are a true posterior.
    pub(crate) fits: bool,
    pub(crate) state: State,
}

impl Proposal {
    fn credited(self, fits: bool) -> Self {
        // Settled modules give way to a posterior that comes to the same.
        let share = if self.recipe == Recipe::Calibrated {
            1.0
        } else {
            0.9
        };
        let score = self.score + if fits { share * TUNING.fit_credit } else { 0.0 };
        Self {
            fits,
            score,
            ..self
        }
    }

    /// How well its own starts find it again.
    pub(crate) fn agreement(&self) -> f64 {
        labels::agreement(&self.labels, &self.ends)
    }

    /// Whether all its starts found it.
    pub(crate) fn is_settled(&self) -> bool {
        labels::are_same(&self.labels, &self.ends)
    }
}

/// What the last run goes on from.
#[derive(Debug, Clone)]
pub(crate) enum State {
    Run(Settings, Table),
    Vote(Settings, Vec<Table>),
    /// The labels themselves, and whether the points count.
    Modules(bool),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Enough to compare one count with another.
    Glance,
    Full,
}

pub(crate) struct Proposer<'a> {
    pub(crate) search: &'a Search<'a>,
    pub(crate) starts: Starts<'a>,
    /// The modules of the links from a few starts, the best first.
    modules: Vec<Modules<'a>>,
}

impl<'a> Proposer<'a> {
    pub(crate) fn new(search: &'a Search<'a>) -> Self {
        let (data, fixed) = (search.data, &search.params.fixed);
        let is_allowed = data.has_links() && fixed.link_model != Some(LinkModel::General);
        let starts = if is_allowed {
            budget::module_starts(data.size())
        } else {
            0
        };
        let find = |start| Modules::find(search, modular_weights(search).0, (start, starts));
        let mut modules: Vec<_> = (0..starts).into_par_iter().map(find).collect();
        modules.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        Self {
            search,
            starts: Starts::new(search),
            modules,
        }
    }

    pub(crate) fn propose(
        &self,
        recipe: Recipe,
        labels: Vec<u32>,
        ends: Vec<Vec<u32>>,
        state: State,
    ) -> Proposal {
        let (data, verdict) = (self.search.data, judge(self.search, &labels));
        let has_both = data.has_links() && data.points.is_some();
        let bent = match recipe {
            Recipe::Attributes | Recipe::Light => TUNING.one_sided,
            Recipe::Links if has_both => TUNING.one_sided,
            // Links so sparse that they cannot pay for the labels follow whatever is smoothed along them.
            Recipe::Smooth if has_both && verdict.links < verdict.cost => TUNING.oversmoothed,
            _ => 0.0,
        };
        let score = verdict.score() - bent;
        Proposal {
            recipe,
            labels,
            ends,
            verdict,
            score,
            fits: false,
            state,
        }
    }

    /// Whether the caller's choices allow `recipe`, and the network has what it needs.
    pub(crate) fn allows(&self, recipe: Recipe) -> bool {
        let (data, fixed) = (self.search.data, &self.search.params.fixed);
        let (has_points, has_modules) = (data.points.is_some(), !self.modules.is_empty());
        let has_count_model = fixed
            .attribute_model
            .is_some_and(|own| own != AttributeFamily::Gaussian);
        let needs_attributes = fixed.attribute_model.is_some() || fixed.attribute_weight.is_some();
        let needs_links = fixed.link_model.is_some() || fixed.link_weight.is_some();
        match recipe {
            Recipe::Links => has_modules && !(has_points && needs_attributes),
            Recipe::Modules => {
                has_modules && has_points && !(has_count_model && data.counts.is_some())
            }
            Recipe::Attributes => has_points && !(data.has_links() && needs_links),
            Recipe::Light => has_points && data.has_links() && fixed.link_weight.is_none(),
            Recipe::Smooth => data.has_links(),
            Recipe::Calibrated => true,
        }
    }

    /// Whether the modules of the links are more than chance.
    pub(crate) fn has_modules(&self) -> bool {
        self.modules.first().is_some_and(|best| best.evidence > 0.0)
    }

    /// Whether all starts found the very same `modules`, where other recipes would cost much.
    pub(crate) fn is_beyond_doubt(&self, modules: &Proposal) -> bool {
        budget::is_huge(self.search.data.size())
            && modules.recipe == Recipe::Links
            && self.allows(Recipe::Links)
            && modules.verdict.evidence() > 0.0
            && modules.agreement() > TUNING.identical
    }

    /// The modules of the links, in the number that they chose. Where the starts agree only on
    /// the parts from which they merged those, it gives the parts.
    pub(crate) fn own_modules(&self) -> Option<Proposal> {
        let level = |labels: for<'b> fn(&'b Modules<'_>) -> &'b Vec<u32>| {
            Vec::from_iter(self.modules.iter().map(|start| labels(start).clone()))
        };
        let is_same = |ends: &[Vec<u32>]| labels::are_same(&ends[0], &ends[1..]);
        self.modules.first()?;
        let mut ends = level(|start| &start.labels);
        if !is_same(&ends) {
            ends = Some(level(|start| &start.parts))
                .filter(|parts| is_same(parts))
                .unwrap_or(ends);
        }
        let labels = ends.remove(0);
        let own = self.propose(Recipe::Links, labels, ends, State::Modules(false));
        let fits = self.search.data.points.is_none() && own.verdict.count > 1 && own.is_settled();
        Some(own.credited(fits))
    }

    /// Modules, merged down to `count` if that is given. The recipe says whether the points count.
    pub(crate) fn modules(&self, recipe: Recipe, count: Option<usize>) -> Proposal {
        let has_points = recipe == Recipe::Modules;
        let refine = |start: &Modules<'_>| {
            let mut modules = start.clone();
            if has_points {
                modules.search_with_points(self.search, modular_weights(self.search).1);
            }
            count
                .into_iter()
                .for_each(|count| modules.resize(self.search, count));
            (modules.evidence, modules.labels)
        };
        let mut found: Vec<_> = self.modules.par_iter().map(refine).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut ends = Vec::from_iter(found.into_iter().map(|(_, labels)| labels));
        let labels = ends.remove(0);
        self.propose(recipe, labels, ends, State::Modules(has_points))
    }

    /// Short runs from several starts, of which the best vote.
    ///
    /// A real network holds more groups than are asked for, and the objective would rather halve
    /// a large community than keep a small one. It ranks good starts well, and is not climbed.
    pub(crate) fn vote(&self, recipe: Recipe, count: usize, effort: Effort) -> Proposal {
        let (search, data) = (self.search, self.search.data);
        let (views, plan) = match recipe {
            Recipe::Attributes => (&[View::Averaged(0)][..], TUNING.attributes),
            Recipe::Light => (View::LIGHT, TUNING.light),
            _ => (View::ASSORTATIVE, TUNING.smooth),
        };
        // Without links, one recipe has to bring all the starts.
        let (fewest, most) = if data.has_links() {
            plan.starts
        } else {
            TUNING.smooth.starts
        };
        let number = match (effort, search.params.restarts) {
            (Effort::Full, Some(restarts)) => restarts,
            (Effort::Full, None) => budget::voters(data, count).clamp(fewest, most),
            (Effort::Glance, _) if budget::is_tiny(data.size()) => most,
            (Effort::Glance, _) => fewest,
        };
        let starts = self.starts.labellings(views, count, 0..number);
        let first = || Table::one_hot(&starts[0], count);
        let settings = settings(search, Trust::Rough(plan.weights), first);
        let pool = trials(search, &settings, (count, plan.sweeps), starts);
        let votes = (TUNING.counted_votes * pool.len() as f64).ceil() as usize;
        let (mut voters, ends): (Vec<_>, _) = pool
            .into_iter()
            .map(|end| (end.beliefs, end.labels))
            .unzip();
        voters.truncate(votes);
        let labels = average(data, &voters, &voters[0]).labels();
        self.propose(recipe, labels, ends, State::Vote(settings, voters))
    }

    /// One short calibrated run. Without a `hint` it starts from the attributes, where the other
    /// recipes do not, unless the links alone show more and run across.
    pub(crate) fn calibrated(&self, count: usize, hint: Option<&[u32]>) -> Calibrated {
        let search = self.search;
        let start = |is_directed: bool| {
            let best = || {
                let starts =
                    self.starts
                        .labellings(View::general(search, is_directed), count, 0..2);
                let [first, second] = [0, 1].map(|at| judge(search, &starts[at]));
                let is_unseen = !second.is_assortative || !search.layers.are_plain(search.data);
                starts[usize::from(second.score() > first.score() && is_unseen)].clone()
            };
            Table::one_hot(&hint.map_or_else(best, Vec::from), count)
        };
        Calibrated::best_reading(search, start)
    }

    pub(crate) fn of_calibrated(&self, calibrated: &Calibrated) -> Proposal {
        let (best, data) = (&calibrated.best, self.search.data);
        let is_tested = data.points.is_some() || data.node_count() >= TUNING.least_tested;
        let state = State::Run(calibrated.settings.clone(), best.beliefs.clone());
        self.propose(
            Recipe::Calibrated,
            best.labels.clone(),
            calibrated.ends.clone(),
            state,
        )
        .credited(calibrated.fits() && is_tested)
    }
}
