//! From a config's path to a checked sweep that is ready to run.

use std::path::{Path, PathBuf};

use anyhow::Result;
use psbpg::output::Destination;
use psbpg_network::wording::counted;

use super::csv_style::CsvStyle;
use super::overwrite::Overwrite;
use crate::config::{Document, Overrides, Vocabulary};
use crate::console::{quoted, warn, wrong_call};
use crate::environment::DataFolders;
use crate::present;
use crate::store::{Access, Runs, Store};
use crate::sweep::{Fetch, Grid, Plan, Selection, Sources, Sweep, Task, read_published};

/// The flags that running a sweep and submitting one share.
#[derive(Debug, clap::Args)]
pub(super) struct SweepFlags {
    /// Write here, or with several configs to DIR/NAME for each [default: results/NAME, for NAME.toml]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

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
        let text = psbpg_formats::read_text(path).map_err(wrong_call)?;
        let document = Document::parse(&path.to_string_lossy(), &text)?;
        let config = self.overrides.apply(document, &name_of(path), vocabulary)?;
        let only = Selection {
            methods: self.overrides.methods.clone(),
            networks: self.overrides.networks.clone(),
        };
        let grid = Grid::new(config, only)?;
        grid.check()?;
        grid.doubts(folder_of(path))?.iter().for_each(warn);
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

    pub(super) fn prepare(
        &self,
        path: &Path,
        grid: Grid,
        folder: &Path,
        is_dry_run: bool,
    ) -> Result<Prepared> {
        let base = folder_of(path);
        let mut sources = Sources::new(
            base,
            &self.data,
            if is_dry_run {
                Fetch::Nothing
            } else {
                Fetch::Missing
            },
        );
        let mut published = Vec::new();
        if let Some(file) = grid.config.published.as_ref().map(|file| base.join(file)) {
            published = read_published(&file)
                .map_err(|error| grid.config.document.error(&["published".to_owned()], error))?;
            let (name, hash) = sources.record(&file)?;
            sources.hashes.insert(name, hash);
        }
        let mut sweep = Sweep::unplanned(grid, published);
        present::check(&sweep, self.overrides.is_empty())?;
        let captures = present::captures(&sweep.grid)?;
        let plan = Plan::new(&mut sweep, &mut sources, &captures)?;
        let output = self.overwrite.destination(
            folder,
            self.style.formulas(),
            sources.paths.iter().map(PathBuf::as_path).chain([path]),
        );
        output.check(present::output_names(&sweep.grid.config))?;
        Ok(Prepared {
            name: name_of(path),
            sweep,
            plan,
            output,
        })
    }
}

impl Prepared {
    pub(super) fn open_store(&self, access: Access) -> Result<Store> {
        self.output
            .prepare(present::output_names(&self.sweep.grid.config))?;
        Store::create(&self.output.folder, &self.sweep, access)
    }

    pub(super) fn stored_runs(&self) -> Result<Runs> {
        Runs::read(&self.output.folder, &self.sweep)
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

fn folder_of(config: &Path) -> &Path {
    config.parent().unwrap_or(Path::new(""))
}

fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
