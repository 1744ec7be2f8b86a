//! What is chosen from the data between runs, and held fixed in each.

use std::sync::Arc;

use super::attributes::Attributes;
use super::links::{Blocks, LinkCounts, Links};
use crate::dc_bp::choices::{AttributeModel, LinkModel};
use crate::dc_bp::data::{Data, Side};

/// Layers and parts of the attributes are all independent, given the communities.
#[derive(Debug, Clone)]
pub(crate) struct Settings {
    pub(crate) layers: Vec<LinkSource>,
    /// The parts of the attributes. Counts come first.
    pub(crate) sources: Vec<Source>,
}

#[derive(Debug, Clone)]
pub(crate) struct LinkSource {
    /// λ.
    pub(crate) weight: f64,
    pub(crate) structure: LinkModel,
    pub(crate) model: Arc<dyn Links>,
}

#[derive(Debug, Clone)]
pub(crate) struct Source {
    /// κ.
    pub(crate) weight: f64,
    pub(crate) model: Arc<dyn Attributes>,
}

impl Source {
    pub(crate) fn new(weight: f64, model: impl Attributes + 'static) -> Self {
        Self {
            weight,
            model: Arc::new(model),
        }
    }
}

impl Settings {
    /// The sides of all layers, each with its own. Whatever is kept for each side has this order.
    pub(crate) fn sides(&self) -> Vec<(&Side, &LinkSource)> {
        let layers = self.layers.iter();
        Vec::from_iter(layers.flat_map(|layer| {
            layer
                .model
                .sides()
                .into_iter()
                .map(move |side| (side, layer))
        }))
    }

    /// The blocks of each side, from its `counts`.
    pub(crate) fn blocks(&self, counts: &[LinkCounts]) -> Vec<Blocks> {
        let mut blocks = Vec::new();
        for LinkSource {
            weight,
            structure,
            model,
        } in &self.layers
        {
            blocks.extend(model.learn(&counts[blocks.len()..], *structure, *weight));
        }
        blocks
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.sides().iter().any(|(side, _)| side.is_directed())
    }

    /// The sides whose degrees may say something of the communities.
    pub(crate) fn counted<'a>(&'a self, data: &'a Data) -> impl Iterator<Item = &'a Side> {
        let heard = self
            .sides()
            .into_iter()
            .filter(|(_, layer)| layer.weight > 0.0);
        let directed = heard
            .map(|own| own.0)
            .filter(|side| side.is_directed() && !side.is_centred);
        [&*data.side].into_iter().chain(directed)
    }

    /// The model of the first part of the attributes, and its κ.
    pub(crate) fn attributes(&self) -> (AttributeModel, f64) {
        let first = self.sources.first();
        first.map_or((AttributeModel::Absent, 1.0), |source| {
            (source.model.kind(), source.weight)
        })
    }
}
