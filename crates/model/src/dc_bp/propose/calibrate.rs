//! Choosing the models and their weights, given some communities.

use std::sync::Arc;

use super::dispersion;
use crate::dc_bp::choices::{AttributeFamily, LinkModel};
use crate::dc_bp::data::{Counts, Data, Sparse, Table};
use crate::dc_bp::inference::Run;
use crate::dc_bp::model::attributes::{Bernoulli, Gaussian, Multinomial, Ratios, Tally};
use crate::dc_bp::model::{Blocks, Census, Settings, Source};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// The quasi-likelihood weights that the dispersion within some communities calls for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Weights {
    links: f64,
    counts: f64,
}

impl Weights {
    /// The weights that suit `beliefs` as they stand.
    pub(super) fn at(data: &Data, beliefs: Table) -> Self {
        let bare = Settings {
            link_model: LinkModel::Assortative,
            link_weight: 1.0,
            sources: Vec::new(),
        };
        Self::of(&Run::new(data, &bare, beliefs))
    }

    pub(super) fn of(run: &Run<'_>) -> Self {
        let (data, (least, most)) = (run.data, TUNING.weights);
        let weight = |dispersion: f64, values: &Sparse| {
            (1.0 / dispersion).clamp(least, if values.binary { 1.0 } else { most })
        };
        let of_counts = |counts: &Arc<Counts>| {
            weight(dispersion::of_counts(counts, run.beliefs()), &counts.rows)
        };
        Self {
            links: if data.has_links() {
                weight(dispersion::of_links(run), &data.links)
            } else {
                1.0
            },
            counts: data.counts.as_ref().map_or(1.0, of_counts),
        }
    }

    /// The inverse of the larger dispersion.
    pub(super) fn fit(self, data: &Data) -> f64 {
        self.link_fit(data).min(self.count_fit(data))
    }

    fn link_fit(self, data: &Data) -> f64 {
        self.links * data.links.typical_value()
    }

    fn count_fit(self, data: &Data) -> f64 {
        (data.counts.as_ref()).map_or(1.0, |counts| self.counts * counts.rows.typical_value())
    }
}

/// How far the models are believed.
#[derive(Debug, Clone, Copy)]
pub(super) enum Trust {
    /// As approximations, with these λ and κ. Links stay inside communities, and counts become
    /// points, whose covariance takes up their clumps.
    Rough((f64, f64)),
    /// As true, but for the dispersion that was measured.
    Measured(Weights),
}

/// λ and κ of modules.
pub(crate) fn modular_weights(search: &Search<'_>) -> (f64, f64) {
    let (fixed, (links, points)) = (search.params.fixed, TUNING.smooth.weights);
    (
        fixed.link_weight.unwrap_or(links),
        fixed.attribute_weight.unwrap_or(points),
    )
}

/// The models that suit some `beliefs`. Whatever the caller has fixed overrules them.
pub(super) fn settings(search: &Search<'_>, trust: Trust, beliefs: impl Fn() -> Table) -> Settings {
    let (data, fixed) = (search.data, search.params.fixed);
    let (link_weight, point_weight, shrinkage, measured) = match trust {
        Trust::Rough((links, points)) => (links, points, TUNING.rough_shrinkage, None),
        Trust::Measured(weights) => {
            // A weight just below 1 may be due to structure that is only half found.
            let is_full = (TUNING.good_fit..1.0).contains(&weights.links);
            let links = if is_full { 1.0 } else { weights.links };
            (links, 1.0, TUNING.exact_shrinkage, Some(weights))
        }
    };
    let gaussian = |points| Source::new(point_weight, Gaussian::new(points, shrinkage));
    let as_points = |family| family == AttributeFamily::Gaussian;
    let mut sources = if fixed.attribute_model.map_or(measured.is_none(), as_points) {
        data.count_points.iter().map(gaussian).collect()
    } else {
        let weights = measured.unwrap_or_else(|| Weights::at(data, beliefs()));
        count_sources(search, &beliefs(), weights)
    };
    sources.extend(data.numbers.iter().map(gaussian));
    for source in &mut sources {
        source.weight = fixed.attribute_weight.unwrap_or(source.weight);
    }
    let by_data = || {
        measured.map_or(LinkModel::Assortative, |own| {
            link_model(data, &beliefs(), own)
        })
    };
    Settings {
        link_model: fixed.link_model.unwrap_or_else(by_data),
        link_weight: fixed.link_weight.unwrap_or(link_weight),
        sources,
    }
}

/// The general model profits from splitting any large community if links are overdispersed, so
/// its lead then has to be large to count.
fn link_model(data: &Data, beliefs: &Table, weights: Weights) -> LinkModel {
    let links = Census::of_beliefs(data, beliefs).links;
    let evidence = |model| Blocks::learn(&links, model, 1.0).evidence;
    let share = weights.link_fit(data).clamp(TUNING.assortative_share, 1.0);
    if evidence(LinkModel::Assortative) > (share * evidence(LinkModel::General)).max(0.0)
        || !data.has_links()
    {
        LinkModel::Assortative
    } else {
        LinkModel::General
    }
}

/// For each part of the counts, the model with the largest evidence.
fn count_sources(search: &Search<'_>, beliefs: &Table, weights: Weights) -> Vec<Source> {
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
