//! All that inference, search and the judge ask of a model of links.

use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;

use super::blocks::{Blocks, LinkCounts};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Side, Sparse};
use crate::dc_bp::model::Units;

/// The links of one layer with a model for them.
///
/// Each model is an exponential family: a link of value x between communities r and s scores
/// x times a parameter of their block, and every pair pays an exposure, linked or not. So its [`Blocks`] are all that
/// belief propagation needs to turn the neighbours' messages into a score for each community.
pub(crate) trait Links: Debug + Send + Sync {
    fn name(&self) -> &'static str;

    /// Where its messages run.
    fn sides(&self) -> Vec<&Side>;

    /// The links that draw nodes together, as a symmetric matrix of positive values.
    fn ties(&self) -> &Arc<Sparse>;

    /// The blocks of each side, from its `counts`, where a link counts `weight` times. A model
    /// that is never assortative ignores the `structure`.
    fn learn(&self, counts: &[LinkCounts], structure: LinkModel, weight: f64) -> Vec<Blocks>;

    /// The log-likelihood of one block at its best, up to terms that merging blocks keeps.
    fn fit(&self, observed: f64, expected: f64) -> f64 {
        observed * libm::log((observed + 0.5) / (expected + 0.5))
    }

    /// What some communities explain of the links, for the judge.
    fn explain(&self, grouping: &Grouping<'_>) -> Explained;
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Explained {
    /// The log evidence over that of one community.
    pub(crate) evidence: f64,
    /// Whether ties inside communities make up most of it.
    pub(crate) is_assortative: bool,
}

/// Hard labels that run from 0 without a gap.
pub(crate) struct Grouping<'a> {
    pub(crate) labels: &'a [u32],
    links: &'a Sparse,
    /// The communities that they make of the `links`.
    pub(crate) units: Units<'static>,
}

impl<'a> Grouping<'a> {
    pub(crate) fn new(links: &'a Sparse, labels: &'a [u32], count: usize) -> Self {
        let units = Units::of_nodes(links).join(labels, count);
        Self {
            labels,
            links,
            units,
        }
    }

    /// The communities that they make of any `links`.
    pub(super) fn of(&self, links: &Sparse) -> Cow<'_, Units<'static>> {
        match std::ptr::eq(links, self.links) {
            true => Cow::Borrowed(&self.units),
            false => Cow::Owned(Units::of_nodes(links).join(self.labels, self.units.len())),
        }
    }
}
