//! Who bridges communities, and whose links and attributes disagree.

use std::collections::BTreeMap;

use psbpg_kernels::Table;
use psbpg_network::{Network, Partition, Row};
use serde::Serialize;

use super::blocks::Blocks;
use super::linear::{add_scaled, inner};
use super::points;

/// With more communities, a node is weighed only for its own and its neighbours'.
const MOST_WEIGHED: usize = 64;

/// The log-odds by which one side must favour its community over the other side's, to disagree.
const MARGIN: f64 = 2.0;

/// A node's place among the communities.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Role {
    /// Its community.
    pub community: u32,
    /// The share of its positive link weight that leaves that community, if it has links.
    pub outside_share: Option<f64>,
    /// The other community that gets most of its link weight.
    pub second_community: Option<u32>,
    /// Where its links alone would put it, given the communities of the other nodes.
    pub by_links: Option<u32>,
    /// Where its attributes alone would put it.
    pub by_attributes: Option<u32>,
    /// Whether those two differ, and each side is clear about it.
    pub disagrees: bool,
}

impl Role {
    /// Whether its attributes put it in its community, and its links alone would not.
    pub(crate) fn is_placed_by_attributes(&self) -> bool {
        self.by_attributes == Some(self.community) && self.by_links != Some(self.community)
    }
}

/// The role of each node. Takes O((links + 64 n) × min(c, 64)).
pub(crate) fn roles(network: &Network, communities: &Partition) -> Vec<Role> {
    let (links, labels) = (points::plain_links(network), communities.labels());
    let with_blocks = |links| (Blocks::new(&links, communities), links);
    let kinds = Vec::from_iter(points::links_by_kind(network).into_iter().map(with_blocks));
    let centres = Centres::new(network, communities);
    let ties_in = |links, node| {
        let mut ties = BTreeMap::<u32, f64>::new();
        (Row::of(links, node).iter())
            .for_each(|(other, weight)| *ties.entry(labels[other]).or_default() += weight);
        ties
    };
    let count = communities.community_count();
    let role = |(node, &community): (usize, &u32)| {
        let ties = ties_in(&links, node);
        let by_kind = kinds
            .iter()
            .map(|(blocks, links)| (blocks, ties_in(links, node)));
        let by_kind = Vec::from_iter(by_kind.filter(|(_, ties)| !ties.is_empty()));
        let outside = || ties.iter().filter(|(other, _)| **other != community);
        let total: f64 = ties.values().sum();
        let of_links = |r| {
            let terms = by_kind.iter().flat_map(|(blocks, ties)| {
                (ties.iter()).map(move |(&s, weight)| weight * blocks.log_ratio(r, s))
            });
            (!by_kind.is_empty()).then(|| terms.sum::<f64>())
        };
        let of_attributes = |r| centres.log_density(node, community, r);
        // The last of equals wins, so its own community comes last.
        let mut weighed = match count {
            ..=MOST_WEIGHED => Vec::from_iter(0..count as u32),
            _ => ties.keys().copied().take(MOST_WEIGHED).collect(),
        };
        weighed.push(community);
        let best = |score: &dyn Fn(u32) -> Option<f64>| {
            let scored = weighed.iter().filter_map(|&r| Some((r, score(r)?)));
            Some(scored.max_by(|a, b| a.1.total_cmp(&b.1))?.0)
        };
        let (by_links, by_attributes) = (best(&of_links), best(&of_attributes));
        let margin = || {
            let (r, s) = (by_links?, by_attributes?);
            Some(f64::min(
                of_links(r)? - of_links(s)?,
                of_attributes(s)? - of_attributes(r)?,
            ))
        };
        Role {
            community,
            outside_share: (total > 0.0)
                .then(|| outside().fold(0.0, |sum, (_, weight)| sum + weight) / total),
            second_community: outside()
                .max_by(|a, b| a.1.total_cmp(b.1))
                .map(|(&other, _)| other),
            by_links,
            by_attributes,
            disagrees: margin().is_some_and(|margin| margin > MARGIN),
        }
    };
    labels.iter().enumerate().map(role).collect()
}

/// The communities as clouds of one variance, around the means of their members' attributes.
struct Centres {
    points: Table,
    sums: Table,
    sizes: Vec<usize>,
    has_attributes: Vec<bool>,
    variance: f64,
}

impl Centres {
    fn new(network: &Network, communities: &Partition) -> Self {
        let features = points::features(network);
        let points = points::of_rows(&features, points::dimensions(network));
        let mut sums = Table::zeros(communities.community_count(), points.columns());
        for (node, &r) in communities.labels().iter().enumerate() {
            add_scaled(sums.values_mut(r as usize), 1.0, points.values(node));
        }
        let sizes = communities.sizes();
        let explained = (0..sizes.len())
            .map(|r| inner(sums.values(r), sums.values(r)) / sizes[r].max(1) as f64);
        let unexplained = 1.0 - explained.sum::<f64>() / points.rows() as f64;
        let mut is_used = vec![false; features.cols()];
        features
            .indices()
            .iter()
            .for_each(|&k| is_used[k as usize] = true);
        let dimensions = is_used
            .into_iter()
            .filter(|&used| used)
            .count()
            .clamp(1, points.columns().max(1));
        Self {
            has_attributes: (0..points.rows())
                .map(|node| !Row::of(&features, node).is_empty())
                .collect(),
            variance: unexplained.max(0.01) / dimensions as f64,
            points,
            sums,
            sizes,
        }
    }

    /// The log-density of a node of the community `own` in `r`, whose centre it has no part in.
    fn log_density(&self, node: usize, own: u32, r: u32) -> Option<f64> {
        let itself = f64::from(own == r);
        let others = self.sizes[r as usize] as f64 - itself;
        let gaps = self
            .points
            .values(node)
            .iter()
            .zip(self.sums.values(r as usize));
        let gaps = gaps.map(|(value, sum)| value - (sum - itself * value) / others);
        (self.has_attributes[node] && others > 0.0)
            .then(|| -gaps.map(|gap| gap * gap).sum::<f64>() / (2.0 * self.variance))
    }
}
