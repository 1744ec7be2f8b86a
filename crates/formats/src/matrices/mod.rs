//! Files of matrices, which may hold links or attributes.

mod arrays;
pub(crate) mod market;
mod npy;
pub(crate) mod npz;
pub(crate) mod shape;
pub(crate) mod single;
pub(crate) mod triples;
