//! Taking a store, to run a sweep or to report on one.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use psbpg_formats::write_atomically;

use super::description;
use super::format::{FOLDER, MANIFEST, TRIAL};
use super::journal::{ENDINGS, Journal};
use super::lock::{Access, Company, Locks};
use super::runs::Runs;
use crate::config::Vocabulary;
use crate::console::{quoted, wrong_call};
use crate::sweep::Sweep;

const DESCRIPTION: &str = "sweep.json";
const TRIAL_DESCRIPTION: &str = "trial.json";

/// The folder whose store holds the runs behind the outputs in `folder`, and their description.
pub(super) fn locate(folder: &Path) -> (PathBuf, PathBuf) {
    let own = folder.join(FOLDER).join(DESCRIPTION);
    let trial = folder.join("..").join(FOLDER).join(TRIAL_DESCRIPTION);
    let is_trial = folder
        .canonicalize()
        .is_ok_and(|folder| folder.ends_with(TRIAL));
    if is_trial && !own.is_file() && trial.is_file() {
        return (folder.join(".."), trial);
    }
    (folder.to_owned(), own)
}

/// The sweep whose outputs are in `folder`, or else the one that was last started there.
pub(crate) fn sweep_in(folder: &Path, vocabulary: &Vocabulary) -> Result<Sweep> {
    let described = [folder.join(MANIFEST), locate(folder).1]
        .into_iter()
        .find(|path| path.is_file());
    let path = described.ok_or_else(|| {
        wrong_call(format!(
            "{} has no {MANIFEST}; name the output folder of a sweep",
            folder.display()
        ))
    })?;
    description::read(&path, vocabulary)
}

/// A sweep's store, held for as long as this lives.
#[derive(Debug)]
pub(crate) struct Store {
    folder: PathBuf,
    _locks: Locks,
}

impl Store {
    /// Takes the store in `out` for `sweep`, making it if need be.
    pub(crate) fn create(
        out: &Path,
        sweep: &Sweep,
        is_trial: bool,
        access: Access,
    ) -> Result<Self> {
        let folder = out.join(FOLDER);
        fs::create_dir_all(&folder).with_context(|| {
            format!(
                "cannot make the folder {}; choose another with --out",
                out.display()
            )
        })?;
        let name = if is_trial {
            TRIAL_DESCRIPTION
        } else {
            DESCRIPTION
        };
        let (path, description) = (folder.join(name), description::write(sweep)?);
        let locks = Locks::take(&folder, access, |company| {
            if company == Company::Alone {
                [out, &folder].into_iter().for_each(remove_unfinished_files);
            }
            if fs::read_to_string(&path).is_ok_and(|stored| stored == description) {
                return Ok(());
            } else if company == Company::Others {
                bail!(
                    "another psbpg is running a different sweep in {}; wait for it, or choose \
                     another folder with --out",
                    out.display()
                );
            }
            description::check_format(&path)?;
            write_atomically(folder.join(".gitignore"), |file| file.write_all(b"*\n"))?;
            Ok(write_atomically(&path, |file| {
                file.write_all(description.as_bytes())
            })?)
        })?;
        Ok(Self {
            folder,
            _locks: locks,
        })
    }

    /// Opens the store behind the outputs in `out`, with the sweep that was last run there.
    pub(crate) fn open(out: &Path, vocabulary: &Vocabulary) -> Result<(Self, Sweep, Runs)> {
        let (home, path) = locate(out);
        if !path.is_file() && out.join(MANIFEST).is_file() {
            bail!(
                "{0} has outputs but no store. To draw them again from their runs.csv, run: psbpg \
                 CONFIG --reuse {0}",
                quoted(out)
            );
        } else if !path.is_file() {
            bail!(
                "{} holds no stored runs, as it has no {FOLDER}/{DESCRIPTION}; name the output \
                 folder of a sweep, or run the sweep first",
                out.display()
            );
        }
        let folder = home.join(FOLDER);
        let locks = Locks::take(&folder, Access::Shared, |_| Ok(()))?;
        let sweep = description::read(&path, vocabulary)?;
        let runs = Runs::read(&home, &sweep)?;
        Ok((
            Self {
                folder,
                _locks: locks,
            },
            sweep,
            runs,
        ))
    }

    pub(crate) fn journal(&self) -> Journal {
        Journal::new(&self.folder, ENDINGS[0])
    }

    pub(crate) fn journal_of_voids(&self) -> Journal {
        Journal::new(&self.folder, ENDINGS[1])
    }
}

/// Removes what a killed process was in the middle of writing.
fn remove_unfinished_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with(".psbpg-") && name.ends_with(".tmp"))
        {
            // A leftover that stays does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}
