//! The README and the pages of `docs/` against the code.
#![cfg(test)]

mod architecture;
mod examples;
mod links;
mod pages;
