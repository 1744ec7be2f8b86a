//! A sweep without its runs.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::published::Published;

/// All that is needed, beside the stored runs, to write a sweep's outputs.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub(crate) grid: Grid,
    /// For each cell, the identity that its runs are stored under.
    pub(crate) ids: Vec<String>,
    pub(crate) published: Vec<Published>,
    /// The SHA-256 of each file that was read, by its name in the config.
    pub(crate) inputs: BTreeMap<String, String>,
    /// The version of each generator and method that the runs depend on.
    pub(crate) algorithms: BTreeMap<String, u32>,
    /// Whether its config is the `config.toml` among its outputs, which then stays as it is.
    pub(crate) is_run_in_place: bool,
}

impl Sweep {
    /// A sweep whose runs have no identities until its plan has read its networks.
    pub(crate) fn unplanned(grid: Grid, published: Vec<Published>) -> Self {
        Self {
            ids: vec![String::new(); grid.cells.len()],
            grid,
            published,
            inputs: BTreeMap::new(),
            algorithms: BTreeMap::new(),
            is_run_in_place: false,
        }
    }
}
