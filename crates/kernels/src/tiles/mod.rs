//! Products of padded rows with each other and with a sparse matrix, a *tile* at a time: a run of
//! rows small enough for the first-level cache.

mod bundles;
mod dense;
mod log_sum;
mod rows;
mod sparse;

pub use bundles::{Bundled, TILE, Tile};
pub use dense::{finish_counts, multiply};
pub use log_sum::LogSum;
pub use rows::{Rows, Run};
pub use sparse::visit;
