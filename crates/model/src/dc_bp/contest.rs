//! Every recipe's proposal for one number of communities, in the judge's order.

use libm::exp;

use super::choices::Recipe;
use super::propose::{Calibrated, Effort, Proposal, Proposer, State};
use super::tuning::TUNING;
use super::{budget, labels};

#[derive(Debug, Default)]
pub(crate) struct Contest {
    /// The best comes first.
    pub(crate) proposals: Vec<Proposal>,
    /// The calibrated run, if its model fits the data or finds links that run across.
    pub(crate) calibrated: Option<Calibrated>,
    /// From 0 to 1: how distinct the best is, and how well the other runs find it again.
    pub(crate) clarity: f64,
}

impl Contest {
    /// The `known` proposal, of `count` communities, stands for its recipe.
    pub(crate) fn new(
        proposer: &Proposer<'_>,
        count: usize,
        effort: Effort,
        known: Option<&Proposal>,
    ) -> Self {
        let (search, data, mut contest) = (proposer.search, proposer.search.data, Self::default());
        let (is_many, most) = (count > TUNING.dense_limit, budget::most_dense(data));
        let is_settled = known.is_some_and(Proposal::is_settled);
        let is_beyond_doubt = known.is_some_and(|known| is_many || proposer.is_beyond_doubt(known));
        for recipe in Recipe::ALL {
            if let Some(known) =
                known.filter(|known| known.recipe == recipe && proposer.allows(recipe))
            {
                contest.enter(known.clone());
                continue;
            }
            let is_decided = search.interrupted() || is_beyond_doubt;
            let leader = contest.proposals.first();
            if !proposer.allows(recipe)
                || leader.is_some_and(|leader| {
                    is_decided || is_too_dear(proposer, recipe, count, leader)
                })
            {
                continue;
            }
            match (recipe, effort) {
                (Recipe::Modules, _) if !is_many => {}
                // Merging what is only noise would take a large network long.
                (Recipe::Links, _)
                    if !is_many
                        && !budget::is_small(data.size(), count)
                        && !proposer.has_modules() => {}
                (Recipe::Links | Recipe::Modules, _) => {
                    contest.enter(proposer.modules(recipe, Some(count)));
                }
                (Recipe::Calibrated, Effort::Glance) if !contest.proposals.is_empty() => {}
                (Recipe::Calibrated, _) => {
                    let hint = known.filter(|_| is_settled).map(|known| &known.labels[..]);
                    let calibrated = proposer.calibrated(count.min(most), hint);
                    contest.enter(proposer.of_calibrated(&calibrated));
                    contest.calibrated = Some(calibrated);
                }
                _ => contest.enter(proposer.vote(recipe, count.min(most), effort)),
            }
        }
        contest.search_on(proposer, is_settled);
        contest.clarity = contest.best().verdict.clarity(contest.agreement());
        contest
    }

    fn enter(&mut self, proposal: Proposal) {
        self.proposals
            .retain(|other| other.recipe != proposal.recipe);
        self.proposals.push(proposal);
        self.proposals.sort_by(|a, b| b.score.total_cmp(&a.score));
    }

    /// A full calibrated search costs more than all else, so it must first show promise.
    fn search_on(&mut self, proposer: &Proposer<'_>, is_settled: bool) {
        let (search, best) = (proposer.search, &self.proposals[0]);
        let is_close = |own: &&Proposal| {
            own.recipe == Recipe::Calibrated && exp(own.score - best.score) >= TUNING.close
        };
        let close = self.proposals.iter().find(is_close).map(|own| own.verdict);
        let has_promise =
            budget::is_tiny(search.data.size()) || close.is_some_and(|own| !own.is_assortative);
        let Some(mut calibrated) = self.calibrated.take() else {
            return;
        };
        let is_kept = has_promise || calibrated.fit >= TUNING.fair_fit;
        // No other recipe reads the layers as they are.
        let sees_more = close.is_some() && !search.layers.are_plain(search.data);
        if (is_kept || sees_more) && !(is_settled && best.fits) {
            calibrated.search_on(&proposer.starts, Some(&best.labels));
            self.enter(proposer.of_calibrated(&calibrated));
        }
        self.calibrated = is_kept.then_some(calibrated);
    }

    pub(crate) fn best(&self) -> &Proposal {
        &self.proposals[0]
    }

    pub(crate) fn count(&self) -> usize {
        self.best().verdict.count
    }

    /// Where every other run led, with how near its recipe came to the best, from 0 to 1.
    pub(crate) fn witnesses(&self) -> impl Iterator<Item = (f64, &Vec<u32>)> {
        self.proposals.iter().enumerate().flat_map(|(rank, own)| {
            let is_a_run = rank > 0 && !matches!(own.state, State::Vote(..));
            let (nearness, runs) = (
                exp(own.score - self.best().score),
                is_a_run.then_some(&own.labels),
            );
            runs.into_iter()
                .chain(&own.ends)
                .map(move |labels| (nearness, labels))
        })
    }

    fn agreement(&self) -> f64 {
        let (best, mut sums) = (self.best(), (0.0, f64::MIN_POSITIVE));
        for (weight, witness) in self.witnesses() {
            sums = (
                sums.0 + weight * labels::agreement(&best.labels, [witness]),
                sums.1 + weight,
            );
        }
        sums.0 / sums.1
    }
}

/// Whether `recipe` would cost much, and has little hope of beating the `leader`.
fn is_too_dear(proposer: &Proposer<'_>, recipe: Recipe, count: usize, leader: &Proposal) -> bool {
    let data = proposer.search.data;
    let most = match leader.verdict.evidence() > 0.0 {
        true => TUNING.most_tried.min(budget::most_dense(data)),
        false => budget::most_dense(data),
    };
    count > most && recipe != Recipe::Modules
        || leader.fits && !budget::is_small(data.size(), count)
}
