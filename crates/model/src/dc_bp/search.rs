//! What every step of a fit is given: the data, the request, chance, threads and the observer.

use std::sync::atomic::{AtomicBool, Ordering};

use psbpg_network::{Progress, Stream, stream};
use rayon::prelude::*;

use super::budget;
use super::data::Data;
use super::request::Request;

pub(crate) struct Search<'a> {
    pub(crate) data: &'a Data,
    pub(crate) params: &'a Request,
    /// Says whether to go on.
    observer: &'a (dyn Fn(Progress) -> bool + Sync),
    interrupted: AtomicBool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        data: &'a Data,
        params: &'a Request,
        observer: &'a (dyn Fn(Progress) -> bool + Sync),
    ) -> Self {
        Self {
            data,
            params,
            observer,
            interrupted: AtomicBool::new(false),
        }
    }

    pub(crate) fn interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Tells the observer, and says whether to go on. Once it has said no, it is not asked again.
    pub(crate) fn report(&self, progress: Progress) -> bool {
        if !self.interrupted() && !(self.observer)(progress) {
            self.interrupted.store(true, Ordering::Relaxed);
        }
        !self.interrupted()
    }

    /// The random stream of one task in the search for `count` communities.
    pub(crate) fn stream(&self, count: usize, task: usize) -> Stream {
        stream(self.params.seed, (count as u64) << 32 | task as u64)
    }

    /// Does `work` for each item, as many at once as the budget allows. After an interruption only
    /// the first is done.
    pub(crate) fn each<T: Send, R: Send>(
        &self,
        stage: &'static str,
        count: usize,
        items: Vec<T>,
        work: impl Fn(T, Progress) -> R + Sync,
    ) -> Vec<R> {
        let (total, at_once) = (items.len(), budget::runs_at_once(self.data.size(), count));
        let (mut items, mut results) = (items.into_iter(), Vec::new());
        while results.len() < total && (results.is_empty() || !self.interrupted()) {
            let progress = Progress::new(stage, results.len(), total);
            let wave: Vec<_> = items
                .by_ref()
                .take(if at_once > 1 { 4 * at_once } else { 1 })
                .collect();
            results.par_extend(wave.into_par_iter().map(|item| work(item, progress)));
        }
        results
    }
}
