//! The network in the forms that the models read.

mod axes;
mod components;
mod counts;
mod histogram;
mod linear;
mod network;
mod numbers;
mod order;
mod points;
mod residuals;
mod side;
mod sparse;

pub(crate) use counts::Counts;
pub(crate) use histogram::Histogram;
pub(crate) use linear::*;
pub(crate) use network::{Data, Dimensions, LEFT_OUT, is_loose};
pub(crate) use order::CACHED_NODES;
pub(crate) use points::Points;
pub(crate) use residuals::{Residuals, members};
pub(crate) use side::Side;
pub(crate) use sparse::Sparse;
