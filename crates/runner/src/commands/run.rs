//! `psbpg run`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use psbpg::Machine;
use psbpg_network::wording::counted;

use super::prepare::{Prepared, SweepFlags};
use crate::config::Vocabulary;
use crate::console::{Bar, note, quoted, say, wrong_call};
use crate::environment::{self, Threads};
use crate::execute::execute;
use crate::measures::Measure;
use crate::present::{self, Results};
use crate::store::{Access, Runs, Store};
use crate::sweep::{Shard, Task};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running sweeps")]
pub(super) struct Arguments {
    /// TOML files that each describe a sweep
    #[arg(value_name = "CONFIG", required = true, help_heading = "Arguments")]
    pub(super) configs: Vec<PathBuf>,

    #[command(flatten)]
    flags: SweepFlags,

    #[command(flatten)]
    threads: Threads,

    /// Check the configs, count the runs that remain and print any `command`, running nothing
    #[arg(long)]
    dry_run: bool,

    /// Void the stored runs, and compute every run again
    #[arg(long, conflicts_with = "reuse")]
    force: bool,

    /// Run only share I of N, with I from 0; `psbpg report` then merges the shares
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Arguments {
    pub(super) fn execute(self, vocabulary: &Vocabulary) -> Result<()> {
        self.threads.run(|| self.run_all(vocabulary))
    }

    fn run_all(&self, vocabulary: &Vocabulary) -> Result<()> {
        let machine = environment::machine()?;
        let sweeps = self.prepare_all(vocabulary)?;
        if let [only] = &sweeps[..] {
            return self.run(only, machine, vocabulary);
        }
        let failed: Vec<&str> = sweeps
            .iter()
            .filter_map(|prepared| {
                let error = self.run(prepared, machine, vocabulary).err()?;
                note(format!("error: {}: {error:#}", prepared.name));
                Some(prepared.name.as_str())
            })
            .collect();
        ensure!(
            failed.is_empty(),
            "{} did not finish: {}",
            counted(failed.len(), "sweep"),
            failed.join(", ")
        );
        Ok(())
    }

    /// A mistake in the last config shows before the first is run.
    fn prepare_all(&self, vocabulary: &Vocabulary) -> Result<Vec<Prepared>> {
        let grids = self
            .configs
            .iter()
            .map(|path| self.flags.grid(path, vocabulary))
            .collect::<Result<Vec<_>>>()?;
        let mut sweeps: Vec<Prepared> = Vec::new();
        for (path, grid) in self.configs.iter().zip(grids) {
            let folder = self.flags.folder(path, self.configs.len() > 1);
            if sweeps.iter().any(|other| other.folder == folder) {
                return Err(wrong_call(format!(
                    "two configs would write to {}; rename one, or run them apart with --out",
                    folder.display()
                )));
            }
            let prepared = self.flags.prepare(path, grid, &folder)?;
            if prepared.plan.reads_files() || self.flags.reuses() {
                let (stored, _) = self.stored(&prepared, None, vocabulary)?;
                let pending = self
                    .tasks(&prepared)
                    .filter(|task| stored.left_of(task) > 0);
                let (grid, data) = (&prepared.sweep.grid, &self.flags.data);
                prepared
                    .plan
                    .try_networks(grid, pending, data, !self.dry_run)?;
            }
            sweeps.push(prepared);
        }
        Ok(sweeps)
    }

    /// The tasks of this process's shard.
    fn tasks<'a>(
        &self,
        prepared: &'a Prepared,
    ) -> impl Iterator<Item = Task<'a>> + Clone + Send + use<'a> {
        let shard = self.shard;
        let is_ours =
            move |task: &Task<'_>| shard.is_none_or(|shard| task.shard(shard.count) == shard.index);
        prepared.plan.tasks().filter(is_ours)
    }

    /// The runs that count as done after `--reuse` and `--force`, which change any `store`.
    fn stored(
        &self,
        prepared: &Prepared,
        store: Option<&Store>,
        vocabulary: &Vocabulary,
    ) -> Result<(Runs, Vec<String>)> {
        let (mut runs, notes) =
            self.flags
                .gather(prepared, store.map(Store::journal).as_ref(), vocabulary)?;
        if self.force {
            runs.void(
                self.tasks(prepared),
                store.map(Store::journal_of_voids).as_ref(),
            )?;
        }
        Ok((runs, notes))
    }

    fn run(&self, prepared: &Prepared, machine: Machine, vocabulary: &Vocabulary) -> Result<()> {
        let store = (!self.dry_run)
            .then(|| prepared.open_store(self.shard.map_or(Access::Sole, Access::Shard)))
            .transpose()?;
        let (stored, notes) = self.stored(prepared, store.as_ref(), vocabulary)?;
        notes.iter().for_each(note);
        prepared.announce(&stored);
        let (ours, config) = (self.tasks(prepared), &prepared.sweep.grid.config);
        let status = prepared.status(ours.clone(), &stored);
        let Some(store) = store else {
            return say(status);
        };
        note(status);
        let pending = ours.clone().filter(|task| stored.left_of(task) > 0);
        let count = pending.clone().map(|task| task.run_count()).sum();
        let bar = Bar::runs(&prepared.name, count);
        let work = || {
            execute(
                pending,
                (machine, config.partitions),
                (&store.journal(), &stored),
                &bar,
            )
        };
        // Side by side, runs slow each other, and the last would have every core's help.
        let is_shared = rayon::current_num_threads() > 1 && !self.threads.is_given();
        if count > 0 && is_shared && config.shows(Measure::SECONDS.name()) {
            note(
                "The outputs show seconds, so the runs are timed on one thread; --threads overrides that.",
            );
            Threads::ONE.run(work)?;
        } else {
            work()?;
        }
        drop((bar, stored));

        // Outputs always come from the journals, so they are the same however the runs were made.
        let results = Results {
            sweep: &prepared.sweep,
            runs: &prepared.stored_runs()?,
        };
        let Some(Shard { index, count }) = self.shard else {
            return present::write_outputs(results, &prepared.output);
        };
        let failed: usize = ours.map(|task| results.runs.left_of(&task)).sum();
        ensure!(
            failed == 0,
            "{} of this shard failed. The sweep lacks:\n{}",
            counted(failed, "run"),
            present::missing_runs(results)
        );
        say(format!(
            "Shard {index}/{count} is done. When all are, merge them with: psbpg report {}",
            quoted(&prepared.output.folder)
        ))
    }
}
