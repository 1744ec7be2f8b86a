//! Improving one start under one model: with a belief in every community for each node, or with
//! hard labels, whose cost does not depend on the number of communities.

mod merge;
mod modules;
mod moves;
mod trial;
mod vote;

pub(crate) use merge::{merge_beliefs, recombine};
pub(crate) use modules::{Modules, hierarchy};
pub(crate) use trial::{Trial, run, trials};
pub(crate) use vote::average;
