//! What every step of a fit is given: the data, the request, chance, threads and the observer.

use std::sync::Mutex;

use psbpg_network::{Observer, Progress, Stream, stream};
use rayon::prelude::*;

use super::budget;
use super::data::Data;
use super::model::Layers;
use super::request::Request;

/// Tells the `observer` of any progress, from any thread, and says whether to go on. Once it has
/// said stop, it is not asked again.
pub(crate) fn watch(observer: &mut dyn Observer) -> impl Fn(Option<Progress>) -> bool + Sync {
    let observer = Mutex::new(Some(observer));
    move |progress| {
        observer.lock().is_ok_and(|mut observer| {
            observer
                .take_if(|own| progress.is_some_and(|progress| own.observe(progress).is_break()));
            observer.is_some()
        })
    }
}

pub(crate) struct Search<'a> {
    pub(crate) data: &'a Data,
    pub(crate) layers: &'a Layers,
    pub(crate) params: &'a Request,
    pub(crate) watch: &'a (dyn Fn(Option<Progress>) -> bool + Sync),
}

impl Search<'_> {
    pub(crate) fn interrupted(&self) -> bool {
        !(self.watch)(None)
    }

    /// Tells the observer, and says whether to go on.
    pub(crate) fn report(&self, progress: Progress) -> bool {
        (self.watch)(Some(progress))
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
