//! The folder `.psbpg` beside a sweep's outputs: its description, its journals and its locks.

mod description;
mod exported;
mod folder;
mod format;
mod journal;
mod lock;
mod record;
mod reuse;
mod runs;

pub(crate) use exported::RunNotes;
pub(crate) use folder::{Store, sweep_in};
pub(crate) use format::{FOLDER, FORMAT, MANIFEST, TRIAL};
pub(crate) use journal::Journal;
pub(crate) use lock::Access;
pub(crate) use record::{Record, Run, Seconds};
pub(crate) use reuse::reuse;
pub(crate) use runs::Runs;
