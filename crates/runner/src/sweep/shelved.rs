//! A network in files, which is read only when a run needs it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use anyhow::{Context, Result};
use psbpg_formats::{Dataset, NamedDataset, Reader};

use super::input::{Input, while_unchanged};
use crate::console::note;
use crate::environment::DataFolders;
use crate::reading;

#[derive(Debug)]
pub(super) enum Files {
    /// With its folder, once it is on this machine.
    Named(&'static NamedDataset, OnceLock<PathBuf>),
    Own {
        reader: Box<Reader>,
        links: PathBuf,
        attributes: Option<PathBuf>,
        truth: Option<PathBuf>,
    },
}

#[derive(Debug)]
pub(crate) struct Shelved {
    pub(super) files: Files,
    pub(super) inputs: Vec<Arc<Input>>,
    /// Its position among the sweep's networks that are read.
    pub(super) number: usize,
    /// What the trial read, where that spares reading it again at once.
    pub(super) at_hand: Mutex<Option<Dataset>>,
}

impl Shelved {
    pub(crate) fn load(&self) -> Result<Dataset> {
        let at_hand = self
            .at_hand
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        at_hand.map_or_else(|| while_unchanged(&self.inputs, || self.read()), Ok)
    }

    /// Reads it before any run, and says what was guessed. A data set that is missing is
    /// downloaded if it `may_fetch`, or else there is none.
    pub(super) fn try_out(
        &self,
        name: &str,
        folders: &DataFolders,
        may_fetch: bool,
    ) -> Result<Option<Dataset>> {
        let Files::Named(named, folder) = &self.files else {
            let dataset = self.load()?;
            (dataset.notices.iter()).for_each(|notice| note(format!("{name}: {notice}")));
            return Ok(Some(dataset));
        };
        match folder.get() {
            Some(folder) => DataFolders::warn_of_changes(named, folder),
            None if may_fetch => drop(folder.set(folders.provide(named)?)),
            None => {
                note(format!(
                    "{} is not here yet, and would be downloaded.",
                    named.name()
                ));
                return Ok(None);
            }
        }
        self.load().map(Some)
    }

    fn read(&self) -> Result<Dataset> {
        match &self.files {
            Files::Named(named, folder) => {
                Ok(named.load(folder.get().context("the data set was not downloaded")?)?)
            }
            Files::Own {
                reader,
                links,
                attributes,
                truth,
            } => reading::load(reader, links, attributes.as_deref(), truth.as_deref()),
        }
    }
}
