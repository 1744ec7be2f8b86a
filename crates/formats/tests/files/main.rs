//! The readers and writers, on files as users have them.

#![expect(clippy::unwrap_used, reason = "the tests' helpers fail by panicking")]

mod attributes;
mod cases;
mod columns;
mod defaults;
mod graph_formats;
mod graph_properties;
mod graphs;
mod groupings;
mod layers;
mod layouts;
mod links;
mod matrices;
mod mismatches;
mod numbers;
mod plausible;
mod properties;
mod real;
mod round_trips;
mod support;
mod text;
mod workbooks;
