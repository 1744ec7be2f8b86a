//! Choosing the models and their weights, given some communities.

use std::sync::Arc;

use super::dispersion;
use crate::dc_bp::choices::{AttributeFamily, LinkModel};
use crate::dc_bp::data::{Counts, Data, Table};
use crate::dc_bp::inference::Run;
use crate::dc_bp::model::attributes::{Bernoulli, Gaussian, Multinomial, Ratios, Tally};
use crate::dc_bp::model::{Census, Counted, Layer, LinkSource, Settings, Source};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// The quasi-likelihood weights that the dispersion within some communities calls for.
#[derive(Debug, Clone)]
pub(super) struct Weights {
    /// Whether the layers are read with their direction.
    is_directed: bool,
    /// For each layer, its weight and its inverse dispersion.
    links: Vec<(f64, f64)>,
    counts: f64,
}

impl Weights {
    /// The weights that suit `beliefs` as they stand.
    pub(super) fn at(search: &Search<'_>, beliefs: Table, is_directed: bool) -> Self {
        let bare = |layer: &Layer| LinkSource {
            weight: 1.0,
            structure: LinkModel::Assortative,
            model: Arc::clone(layer.model(is_directed)),
        };
        let layers = search.layers.0.iter().map(bare).collect();
        Self::of(&Run::new(
            search.data,
            &Settings {
                layers,
                sources: Vec::new(),
            },
            beliefs,
        ))
    }

    pub(super) fn of(run: &Run<'_>) -> Self {
        let (data, (least, most)) = (run.data, TUNING.weights);
        let weight = |dispersion: f64, has_unit: bool| {
            (1.0 / dispersion).clamp(least, if has_unit { 1.0 } else { most })
        };
        let of_counts = |counts: &Arc<Counts>| {
            weight(
                dispersion::of_counts(counts, run.beliefs()),
                counts.rows.binary,
            )
        };
        let mut places = 0..;
        let of_layer = |layer: &LinkSource| {
            let sides = layer.model.sides().into_iter().zip(places.by_ref());
            let weights = sides.filter(|own| own.0.links.len() > 0).map(|(side, at)| {
                let own = weight(
                    dispersion::of_links(run, side, at),
                    side.links.binary || side.is_centred,
                );
                (own, own * side.variance())
            });
            weights
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap_or((1.0, 1.0))
        };
        Self {
            is_directed: run.settings.is_directed(),
            links: run.settings.layers.iter().map(of_layer).collect(),
            counts: data.counts.as_ref().map_or(1.0, of_counts),
        }
    }

    /// The inverse of the largest dispersion.
    pub(super) fn fit(&self, data: &Data) -> f64 {
        self.links
            .iter()
            .map(|own| own.1)
            .fold(self.count_fit(data), f64::min)
    }

    fn count_fit(&self, data: &Data) -> f64 {
        (data.counts.as_ref()).map_or(1.0, |counts| self.counts * counts.rows.typical_value())
    }
}

/// How far the models are believed.
#[derive(Debug, Clone, Copy)]
pub(super) enum Trust<'a> {
    /// As approximations, with these λ and κ. The blended ties stay inside communities, and counts become
    /// points, whose covariance takes up their clumps.
    Rough((f64, f64)),
    /// As true, but for the dispersion that was measured.
    Measured(&'a Weights),
}

/// λ and κ of modules.
pub(crate) fn modular_weights(search: &Search<'_>) -> (f64, f64) {
    let (fixed, (links, points)) = (&search.params.fixed, TUNING.smooth.weights);
    (
        fixed.link_weight.unwrap_or(links),
        fixed.attribute_weight.unwrap_or(points),
    )
}

/// The models that suit some `beliefs`. Whatever the caller has fixed overrules them.
pub(super) fn settings(
    search: &Search<'_>,
    trust: Trust<'_>,
    beliefs: impl Fn() -> Table,
) -> Settings {
    let (data, fixed) = (search.data, &search.params.fixed);
    let (layers, point_weight, shrinkage, measured) = match trust {
        Trust::Rough((links, points)) => {
            let ties = LinkSource {
                weight: fixed.link_weight.unwrap_or(links),
                structure: fixed.link_model.unwrap_or(LinkModel::Assortative),
                model: Arc::new(Counted(Arc::clone(&data.side))),
            };
            let layers = Vec::from_iter(Some(ties).filter(|ties| ties.weight > 0.0));
            (layers, points, TUNING.rough_shrinkage, None)
        }
        Trust::Measured(weights) => {
            let layers = link_sources(search, &beliefs(), weights);
            (layers, 1.0, TUNING.exact_shrinkage, Some(weights))
        }
    };
    let gaussian = |points| Source::new(point_weight, Gaussian::new(points, shrinkage));
    let as_points = |family| family == AttributeFamily::Gaussian;
    let mut sources = match measured {
        _ if fixed.attribute_model.map_or(measured.is_none(), as_points) => {
            data.count_points.iter().map(gaussian).collect()
        }
        Some(weights) => count_sources(search, &beliefs(), weights),
        None => count_sources(search, &beliefs(), &Weights::at(search, beliefs(), false)),
    };
    sources.extend(data.numbers.iter().map(gaussian));
    for source in &mut sources {
        source.weight = fixed.attribute_weight.unwrap_or(source.weight);
    }
    Settings { layers, sources }
}

/// Each layer with its own weight and structure.
fn link_sources(search: &Search<'_>, beliefs: &Table, weights: &Weights) -> Vec<LinkSource> {
    let (data, fixed) = (search.data, &search.params.fixed);
    let source = |(layer, &(weight, fit)): (&Layer, &(f64, f64))| {
        // A weight just below 1 may be due to structure that is only half found.
        let weight = if (TUNING.good_fit..1.0).contains(&weight) {
            1.0
        } else {
            weight
        };
        // Cliques that each lie within one community show no dispersion, and are still one fact.
        let weight = if layer.share < 1.0 {
            weight.min(layer.share)
        } else {
            weight
        };
        let mut own = Settings {
            layers: vec![LinkSource {
                weight: fixed
                    .link_weight
                    .map_or(weight, |given| given * layer.share),
                structure: fixed.link_model.unwrap_or(LinkModel::Assortative),
                model: Arc::clone(layer.model(weights.is_directed)),
            }],
            sources: Vec::new(),
        };
        if fixed.link_model.is_none() && layer.mutual.ties().len() > 0 {
            let counts = Census::of_beliefs(data, &own, beliefs).links;
            let evidence =
                |structure| own.layers[0].model.learn(&counts, structure, 1.0)[0].evidence;
            // The general model profits from splitting any large community if links are
            // overdispersed, so its lead then has to be large to count.
            let least = fit.clamp(TUNING.assortative_share, 1.0) * evidence(LinkModel::General);
            if evidence(LinkModel::Assortative) <= least.max(0.0) {
                own.layers[0].structure = LinkModel::General;
            }
        }
        own.layers
    };
    search
        .layers
        .0
        .iter()
        .zip(&weights.links)
        .flat_map(source)
        .collect()
}

/// For each part of the counts, the model with the largest evidence.
fn count_sources(search: &Search<'_>, beliefs: &Table, weights: &Weights) -> Vec<Source> {
    let (fixed, weight) = (search.params.fixed.attribute_model, weights.counts);
    let source = |counts: &Arc<Counts>| {
        let tally = Tally::new(counts, beliefs);
        let allows = |family, by_data: bool| fixed.map_or(by_data, |fixed| fixed == family);
        let mut rivals = Vec::new();
        if allows(
            AttributeFamily::Bernoulli,
            Bernoulli::applies(counts, beliefs, &tally),
        ) {
            let traits = counts.presence();
            let (evidence, model) = Bernoulli::fit(&traits, &Tally::new(&traits, beliefs));
            rivals.push((evidence, Source::new(weight, model)));
        }
        if allows(AttributeFamily::Ratios, true) {
            // The weight already shrinks overdispersed counts, and a learned prior would shrink
            // them again, until no communities were left.
            let (evidence, learned) = Ratios::fit(counts, &tally);
            let is_overdispersed = weights.count_fit(search.data) < TUNING.overdispersed;
            rivals.push((
                evidence,
                Source::new(
                    weight,
                    if is_overdispersed {
                        Ratios::broad(counts)
                    } else {
                        learned
                    },
                ),
            ));
        }
        if allows(AttributeFamily::Multinomial, true) {
            let (evidence, model) = Multinomial::fit(counts, &tally);
            rivals.push((evidence, Source::new(weight, model)));
        }
        rivals
            .into_iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, source)| source)
    };
    search.data.count_parts.iter().filter_map(source).collect()
}
