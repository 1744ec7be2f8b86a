//! Which columns matter.
//!
//! A column that helped to find the communities seems to mark them even if it is random. So it is
//! tested against what it had no part in: the leading axes of the links, and of other columns.

use std::collections::BTreeMap;

use psbpg_formats::Dataset;
use psbpg_kernels::{Table, scatter};
use psbpg_network::{Network, Partition, Row, SparseMatrix};
use serde::Serialize;

use super::columns::{self, Column};
use super::linear::{centre, inner, orthonormalise, side_by_side};
use super::points;
use crate::error::Result;

/// The columns are dealt into so many groups, and each is tested against the other groups.
const FOLDS: usize = 4;

/// The most axes of the links, and as many of the other columns.
const MOST_AXES: usize = 8;

/// With fewer nodes the test would miss nearly everything.
const FEWEST_NODES: usize = 40;

/// The values of a larger column, such as the words of a text, are taken to be uncorrelated.
const MOST_CORRELATED: usize = 64;

/// How much one of the user's columns has to do with the communities.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Relevance {
    /// Its name.
    pub column: String,
    /// The share of its variance that the communities explain beyond chance, from 0 to 1.
    pub effect: f64,
    /// The chance that a random column would follow the links and the other columns as closely. There
    /// is none for a constant column, or with too few nodes or nothing else to go by.
    pub p_value: Option<f64>,
    #[serde(skip)]
    features: Vec<usize>,
}

impl Relevance {
    /// Whether it was tested, and cannot be told from a random column at the 5% level.
    pub fn fails(&self) -> bool {
        self.p_value.is_some_and(|p_value| p_value >= 0.05)
    }
}

/// Each column, in the order of the data. Takes O(links + non-zeros + numbers).
pub(crate) fn relevance(dataset: &Dataset, communities: &Partition) -> Vec<Relevance> {
    let (network, columns) = (&dataset.network, columns::of(dataset));
    if columns.is_empty() {
        return Vec::new();
    }
    let (values, sizes) = (Values::new(network), communities.sizes());
    let occupied = sizes.iter().filter(|&&size| size > 0).count();
    let by_chance = (occupied as f64 - 1.0) / (network.node_count() as f64 - 1.0);
    let describe = |column: &Column| Relevance {
        column: column.name.clone(),
        effect: values.effect(&column.features, communities.labels(), &sizes, by_chance),
        p_value: None,
        features: column.features.clone(),
    };
    let mut all = Vec::from_iter(columns.iter().map(describe));
    if network.node_count() < FEWEST_NODES {
        return all;
    }
    let axes = communities
        .community_count()
        .clamp(2, MOST_AXES)
        .min(network.node_count() / 16);
    let by_links = points::of_links(&points::plain_links(network), axes);
    let mut folds = vec![0; values.by_node.cols()];
    for (position, column) in columns.iter().enumerate() {
        column
            .features
            .iter()
            .for_each(|&feature| folds[feature] = position % FOLDS);
    }
    for fold in 0..FOLDS.min(columns.len()) {
        let others = points::changed(&values.by_node, |_, feature, value| {
            let scaled = value / values.variances[feature].sqrt();
            (folds[feature] != fold && scaled.is_finite()).then_some(scaled)
        });
        let mut basis = side_by_side(&[&by_links, &points::of_rows(&others, axes)]);
        centre(&mut basis);
        orthonormalise(&mut basis);
        let rank = (0..basis.rows()).map(|node| inner(basis.values(node), basis.values(node)));
        let (rank, mut along) = (
            rank.sum::<f64>().round(),
            Table::zeros(folds.len(), basis.columns()),
        );
        scatter(&mut along, &values.by_node, &basis);
        for one in all.iter_mut().skip(fold).step_by(FOLDS) {
            one.p_value = values.p_value(&one.features, &along, rank);
        }
    }
    all
}

/// `network` as descriptions see it: without the columns that fail, or the bins of its numbers.
pub(crate) fn without_failed(network: &Network, relevance: &[Relevance]) -> Result<Network> {
    let (network, first_number) = (network.without_stand_ins(), network.attribute_count());
    let failed = relevance.iter().filter(|column| column.fails());
    let (attributes, numbers): (Vec<usize>, Vec<usize>) = failed
        .flat_map(|column| &column.features)
        .partition(|&&feature| feature < first_number);
    let network = network.without_values(&attributes);
    if numbers.is_empty() {
        return Ok(network);
    }
    let mut values = network.numbers().to_owned();
    numbers
        .iter()
        .for_each(|feature| values.column_mut(feature - first_number).fill(f64::NAN));
    Ok(network.with_numbers(values, Vec::new())?)
}

/// The attributes as they were given, and the standardised numbers.
struct Values {
    by_node: SparseMatrix,
    /// The same by compressed columns.
    by_feature: SparseMatrix,
    means: Vec<f64>,
    variances: Vec<f64>,
}

impl Values {
    fn new(network: &Network) -> Self {
        // TF-IDF would make each value depend on the node's other columns.
        let raw = |node, k, value| {
            Some(
                *(k < network.attribute_count())
                    .then(|| network.attributes().get(node, k))
                    .flatten()
                    .unwrap_or(&value),
            )
        };
        let by_node = points::changed(&points::features(network), raw);
        let (by_feature, nodes) = (by_node.to_csc(), network.node_count() as f64);
        let moments = by_feature.outer_iterator().map(|held| {
            let mean = held.data().iter().sum::<f64>() / nodes;
            let squares = inner(held.data(), held.data()) / nodes;
            let variance = squares - mean * mean;
            (
                mean,
                if variance > 1e-9 * squares {
                    variance
                } else {
                    0.0
                },
            )
        });
        let (means, variances) = moments.unzip();
        Self {
            by_node,
            by_feature,
            means,
            variances,
        }
    }

    /// `by_chance` is the share of a random column's variance that lies between the communities.
    fn effect(&self, features: &[usize], labels: &[u32], sizes: &[usize], by_chance: f64) -> f64 {
        let nodes = labels.len() as f64;
        let (mut between, mut total) = (0.0, 0.0);
        for &feature in features
            .iter()
            .filter(|&&feature| self.variances[feature] > 0.0)
        {
            let mut sums = BTreeMap::<u32, f64>::new();
            for (node, value) in Row::of(&self.by_feature, feature).iter() {
                *sums.entry(labels[node]).or_default() += value;
            }
            let squares = sums
                .into_iter()
                .map(|(r, sum)| sum * sum / sizes[r as usize] as f64);
            between += squares.sum::<f64>() / nodes - self.means[feature] * self.means[feature];
            total += self.variances[feature];
        }
        let effect = (between / total - by_chance) / (1.0 - by_chance);
        if effect.is_finite() {
            effect.clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// `along` has each feature's products with so many orthonormal axes. For a random column their
    /// squares sum to about a scaled χ², with the mean and variance that its correlations give.
    fn p_value(&self, features: &[usize], along: &Table, axes: f64) -> Option<f64> {
        let varying = Vec::from_iter(
            features
                .iter()
                .copied()
                .filter(|&k| self.variances[k] > 0.0),
        );
        if varying.is_empty() || axes == 0.0 {
            return None;
        }
        let (count, nodes) = (varying.len() as f64, self.by_node.rows() as f64);
        let square = |&k: &usize| inner(along.values(k), along.values(k)) / self.variances[k];
        let ratio =
            varying.iter().map(square).sum::<f64>() / (count * axes * nodes / (nodes - 1.0));
        let mut overlap = count;
        for (position, &k) in varying
            .iter()
            .enumerate()
            .filter(|_| varying.len() <= MOST_CORRELATED)
        {
            for &other in &varying[..position] {
                let product = self
                    .by_feature
                    .outer_view(k)?
                    .dot(self.by_feature.outer_view(other)?);
                let covariance = product / nodes - self.means[k] * self.means[other];
                overlap +=
                    2.0 * covariance * covariance / (self.variances[k] * self.variances[other]);
            }
        }
        // Wilson and Hilferty's cube root makes a χ² nearly normal.
        let spread = 2.0 * overlap / (9.0 * axes * count * count);
        let deviations = (libm::cbrt(ratio) - 1.0 + spread) / spread.sqrt();
        Some(libm::erfc(deviations / std::f64::consts::SQRT_2) / 2.0)
    }
}
