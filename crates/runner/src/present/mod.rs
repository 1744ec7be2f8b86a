//! From stored runs to a sweep's outputs: CSV files, figures, tables, pages and the terminal.

mod dimension;
mod display;
mod heat_maps;
mod keys;
mod kinds;
mod lines;
mod manifest;
mod measures;
mod network;
mod pages;
mod pivot;
mod ranks;
mod results;
mod rows;
mod scores;
mod terminal;
mod traces;
mod view;
mod write;

pub(crate) use kinds::{captures, check, figure_kinds, table_kinds};
pub(crate) use manifest::holds_fuller_sweep;
pub(crate) use results::Results;
pub(crate) use terminal::missing_runs;
pub(crate) use write::{CONFIG, output_names, write_outputs};
