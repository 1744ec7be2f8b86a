//! Spreads tasks over the threads, and journals each as it ends.

use std::sync::Mutex;

use anyhow::Result;
use psbpg::Machine;

use super::shared::Shared;
use super::task::perform;
use crate::console::Bar;
use crate::store::{Journal, Runs};
use crate::sweep::Task;

/// Hands out tasks. Neighbours on the same network share it, and it is freed after the last.
struct Queue<'a, I> {
    tasks: I,
    previous: Option<(Task<'a>, Shared)>,
}

impl<'a, I: Iterator<Item = Task<'a>>> Iterator for Queue<'a, I> {
    type Item = (Task<'a>, Shared);

    fn next(&mut self) -> Option<Self::Item> {
        let task = self.tasks.next()?;
        let passed =
            (self.previous.take()).map(|(previous, shared)| shared.pass_on(previous, task));
        let networks = passed.unwrap_or_default();
        self.previous = Some((task, networks.clone()));
        Some((task, networks))
    }
}

/// Performs every task. A run that fails is journalled as such; only the journal's own failure
/// stops the work.
pub(crate) fn execute<'a>(
    tasks: impl Iterator<Item = Task<'a>> + Send,
    (machine, partitions): (Machine, bool),
    (journal, stored): (&Journal, &Runs),
    bar: &Bar,
) -> Result<()> {
    let queue = Mutex::new(Some(Queue {
        tasks,
        previous: None,
    }));
    let lock = || {
        queue
            .lock()
            .expect("no thread panics while it holds the queue")
    };
    let next = || lock().as_mut()?.next();
    // Workers belong to the pool, so that one with nothing left helps the others' large fits.
    let outcomes = rayon::broadcast(|_| {
        while let Some((task, networks)) = next() {
            let mut records = perform(task, &networks, machine, partitions);
            for record in &mut records {
                record.run.generation = stored.generation(&record.id, record.seed);
            }
            journal.append(&records).inspect_err(|_| *lock() = None)?;
            bar.advance(task.run_count());
        }
        Ok(())
    });
    outcomes.into_iter().collect()
}
