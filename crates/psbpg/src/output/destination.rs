//! The folder that results go to, and what may be replaced there.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use psbpg_formats::Formulas;

use super::batch::Output;
use super::ledger::HIDDEN;
use super::ownership::{Holder, Owners};
use super::swap::move_all;
use crate::error::{Error, Result};

/// A folder for results, and what may be replaced in it.
#[derive(Debug)]
pub struct Destination {
    /// Its path.
    pub folder: PathBuf,
    formulas: Formulas,
    /// With links resolved, so that two names of one file compare equal.
    inputs: Vec<PathBuf>,
    overwrites: bool,
    shield: fn(&mut dyn FnMut()),
}

impl Destination {
    /// The `folder`, in which none of the `inputs` is ever replaced.
    pub fn new(
        folder: &Path,
        formulas: Formulas,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        Self {
            folder: folder.to_owned(),
            formulas,
            inputs: inputs
                .into_iter()
                .filter_map(|input| input.as_ref().canonicalize().ok())
                .collect(),
            overwrites: false,
            shield: |renames| renames(),
        }
    }

    /// Whether files that psbpg did not write may be replaced. Inputs and folders never are.
    #[must_use]
    pub fn overwriting(self, overwrites: bool) -> Self {
        Self { overwrites, ..self }
    }

    /// Has the last renames made inside `shield`, which may keep signals from interrupting them.
    #[must_use]
    pub fn shielded(self, shield: fn(&mut dyn FnMut())) -> Self {
        Self { shield, ..self }
    }

    /// Makes the folder and tries it, so that whatever would stop the writing shows before the work.
    pub fn prepare(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        self.check(names)?;
        fs::create_dir_all(&self.folder).map_err(|cause| self.unusable("make", cause))?;
        let hidden = Some(self.folder.join(HIDDEN)).filter(|hidden| hidden.exists());
        for folder in hidden.iter().chain([&self.folder]) {
            (tempfile::Builder::new().prefix(".psbpg-").suffix(".tmp"))
                .make_in(folder, |path| fs::File::create_new(path))
                .and_then(|mut trial| trial.as_file_mut().write_all(b"\n"))
                .map_err(|cause| self.unusable("write in", cause))?;
        }
        Ok(())
    }

    /// Refuses names that something else has taken. It changes nothing.
    pub fn check(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let names: Vec<_> = names.into_iter().collect();
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let owners = Owners::read(&self.folder, &names);
        self.check_holders(names.into_iter().map(|name| (name, owners.holder(name))))
    }

    fn check_holders<'a>(&self, holders: impl Iterator<Item = (&'a str, Holder)>) -> Result<()> {
        let (mut paths, mut are_edited) = (Vec::new(), true);
        for (name, holder) in holders {
            let path = self.folder.join(name);
            if self.is_input(name) {
                return Err(Error::ReplacesInput(path));
            }
            match holder {
                Holder::Folder => return Err(Error::FolderInTheWay(path)),
                _ if self.overwrites => {}
                Holder::Command(command) => {
                    let remedy = "choose another folder with --out, or allow it with --overwrite";
                    return Err(Error::Io {
                        action: format!(
                            "{} is a result of {command}, and these results would replace it",
                            path.display()
                        ),
                        cause: io::Error::new(io::ErrorKind::AlreadyExists, remedy),
                    });
                }
                Holder::User | Holder::Editor => {
                    are_edited &= holder == Holder::Editor;
                    paths.push(path);
                }
                _ => {}
            }
        }
        if paths.is_empty() {
            return Ok(());
        }
        Err(Error::NotOurs { paths, are_edited })
    }

    /// Puts all that `fill` writes in place, or if anything fails, none of it.
    pub fn write<T, E: From<Error>>(
        &self,
        fill: impl FnOnce(&Output) -> Result<T, E>,
    ) -> Result<T, E> {
        let output = Output::begin(&self.folder, self.formulas)
            .map_err(|cause| self.unusable("write in", cause))?;
        let value = fill(&output)?;
        self.commit(&output)?;
        Ok(value)
    }

    fn commit(&self, output: &Output) -> Result<()> {
        let mut changes = std::mem::take(&mut *output.changes());
        let path = |name: &str| self.folder.join(name);
        let names: Vec<&str> = changes.keys().map(String::as_str).collect();
        let owners = Owners::read(&self.folder, &names);
        // Finding a file's holder means reading all of it.
        let holder = |&name: &&str| (name.to_owned(), owners.holder(name));
        let holders = BTreeMap::from_iter(names.iter().map(holder));
        changes.retain(|name, hash| {
            hash.is_some()
                || !self.is_input(name) && matches!(holders[name], Holder::Ours | Holder::Unproven)
        });
        let new = || (changes.iter()).filter_map(|(name, hash)| Some((name, hash.as_ref()?)));
        // A file may have come while the work went on.
        self.check_holders(new().map(|(name, _)| (&**name, holders[name])))?;

        let aside = |name: &str| match holders[name] {
            Holder::Unproven => path(HIDDEN).join(format!("replaced-{name}")),
            _ => output.aside(name),
        };
        // Every old file leaves before a new one comes, so even a crash mixes no two runs.
        let leaving = (changes
            .keys()
            .filter(|name| path(name).symlink_metadata().is_ok()))
        .map(|name| (name, (path(name), aside(name))));
        let coming = new().map(|(name, _)| (name, (output.staged(name), path(name))));
        let (names, moves): (Vec<_>, Vec<_>) = leaving.chain(coming).unzip();
        let mut ledger = owners.ledger;
        new().for_each(|(name, hash)| ledger.add(name, hash));
        ledger.write(&self.folder)?;
        let mut moved = Ok(());
        (self.shield)(&mut || moved = move_all(&moves));
        moved.map_err(|(position, cause)| output.failure(names[position], cause))?;

        changes.keys().for_each(|name| ledger.forget(name));
        new().for_each(|(name, hash)| ledger.add(name, hash));
        // The results are in place, and the longer ledger knows them too.
        let _ = ledger.write(&self.folder);
        Ok(())
    }

    /// Whether the file of this name in the folder was read to make the results.
    pub fn is_input(&self, name: &str) -> bool {
        (self.folder.join(name).canonicalize()).is_ok_and(|path| self.inputs.contains(&path))
    }

    fn unusable(&self, verb: &str, cause: io::Error) -> Error {
        let folder = self.folder.display();
        Error::Io {
            action: format!("cannot {verb} the folder {folder}; choose another with --out"),
            cause,
        }
    }
}
