//! Which columns matter.
//!
//! A column that helped to find the communities seems to mark them even if it is random. So it is
//! tested against what it had no part in: the leading axes of the links, and of other columns.

use std::borrow::Cow;

use psbpg_formats::Dataset;
use psbpg_kernels::dense::{beside, cross, transform, whitening};
use psbpg_kernels::{Isa, Table, scatter};
use psbpg_network::{Network, Partition, Row, SparseMatrix};
use rayon::prelude::*;
use serde::Serialize;

use super::columns::{self, Column};
use super::linear::inner;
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
    let (own, sizes) = (network.without_stand_ins(), communities.sizes());
    let is_tested = network.node_count() >= FEWEST_NODES;
    let axes = (communities.community_count().clamp(2, MOST_AXES)).min(network.node_count() / 16);
    let (values, by_links) = rayon::join(
        || Values::new(&own),
        || is_tested.then(|| link_axes(network, axes)),
    );
    let folds = (0..FOLDS.min(columns.len())).into_par_iter();
    let bases: Vec<_> = folds
        .filter_map(|fold| {
            let tested = columns.iter().skip(fold).step_by(FOLDS);
            Some(values.along_others(tested, by_links.as_ref()?, axes))
        })
        .collect();

    let occupied = sizes.iter().filter(|&&size| size > 0).count();
    let by_chance = (occupied as f64 - 1.0) / (network.node_count() as f64 - 1.0);
    let describe = |sums: &mut Vec<f64>, (position, column): (usize, Column)| Relevance {
        effect: values.effect(&column.features, (communities, &sizes), by_chance, sums),
        p_value: (bases.get(position % FOLDS))
            .and_then(|(along, rank)| values.p_value(&column.features, along, *rank)),
        column: column.name,
        features: column.features,
    };
    let columns = columns.into_par_iter().enumerate();
    columns
        .map_init(|| vec![0.0; sizes.len()], describe)
        .collect()
}

fn link_axes(network: &Network, axes: usize) -> Table {
    match network.loop_count() {
        // This spares a copy of the links.
        0 => points::of_links(network.in_mean_weights().links(), axes),
        _ => points::of_links(&points::plain_links(network), axes),
    }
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
struct Values<'a> {
    by_node: Cow<'a, SparseMatrix>,
    /// The same by compressed columns.
    by_feature: SparseMatrix,
    means: Vec<f64>,
    variances: Vec<f64>,
}

impl<'a> Values<'a> {
    fn new(network: &'a Network) -> Self {
        // TF-IDF would make each value depend on the node's other columns.
        let by_node = points::with_numbers(network.attributes(), network);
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

    /// Each feature's products with orthonormal axes in which the `tested` columns had no part, and
    /// the number of those axes.
    fn along_others<'c>(
        &self,
        tested: impl Iterator<Item = &'c Column>,
        by_links: &Table,
        axes: usize,
    ) -> (Table, f64) {
        let scale = |&variance: &f64| match variance > 0.0 {
            true => 1.0 / variance.sqrt(),
            false => 0.0,
        };
        let (isa, mut scales) = (
            Isa::fastest(),
            Vec::from_iter(self.variances.iter().map(scale)),
        );
        (tested.flat_map(|column| &column.features)).for_each(|&feature| scales[feature] = 0.0);
        let mut basis = beside(
            isa,
            &[
                by_links,
                &points::of_scaled_rows(&self.by_node, &scales, axes),
            ],
        );
        points::centre(&mut basis);
        // Whitening the products is as good as whitening the basis, which has a row for every node.
        let white = whitening::<f64>(cross(isa, &basis, &basis));
        let mut along = Table::zeros(scales.len(), basis.columns());
        scatter(&mut along, &self.by_node, &basis);
        let along = transform(isa, &along, basis.columns(), |from, to| white[[to, from]]);
        (
            along,
            white.diag().iter().filter(|&&it| it > 0.0).count() as f64,
        )
    }

    /// `by_chance` is the share of a random column's variance that lies between the communities.
    /// `sums` has a 0 for each community, before and after.
    fn effect(
        &self,
        features: &[usize],
        (communities, sizes): (&Partition, &[usize]),
        by_chance: f64,
        sums: &mut [f64],
    ) -> f64 {
        let (labels, nodes) = (communities.labels(), communities.node_count() as f64);
        let (mut between, mut total) = (0.0, 0.0);
        for &feature in features
            .iter()
            .filter(|&&feature| self.variances[feature] > 0.0)
        {
            let held = Row::of(&self.by_feature, feature).iter();
            let held = held.map(|(node, value)| (labels[node] as usize, value));
            held.clone().for_each(|(r, value)| sums[r] += value);
            let squares = held.map(|(r, _)| {
                let sum = std::mem::take(&mut sums[r]);
                sum * sum / sizes[r] as f64
            });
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
