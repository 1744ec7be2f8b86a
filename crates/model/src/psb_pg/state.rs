//! What an iteration reads: the network, and the parameters so far.

use psbpg_kernels::Table;
use psbpg_kernels::tiles::Bundled;

/// The network, as the kernel reads it.
#[derive(Debug)]
pub(super) struct Data {
    pub(super) links: Bundled,
    pub(super) attributes: Bundled,
    pub(super) attribute_weight: f64,
}

/// D, Θ, and Φ with a row an attribute.
#[derive(Debug, Clone)]
pub(super) struct Parameters {
    pub(super) d: Table,
    pub(super) theta: Table,
    pub(super) phi: Table,
    /// δ, in the degree-corrected form, where `d` holds U. Otherwise empty.
    pub(super) propensities: Vec<f64>,
}
