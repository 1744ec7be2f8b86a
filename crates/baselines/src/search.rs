//! The two loops that every method runs: over starts, and over the iterations of one start.

use ndarray::Array2;
use psbpg_network::{Found, Observer, Partition, Progress, Stop, sparse};

/// An answer whose objective is the last entry of `trace`.
pub(crate) fn answer(partition: &Partition, (trace, stop): (Vec<f64>, Stop)) -> Found {
    let mut found = Found::new(partition.to_cover());
    found.ending = Some((trace.len(), stop));
    (found.final_objective, found.trace) = (trace.last().copied(), trace);
    found
}

/// An answer that puts each node where its membership is largest.
pub(crate) fn soft_answer(memberships: &Array2<f64>, course: (Vec<f64>, Stop)) -> Found {
    let mut found = answer(&Partition::from_scores(memberships.view()), course);
    found.memberships = Some(sparse(memberships.view()));
    found
}

pub(crate) fn is_interrupted(found: &Found) -> bool {
    matches!(found.ending, Some((_, Stop::Interrupted)))
}

/// Fits from starts `0..count`, at least one, and keeps the first with the largest objective.
pub(crate) fn best_of(count: usize, mut fit_from: impl FnMut(usize) -> Found) -> Found {
    best_with(count, |start| (fit_from(start), ())).0
}

/// As [`best_of`], for fits that each come with something more.
pub(crate) fn best_with<T>(
    count: usize,
    mut fit_from: impl FnMut(usize) -> (Found, T),
) -> (Found, T) {
    let mut best = fit_from(0);
    for start in 1..count {
        if is_interrupted(&best.0) {
            break;
        }
        let next = fit_from(start);
        if is_interrupted(&next.0) {
            best.0.ending = Some((best.0.trace.len(), Stop::Interrupted));
        }
        if next.0.final_objective > best.0.final_objective {
            best = next;
        }
    }
    best
}

/// The result of one iteration.
pub(crate) struct Step {
    pub(crate) objective: f64,
    pub(crate) converged: bool,
}

/// The multiplications between two calls of the observer within a step: some milliseconds' worth.
const PULSE_WORK: usize = 1 << 24;

/// Lets the observer end a fit in the middle of a long step.
pub(crate) struct Pulse<'a> {
    observer: &'a mut dyn Observer,
    progress: Progress,
    work: usize,
}

impl<'a> Pulse<'a> {
    pub(crate) fn new(observer: &'a mut dyn Observer, progress: Progress) -> Self {
        Self {
            observer,
            progress,
            work: 0,
        }
    }

    /// Notes about so many multiplications, and gives `None` if the fit is to end.
    #[inline(always)]
    pub(crate) fn after(&mut self, work: usize) -> Option<()> {
        self.work = self.work.saturating_add(work);
        if self.work < PULSE_WORK {
            return Some(());
        }
        self.ask()
    }

    #[cold]
    fn ask(&mut self) -> Option<()> {
        self.work = 0;
        self.observer.observe(self.progress).continue_value()
    }
}

/// Calls `step` with the objectives so far, at most `limit` times, and returns them all. A step that
/// its pulse ends gives `None`.
pub(crate) fn iterate(
    stage: &'static str,
    limit: usize,
    observer: &mut dyn Observer,
    mut step: impl FnMut(&[f64], &mut Pulse<'_>) -> Option<Step>,
) -> (Vec<f64>, Stop) {
    let mut trace = Vec::new();
    for iteration in 1..=limit {
        let pulse = &mut Pulse::new(observer, Progress::new(stage, iteration - 1, limit));
        let Some(outcome) = step(&trace, pulse) else {
            return (trace, Stop::Interrupted);
        };
        trace.push(outcome.objective);
        if observer
            .observe(Progress::new(stage, iteration, limit))
            .is_break()
        {
            return (trace, Stop::Interrupted);
        }
        if outcome.converged {
            return (trace, Stop::Converged);
        }
    }
    (trace, Stop::IterationLimit)
}
