//! The settings of a fit.

use derive_setters::Setters;
use ndarray::Array2;
use psbpg_network::{MAX_COMMUNITIES, MAX_WEIGHT, Scheme};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::Isa;

/// The settings of PSB_PG. The defaults are the paper's algorithm.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params {
    /// The number of communities, c.
    #[schemars(range(min = 1, max = MAX_COMMUNITIES))]
    pub(super) communities: usize,
    /// The most iterations from one start.
    #[default = 500]
    #[schemars(range(min = 1))]
    pub(super) max_iterations: usize,
    /// It stops when the log-likelihood changes by less than this, ε.
    #[default = 0.01]
    #[schemars(range(min = 0))]
    pub(super) tolerance: f64,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    pub(super) restarts: usize,
    /// The factor on the attributes' term of the log-likelihood.
    #[default = 1.0]
    #[schemars(range(min = 0, max = 1e6))]
    pub(super) attribute_weight: f64,
    /// The scheme for Θ that short runs favour, the answer of dc-bp, or a given scheme.
    pub(super) start: Start,
    /// The c×c block matrix to start from, on any scale, in place of `start`.
    #[schemars(extend("minimum" = 0, "maximum" = MAX_WEIGHT))]
    #[setters(strip_option)]
    pub(super) start_blocks: Option<Vec<Vec<f64>>>,
    /// The runs that the pilot gives each scheme.
    #[default = 3]
    #[schemars(range(min = 1))]
    pub(super) pilot_runs: usize,
    /// The iterations of each of those.
    #[default = 20]
    #[schemars(range(min = 1))]
    pub(super) pilot_iterations: usize,
    /// Whether to over-relax the updates, which the paper does not.
    pub(super) accelerate: bool,
    /// Whether a node's numbers of links and of attributes are its own, whatever its shares.
    pub(super) degree_corrected: bool,
    /// Without overlap, a node goes where d_ir is largest, or where its share N_ir is.
    pub(super) read_out: ReadOut,
    /// Whether a node may be in several communities.
    pub(super) overlap: bool,
    /// With overlap, a node goes where its share is largest or above `threshold`; or, as in the
    /// paper, wherever d_ir > θ_rr.
    pub(super) overlap_rule: OverlapRule,
    /// The share that puts a node in a further community.
    #[default = 0.25]
    #[schemars(range(min = 0, max = 1))]
    pub(super) threshold: f64,
    /// The D (n×c), Θ (c×c) and Φ (c×K) to start from, on any scale, in place of any other start.
    #[serde(skip)]
    #[setters(strip_option)]
    pub(super) start_parameters: Option<[Array2<f64>; 3]>,
    /// The seed of every random choice.
    #[serde(skip)]
    pub(super) seed: u64,
    /// The vector instructions, by default the fastest that the processor has.
    #[serde(skip)]
    pub(super) simd: Isa,
}

impl Params {
    /// The default settings for `communities` communities.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }
}

/// Where EM starts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Start {
    /// The paper's way: short runs try each [`Scheme`] for Θ, and the one with the best mean
    /// likelihood is used. D and Φ are random.
    #[default]
    Pilot,
    /// The memberships that dc-bp finds.
    DcBp,
    /// Θ follows this scheme. D and Φ are random.
    #[serde(untagged)]
    Scheme(Scheme),
}

/// How each node is given one community. The paper does not say.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ReadOut {
    /// Where d_ir is largest: the community to which the node matters most.
    #[default]
    Propensity,
    /// Where N_ir is largest: the community that explains most of its links and attributes.
    Share,
}

/// How a node is given several communities.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OverlapRule {
    /// Where its share is largest, and wherever it is above the threshold.
    #[default]
    Share,
    /// The paper's rule: wherever d_ir > θ_rr. The two are on different scales, so the rule can
    /// leave most nodes in no community.
    Literal,
}
