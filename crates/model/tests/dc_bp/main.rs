//! dc-bp as a user of the library meets it.

#![allow(clippy::unwrap_used)]

mod fits;
mod judge;
mod links;
mod many;
mod numbers;
mod shapes;
mod support;
