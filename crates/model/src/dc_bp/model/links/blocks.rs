//! The block matrix: how much more or less than their degrees predict two communities link.

use libm::{lgamma, log};
use ndarray::Array2;

use crate::dc_bp::data::{Lanes, Table};
use crate::dc_bp::tuning::TUNING;

/// The range that affinities are kept in, 1 being chance.
const AFFINITIES: (f64, f64) = (1e-6, 1e6);

/// A side's links between each pair of communities, with a row for the end that it sees them from.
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
    pub(super) fn cell(
        &self,
        (r, s): (usize, usize),
        weight: f64,
        is_directed: bool,
    ) -> (f64, f64) {
        let share = if r == s && !is_directed {
            weight / 2.0
        } else {
            weight
        };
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
    /// The posterior mean of a count over chance, or of a residual, with a row for the neighbour's community. Padding columns hold 1.
    pub(crate) affinity: Table,
    /// What a pair pays for each link that chance would give it. For counts it is the affinity.
    pub(crate) exposure: Table,
    /// Whether both are the same everywhere off the diagonal.
    pub(crate) is_assortative: bool,
    /// The log probability of the counts with ω integrated out, relative to ω = 1.
    pub(crate) evidence: f64,
}

impl Blocks {
    fn of_counts(
        count: usize,
        mean: impl Fn(usize, usize) -> f64,
        is_assortative: bool,
        evidence: f64,
    ) -> Self {
        let affinity = table(count, |r, s| mean(r, s).clamp(AFFINITIES.0, AFFINITIES.1));
        Self {
            exposure: affinity.clone(),
            affinity,
            is_assortative,
            evidence,
        }
    }

    /// The blocks of the sources' side, and the same as the targets see them.
    pub(crate) fn with_opposite(self) -> Vec<Self> {
        let turn = |own: &Table| table(own.columns(), |r, s| own[(r, s)].into());
        let opposite = Self {
            affinity: turn(&self.affinity),
            exposure: turn(&self.exposure),
            evidence: 0.0,
            ..self
        };
        vec![self, opposite]
    }

    /// An affinity for each pair, with priors fitted by their evidence. Each link counts `weight` times.
    pub(super) fn general(counts: &LinkCounts, weight: f64, is_directed: bool) -> Self {
        let (count, cell) = (counts.observed.nrows(), |pair| {
            counts.cell(pair, weight, is_directed)
        });
        let back = pairs(count).filter(|_| is_directed).map(|(r, s)| (s, r));
        let inside = Prior::fit(&Vec::from_iter((0..count).map(|r| cell((r, r)))));
        let between = Prior::fit(&Vec::from_iter(pairs(count).chain(back).map(cell)));
        let mean = |r, s| {
            let prior = if r == s { &inside } else { &between };
            let (observed, expected) = cell((r, s));
            (observed + prior.shape) / (expected + prior.shape / prior.mean)
        };
        Self::of_counts(count, mean, false, inside.evidence + between.evidence)
    }

    /// One parameter: a link goes anywhere with probability μ, and otherwise stays inside.
    pub(super) fn assortative(counts: &LinkCounts, weight: f64) -> Self {
        let (mixing, shares) = (counts.mixing(), counts.shares());
        let affinity = |r: usize, s: usize| {
            if r == s {
                inside_affinity(mixing, shares[r])
            } else {
                mixing
            }
        };
        let fit = |(r, s)| {
            let (observed, expected) = counts.cell((r, s), weight, false);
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
        Self::of_counts(count, affinity, true, cells.map(fit).sum::<f64>() - price)
    }
}

/// The pairs of distinct communities, the higher number first.
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|r| (0..r).map(move |s| (r, s)))
}

/// `affinity` takes a node's community, and then its neighbour's.
pub(super) fn table(count: usize, affinity: impl Fn(usize, usize) -> f64) -> Table {
    let mut table = Table::square(count);
    table.blocks_mut().fill(Lanes::splat(1.0));
    for r in 0..count {
        for s in 0..count {
            table[(s, r)] = affinity(r, s) as f32;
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
