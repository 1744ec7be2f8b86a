//! `psbpg submit`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf, absolute};

use anyhow::{Context, Result};
use psbpg_network::wording::counted;

use super::job_arrays::{Array, ArrayFlags};
use super::prepare::SweepFlags;
use super::slurm::{Job, Resources};
use crate::config::Vocabulary;
use crate::console::{emit, note, quoted, say};
use crate::store::{self, Access};

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// A TOML file that describes a sweep
    config: PathBuf,

    /// Split the runs among N tasks of a job array
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    shards: u32,

    #[command(flatten)]
    arrays: ArrayFlags,

    #[command(flatten)]
    flags: SweepFlags,

    /// Print the job scripts, submitting and changing nothing
    #[arg(long)]
    dry_run: bool,

    #[command(flatten)]
    resources: Resources,
}

impl Arguments {
    pub(super) fn execute(self, vocabulary: &Vocabulary) -> Result<()> {
        let folder = self.flags.folder(&self.config, false);
        let prepared = self.flags.prepare(
            &self.config,
            self.flags.grid(&self.config, vocabulary)?,
            &folder,
        )?;
        let (stored, notes) = self.flags.gather(&prepared, None, vocabulary)?;
        notes.iter().for_each(note);
        prepared.announce(&stored);
        note(prepared.status(prepared.plan.tasks(), &stored));
        let unfinished = prepared
            .plan
            .tasks()
            .filter(|task| stored.left_of(task) > 0);
        let (grid, data) = (&prepared.sweep.grid, &self.flags.data);
        prepared
            .plan
            .try_networks(grid, unfinished.clone(), data, !self.dry_run)?;
        let shards: BTreeSet<u32> = unfinished.map(|task| task.shard(self.shards)).collect();

        let outputs = &prepared.output.folder;
        let arrays = self.arrays.split(&shards)?;
        let jobs = (arrays
            .iter()
            .map(|array| self.array_job(&prepared.name, &folder, array)))
        .collect::<Result<Vec<_>>>()?;
        let report = self.report_job(&prepared.name, outputs)?;
        if self.dry_run {
            return emit(
                &jobs
                    .iter()
                    .chain([&report])
                    .map(Job::script)
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
        }
        // The report job can then name what is missing even if no task ever starts.
        let store = prepared.open_store(Access::Shared)?;
        if self.flags.reuses() {
            self.flags
                .gather(&prepared, Some(&store.journal()), vocabulary)?;
        }
        drop(store);
        let logs = absolute(folder.join(store::FOLDER))?;
        let mut ids: Vec<String> = Vec::new();
        for (job, array) in jobs.iter().zip(&arrays) {
            // Slurm throttles each array alone, so under a throttle they take turns.
            let waits = usize::from(self.arrays.is_throttled());
            let id = job.submit(&logs, &ids[ids.len().saturating_sub(waits)..]);
            let id = id.map_err(|error| match &ids[..] {
                [] => error,
                _ => error.context("the rest is not submitted; when these jobs end, submit again"),
            })?;
            say(format!(
                "Submitted job {id}, an array of {}.",
                counted(array.len, "task")
            ))?;
            ids.push(id);
        }
        let id = report.submit(&logs, &ids).with_context(|| {
            format!(
                "no report job was submitted; when the runs end, run: psbpg report {}",
                quoted(outputs)
            )
        })?;
        say(format!(
            "Submitted job {id}, which writes the report to {}. Logs go to {}.",
            quoted(outputs),
            quoted(&logs)
        ))
    }

    fn array_job(&self, name: &str, folder: &Path, array: &Array) -> Result<Job<'_>> {
        let mut words = vec![
            "run".to_owned(),
            whole(&self.config)?,
            "--out".to_owned(),
            whole(folder)?,
        ];
        words.extend(self.flags.overrides.to_arguments());
        words.extend(self.flags.overwrite.to_argument());
        let (data, variables) = self.flags.data.for_a_job();
        if let Some(data) = data {
            words.extend(["--data-dir".to_owned(), whole(&data)?]);
        }
        let mut exports = String::new();
        for (name, path) in variables {
            exports += &format!("export {name}={}\n", shlex::try_quote(&whole(&path)?)?);
        }
        // Slurm sets the first only with `--cpus-per-task`, and not with `--exclusive`.
        let threads = "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}";
        let share = format!(
            r#"--threads "{threads}" --shard "{}/{}""#,
            array.shard(),
            self.shards
        );
        Ok(Job::new(
            name,
            &self.resources,
            format!("{} {share}", command(&words)?),
        )
        .array(array.tasks.clone(), exports))
    }

    fn report_job(&self, name: &str, folder: &Path) -> Result<Job<'_>> {
        let mut words = vec!["report".to_owned(), whole(folder)?];
        words.extend(self.flags.overwrite.to_argument());
        words.extend(self.flags.style.to_argument());
        Ok(Job::new(
            &format!("{name}-report"),
            &self.resources,
            command(&words)?,
        ))
    }
}

/// A path that means the same from any folder.
fn whole(path: &Path) -> Result<String> {
    let text = absolute(path)?.into_os_string().into_string().ok();
    text.with_context(|| {
        format!(
            "the path {} is not Unicode, so a job script cannot hold it; rename it",
            path.display()
        )
    })
}

/// The line that runs psbpg with these arguments.
fn command(words: &[String]) -> Result<String> {
    let (executable, leading) = crate::environment::program()?;
    let executable = [whole(&executable)?];
    let words = executable.iter().chain(&leading).chain(words);
    Ok(shlex::try_join(words.map(String::as_str))?)
}
