//! Carrying out a plan's tasks.

mod measure;
mod method;
mod queue;
mod shared;
mod task;

pub(crate) use queue::execute;
pub(crate) use task::replay;
