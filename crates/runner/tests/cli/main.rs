//! The `psbpg` command, run as a user would in a scratch folder.

#![allow(clippy::unwrap_used, reason = "a failure in a helper is a failed test")]

mod comparisons;
mod data;
mod displays;
mod experiments;
mod figure;
mod fit;
mod folders;
mod labels;
#[cfg(unix)]
mod manual;
mod many_networks;
mod nothing_lost;
#[cfg(unix)]
mod programs;
mod questions;
mod refusals;
mod released;
mod runs_again;
mod scratch;
mod shipped;
#[cfg(unix)]
mod submit;
mod survival;
mod sweeps;
