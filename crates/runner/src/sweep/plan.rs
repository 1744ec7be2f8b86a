//! The distinct fits behind a grid's cells, in the order in which they are run.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use anyhow::Result;

use super::grid::Grid;
use super::job::{Capture, Job};
use super::outline::Sweep;
use super::source::{Source, Sources, Supply};
use crate::config::Model;
use crate::environment::DataFolders;
use crate::program::Program;

/// One fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) job: &'a Job,
    pub(crate) seed: u32,
    plan: &'a Plan,
}

#[derive(Debug)]
pub(crate) struct Plan {
    seeds: Range<u32>,
    /// Jobs on the same links stand together, and among them those on the same attributes.
    jobs: Vec<Job>,
    /// How many distinct networks are read from files.
    read_count: usize,
}

impl Plan {
    /// Hashes the inputs, and notes in `sweep` what its runs depend on.
    pub(crate) fn new(
        sweep: &mut Sweep,
        sources: &mut Sources<'_>,
        captures: &[Capture],
    ) -> Result<Self> {
        let mut by_cell: HashMap<usize, Vec<Capture>> = HashMap::new();
        for &capture in captures {
            by_cell.entry(capture.cell).or_default().push(capture);
        }
        let (mut jobs, mut numbers) = (Vec::<Job>::new(), HashMap::new());
        for position in 0..sweep.grid.cells.len() {
            let (job, settings) = Job::new(&sweep.grid, position, jobs.len(), sources)?;
            let versions = job
                .model
                .map(|model| model.versions(&settings))
                .unwrap_or_default();
            // Known labels remake the communities of each reading.
            let is_told = crate::degrade::revealed(job.damage.as_ref()) > 0.0;
            let read_out_keys = job
                .model
                .filter(|_| !is_told)
                .map(|model| model.read_out_keys(&settings));
            let job_id = job.identify(&settings, &versions, read_out_keys.unwrap_or_default());
            let id = job.identify(&settings, &versions, &[]);
            let generator = match &job.source.supply {
                Supply::Generated(generator) => Some((generator.kind.name, generator.kind.version)),
                Supply::Read(_) => None,
            };
            for (name, version) in versions.into_iter().chain(generator) {
                sweep.algorithms.insert(name.to_owned(), version);
            }
            let number = *numbers.entry(job_id).or_insert(jobs.len());
            jobs.extend((number == jobs.len()).then_some(job));
            let captures = by_cell.remove(&position).unwrap_or_default();
            jobs[number]
                .reading(&id, settings)
                .captures
                .extend(captures);
            sweep.ids[position] = id;
        }
        sweep.inputs.clone_from(&sources.hashes);
        jobs.sort_by_cached_key(|job| {
            let Source {
                link_identity,
                identity,
                ..
            } = job.source.clone();
            (
                job.shelved().map(|it| it.number),
                link_identity,
                identity,
                job.damage_identity(),
            )
        });
        Ok(Self {
            seeds: sweep.grid.config.seed_range(),
            jobs,
            read_count: sources.read.len(),
        })
    }

    /// Reads the networks of `tasks` one at a time, and refuses settings that do not suit them.
    pub(crate) fn try_networks<'a>(
        &self,
        grid: &Grid,
        tasks: impl Iterator<Item = Task<'a>>,
        folders: &DataFolders,
        may_fetch: bool,
    ) -> Result<()> {
        let read =
            tasks.filter_map(|task| Some((task.job.number, (task.job.shelved()?, task.job.cell))));
        let mut jobs: Vec<_> = read.collect::<BTreeMap<_, _>>().into_values().collect();
        jobs.sort_by_key(|(shelved, _)| shelved.number);
        for jobs in jobs.chunk_by(|a, b| a.0.number == b.0.number) {
            let (shelved, cell) = jobs[0];
            let name = &grid.config.networks[grid.cells[cell].network].name;
            let Some(dataset) = shelved.try_out(name, folders, may_fetch)? else {
                continue;
            };
            (jobs.iter())
                .try_for_each(|&(_, cell)| grid.check_against(&grid.cells[cell], &dataset))?;
            if self.read_count == 1
                && let Ok(mut at_hand) = shelved.at_hand.lock()
            {
                *at_hand = Some(dataset);
            }
        }
        Ok(())
    }

    pub(crate) fn reads_files(&self) -> bool {
        self.read_count > 0
    }

    /// The distinct commands of the programs that it runs.
    pub(crate) fn commands(&self) -> BTreeSet<String> {
        let programs = (self.jobs.iter()).filter(|job| matches!(job.model, Some(Model::Program)));
        programs
            .filter_map(|job| job.readings[0].settings.parse::<Program>().ok())
            .map(|program| program.arguments().to_string())
            .collect()
    }

    /// Every fit. Generated networks go seed by seed, so that a partial sweep covers every cell.
    /// One that is read has all its fits together, so that it is read once and then freed.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task<'_>> + Clone + Send {
        let shelf = |job: &Job| job.shelved().map(|shelved| shelved.number);
        let groups = self.jobs.chunk_by(move |a, b| shelf(a) == shelf(b));
        groups.flat_map(move |jobs| {
            let tasks = move |seed| {
                jobs.iter().map(move |job| Task {
                    job,
                    seed,
                    plan: self,
                })
            };
            self.seeds.clone().flat_map(tasks)
        })
    }
}

impl Task<'_> {
    /// Which of `count` shards it falls to. With files enough, each has its own networks to read.
    /// Otherwise each gets its share of every job.
    pub(crate) fn shard(&self, count: u32) -> u32 {
        let Plan {
            seeds, read_count, ..
        } = self.plan;
        let turn = match self.job.shelved() {
            Some(shelved) if *read_count >= count as usize => shelved.number,
            _ => self.job.number * seeds.len() + (self.seed - seeds.start) as usize,
        };
        (turn % count as usize) as u32
    }

    pub(crate) fn run_count(&self) -> usize {
        self.job.readings.len()
    }
}
