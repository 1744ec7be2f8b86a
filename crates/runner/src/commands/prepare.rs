//! From a config's path to a checked sweep that is ready to run.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf, absolute};

use anyhow::Result;
use psbpg::output::Destination;
use psbpg_network::wording::counted;

use super::csv_style::CsvStyle;
use super::overwrite::Overwrite;
use crate::config::{Config, Overrides, PublishedValues, Vocabulary};
use crate::console::{note, quoted, warn, wrong_call};
use crate::environment::DataFolders;
use crate::present;
use crate::store::{self, Access, Journal, Runs, Store};
use crate::sweep::{Grid, Plan, Published, Sources, Sweep, Task, read_published};

/// The flags that running a sweep and submitting one share.
#[derive(Debug, clap::Args)]
pub(super) struct SweepFlags {
    /// Write here, or with several configs to DIR/NAME for each [default: results/NAME, for NAME.toml]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Take the finished runs of the sweep whose outputs are in DIR; may be repeated
    #[arg(long, value_name = "DIR")]
    reuse: Vec<PathBuf>,

    #[command(flatten)]
    pub(super) overwrite: Overwrite,

    #[command(flatten)]
    pub(super) overrides: Overrides,

    #[command(flatten)]
    pub(super) data: DataFolders,

    #[command(flatten)]
    pub(super) style: CsvStyle,
}

#[derive(Debug)]
pub(super) struct Prepared {
    pub(super) name: String,
    pub(super) sweep: Sweep,
    pub(super) plan: Plan,
    /// The folder that has the store. A trial's outputs go to one inside it.
    pub(super) folder: PathBuf,
    pub(super) output: Destination,
}

impl SweepFlags {
    /// Checks a config without reading any file that it names.
    pub(super) fn grid(&self, path: &Path, vocabulary: &Vocabulary) -> Result<Grid> {
        if !path.is_file() {
            return Err(wrong_call(format!(
                "there is no config file {}; name a .toml file; `psbpg init` writes the paper's into \
                 configs/",
                path.display()
            )));
        }
        let grid = Grid::new(self.overrides.read(path, &name_of(path), vocabulary)?)?;
        grid.check()?;
        grid.doubts()?.iter().for_each(warn);
        Ok(grid)
    }

    pub(super) fn folder(&self, path: &Path, is_one_of_several: bool) -> PathBuf {
        match &self.out {
            Some(out) if !is_one_of_several => out.clone(),
            out => out
                .as_deref()
                .unwrap_or(Path::new("results"))
                .join(name_of(path)),
        }
    }

    pub(super) fn prepare(&self, path: &Path, grid: Grid, folder: &Path) -> Result<Prepared> {
        let base = folder_of(path);
        let mut sources = Sources::new(base, &self.data);
        let published = published(&grid.config, base, &mut sources)?;
        let mut sweep = Sweep::unplanned(grid, published);
        self.check_displays(&mut sweep)?;
        let captures = present::captures(&sweep.grid)?;
        let plan = Plan::new(&mut sweep, &mut sources, &captures)?;
        let is_trial = !self.overrides.is_empty() && present::holds_fuller_sweep(folder, &sweep);
        let outputs = if is_trial {
            folder.join(store::TRIAL)
        } else {
            folder.to_owned()
        };
        let inputs = sources.paths().chain(&sweep.grid.config.files);
        let output = self
            .overwrite
            .destination(&outputs, self.style.formulas(), inputs);
        sweep.grid.config.home = way(&outputs, base)?;
        sweep.is_run_in_place = output.is_input(present::CONFIG);
        let (names, mut seen) = (present::output_names(&sweep), BTreeSet::new());
        if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
            let message = format!(
                "two outputs would be named {name}; give the figure or table another `name`"
            );
            return Err(sweep.grid.config.document.error(&[], message));
        }
        output.check(&names)?;
        Ok(Prepared {
            name: name_of(path),
            sweep,
            plan,
            folder: folder.to_owned(),
            output,
        })
    }

    /// Flags may narrow a sweep until a figure names runs that it lacks. Its `config.toml` then
    /// says so, by having an `only`.
    fn check_displays(&self, sweep: &mut Sweep) -> Result<()> {
        let config = &sweep.grid.config;
        let stray = config
            .exclusions
            .iter()
            .find_map(|exclusion| exclusion.stray.as_ref());
        let strict = stray.map_or_else(
            || present::check(sweep, true),
            |stray| Err(wrong_call(stray)),
        );
        let is_narrowed = !config.document.root["only"].is_null();
        if strict.is_ok() || self.overrides.is_empty() && !is_narrowed {
            return strict;
        }
        present::check(sweep, false)?;
        if !is_narrowed {
            sweep.grid.config.document.root["only"] = serde_json::Map::new().into();
        }
        Ok(())
    }

    /// The stored runs, with those that `--reuse` names, which go to any `journal`. It also gives
    /// what there is to say of these.
    pub(super) fn gather(
        &self,
        prepared: &Prepared,
        journal: Option<&Journal>,
        vocabulary: &Vocabulary,
    ) -> Result<(Runs, Vec<String>)> {
        let mut runs = prepared.stored_runs()?;
        let reuse = |folder: &PathBuf| {
            store::reuse(folder, (&prepared.sweep, &mut runs), journal, vocabulary)
        };
        let notes = self.reuse.iter().map(reuse).collect::<Result<_>>()?;
        Ok((runs, notes))
    }

    pub(super) fn reuses(&self) -> bool {
        !self.reuse.is_empty()
    }
}

impl Prepared {
    pub(super) fn open_store(&self, access: Access) -> Result<Store> {
        self.output.prepare(present::output_names(&self.sweep))?;
        Store::create(&self.folder, &self.sweep, self.is_trial(), access)
    }

    pub(super) fn stored_runs(&self) -> Result<Runs> {
        Runs::read(&self.folder, &self.sweep)
    }

    fn is_trial(&self) -> bool {
        self.output.folder != self.folder
    }

    /// Says where the outputs go if that is a surprise, and what they will lack.
    pub(super) fn announce(&self, stored: &Runs) {
        if self.is_trial() {
            note(format!(
                "{} holds a fuller sweep, which stays as it is. This trial shares its runs, and writes to {}.",
                quoted(&self.folder),
                quoted(&self.output.folder)
            ));
        }
        if let count @ 1.. = stored.count_of_earlier_editions() {
            note(format!(
                "An earlier release stored {}, without some of today's measures. A figure or table of those, or --force, runs them again.",
                counted(count, "run")
            ));
        }
    }

    /// Such as `lfr: 1,350 runs, 450 done, 900 remain, in results/lfr`, and then the commands
    /// that it runs.
    pub(super) fn status<'a>(
        &self,
        tasks: impl Iterator<Item = Task<'a>> + Clone,
        stored: &Runs,
    ) -> String {
        let all: usize = tasks.clone().map(|task| task.run_count()).sum();
        let left: usize = tasks.map(|task| stored.left_of(&task)).sum();
        let [done, left] = [all - left, left].map(|count| indicatif::HumanCount(count as u64));
        let commands: String = (self.plan.commands().iter())
            .map(|command| format!("\n  runs the program: {command}"))
            .collect();
        format!(
            "{}: {}, {done} done, {left} remain, in {}{commands}",
            self.name,
            counted(all, "run"),
            quoted(&self.output.folder)
        )
    }
}

fn published(config: &Config, base: &Path, sources: &mut Sources<'_>) -> Result<Vec<Published>> {
    let rows = match &config.published {
        None => Ok(Vec::new()),
        Some(PublishedValues::File(file)) => {
            let file = base.join(file);
            read_published(&file).and_then(|rows| sources.record(&file).map(|_| rows))
        }
        Some(PublishedValues::Rows(_)) => {
            serde_json::from_value(config.document.root["published"].clone()).map_err(Into::into)
        }
    };
    rows.map_err(|error| config.document.error(&["published".to_owned()], error))
}

/// The path from the folder `from`, which may not exist yet, to the folder `to`. It is relative
/// if the two share a folder, so that they can move together.
fn way(from: &Path, to: &Path) -> Result<PathBuf> {
    let (from, to) = (absolute(from)?, to.join(".").canonicalize()?);
    let real = from.ancestors().find_map(|above| {
        Some(
            above
                .canonicalize()
                .ok()?
                .join(from.strip_prefix(above).ok()?),
        )
    });
    let near = real.filter(|from| from.components().take(2).eq(to.components().take(2)));
    Ok(near
        .and_then(|from| pathdiff::diff_paths(&to, from))
        .unwrap_or(to))
}

fn folder_of(config: &Path) -> &Path {
    config.parent().unwrap_or(Path::new(""))
}

fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
