//! The link model: how much more or less than their degrees predict two communities link.

use libm::{lgamma, log};
use ndarray::Array2;

use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Lanes, Table};
use crate::dc_bp::tuning::TUNING;

/// The range that affinities are kept in, 1 being chance.
const AFFINITIES: (f64, f64) = (1e-6, 1e6);

/// Links between each pair of communities, counted from both ends.
#[derive(Debug, Clone)]
pub(crate) struct LinkCounts {
    pub(crate) observed: Array2<f64>,
    /// What degrees alone would give.
    pub(crate) expected: Array2<f64>,
    /// The total weight of each community's link ends.
    pub(crate) volumes: Vec<f64>,
}

impl LinkCounts {
    /// μ: the links between communities, over what degrees alone would give. It is at most 1.
    pub(crate) fn mixing(&self) -> f64 {
        let between = |links: &Array2<f64>| {
            let cells = links.indexed_iter().filter(|((r, s), _)| r != s);
            cells.map(|(_, links)| links).sum::<f64>() + 1.0
        };
        (between(&self.observed) / between(&self.expected)).clamp(AFFINITIES.0, 1.0)
    }

    /// Each community's share of the link ends.
    pub(crate) fn shares(&self) -> Vec<f64> {
        let total: f64 = self.volumes.iter().sum();
        self.volumes
            .iter()
            .map(|ends| (ends + 1.0) / (total + 1.0))
            .collect()
    }

    /// The observed and expected links of a pair of communities, each counted `weight` times.
    fn cell(&self, r: usize, s: usize, weight: f64) -> (f64, f64) {
        let share = if r == s { weight / 2.0 } else { weight };
        (self.observed[[r, s]] * share, self.expected[[r, s]] * share)
    }
}

/// The affinity inside a community of an assortative network, given its `share` of the link ends.
pub(crate) fn inside_affinity(mixing: f64, share: f64) -> f64 {
    mixing + (1.0 - mixing) / share
}

/// The posterior of the affinities ω.
#[derive(Debug, Clone)]
pub(crate) struct Blocks {
    /// The posterior means. Padding columns hold 1.
    pub(crate) affinity: Table,
    /// The log probability of the counts with ω integrated out, relative to ω = 1.
    pub(crate) evidence: f64,
}

impl Blocks {
    /// Fits `model` to links that each count `weight` times. Takes O(c²).
    pub(crate) fn learn(counts: &LinkCounts, model: LinkModel, weight: f64) -> Self {
        match model {
            LinkModel::General => Self::general(counts, weight),
            LinkModel::Assortative => Self::assortative(counts, weight),
        }
    }

    /// An affinity for each pair, with priors fitted by their evidence.
    fn general(counts: &LinkCounts, weight: f64) -> Self {
        let count = counts.observed.nrows();
        let inside: Vec<_> = (0..count).map(|r| counts.cell(r, r, weight)).collect();
        let between: Vec<_> = pairs(count)
            .map(|(r, s)| counts.cell(r, s, weight))
            .collect();
        let (inside, between) = (Prior::fit(&inside), Prior::fit(&between));
        let mean = |r, s| {
            let prior = if r == s { &inside } else { &between };
            let (observed, expected) = counts.cell(r, s, weight);
            (observed + prior.shape) / (expected + prior.shape / prior.mean)
        };
        Self {
            affinity: table(count, mean),
            evidence: inside.evidence + between.evidence,
        }
    }

    /// One parameter: a link goes anywhere with probability μ, and otherwise stays inside.
    fn assortative(counts: &LinkCounts, weight: f64) -> Self {
        let (mixing, shares) = (counts.mixing(), counts.shares());
        let affinity = |r: usize, s: usize| {
            if r == s {
                inside_affinity(mixing, shares[r])
            } else {
                mixing
            }
        };
        let fit = |(r, s)| {
            let (observed, expected) = counts.cell(r, s, weight);
            observed * log(affinity(r, s)) - expected * (affinity(r, s) - 1.0)
        };
        let count = shares.len();
        let cells = pairs(count).chain((0..count).map(|r| (r, r)));
        let links = weight * counts.observed.iter().sum::<f64>() / 2.0;
        let price = if count > 1 {
            0.5 * log(1.0 + links)
        } else {
            0.0
        };
        Self {
            affinity: table(count, affinity),
            evidence: cells.map(fit).sum::<f64>() - price,
        }
    }
}

/// The pairs of distinct communities, the higher number first.
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|r| (0..r).map(move |s| (r, s)))
}

fn table(count: usize, affinity: impl Fn(usize, usize) -> f64) -> Table {
    let mut table = Table::square(count);
    table.blocks_mut().fill(Lanes::splat(1.0));
    for r in 0..count {
        for s in 0..count {
            table[(r, s)] = affinity(r, s).clamp(AFFINITIES.0, AFFINITIES.1) as f32;
        }
    }
    table
}

/// A Gamma prior shared by some cells, each an observed and an expected count.
struct Prior {
    mean: f64,
    shape: f64,
    evidence: f64,
}

impl Prior {
    fn fit(cells: &[(f64, f64)]) -> Self {
        let (observed, expected) =
            (cells.iter()).fold((0.0, 0.0), |sum, cell| (sum.0 + cell.0, sum.1 + cell.1));
        let mean = (observed + 1.0) / (expected + 1.0);
        // The mean is fitted too, and pays for it as one parameter does in the Bayesian criterion.
        let price = 0.5 * log(1.0 + expected);
        let with_shape = |shape: f64| {
            let rate = shape / mean;
            let constant = shape * log(rate) - lgamma(shape);
            let evidence = cells.iter().map(|&(observed, expected)| {
                constant + lgamma(observed + shape) - (observed + shape) * log(expected + rate)
                    + expected
            });
            Self {
                mean,
                shape,
                evidence: evidence.sum::<f64>() - price,
            }
        };
        let better = |best: Self, next: Self| {
            if next.evidence > best.evidence {
                next
            } else {
                best
            }
        };
        TUNING.affinity_shapes[1..]
            .iter()
            .map(|&shape| with_shape(shape))
            .fold(with_shape(TUNING.affinity_shapes[0]), better)
    }
}
