//! The crate's tests, in one program so that it is linked once.
#![cfg(test)]

mod cohesion;
mod oracles;
mod profile;
mod scores;
mod statistics;
