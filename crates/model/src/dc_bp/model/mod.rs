//! The probability of links, degrees and attributes, given the communities.

pub(crate) mod attributes;
mod census;
mod degrees;
mod links;
mod planted;
mod settings;
mod units;

pub(crate) use census::Census;
pub(crate) use degrees::Degrees;
pub(crate) use links::{
    Blocks, Counted, Explained, Grouping, Layer, Layers, LinkCounts, Links, inside_affinity, pairs,
};
pub(crate) use planted::{Group, Planted};
pub(crate) use settings::{LinkSource, Settings, Source};
pub(crate) use units::{Around, Units};
