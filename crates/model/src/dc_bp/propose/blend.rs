//! How much each layer counts, and the one network of ties that most recipes read in their place.

use rayon::prelude::*;

use super::views::{Starts, View};
use crate::dc_bp::data::Sparse;
use crate::dc_bp::labels::renumber;
use crate::dc_bp::model::{Layer, Planted, Units};
use crate::dc_bp::refine::Modules;
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// For each layer, its [share](Layer::share) and how much its ties are [blended](Layer::blended).
pub(crate) fn weigh_layers(search: &Search<'_>) -> Vec<(f64, f64)> {
    let layers = &search.layers.0;
    if let Some(given) = &search.params.fixed.layer_weights {
        let of = |layer: &Layer| {
            layer
                .places
                .iter()
                .map(|&place| given[place])
                .fold(0.0, f64::max)
        };
        return relative(layers.iter().map(of))
            .into_iter()
            .map(|own| (own, own))
            .collect();
    }
    let shares = Vec::from_iter(layers.iter().map(|layer| independence(layer.mutual.ties())));
    let pulls = pulls(search);
    // The square lets a layer that is mostly noise fade sooner than its many links would.
    let blended = relative(
        shares
            .iter()
            .zip(&pulls)
            .map(|(share, pull)| share * pull * pull),
    );
    // Noise has no triangles, and must not make the leading layer count for less than it would alone.
    let leading = shares
        .iter()
        .zip(&blended)
        .max_by(|a, b| a.1.total_cmp(b.1));
    let unit = leading.map_or(1.0, |own| *own.0);
    shares
        .iter()
        .map(|share| (share / unit).min(1.0))
        .zip(blended)
        .collect()
}

fn relative(weights: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let largest = weights.clone().fold(f64::MIN_POSITIVE, f64::max);
    weights.map(|weight| weight / largest).collect()
}

/// The share of a node's links that are news, as in Burt's effective size: one to each clique that
/// it is in. Everyone who shares a subject with everyone else is one fact, and not a thousand.
fn independence(ties: &Sparse) -> f64 {
    let (nodes, (sample, asked)) = (ties.rows(), TUNING.redundancy_sample);
    let neighbours = |node: usize| &ties.columns[ties.span(node..node + 1)];
    let (mut news, mut ends) = (1e-9, 1e-9);
    for own in (0..nodes)
        .step_by(nodes.div_ceil(sample))
        .map(neighbours)
        .filter(|own| !own.is_empty())
    {
        let some = own.iter().step_by(own.len().div_ceil(asked));
        let novelty = |&other: &u32| {
            let theirs = neighbours(other as usize);
            let (few, many) = if own.len() < theirs.len() {
                (own, theirs)
            } else {
                (theirs, own)
            };
            1.0 / (1 + few
                .iter()
                .filter(|node| many.binary_search(node).is_ok())
                .count()) as f64
        };
        news += some.clone().map(novelty).sum::<f64>() / some.count() as f64 * own.len() as f64;
        ends += own.len() as f64;
    }
    news / ends
}

/// For each layer, the share of its ties that stay inside communities beyond chance. Those are the
/// modules of each layer, where they are more than noise gives, and the clusters of the attributes.
fn pulls(search: &Search<'_>) -> Vec<f64> {
    let (data, layers) = (search.data, &search.layers.0);
    let ties = Vec::from_iter(layers.iter().map(|layer| &**layer.mutual.ties()));
    let measure = |mut labels: Vec<u32>| {
        let (count, mut evidence) = (renumber(&mut labels), 0.0);
        let (mut pulls, mut cost) = (Vec::new(), 0.0);
        for own in &ties {
            let groups = Units::of_nodes(own).groups_of(&labels, count);
            let model = Planted::learn(&groups, 1.0, None);
            let gain = model.link_evidence(&groups);
            pulls.push(if gain > 0.0 { 1.0 - model.mixing } else { 0.0 });
            evidence += gain.max(0.0);
            cost = Planted::label_cost(&groups);
        }
        (evidence - cost, pulls)
    };
    let pilots: Vec<_> = ties
        .par_iter()
        .map(|links| measure(Modules::of_links(search, links).labels))
        .filter(|pilot| pilot.0 > 0.0)
        .collect();
    let count = TUNING.least_tried.min(data.node_count());
    let clusters = data.points.as_ref().map(|_| {
        measure(
            Starts::new(search)
                .labellings(&[View::Averaged(0)], count, 0..1)
                .remove(0),
        )
    });
    let mut pulls = vec![0.0; ties.len()];
    let share = 1.0 / pilots.len() as f64;
    let modules = pilots.into_iter().map(|pilot| (share, pilot.1));
    for (share, own) in modules.chain(clusters.map(|clusters| (1.0, clusters.1))) {
        pulls
            .iter_mut()
            .zip(own)
            .for_each(|(sum, own)| *sum += share * own);
    }
    if pulls.iter().all(|&pull| pull == 0.0) {
        pulls.fill(1.0);
    }
    pulls
}
