//! How the communities link in each layer, whatever the method.

mod flows;
mod sizes;
mod verdict;
pub(super) mod wording;

use psbpg_metrics::{Profile, Structure, profile};
use psbpg_network::{Cover, Found, Layer, LayerUse, Merge, Network, SparseMatrix};

use self::flows::Flows;
pub(super) use self::flows::flattened_rows;
use super::chance;
use crate::error::Result;

/// The standard deviations by which a layer, or a difference between two directions, must exceed
/// chance.
const SIGNIFICANT: f64 = 4.0;

/// The factor by which a community must send another more than it gets back, to point to it.
const ONE_SIDED: f64 = 1.5;

/// One layer of links, as the communities divide it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LayerSummary {
    /// Its name, which is empty in a network without layers.
    pub name: String,
    /// Its links without the loops. With direction, a pair may have two.
    pub links: usize,
    /// Those among them whose weight is negative.
    pub negative_links: usize,
    /// Whether they have a direction.
    pub is_directed: bool,
    /// How its links follow the communities, if it has any and there are several.
    pub structure: Option<Structure>,
    /// What the method made of it, if the method models layers.
    pub usage: Option<LayerUse>,
    /// Which communities point to which, the largest difference first.
    pub arrows: Vec<Arrow>,
    flattened: Flows,
    /// The positive links, where they differ from the flattened ones.
    directed: Option<Flows>,
    negative: Flows,
    /// The nats that the communities explain of it, beyond what any would.
    explained: f64,
}

/// A community that sends another clearly more than it gets back.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Arrow {
    /// The community that points.
    pub from: usize,
    /// The one that it points to.
    pub to: usize,
    /// The weight of the positive links that lead this way.
    pub sent: f64,
    /// That of those that lead back.
    pub returned: f64,
}

/// The links of one layer between a community and another, or inside one. A ratio compares a weight
/// with what the degrees alone would give, unless that is nothing.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The weight of the positive links, in the flattened view.
    pub links: f64,
    /// Its ratio.
    pub ratio: Option<f64>,
    /// The weight of those that lead from the first to the second. Without direction, all do.
    pub sent: f64,
    /// Its ratio.
    pub sent_ratio: Option<f64>,
    /// The same of the negative links, as a positive number.
    pub negative: f64,
    /// Its ratio.
    pub negative_ratio: Option<f64>,
}

impl LayerSummary {
    /// The communities that `community` has any link with, in rising order.
    pub fn linked(&self, community: usize) -> Vec<usize> {
        let rows = [&self.flattened, &self.negative].map(|flows| flows.row(community));
        let mut others = Vec::from_iter(rows.into_iter().flatten().map(|block| block.0));
        others.sort_unstable();
        others.dedup();
        others
    }

    /// The links of `community` with `other`. Takes O(log c).
    pub fn block(&self, community: usize, other: usize) -> Block {
        let both = |flows: &Flows, is_directed: bool| {
            let ends = if community == other && !is_directed {
                2.0
            } else {
                1.0
            };
            let weight = flows.weight(community, other);
            (weight / ends, flows.ratio(community, other, weight))
        };
        let (links, ratio) = both(&self.flattened, false);
        let (sent, sent_ratio) =
            (self.directed.as_ref()).map_or((links, ratio), |flows| both(flows, true));
        let (negative, negative_ratio) = both(&self.negative, self.is_directed);
        Block {
            links,
            ratio,
            sent,
            sent_ratio,
            negative,
            negative_ratio,
        }
    }

    /// The weight from each community to each: of the positive links, and of any negative ones.
    pub(super) fn rows_by_sign(&self) -> [&[Vec<(usize, f64)>]; 2] {
        [&self.positive().rows, &self.negative.rows]
    }

    fn positive(&self) -> &Flows {
        self.directed.as_ref().unwrap_or(&self.flattened)
    }

    /// Describes `layer`, whose flattened view has this `profile`.
    fn new(layer: &Layer, profile: &Profile, cover: &Cover) -> Self {
        let is_directed = layer.is_directed();
        let of_sign = |sign| Flows::of_sign(layer.links(), is_directed, sign, cover);
        let count = |matrix: &SparseMatrix, is_directed| {
            let loops = (0..matrix.rows()).filter(|&node| matrix.get(node, node).is_some());
            (matrix.nnz() - loops.count()) / if is_directed { 1 } else { 2 }
        };
        let is_negative = |&(i, j, weight): &(u32, u32, f64)| i != j && weight < 0.0;
        let mut summary = Self {
            name: layer.name().to_owned(),
            links: count(layer.links(), is_directed),
            negative_links: 0,
            is_directed,
            structure: profile.structure(),
            usage: None,
            arrows: Vec::new(),
            flattened: Flows::of_profile(profile, count(layer.flattened(), false)),
            directed: is_directed.then(|| of_sign(1.0)),
            negative: Flows::default(),
            explained: 0.0,
        };
        if layer.has_signs() {
            summary.negative_links = layer.records().filter(is_negative).count();
            summary.negative = of_sign(-1.0);
        }
        if let Some(flows) = &summary.directed {
            summary.arrows = arrows(flows, cover.community_count());
        }
        summary
    }

    /// Settles the structure by all that the layer has: its direction, signs and weights.
    fn judge(&mut self, layer: &Layer, cover: &Cover, found: &Found) {
        let (positive, negative) = (self.positive(), &self.negative);
        let freedom = positive.freedom(self.is_directed) + negative.freedom(self.is_directed);
        let worth = sizes::worth(layer.links());
        let by_counts = worth * (positive.explained() + negative.explained()) - freedom / 2.0;
        let by_sizes = sizes::explained(layer, found.partition());
        let explained = by_counts.max(by_sizes).max(0.0);
        let is_hidden = layer.has_signs() || explained > 2.0 * worth * self.flattened.explained();
        if self.links == 0 || cover.community_count() < 2 {
            self.structure = None;
        } else if by_sizes == 0.0 && by_counts <= SIGNIFICANT * (freedom / 2.0).sqrt() {
            self.structure = Some(Structure::Random);
        } else if is_hidden {
            let count = cover.community_count();
            self.structure = Some(verdict::by_affinity(positive, negative, count));
        }
        self.explained = explained;
    }
}

/// Each layer of `network`, and the structure of them all. `whole` is the flattened network's profile.
pub(super) fn describe(
    network: &Network,
    cover: &Cover,
    whole: &Profile,
    found: &Found,
) -> Result<(Vec<LayerSummary>, Option<Structure>)> {
    let (mut layers, bare) = (Vec::new(), network.without_attributes());
    for (position, layer) in network.layers().iter().enumerate() {
        let mut summary = match network.layers() {
            [_] => LayerSummary::new(layer, whole, cover),
            _ => {
                let alone = bare.with_layers(vec![layer.clone()], Merge::Sum)?;
                LayerSummary::new(layer, &profile(&alone, cover, 0)?, cover)
            }
        };
        summary.usage = found.layers.get(position).cloned();
        layers.push(summary);
    }
    let flat = match &layers[..] {
        [only] => only.flattened.explained(),
        _ => Flows::of_profile(whole, network.link_count()).explained(),
    };
    let flat = flat * sizes::worth(network.without_signs().links());
    let is_flat_real = whole.structure().is_some() && chance::is_real(network, whole, flat);
    if is_flat_real && layers.len() == 1 && !network.has_signs() {
        return Ok((layers, whole.structure()));
    }
    for (summary, layer) in layers.iter_mut().zip(network.layers()) {
        summary.judge(layer, cover, found);
    }
    let shaped = layers
        .iter()
        .filter(|it| it.structure != Some(Structure::Random));
    let votes = Vec::from_iter(shaped.filter_map(|it| Some((it.structure?, it.explained))));
    let explained = votes.iter().map(|vote| vote.1).sum();
    let structure = if !is_flat_real && !chance::explains_labels(network, whole, explained) {
        for layer in &mut layers {
            layer.structure = layer.structure.and(Some(Structure::Random));
        }
        layers.iter().find_map(|layer| layer.structure)
    } else if votes.is_empty() {
        whole.structure()
    } else {
        Some(verdict::majority(&votes))
    };
    Ok((layers, structure))
}

fn arrows(flows: &Flows, count: usize) -> Vec<Arrow> {
    let blocks = (0..count).flat_map(|from| flows.row(from).iter().map(move |it| (from, *it)));
    let all = blocks.map(|(from, (to, sent))| Arrow {
        from,
        to,
        sent,
        returned: flows.weight(to, from),
    });
    let is_clear = |&Arrow { sent, returned, .. }: &Arrow| {
        let deviation = (flows.unit() * (sent + returned)).sqrt();
        sent > ONE_SIDED * returned && sent - returned > SIGNIFICANT * deviation
    };
    let mut arrows = Vec::from_iter(all.filter(is_clear));
    arrows.sort_by(|a, b| (b.sent - b.returned).total_cmp(&(a.sent - a.returned)));
    arrows
}
