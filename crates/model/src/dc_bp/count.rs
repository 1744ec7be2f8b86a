//! The number of communities.
//!
//! Where the block model fits, the number of best evidence is found again from every start, and
//! is the answer. Elsewhere the answer is the clearest rung of a ladder of numbers.

use std::collections::BTreeMap;

use libm::{log, pow};

use super::choices::Recipe;
use super::contest::Contest;
use super::propose::{Effort, Proposal, Proposer};
use super::refine::hierarchy;
use super::tuning::TUNING;
use super::{budget, labels};

#[derive(Default)]
pub(crate) struct Choice {
    /// Its clarity is 1 if every start agrees on the number, and 0 if nothing beats chance.
    pub(crate) contest: Contest,
    /// The other numbers that were tried.
    pub(crate) rungs: Vec<Contest>,
    /// The log evidence of numbers under the calibrated model, over that of one community.
    pub(crate) curve: Vec<(usize, f64)>,
    /// The number that the data supports, if it is known to be below the one that was given.
    pub(crate) supported: Option<usize>,
    pub(crate) reached_limit: bool,
}

pub(crate) fn given(proposer: &Proposer<'_>, count: usize) -> Choice {
    let modules = proposer
        .own_modules()
        .filter(|own| own.verdict.count == count);
    let mut contest = Contest::new(proposer, count, Effort::Full, modules.as_ref());
    let is_settled = modules.as_ref().is_some_and(Proposal::is_settled);
    contest.clarity = if is_settled { 1.0 } else { contest.clarity };
    let fitting = contest
        .calibrated
        .take()
        .filter(|own| own.fits() && !is_settled);
    let supported = fitting.map(|mut calibrated| {
        calibrated.merge_while_better(proposer.search, None);
        calibrated.count()
    });
    Choice {
        contest,
        supported: supported.filter(|&own| own < count),
        ..Choice::default()
    }
}

/// Chooses a number up to `most`.
pub(crate) fn choose(proposer: &Proposer<'_>, most: usize) -> Choice {
    let data = proposer.search.data;
    let modules = proposer.own_modules();
    // Links cannot speak for a node that has none, and its attributes may.
    let linked = data
        .links
        .totals
        .iter()
        .filter(|&&degree| degree > 0.0)
        .count();
    let has_all = linked as f64 > TUNING.same * data.node_count() as f64;
    let settled = modules.as_ref().filter(|own| {
        has_all && own.is_settled() && own.verdict.clarity(1.0) > TUNING.least_clarity
    });
    // A few modules may each hold groups that link across.
    let is_many = |own: &Proposal| {
        own.verdict.count > TUNING.dense_limit
            || 2 * own.verdict.count > TUNING.least_tried && proposer.is_beyond_doubt(own)
    };
    let many = modules.as_ref().filter(|own| has_all && is_many(own));
    if let Some(own) = many.filter(|own| settled.is_some() || is_flat(proposer, own)) {
        let is_exact = own.agreement() > TUNING.identical || !proposer.allows(Recipe::Modules);
        let joint = (!is_exact).then(|| proposer.modules(Recipe::Modules, None));
        let own = joint
            .as_ref()
            .filter(|joint| joint.verdict.evidence() > own.verdict.evidence())
            .unwrap_or(own);
        let again = own.agreement();
        let clarity = if again > TUNING.found_again {
            1.0
        } else {
            own.verdict.clarity(again)
        };
        return Choice::of(proposer, own, clarity, most);
    }
    let is_decided = settled.is_some() && data.points.is_none();
    let rungs = if is_decided {
        Vec::new()
    } else {
        ladder(proposer, most, settled)
    };
    // With attributes, the modules of the links stand only if no recipe does better at their number.
    let is_confirmed = |own: &&Proposal| {
        let mut rivals = rungs
            .iter()
            .map(Contest::best)
            .filter(|best| best.verdict.count == own.verdict.count);
        rivals.all(|best| labels::agreement(&own.labels, [&best.labels]) > TUNING.found_again)
    };
    let mut choice = match settled.filter(is_confirmed) {
        Some(own) => Choice::of(proposer, own, 1.0, most),
        None => {
            let clearest = rungs.iter().max_by(|a, b| a.clarity.total_cmp(&b.clarity));
            let clearest = clearest.filter(|rung| rung.clarity > 0.0);
            let (count, clarity) = clearest.map_or((most.min(2), 0.0), |rung| {
                (rung.best().verdict.sizeable.max(2), rung.clarity)
            });
            let mut contest = Contest::new(proposer, count, Effort::Full, None);
            // No glance sees links that run across, and the full contest may.
            if clarity > 0.0 || contest.best().verdict.evidence() <= 0.0 {
                contest.clarity = clarity;
            }
            Choice {
                contest,
                reached_limit: count == most,
                ..Choice::default()
            }
        }
    };
    choice.rungs = rungs;
    if let Some(modules) = modules.filter(|_| !choice.is_settled()) {
        choice.weigh_modules(proposer, modules, most);
    }
    choice.weigh_evidence(proposer, most);
    if choice.contest.clarity == 0.0 {
        (choice.contest, choice.reached_limit) =
            (Contest::new(proposer, 1, Effort::Glance, None), false);
    }
    choice.reached_limit &= most < data.node_count();
    choice
}

/// Whether the `modules` are real, and their links show no coarser level for a ladder to find.
fn is_flat(proposer: &Proposer<'_>, modules: &Proposal) -> bool {
    let is_coarser =
        |level: &Vec<u32>| TUNING.level_ratio * labels::span(level) <= modules.verdict.count;
    proposer.has_modules()
        && !hierarchy(proposer.search, &modules.labels)
            .iter()
            .any(is_coarser)
}

/// Glances at ever larger numbers until they are plainly less clear, then at that of the
/// `modules`, and at those next to the clearest.
fn ladder(proposer: &Proposer<'_>, most: usize, modules: Option<&Proposal>) -> Vec<Contest> {
    let most = most.min(proposer.search.data.node_count() / TUNING.least_members);
    let glance = |count: usize| {
        let own = modules.filter(|own| own.verdict.count == count);
        (count >= 2 && !proposer.search.interrupted())
            .then(|| Contest::new(proposer, count, Effort::Glance, own))
    };
    let (mut rungs, mut best, mut falls) = (BTreeMap::new(), 0.0_f64, 0);
    for count in TUNING.ladder.map(|count| count.min(most)) {
        if rungs.contains_key(&count) || falls >= TUNING.patience && count > TUNING.least_tried {
            break;
        }
        let Some(rung) = glance(count) else { break };
        falls = if rung.clarity < TUNING.clear_fall * best {
            falls + 1
        } else {
            0
        };
        best = best.max(rung.clarity);
        rungs.insert(count, rung);
    }
    let clearest = rungs
        .iter()
        .max_by(|a, b| a.1.clarity.total_cmp(&b.1.clarity));
    let near = clearest
        .map(|rung| *rung.0)
        .filter(|&count| count <= TUNING.filled_in);
    let near = near
        .into_iter()
        .flat_map(|count| [count - 1, (count + 1).min(most)]);
    for count in near.chain(modules.map(|own| own.verdict.count.min(most))) {
        if !rungs.contains_key(&count) {
            rungs.extend(Some(count).zip(glance(count)));
        }
    }
    let counts = Vec::from_iter(rungs.keys().map(|&count| count as f64));
    let mut rungs = Vec::from_iter(rungs.into_values());
    for rung in rungs
        .iter_mut()
        .filter(|rung| rung.best().verdict.evidence() <= 0.0)
    {
        rung.clarity = 0.0;
    }
    hedge(&mut rungs, &counts);
    rungs
}

/// Clarity is measured roughly, and several rungs may be about as clear. The best bet is then the
/// one that is nearest to all of those, so each gets its expected agreement with the right one.
fn hedge(rungs: &mut [Contest], counts: &[f64]) {
    // A rung stands for the numbers around it.
    let width = |at: usize| {
        let [below, above] = [at.wrapping_sub(1), at + 1].map(|near| counts.get(near));
        log(above.unwrap_or(&(counts[at] + 1.0)) / below.unwrap_or(&(counts[at] - 0.5)))
    };
    let expected = |own: &Contest| -> f64 {
        let agreement =
            |other: &Contest| labels::agreement(&own.best().labels, [&other.best().labels]);
        let terms = rungs.iter().enumerate().map(|(at, other)| {
            width(at) * pow(other.clarity, TUNING.clarity_power) * agreement(other)
        });
        if own.clarity > 0.0 { terms.sum() } else { 0.0 }
    };
    let expected = Vec::from_iter(rungs.iter().map(expected));
    let clearest = rungs.iter().map(|rung| rung.clarity).fold(0.0, f64::max);
    let scale = clearest / expected.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    rungs
        .iter_mut()
        .zip(expected)
        .for_each(|(rung, own)| rung.clarity = scale * own);
}

impl Choice {
    /// The number that a proposal chose for itself, or `most` if that is less.
    fn of(proposer: &Proposer<'_>, own: &Proposal, clarity: f64, most: usize) -> Self {
        let (count, reached_limit) = (own.verdict.count.min(most), own.verdict.count > most);
        let contest = Contest::new(
            proposer,
            count,
            Effort::Full,
            Some(own).filter(|_| !reached_limit),
        );
        Self {
            contest: Contest { clarity, ..contest },
            reached_limit,
            ..Self::default()
        }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.contest.clarity == 1.0
    }

    /// Weighs the number of best evidence under the calibrated model, if that shows promise.
    fn weigh_evidence(&mut self, proposer: &Proposer<'_>, most: usize) {
        let (search, count) = (proposer.search, self.contest.count());
        // Groups that were merged look like clumps, and may be those that link across.
        let finer = || {
            let is_open =
                self.contest.clarity == 0.0 || self.is_settled() && 2 * count <= TUNING.least_tried;
            // The ladder read only the ties, and may have missed what else the layers hold.
            let is_rich = search.layers.have_direction() || !search.layers.are_plain(search.data);
            let doublings = if is_rich { 2 } else { usize::from(is_open) };
            let counts = (1..=doublings).map(|times| (count << times).min(most));
            let mut runs = counts
                .filter(|&finer| is_open || finer <= TUNING.dense_limit)
                .map(|finer| proposer.calibrated(finer, None));
            runs.find(|own| own.fits() || self.contest.clarity == 0.0)
        };
        let Some(mut calibrated) = self.contest.calibrated.clone().or_else(finer) else {
            return;
        };
        let limit = most
            .min(TUNING.most_tried)
            .min(budget::most_dense(search.data));
        // Only attributes, or links that run across, can divide settled modules.
        let is_whole =
            self.is_settled() && search.data.points.is_none() && 2 * count > TUNING.least_tried;
        let before = calibrated.double(&proposer.starts, if is_whole { count } else { limit });
        let curve = calibrated.merge_while_better(search, before);
        let reached_limit = calibrated.count() == limit;
        if reached_limit && limit < most && self.contest.clarity > 0.0 {
            return;
        }
        let is_same = calibrated.count() == count && self.contest.clarity > 0.0;
        if is_same && self.contest.best().fits {
            self.contest.clarity = 1.0;
        }
        if is_same || calibrated.count() == 1 {
            self.curve = Some(curve)
                .filter(|_| is_same || self.contest.clarity == 0.0)
                .unwrap_or_default();
            return;
        }
        let mut calibrated = calibrated.again(search, calibrated.best.beliefs.clone());
        calibrated.search_on(&proposer.starts, None);
        let own = proposer.of_calibrated(&calibrated);
        // Too few nodes cannot show that they are clumpy, so there the judge must agree.
        let rival = self.contest.best().verdict;
        let explains_more = own.verdict.evidence() > rival.evidence();
        if budget::is_tiny(search.data.size()) && self.contest.clarity > 0.0 && !explains_more {
            return;
        }
        // The first end is the run's own.
        let again = labels::agreement(&own.labels, own.ends.iter().skip(1).take(2));
        let is_settled = calibrated.fit >= TUNING.exact_fit && again > TUNING.found_again;
        // The starts of one recipe share their errors, so their agreement counts for less.
        let clarity = if is_settled {
            1.0
        } else {
            own.verdict.clarity(again * again)
        };
        // Degrees alone can set the hubs of perfectly clear modules apart.
        let is_better = match own.verdict.is_assortative {
            true => explains_more,
            false => own.verdict.clarity(1.0) > TUNING.clearly_more * rival.clarity(1.0),
        };
        if clarity > self.contest.clarity.max(TUNING.faint) || is_settled && is_better {
            let rungs = std::mem::take(&mut self.rungs);
            *self = Self {
                rungs,
                curve,
                reached_limit,
                ..Self::of(proposer, &own, clarity, most)
            };
        }
    }

    /// Weighs the modules' own number, which may lie far above the ladder. It is the answer only
    /// if no rung is clear, the ladder ended while they were getting clearer, or the links alone
    /// show nothing and the attributes have yet to help them.
    fn weigh_modules(&mut self, proposer: &Proposer<'_>, mut modules: Proposal, most: usize) {
        let is_open = self.contest.count() >= TUNING.dense_limit
            || self.contest.clarity < TUNING.least_clarity
            || modules.verdict.evidence() <= 0.0;
        if is_open && proposer.allows(Recipe::Modules) {
            modules = proposer.modules(Recipe::Modules, None);
        }
        let clarity = modules.verdict.clarity(pow(modules.agreement(), 4.0));
        if modules.verdict.evidence() <= 0.0 {
            return;
        }
        if is_open && clarity > self.contest.clarity && modules.verdict.count > TUNING.dense_limit {
            *self = Self {
                rungs: std::mem::take(&mut self.rungs),
                ..Self::of(proposer, &modules, clarity, most)
            };
            return;
        }
        // Overlapping groups are small and local, and a coarse level has none.
        let are_circles = proposer.search.params.overlap
            && !self.contest.best().fits
            && (self.contest.count()..=most.min(TUNING.dense_limit))
                .contains(&modules.verdict.count);
        let clarity = if are_circles {
            self.contest.clarity.max(clarity)
        } else {
            self.contest.clarity.min(clarity)
        };
        let mut contest = Contest {
            proposals: vec![modules],
            calibrated: None,
            clarity,
        };
        if are_circles {
            std::mem::swap(&mut contest, &mut self.contest);
        }
        self.rungs.push(contest);
    }
}
