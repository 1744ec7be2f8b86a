//! A file that runs are named after, and that must stay as it was.

use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use anyhow::{Result, ensure};
use psbpg_formats::sha256;

/// Differs after any write, and is only ever compared with itself.
type Stamp = Option<(u64, Option<SystemTime>, [i64; 2])>;

#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) hash: String,
    /// The last at which the file had that hash, which spares reading it for every run.
    stamp: Mutex<Stamp>,
}

impl Input {
    pub(super) fn new(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            stamp: Mutex::new(stamp(path)),
            hash: sha256(path)?,
        })
    }

    fn verified_stamp(&self) -> Result<Stamp> {
        let mut known = self.stamp.lock().unwrap_or_else(PoisonError::into_inner);
        let now = stamp(&self.path);
        if now != *known {
            ensure!(
                sha256(&self.path).is_ok_and(|hash| hash == self.hash),
                self.changed()
            );
            *known = now;
        }
        Ok(now)
    }

    fn changed(&self) -> String {
        format!(
            "{} changed while the sweep ran, so this run is not stored; run the sweep again. If a \
             program writes that file, list it under the method's `writes`",
            self.path.display()
        )
    }
}

/// Does `work`, which fails unless all `inputs` keep their content from its start to its end.
pub(crate) fn while_unchanged<T>(
    inputs: &[Arc<Input>],
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let before = inputs.iter().map(|input| input.verified_stamp());
    let before = before.collect::<Result<Vec<_>>>()?;
    let outcome = work();
    // A file that was changed and changed back has its hash again, but not its stamp.
    for (input, before) in inputs.iter().zip(before) {
        ensure!(stamp(&input.path) == before, input.changed());
    }
    outcome
}

fn stamp(path: &Path) -> Stamp {
    let file = path.metadata().ok()?;
    Some((file.len(), file.modified().ok(), change_time(&file)))
}

/// `cp -p` restores the time of the last write, but cannot restore this.
#[cfg(unix)]
fn change_time(file: &Metadata) -> [i64; 2] {
    use std::os::unix::fs::MetadataExt;
    [file.ctime(), file.ctime_nsec()]
}

#[cfg(not(unix))]
fn change_time(_: &Metadata) -> [i64; 2] {
    [0; 2]
}
