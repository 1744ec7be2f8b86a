//! The candidates for a number of communities: a fixed list of recipes, their starts and models.

mod blend;
mod calibrate;
mod calibrated;
mod dispersion;
mod kmeans;
mod recipes;
mod spectra;
mod views;

pub(crate) use blend::weigh_layers;
pub(crate) use calibrate::modular_weights;
pub(crate) use calibrated::Calibrated;
pub(crate) use recipes::{Effort, Proposal, Proposer, State};
