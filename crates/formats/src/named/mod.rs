//! The paper's real networks, by name.

mod catalogue;
mod download;
mod politics;

use std::path::{Path, PathBuf};
use std::time::Duration;

use self::catalogue::{CATALOGUE, POLITICS_UK};
pub use self::catalogue::{DataFile, NamedDataset};
pub use self::download::Mirror;
use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::links::linqs;
use crate::session::Session;
use crate::settings::{Repeats, Settings};
use crate::{Dataset, sha256};

/// The base address that [`NamedDataset::fetch`] is ordinarily given.
pub const DEFAULT_MIRROR: &str = "https://raw.githubusercontent.com";

impl NamedDataset {
    /// All of them, in the paper's order.
    pub fn all() -> &'static [Self] {
        &CATALOGUE
    }

    /// The data set called `name`. Case and hyphens do not matter.
    ///
    /// # Errors
    /// If there is none; the error lists the names.
    pub fn find(name: &str) -> Result<&'static Self> {
        let plain = name.replace(['-', '_'], "").to_lowercase();
        let found = CATALOGUE.iter().find(|dataset| dataset.name == plain);
        found.ok_or_else(|| Error::UnknownName {
            kind: "data set",
            found: name.into(),
            choices: CATALOGUE.iter().map(|it| it.name.into()).collect(),
        })
    }

    /// Its name, which is also its folder's.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Who collected and labelled it.
    pub fn credit(&self) -> &'static str {
        self.credit
    }

    /// The terms that it is offered on.
    pub fn terms(&self) -> &'static str {
        self.terms
    }

    /// Its files.
    pub fn files(&self) -> &'static [DataFile] {
        self.files
    }

    /// `<data folder>/<name>` for the first data folder that has all the files. Reads none of them.
    pub fn locate(&self, data_folders: &[impl AsRef<Path>]) -> Option<PathBuf> {
        let mut folders = data_folders.iter().map(|it| it.as_ref().join(self.name));
        folders.find(|folder| self.files.iter().all(|it| folder.join(it.name).is_file()))
    }

    /// The files that are missing from `folder`, as [`locate`](Self::locate) gives it, or that
    /// differ from the published ones. Takes time linear in their size.
    pub fn mismatches(&self, folder: impl AsRef<Path>) -> Vec<&'static DataFile> {
        let matches = |file: &DataFile| {
            sha256(folder.as_ref().join(file.name)).is_ok_and(|hash| hash == file.sha256)
        };
        self.files.iter().filter(|file| !matches(file)).collect()
    }

    /// Downloads the files that `<cache>/<name>` lacks, or holds damaged, and returns that folder.
    /// A file takes its place only once its SHA-256 is right. `on_pause` hears why and how long it
    /// waits before each new attempt.
    ///
    /// # Errors
    /// If a download fails; the error says which files to put where by hand.
    pub fn fetch(
        &self,
        cache: impl AsRef<Path>,
        mirror: &Mirror,
        on_pause: &mut dyn FnMut(&str, Duration),
    ) -> Result<PathBuf> {
        let base = mirror.address.trim_end_matches('/');
        let url_of = |file: &DataFile| format!("{base}/{}/{}", self.mirror_folder, file.name);
        let folder = cache.as_ref().join(self.name);
        let wanted = self.mismatches(&folder);
        for (done, file) in wanted.iter().enumerate() {
            let url = url_of(file);
            let bytes = mirror
                .get(&url, file, on_pause)
                .map_err(|cause| Error::Download {
                    url,
                    cause,
                    folder: folder.clone(),
                    missing: Vec::from_iter(wanted[done..].iter().map(|it| (it.name, url_of(it)))),
                })?;
            crate::write_atomically(folder.join(file.name), |out| out.write_all(&bytes))?;
        }
        Ok(folder)
    }

    /// Reads the files in `folder`, as [`locate`](Self::locate) or [`fetch`](Self::fetch) gives
    /// it, in time linear in their size.
    ///
    /// Links and attributes are 0/1, and loops are kept. The direction
    /// (citing to cited, follower to followed) is in [`Network::arcs`](psbpg_network::Network::arcs).
    ///
    /// # Errors
    /// If a file is missing or malformed.
    pub fn load(&self, folder: impl AsRef<Path>) -> Result<Dataset> {
        let files = Vec::from_iter(self.files.iter().map(|it| folder.as_ref().join(it.name)));
        let settings = Settings {
            repeats: Some(Repeats::Largest),
            ..Settings::default()
        };
        let session = Session::quiet(&settings);
        let mut draft = Draft::new(&session);
        match self.name {
            POLITICS_UK => politics::read(&files, &mut draft)?,
            _ => linqs::read(&files[1], &files[0], &mut draft)?,
        }
        draft.finish(&files[0])
    }
}

#[cfg(test)]
mod tests;
