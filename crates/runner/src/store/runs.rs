//! Stored runs.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;

use super::format::FOLDER;
use super::journal::{self, Journal, Place};
use super::record::{Record, Run};
use crate::measures::{EDITION, Measure};
use crate::sweep::{Reading, Sweep, Task};

/// The stored runs that belong to one sweep, by identity and seed.
#[derive(Debug, Default)]
pub(crate) struct Runs {
    by_id: HashMap<String, Vec<Option<Run>>>,
    seeds: Range<u32>,
    needs: Needs,
}

/// What the outputs ask of every run, and a stored one may lack.
#[derive(Debug, Default)]
struct Needs {
    edition: u32,
    time: bool,
    partition: bool,
}

impl Runs {
    pub(crate) fn none(sweep: &Sweep) -> Self {
        let config = &sweep.grid.config;
        let shown = Measure::all().filter(|measure| config.shows(measure.name()));
        Self {
            by_id: sweep
                .ids
                .iter()
                .map(|id| (id.clone(), Vec::new()))
                .collect(),
            seeds: config.seed_range(),
            needs: Needs {
                edition: shown.map(Measure::edition).max().unwrap_or(0),
                time: config.shows(Measure::SECONDS.name()),
                partition: config.partitions,
            },
        }
    }

    /// Merges the journals beside the outputs in `out`.
    pub(crate) fn read(out: &Path, sweep: &Sweep) -> Result<Self> {
        let mut runs = Self::none(sweep);
        journal::read_all(&out.join(FOLDER), |record| runs.insert(record))?;
        Ok(runs)
    }

    /// Takes a record that is the sweep's, unless a better one is there.
    pub(super) fn insert(
        &mut self,
        Record {
            id, seed, mut run, ..
        }: Record,
    ) {
        let Some(seeds) = self
            .by_id
            .get_mut(&id)
            .filter(|_| self.seeds.contains(&seed))
        else {
            return;
        };
        let position = (seed - self.seeds.start) as usize;
        seeds.resize(seeds.len().max(position + 1), None);
        match &mut seeds[position] {
            Some(older) if older.generation > run.generation => return,
            Some(older) if older.generation == run.generation && older.error.is_none() => {
                // A failure such as a lack of memory says nothing against a finished run.
                if run.error.is_some() {
                    return;
                }
                older.details.append(&mut run.details);
                run.details = std::mem::take(&mut older.details);
                run.partition = run.partition.or(older.partition.take());
            }
            _ => {}
        }
        seeds[position] = Some(run);
    }

    /// Takes the finished runs of `other` that these lack, into a `journal` too. Gives their number.
    pub(super) fn adopt(&mut self, other: Self, journal: Option<&Journal>) -> Result<usize> {
        let mut count = 0;
        for (id, runs) in other.by_id {
            for (seed, run) in other.seeds.clone().zip(runs) {
                let is_wanted =
                    |run: &Run| run.error.is_none() && self.finished(&id, seed).is_none();
                let Some(mut run) = run.filter(is_wanted) else {
                    continue;
                };
                run.generation = self.generation(&id, seed);
                let mut record = Record {
                    id: id.clone(),
                    seed,
                    run,
                    partition: None,
                };
                if let Some(journal) = journal {
                    record.partition = record
                        .run
                        .partition
                        .as_ref()
                        .map(Place::partition)
                        .transpose()?;
                    journal.append(std::slice::from_ref(&record))?;
                }
                self.insert(record);
                count += 1;
            }
        }
        Ok(count)
    }

    /// Makes the runs of `tasks` count as not done, from now on if there is a `journal`.
    pub(crate) fn void<'a>(
        &mut self,
        tasks: impl Iterator<Item = Task<'a>>,
        journal: Option<&Journal>,
    ) -> Result<()> {
        for Task { job, seed, .. } in tasks {
            for Reading { id, .. } in &job.readings {
                let run = Run {
                    error: Some("not run since --force".to_owned()),
                    generation: self.generation(id, seed) + 1,
                    ..Run::default()
                };
                let record = Record {
                    id: id.clone(),
                    seed,
                    run,
                    partition: None,
                };
                journal.map_or(Ok(()), |journal| {
                    journal.append(std::slice::from_ref(&record))
                })?;
                self.insert(record);
            }
        }
        Ok(())
    }

    fn get(&self, id: &str, seed: u32) -> Option<&Run> {
        self.by_id
            .get(id)?
            .get(seed.checked_sub(self.seeds.start)? as usize)?
            .as_ref()
    }

    pub(crate) fn generation(&self, id: &str, seed: u32) -> u32 {
        self.get(id, seed).map_or(0, |run| run.generation)
    }

    pub(crate) fn finished(&self, id: &str, seed: u32) -> Option<&Run> {
        self.get(id, seed).filter(|run| run.error.is_none())
    }

    /// How many finished runs lack some of today's measures.
    pub(crate) fn count_of_earlier_editions(&self) -> usize {
        let runs = self.by_id.values().flatten().flatten();
        runs.filter(|run| run.error.is_none() && run.edition < EDITION)
            .count()
    }

    /// How many of a task's runs are not stored with all that the outputs need.
    pub(crate) fn left_of(&self, task: &Task<'_>) -> usize {
        let is_done = |reading: &&Reading| {
            let mut needed = reading
                .captures
                .iter()
                .filter(|capture| capture.seed == task.seed);
            self.finished(&reading.id, task.seed).is_some_and(|run| {
                needed.all(|capture| run.details.contains_key(capture.name))
                    && run.edition >= self.needs.edition
                    && !(self.needs.time && run.is_untimed)
                    && !(self.needs.partition && run.partition.is_none())
            })
        };
        task.run_count() - task.job.readings.iter().filter(is_done).count()
    }

    pub(crate) fn failure(&self, id: &str, seed: u32) -> Option<&str> {
        self.get(id, seed)?.error.as_deref()
    }
}
