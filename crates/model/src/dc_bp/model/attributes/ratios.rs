//! Attributes as counts, each a multiple of what its overall frequency leads one to expect.
//!
//! A community uses most words about as often as everyone does, and a few far more or far less. A
//! prior with a spike at 1 and long tails says so, which a Dirichlet prior cannot.

use std::sync::Arc;

use ndarray::Array2;
use psbpg_kernels::ROWS_PER_TASK;
use psbpg_kernels::single::{ln, softmax_across};
use rayon::prelude::*;

use super::interface::{Attributes, PairScores};
use super::tally::{Tally, add_scores};
use crate::dc_bp::choices::AttributeModel;
use crate::dc_bp::data::{Counts, Lanes, Table, padded};
use crate::dc_bp::tuning::TUNING;

const LEVELS: usize = 9;

/// Attributes whose numbers of holders have the same logarithm to base 4 share a prior.
const BANDS: usize = 16;

/// The prior probability of each ratio, in each band.
type Shares = Vec<[f32; LEVELS]>;

#[derive(Debug)]
pub(crate) struct Ratios {
    counts: Arc<Counts>,
    shares: Shares,
}

impl Ratios {
    /// The model with a fixed, broad prior.
    pub(crate) fn broad(counts: &Arc<Counts>) -> Self {
        Self {
            counts: Arc::clone(counts),
            shares: vec![TUNING.broad_prior; BANDS],
        }
    }

    /// The model with its prior learned from `tally`, and its evidence.
    pub(crate) fn fit(counts: &Arc<Counts>, tally: &Tally) -> (f64, Self) {
        let (mut model, mut evidence) = (Self::broad(counts), 0.0);
        for _ in 0..=TUNING.prior_steps {
            let posterior = Posterior::new(counts, tally, &model.shares);
            (evidence, model.shares) = (posterior.sums.evidence, posterior.next_shares());
        }
        (evidence, model)
    }
}

impl Attributes for Ratios {
    fn kind(&self) -> AttributeModel {
        AttributeModel::Ratios
    }

    fn score(&self, beliefs: &Table, weight: f32, scores: &mut Table) -> f64 {
        let counts = &*self.counts;
        let posterior = Posterior::new(counts, &Tally::new(counts, beliefs), &self.shares);
        add_scores(
            counts,
            beliefs,
            weight,
            scores,
            #[inline(always)]
            |node, block, belief| posterior.score(counts, node, block, belief),
        );
        posterior.sums.evidence
    }

    fn merge_losses(&self, beliefs: &Table) -> Array2<f64> {
        Tally::new(&self.counts, beliefs).merge_losses(&self.counts)
    }

    fn score_pairs(&self, beliefs: &Table, weight: f32, scores: &mut PairScores) {
        Tally::new(&self.counts, beliefs).score_pairs(&self.counts, weight, scores);
    }
}

/// What one attribute adds to the score of a node that has it, from the posterior of its ratio ρ.
#[derive(Debug, Clone, Copy)]
struct Term {
    /// log E ρ.
    outsider: Lanes,
    /// What changes in that when a member is taken out of the counts.
    correction: Lanes,
    /// How fast the prediction falls with the length of an outsider's row.
    dilution: Lanes,
    /// How fast it rises with the length of a member's row.
    release: Lanes,
}

impl Term {
    const ZERO: Self = Self {
        outsider: Lanes::ZERO,
        correction: Lanes::ZERO,
        dilution: Lanes::ZERO,
        release: Lanes::ZERO,
    };
}

/// Sums over attributes of frequency f.
#[derive(Debug, Clone)]
struct Sums {
    /// Σ f·E ρ.
    mean: Vec<Lanes>,
    /// Σ f²·Var ρ.
    variance: Vec<Lanes>,
    /// The expected number of ratios at each level, in each band.
    levels: Vec<[Lanes; LEVELS]>,
    /// The log probability of the counts with the ratios summed out, relative to ratios of 1.
    evidence: f64,
}

impl Sums {
    fn zero(width: usize) -> Self {
        Self {
            mean: vec![Lanes::ZERO; width],
            variance: vec![Lanes::ZERO; width],
            levels: vec![[Lanes::ZERO; LEVELS]; BANDS],
            evidence: 0.0,
        }
    }

    fn add(mut self, other: &Self) -> Self {
        let own =
            (self.mean.iter_mut().chain(&mut self.variance)).chain(self.levels.as_flattened_mut());
        let others = (other.mean.iter().chain(&other.variance)).chain(other.levels.as_flattened());
        own.zip(others).for_each(|(own, &other)| *own += other);
        self.evidence += other.evidence;
        self
    }
}

/// The posterior of every ratio.
#[derive(Debug, Clone)]
struct Posterior {
    terms: Vec<Term>,
    sums: Sums,
}

impl Posterior {
    /// Takes O(Kc).
    fn new(data: &Counts, tally: &Tally, shares: &Shares) -> Self {
        let (counts, totals) = (&tally.seen, &tally.totals);
        let width = counts.width();
        let (totals, real) = (padded(totals, 0.0), padded(&vec![1.0; totals.len()], 0.0));
        let log_shares: Vec<_> = shares.iter().map(|band| band.map(ln)).collect();
        let mut terms = vec![Term::ZERO; counts.blocks().len()];
        let tasks = terms.par_chunks_mut(ROWS_PER_TASK * width).enumerate();
        let parts = tasks.map(|(task, terms)| {
            let mut sums = Sums::zero(width);
            data.isa.vectorize(
                #[inline(always)]
                || {
                    for (attribute, terms) in
                        (task * ROWS_PER_TASK..).zip(terms.chunks_exact_mut(width))
                    {
                        let band = (data.holders.row(attribute).len().ilog2() / 2) as usize;
                        let frequency = data.holders.totals[attribute] / data.rows.total as f32;
                        for (block, term) in terms.iter_mut().enumerate() {
                            let (observed, expected) =
                                (counts.row(attribute)[block], totals[block] * frequency);
                            let (posterior, evidence) =
                                weigh(&log_shares[band], observed, expected);
                            sums.evidence += f64::from((evidence * real[block]).sum());
                            for (level, &weight) in sums.levels[band].iter_mut().zip(&posterior) {
                                *level += weight * real[block];
                            }
                            let (mean, variance, harmonic) = moments(&posterior);
                            sums.mean[block] += mean * frequency;
                            sums.variance[block] += variance * (frequency * frequency);
                            *term = Term {
                                outsider: mean.ln(),
                                correction: (harmonic / mean).ln(),
                                dilution: variance / mean * frequency,
                                release: (mean - harmonic) * frequency,
                            };
                        }
                    }
                },
            );
            sums
        });
        let parts: Vec<_> = parts.collect();
        Self {
            terms,
            sums: parts.iter().fold(Sums::zero(width), Sums::add),
        }
    }

    /// The prior after one step of EM.
    fn next_shares(&self) -> Shares {
        let band = |levels: &[Lanes; LEVELS]| {
            let counts = levels.map(Lanes::sum);
            let total = counts.iter().sum::<f32>() + TUNING.broad_strength;
            std::array::from_fn(|level| {
                (counts[level] + TUNING.broad_strength * TUNING.broad_prior[level]) / total
            })
        };
        self.sums.levels.iter().map(band).collect()
    }

    /// The log probability of a node's attributes in one block of communities, given all other
    /// nodes, to second order in the length of its row. `belief` is what it added to the counts.
    #[inline(always)]
    fn score(&self, data: &Counts, node: usize, block: usize, belief: Lanes) -> Lanes {
        let (width, length) = (self.sums.mean.len(), data.rows.totals[node]);
        let mut sum = Term::ZERO;
        for (attribute, value) in data.rows.row(node) {
            let term = &self.terms[attribute * width + block];
            sum.outsider += term.outsider * value;
            sum.correction += term.correction * (value * value);
            sum.dilution += term.dilution * value;
            sum.release += term.release * value;
        }
        let (mean, variance) = (self.sums.mean[block], self.sums.variance[block]);
        let member = sum.correction + (sum.release - mean - variance * (0.5 * length)) * length;
        // The negative binomial's form stays bounded where a small community leaves ρ wide open.
        let spread = (variance / mean * length).max(Lanes::splat(1e-9));
        let outsider = (sum.dilution.ln_1p() + mean * spread.ln_1p() / spread) * -length;
        sum.outsider + outsider + belief * (member - outsider)
    }
}

/// The posterior of each ratio given a Poisson count, and the count's log probability over that at
/// a ratio of 1.
#[inline(always)]
fn weigh(log_shares: &[f32; LEVELS], observed: Lanes, expected: Lanes) -> ([Lanes; LEVELS], Lanes) {
    let mut posterior = [Lanes::ZERO; LEVELS];
    for level in 0..LEVELS {
        posterior[level] = observed * ln(TUNING.ratios[level])
            - expected * (TUNING.ratios[level] - 1.0)
            + log_shares[level];
    }
    let evidence = softmax_across(&mut posterior);
    (posterior, evidence)
}

/// The mean, variance and harmonic mean of a ratio.
#[inline(always)]
fn moments(posterior: &[Lanes; LEVELS]) -> (Lanes, Lanes, Lanes) {
    let [mut mean, mut square, mut inverse] = [Lanes::ZERO; 3];
    for (&weight, ratio) in posterior.iter().zip(TUNING.ratios) {
        mean += weight * ratio;
        square += weight * (ratio * ratio);
        inverse += weight * (1.0 / ratio);
    }
    (
        mean,
        (square - mean * mean).max(Lanes::ZERO),
        Lanes::splat(1.0) / inverse,
    )
}
