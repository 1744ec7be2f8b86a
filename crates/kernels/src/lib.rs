//! The vector kernels and padded tables that all methods compute with. This crate serves the other
//! psbpg crates, and its interface may change in any release.
//!
//! Every instruction set works on the same logical vector of eight lanes, sums in the same order
//! and never fuses a multiply with an add, so all of them give the same bits. General SIMD crates
//! leave the width and the order of horizontal sums to the hardware, hence this small layer.
//!
//! ```
//! use psbpg_kernels::{Isa, Table, dot};
//!
//! let table = Table::<f32>::from_fn(2, 10, |row, column| (row + column) as f32);
//! let product = Isa::fastest().vectorize(
//!     #[inline(always)]
//!     || dot(table.row(0), table.row(1)),
//! );
//! assert_eq!(product, 330.0);
//! ```

mod block;
mod cache;
pub mod dense;
mod isa;
mod lanes;
mod parallel;
mod probability;
mod products;
mod rows;
pub mod single;
mod table;
#[cfg(test)]
mod tests;
pub mod tiles;

pub use block::{Block, LANES, Real, values, values_mut};
pub use cache::prefetch;
pub use isa::Isa;
pub use lanes::{Kernel, Lanes};
pub use parallel::{ROWS_PER_TASK, sum_over};
pub use probability::{LogSum, WideProduct, normalise, softmax};
pub use products::{gather, gather_in_parallel, multiply, scatter};
pub use rows::{
    add_outer, add_scaled, combine, combine_padded, dot, largest, multiply_by, padded, sum,
};
pub use table::Table;
