//! The candidates for a number of communities: a fixed list of recipes, their starts and models.

mod calibrate;
mod calibrated;
mod dispersion;
mod kmeans;
mod recipes;
mod views;

pub(crate) use calibrate::modular_weights;
pub(crate) use calibrated::Calibrated;
pub(crate) use recipes::{Effort, Proposal, Proposer, State};
