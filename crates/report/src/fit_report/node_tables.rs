//! What the page holds of each node, as `nodes.js` takes it.

use ndarray::Axis;
use psbpg_network::{Layer, Memberships};
use serde::Serialize;

use super::data::FitReport;
use super::tables::Tables;
use crate::scene::Point;

/// More links, or more values, would make the page slow to open and too large to send.
pub(super) const MAX_LINKS: usize = 250_000;
pub(super) const MAX_VALUES: usize = 500_000;

#[derive(Serialize)]
struct Nodes<'a> {
    /// The first of each node's, or −1.
    communities: Vec<i64>,
    /// A node and one more of its communities.
    overlaps: Vec<(usize, u32)>,
    /// Its community in the last level, which gives those above.
    finest: Vec<u32>,
    neighbours: Vec<u32>,
    confidences: Vec<Option<u8>>,
    disagreements: &'a [(usize, [u32; 2])],
}

#[derive(Serialize)]
struct Links<'a> {
    layer: &'a str,
    directed: bool,
    sources: Vec<u32>,
    targets: Vec<u32>,
    /// None if all are 1.
    weights: Vec<f64>,
}

#[derive(Serialize)]
struct Values<'a> {
    names: Vec<&'a str>,
    /// Where each node's attributes start.
    starts: Vec<usize>,
    attributes: Vec<usize>,
    /// None if all are 1.
    amounts: Vec<f64>,
    numbers: Vec<(&'a str, Vec<f64>)>,
    dimensions: usize,
}

pub(super) fn add(
    tables: &mut Tables,
    report: &FitReport<'_>,
    memberships: &Memberships,
    places: &[(usize, Point)],
) {
    let place = |&(node, at): &(usize, Point)| [node, at.x as usize, at.y as usize];
    tables.add("places", &Vec::from_iter(places.iter().map(place)));
    tables.add("ids", &Vec::from_iter(report.node_ids.iter()));
    tables.add("nodes", &nodes(report, memberships));
    let layers = report.network().layers();
    let records = layers.iter().flat_map(Layer::records);
    if records.take(MAX_LINKS + 1).count() <= MAX_LINKS {
        tables.add("links", &Vec::from_iter(layers.iter().map(links)));
    }
    if report.attribute_count > 0
        && let Some(values) = values(report)
    {
        tables.add("values", &values);
    }
}

fn nodes<'a>(report: &'a FitReport<'_>, memberships: &Memberships) -> Nodes<'a> {
    let all = || 0..memberships.node_count();
    let first = |node| memberships.of(node).first().map_or(-1, |&own| own.into());
    let others = |node| (memberships.of(node).iter().skip(1)).map(move |&own| (node, own));
    let neighbours = |node| {
        let others = report.network().neighbours(node).indices;
        others
            .iter()
            .filter(|&&other| other as usize != node)
            .count() as u32
    };
    // Rounded down, a percentage never claims a certainty that the method lacks.
    let percent =
        |share: &f64| (share.is_finite()).then(|| (100.0 * share + 1e-9).min(100.0) as u8);
    let finest = report.levels.last().and_then(|it| it.cover.to_partition());
    Nodes {
        communities: all().map(first).collect(),
        overlaps: all().flat_map(others).collect(),
        finest: finest.map_or_else(Vec::new, |level| level.labels().to_vec()),
        neighbours: all().map(neighbours).collect(),
        confidences: (report.confidence.unwrap_or_default().iter().map(percent)).collect(),
        disagreements: report.roles.as_ref().map_or(&[], |it| &it.disagreements),
    }
}

fn links(layer: &Layer) -> Links<'_> {
    let (sources, targets, weights) = layer.records().collect();
    Links {
        layer: layer.name(),
        directed: layer.is_directed(),
        sources,
        targets,
        weights: unless_ones(weights),
    }
}

/// Only what the fit was given, so a column that was left out is not handed on with the page.
fn values<'a>(report: &'a FitReport<'_>) -> Option<Values<'a>> {
    let network = report.network();
    let columns = report.number_names.iter().zip(
        (0..network.numbers().ncols()).map(|at| network.numbers().index_axis_move(Axis(1), at)),
    );
    let named = Vec::from_iter(columns.filter_map(|(name, column)| Some(((*name)?, column))));
    let size = network.attributes().nnz() + network.attribute_count();
    if size + named.len() * network.node_count() > MAX_VALUES {
        return None;
    }
    let (mut starts, mut held) = (vec![0], (Vec::new(), Vec::new()));
    let is_given =
        |&(at, _): &(usize, f64)| network.stand_ins().binary_search(&(at as u32)).is_err();
    for node in 0..network.node_count() {
        held.extend(network.attributes_of(node).iter().filter(is_given));
        starts.push(held.0.len());
    }
    Some(Values {
        names: report.attribute_names.iter().collect(),
        starts,
        attributes: held.0,
        amounts: unless_ones(held.1),
        dimensions: network.numbers().ncols() - named.len(),
        numbers: (named.into_iter().map(|(name, it)| (name, it.to_vec()))).collect(),
    })
}

fn unless_ones(values: Vec<f64>) -> Vec<f64> {
    match values.iter().all(|&value| value == 1.0) {
        true => Vec::new(),
        false => values,
    }
}
