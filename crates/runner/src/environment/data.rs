//! Where the named data sets are, and where they come from.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use psbpg_formats::{DEFAULT_MIRROR, Dataset, Mirror, NamedDataset};

use super::variable::variable;
use crate::console::{note, warn};

#[derive(Debug, clap::Args)]
pub(crate) struct DataFolders {
    /// Look for named data sets here first, then in PSBPG_DATA, then in the user's cache
    #[arg(long, value_name = "DIR")]
    pub(crate) data_dir: Option<PathBuf>,
}

impl DataFolders {
    fn given(&self) -> Vec<PathBuf> {
        self.data_dir
            .iter()
            .cloned()
            .chain(variable("PSBPG_DATA").map(PathBuf::from))
            .collect()
    }

    /// For a job that may not get this environment: its `--data-dir`, and the variables that name
    /// the other folders.
    pub(crate) fn for_a_job(&self) -> (Option<PathBuf>, Vec<(&'static str, PathBuf)>) {
        let first = self.given().into_iter().next().or_else(cache);
        let variables = ["PSBPG_DATA", "XDG_CACHE_HOME"].into_iter();
        let variables = variables.filter_map(|name| Some((name, variable(name)?.into())));
        (first, variables.collect())
    }

    /// The folder that holds the data set. A damaged copy in the cache does not count.
    pub(crate) fn locate(&self, dataset: &NamedDataset) -> Option<PathBuf> {
        let cached = || {
            dataset
                .locate(&[cache()?])
                .filter(|folder| dataset.mismatches(folder).is_empty())
        };
        dataset.locate(&self.given()).or_else(cached)
    }

    /// Downloads the data set into `folder`, or else the cache.
    pub(crate) fn download(dataset: &NamedDataset, folder: Option<PathBuf>) -> Result<PathBuf> {
        let folder = folder.or_else(cache).context(
            "this user has no cache folder; name one with `psbpg data fetch --data-dir DIR`",
        )?;
        let mirror = variable("PSBPG_MIRROR").map_or(DEFAULT_MIRROR.into(), |mirror| {
            mirror.to_string_lossy().into_owned()
        });
        note(format!(
            "Downloading {} into {}. From {}; {}.",
            dataset.name(),
            folder.display(),
            dataset.credit(),
            dataset.terms()
        ));
        let mirror = Mirror::new(mirror, |name| variable(name)?.into_string().ok());
        let mut on_pause = |cause: &str, pause: Duration| {
            note(format!("Trying again in {} s: {cause}.", pause.as_secs()));
        };
        Ok(dataset.fetch(folder, &mirror, &mut on_pause)?)
    }

    /// The folder that holds the data set, which is downloaded if need be.
    pub(crate) fn provide(&self, dataset: &NamedDataset) -> Result<PathBuf> {
        self.locate(dataset)
            .map_or_else(|| Self::download(dataset, None), Ok)
    }

    pub(crate) fn read(dataset: &NamedDataset, folder: &Path) -> Result<Dataset> {
        Self::warn_of_changes(dataset, folder);
        Ok(dataset.load(folder)?)
    }

    pub(crate) fn warn_of_changes(dataset: &NamedDataset, folder: &Path) {
        for file in dataset.mismatches(folder) {
            warn(format!(
                "{} differs from the published file, so results may too",
                folder.join(file.name).display()
            ));
        }
    }
}

fn cache() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("psbpg"))
}
