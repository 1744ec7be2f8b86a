//! Results that are written aside, to take their places together.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use psbpg_formats::{CsvWriter, Formulas};
use serde_json::Value;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::ledger::HIDDEN;
use super::record::seal;
use crate::digest::{digest, hexadecimal};
use crate::error::{Error, Result};

const STAGE_PREFIX: &str = ".psbpg-stage-";

/// The writer that [`Output::csv`] lends.
pub type Csv<'a> = CsvWriter<&'a mut dyn Write>;

/// Each name, with the hash of its new content, or nothing if it is to go.
pub(super) type Changes = BTreeMap<String, Option<String>>;

/// Takes the results of one command. [`Destination::write`](super::Destination::write) lends one.
#[derive(Debug)]
pub struct Output {
    /// Where the results go.
    pub folder: PathBuf,
    /// What becomes of text that a spreadsheet would run.
    pub formulas: Formulas,
    changes: Mutex<Changes>,
    stage: TempDir,
    /// Keeps other processes from writing results here meanwhile, where locks work.
    _lock: File,
}

impl Output {
    pub(super) fn begin(folder: &Path, formulas: Formulas) -> io::Result<Self> {
        fs::create_dir_all(folder.join(HIDDEN))?;
        let lock = File::create(folder.join(HIDDEN).join("writing.lock"))?;
        if lock.lock().is_ok() {
            remove_abandoned_stages(folder);
        }
        Ok(Self {
            folder: folder.to_owned(),
            formulas,
            changes: Mutex::default(),
            stage: (tempfile::Builder::new().prefix(STAGE_PREFIX)).tempdir_in(folder)?,
            _lock: lock,
        })
    }

    /// Adds the file `name`, which `fill` writes.
    pub fn stream(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.staged(name);
        let write = || {
            let (file, hasher) = (File::create(&path)?, Sha256::new());
            let mut out = BufWriter::with_capacity(1 << 16, Hashed { file, hasher });
            fill(&mut out)?;
            let Hashed { file, hasher } = out.into_inner()?;
            psbpg_formats::sync(&file).map(|()| hexadecimal(&hasher.finalize()))
        };
        let hash = write().map_err(|cause| self.failure(name, cause))?;
        self.changes().insert(name.to_owned(), Some(hash));
        Ok(())
    }

    /// Adds the file `name` with this content.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.stream(name, |out| out.write_all(content.as_ref()))
    }

    /// Adds the CSV file `name`, whose rows `fill` writes.
    pub fn csv(&self, name: &str, fill: impl FnOnce(&mut Csv<'_>) -> io::Result<()>) -> Result<()> {
        self.stream(name, |out| {
            let mut csv = CsvWriter::new(out, self.formulas);
            fill(&mut csv)?;
            csv.finish()
        })
    }

    /// Writes the command's `summary` with the hashes of its other results, so it comes last.
    pub fn summary(&self, name: &str, summary: Value) -> Result<()> {
        let visible = (self.changes().iter())
            .filter(|(name, _)| !Path::new(name).starts_with(HIDDEN))
            .filter_map(|(name, hash)| Some((name.clone(), hash.clone()?)))
            .collect();
        self.write(name, seal(summary, visible))
    }

    /// Removes an earlier result of this name, unless there is a new one. A user's file stays.
    pub fn retire(&self, name: &str) {
        self.changes().entry(name.to_owned()).or_default();
    }

    pub(super) fn changes(&self) -> MutexGuard<'_, Changes> {
        self.changes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where a new result waits.
    pub(super) fn staged(&self, name: &str) -> PathBuf {
        self.stage.path().join(digest(name))
    }

    /// Where the old one goes.
    pub(super) fn aside(&self, name: &str) -> PathBuf {
        self.staged(name).with_extension("old")
    }

    pub(super) fn failure(&self, name: &str, cause: io::Error) -> Error {
        let path = self.folder.join(name);
        Error::Io {
            action: format!("cannot write {}, so no result was changed", path.display()),
            cause,
        }
    }
}

/// A file that is hashed as it is written.
struct Hashed {
    file: File,
    hasher: Sha256,
}

impl Write for Hashed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.file.write(bytes)?;
        self.hasher.update(&bytes[..length]);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Removes what a killed process was in the middle of writing.
fn remove_abandoned_stages(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if (entry.file_name().to_string_lossy()).starts_with(STAGE_PREFIX) {
            // A leftover that stays does no harm.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
