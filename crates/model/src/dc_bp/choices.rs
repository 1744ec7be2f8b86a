//! The models that a fit chooses between, and what it chose.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The model of the attributes that a fit chose. Numbers always get the Gaussian one, so beside
/// counts this is the model of the counts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum AttributeModel {
    /// The network has no attributes, or none that the fit used.
    Absent,
    /// Each community draws attributes from a distribution of its own.
    Multinomial {
        /// The pseudo-counts, in all, that pull it toward the attributes' overall frequencies.
        smoothing: f64,
    },
    /// A community has each attribute at one of a few multiples of its overall frequency.
    Ratios,
    /// Each attribute is present or not, and a community has it at one of a few shared rates.
    Bernoulli,
    /// Nodes are points around their community's centre, with one covariance for all.
    Gaussian,
}

/// A model of counts that [`Params::attribute_model`](super::Params::attribute_model) can insist on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AttributeFamily {
    /// See [`AttributeModel::Multinomial`].
    Multinomial,
    /// See [`AttributeModel::Ratios`].
    Ratios,
    /// See [`AttributeModel::Bernoulli`]. Any count above 0 means "present".
    Bernoulli,
    /// See [`AttributeModel::Gaussian`]. Counts become points on their principal axes.
    Gaussian,
}

/// The model of the links that a fit chose.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LinkModel {
    /// Each pair of communities links at a rate of its own.
    General,
    /// A link stays inside its community or goes anywhere, in the same proportion throughout.
    Assortative,
}

/// How the weights of links are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum WeightModel {
    /// A heavier link counts as more links, with diminishing returns.
    Counts,
    /// Every pair's weight is set against what the strengths of its two nodes would give.
    Weights,
}

/// What a fit chose from the data.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Calibration {
    /// The model of the attributes.
    pub attribute_model: AttributeModel,
    /// How much an attribute counts, 1 being an independent observation.
    pub attribute_weight: f64,
    /// The model of the links.
    pub link_model: LinkModel,
    /// How much a link counts, on the same scale.
    pub link_weight: f64,
    /// Whether a node's degree counts as evidence of its community.
    pub uses_degrees: bool,
}

/// The choices that the caller has made in the data's place.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Fixed {
    pub(crate) weight_model: Option<WeightModel>,
    pub(crate) directions: Option<bool>,
    pub(crate) ignores_signs: bool,
    pub(crate) ignores_layers: bool,
    pub(crate) layer_weights: Option<Vec<f64>>,
    pub(crate) link_model: Option<LinkModel>,
    pub(crate) attribute_model: Option<AttributeFamily>,
    pub(crate) link_weight: Option<f64>,
    pub(crate) attribute_weight: Option<f64>,
}

/// A way to propose communities. `docs/dc-bp.md` has the details of each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// The links alone.
    Links,
    /// The attributes alone.
    Attributes,
    /// The models and weights that suit the data best, with links of any structure.
    Calibrated,
    /// A vote among short runs from attributes that were smoothed along the links.
    Smooth,
    /// A vote among short runs in which links count for little.
    Light,
    /// Many communities, from the bottom up, by links and attributes.
    Modules,
}

impl Recipe {
    /// In the order in which they are tried.
    pub(crate) const ALL: [Self; 6] = [
        Self::Links,
        Self::Modules,
        Self::Attributes,
        Self::Calibrated,
        Self::Smooth,
        Self::Light,
    ];

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Reasons to read an answer with care.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Doubts {
    /// The number of communities that the data supports, if that is below the given one.
    pub supported: Option<usize>,
    /// The nodes that have no link, or are one of a pair that has no other, if they are many or
    /// some have no attributes either.
    pub loose_nodes: usize,
    /// [`Recipe::Links`] or [`Recipe::Attributes`], if that source groups the nodes in another way.
    pub other_grouping: Option<Recipe>,
    /// Whether the search was stopped by the most communities that were allowed.
    pub reached_limit: bool,
}
