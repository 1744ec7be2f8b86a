//! What a sweep is to do: a config's [`grid`] of cells, and the [`plan`] of fits behind them.

mod check;
mod doubts;
mod grid;
mod input;
mod instance;
mod job;
mod outline;
mod plan;
mod published;
mod shard;
mod shelved;
mod source;

pub(crate) use grid::{Cell, Grid};
pub(crate) use input::while_unchanged;
pub(crate) use instance::{Instance, Sample};
pub(crate) use job::{Capture, Reading};
pub(crate) use outline::Sweep;
pub(crate) use plan::{Plan, Task};
pub(crate) use published::{Published, read_published};
pub(crate) use shard::Shard;
pub(crate) use source::{Sources, Supply};
