//! Methods that are the user's own programs: the network goes out as files, a process runs, and
//! its answer is read back.

mod answer;
mod arguments;
mod disguise;
mod inputs;
mod keys;
mod named_files;
mod npz;
mod process;
mod run;

pub(crate) use keys::{Program, VERSION, all_keys};
pub(crate) use run::ProgramRun;
