//! The links between communities, as the report is told of them.

use psbpg_metrics::Profile;
use psbpg_report::{Flows, LayerFacts};

use crate::fit::layers::{self, LayerSummary};
use crate::fit::result::Fit;

/// The positive links that `profile` describes, without their layers and directions.
pub(super) fn flattened(profile: &Profile) -> Flows<'static> {
    Flows {
        rows: layers::flattened_rows(profile).into(),
        ..Flows::default()
    }
}

/// All positive links, and then those of each layer and sign, if they are not the same.
pub(super) fn of<'a>(fit: &'a Fit) -> Vec<Flows<'a>> {
    let is_layered = fit.layers.len() > 1;
    let of_layer = |layer: &'a LayerSummary| {
        let flows = |(rows, is_negative): (&'a [Vec<_>], bool)| Flows {
            layer: is_layered.then(|| layer.name.clone()),
            is_directed: layer.is_directed,
            is_negative,
            rows: rows.into(),
        };
        let signs = layer.rows_by_sign().into_iter().zip([false, true]);
        Vec::from_iter(signs.filter(|(rows, _)| !rows.is_empty()).map(flows))
    };
    let whole = is_layered.then(|| flattened(&fit.profile)).into_iter();
    whole.chain(fit.layers.iter().flat_map(of_layer)).collect()
}

/// None for plain links, of which the verdict says all.
pub(super) fn layers(fit: &Fit) -> Vec<LayerFacts<'_>> {
    if matches!(&fit.layers[..], [only] if !only.is_directed && only.negative_links == 0) {
        return Vec::new();
    }
    let facts = fit.layers.iter().map(|layer| LayerFacts {
        link_count: layer.links,
        structure: layer.structure,
        used: layer.usage.as_ref(),
        arrows: layer.arrows.iter().map(|it| [it.from, it.to]).collect(),
    });
    facts.collect()
}
