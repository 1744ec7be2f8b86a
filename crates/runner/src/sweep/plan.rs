//! The distinct fits behind a grid's cells, and the identity of each run.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use anyhow::Result;
use psbpg::digest::digest;
use psbpg::settings::Settings;
use serde_json::Value;

use super::grid::{Cell, Grid};
use super::instance::Sample;
use super::outline::Sweep;
use super::source::{Source, Sources, Supply};
use crate::config::Model;
use crate::program::Program;
use crate::{degrade, measures};

/// Something that a figure needs of one run, beyond its measures.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Capture {
    pub(crate) cell: usize,
    pub(crate) seed: u32,
    /// The name that it is stored under.
    pub(crate) name: &'static str,
    pub(crate) take: fn(&Sample<'_>) -> Result<Value>,
}

/// One way to read communities from a fit. With a seed, it is a run.
#[derive(Debug)]
pub(crate) struct Reading {
    pub(crate) id: String,
    pub(crate) settings: Settings,
    pub(crate) captures: Vec<Capture>,
}

/// One fit for each seed.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) source: Source,
    /// The shares of `degrade`, if any is above 0.
    pub(crate) damage: Option<Settings>,
    pub(crate) model: Option<Model>,
    /// The config's folder, where a program runs.
    pub(crate) base: PathBuf,
    /// Never empty.
    pub(crate) readings: Vec<Reading>,
    /// Its position among the jobs as the config gives them, which decides its shards.
    number: usize,
}

/// One fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) job: &'a Job,
    pub(crate) seed: u32,
    /// Tasks are dealt to shards in this order, so each shard gets its share of every job.
    turn: usize,
}

#[derive(Debug)]
pub(crate) struct Plan {
    seeds: u32,
    /// Jobs on the same links stand together, and among them those on the same attributes.
    jobs: Vec<Job>,
}

impl Plan {
    /// Reads the networks, and notes in `sweep` what its runs depend on.
    pub(crate) fn new(
        sweep: &mut Sweep,
        sources: &mut Sources<'_>,
        captures: &[Capture],
    ) -> Result<Self> {
        let (grid, config) = (&sweep.grid, &sweep.grid.config);
        let mut plan = Self {
            seeds: config.seeds,
            jobs: Vec::new(),
        };
        let mut job_numbers = HashMap::new();
        for (position, cell) in grid.cells.iter().enumerate() {
            let settled = grid.settle(cell)?;
            let source = sources.get(config, &config.networks[cell.network], &settled)?;
            grid.check_against(cell, &settled, &source)?;
            let model = cell.method.map(|method| config.methods[method].model);
            let settings = settled.method;

            let algorithms = model
                .map(|model| model.versions(&settings))
                .transpose()?
                .unwrap_or_default();
            let versions: String = algorithms
                .iter()
                .map(|(name, version)| format!(" {name}@{version}"))
                .collect();
            let damage = settled.damage.as_ref().map_or_else(String::new, |shares| {
                format!(" degrade({})@{}", shares.canonical(&[]), degrade::VERSION)
            });
            let files = (sources.program_files(&settings))
                .map_err(|error| refuse_files(grid, cell, &error))?;
            let identify = |ignored: &[&str]| {
                digest(&format!(
                    "{}{damage}{versions}({}){files} measures@{}",
                    source.identity,
                    // A run that ended in time would end the same with more of it.
                    settings.canonical(&[ignored, &["timeout"]].concat()),
                    measures::VERSION
                ))
            };
            let read_out_keys = model.map(|model| model.read_out_keys(&settings));
            let (job_id, id) = (identify(read_out_keys.unwrap_or_default()), identify(&[]));
            sweep.algorithms.extend(
                algorithms
                    .into_iter()
                    .map(|(name, version)| (name.to_owned(), version)),
            );
            if let Supply::Generated(generator) = &source.supply {
                sweep
                    .algorithms
                    .insert(generator.kind.name.to_owned(), generator.kind.version);
            }

            let number = *job_numbers.entry(job_id).or_insert(plan.jobs.len());
            if number == plan.jobs.len() {
                plan.jobs.push(Job {
                    source,
                    damage: settled.damage,
                    model,
                    base: sources.base.to_owned(),
                    readings: Vec::new(),
                    number,
                });
            }
            plan.jobs[number]
                .reading(&id, settings)
                .captures
                .extend(captures.iter().filter(|capture| capture.cell == position));
            sweep.ids[position] = id;
        }
        sweep.inputs.clone_from(&sources.hashes);
        plan.jobs.sort_by_cached_key(|job| {
            (
                job.source.link_identity.clone(),
                job.source.identity.clone(),
            )
        });
        Ok(plan)
    }

    /// The distinct commands of the programs that it runs.
    pub(crate) fn commands(&self) -> BTreeSet<String> {
        let programs = (self.jobs.iter()).filter(|job| matches!(job.model, Some(Model::Program)));
        programs
            .filter_map(|job| job.readings[0].settings.parse::<Program>().ok())
            .map(|program| program.arguments().to_string())
            .collect()
    }

    /// Every fit, seed by seed, so that time is spent evenly and a partial sweep covers every cell.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task<'_>> + Clone + Send {
        (0..self.seeds).flat_map(move |seed| {
            self.jobs.iter().map(move |job| Task {
                job,
                seed,
                turn: job.number * self.seeds as usize + seed as usize,
            })
        })
    }
}

fn refuse_files(grid: &Grid, cell: &Cell, error: &anyhow::Error) -> anyhow::Error {
    let method = cell
        .method
        .map(|method| grid.config.methods[method].name.as_str());
    let address = ["methods", method.unwrap_or_default(), "files"].map(str::to_owned);
    grid.config.document.error(&address, format!("{error:#}"))
}

impl Job {
    fn reading(&mut self, id: &str, settings: Settings) -> &mut Reading {
        let position = self
            .readings
            .iter()
            .position(|reading| reading.id == id)
            .unwrap_or_else(|| {
                self.readings.push(Reading {
                    id: id.to_owned(),
                    settings,
                    captures: Vec::new(),
                });
                self.readings.len() - 1
            });
        &mut self.readings[position]
    }
}

impl Task<'_> {
    /// Which of `count` shards it falls to.
    pub(crate) fn shard(&self, count: u32) -> u32 {
        (self.turn % count as usize) as u32
    }

    pub(crate) fn run_count(&self) -> usize {
        self.job.readings.len()
    }
}
