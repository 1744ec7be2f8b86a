//! Attributes as yes-or-no traits, whose rates come from a few levels that all communities share.
//!
//! A community holds most traits at the background rate and a few at a high one. Learning those
//! levels from all c·K rates together gives far sharper estimates than each rate's own count.

use std::sync::Arc;

use libm::{lgamma, log};
use ndarray::Array2;
use psbpg_kernels::single::softmax_across;
use psbpg_kernels::{Isa, LANES, add_scaled, values_mut};

use super::interface::{Attributes, PairScores};
use super::tally::{Tally, add_scores};
use crate::dc_bp::choices::AttributeModel;
use crate::dc_bp::data::{Counts, Histogram, Lanes, Table, column_sums, padded};
use crate::dc_bp::tuning::TUNING;

/// The closest that a rate comes to 0 or 1.
const MARGIN: f64 = 1e-4;

/// A rate, and the share of all pairs of a community and an attribute that have it.
#[derive(Debug, Clone, Copy)]
struct Level {
    rate: f64,
    share: f64,
}

#[derive(Debug)]
pub(crate) struct Bernoulli {
    traits: Arc<Counts>,
    levels: [Level; 2],
}

impl Bernoulli {
    /// Whether the number of a node's attributes varies within communities as that of independent
    /// traits does. Otherwise this model would make communities of the levels of a category, or of
    /// long and short texts.
    pub(crate) fn applies(counts: &Counts, beliefs: &Table, tally: &Tally) -> bool {
        let squared = |node: usize| counts.rows.totals[node] * counts.rows.totals[node];
        let mut spread: f64 = column_sums(counts.isa, beliefs, squared).iter().sum();
        let mut by_chance = 0.0;
        for (r, (total, &members)) in tally.totals.iter().zip(&tally.members).enumerate() {
            let members = members.max(1e-9);
            let seen = (0..tally.seen.rows()).map(|k| f64::from(tally.seen[(k, r)]));
            by_chance += seen.map(|seen| seen * (1.0 - seen / members)).sum::<f64>();
            spread -= total * total / members;
        }
        let (least, most) = TUNING.trait_spread;
        counts.rows.binary && (least * by_chance..most * by_chance).contains(&spread)
    }

    /// The model of `traits`, which are all 1, with its levels learned from `tally`, and its
    /// evidence on the scale of the other models of counts.
    pub(crate) fn fit(traits: &Arc<Counts>, tally: &Tally) -> (f64, Self) {
        // Those give the probability of a sequence of given length, relative to the overall
        // frequencies. A set of attributes also chooses its length, and can be drawn in any order.
        let (rows, total) = (&traits.rows, traits.rows.total);
        let lengths = (0..rows.rows()).map(|node| rows.row(node).len());
        let lengths = Histogram::new(lengths.filter(|&length| length > 0));
        let held = traits.holders.totals.iter().map(|&held| f64::from(held));
        let chance = held.map(|held| held * log(held / total)).sum::<f64>()
            + lengths.log_probability()
            + lengths.sum(|length| lgamma(length + 1.0));

        let overall = total / (lengths.sum(|_| 1.0) * traits.holders.rows() as f64);
        let mut levels = [overall * 0.75, (overall + 1.0) / 2.0].map(|rate| Level {
            rate: rate.clamp(MARGIN, 1.0 - MARGIN),
            share: 0.5,
        });
        let mut evidence = f64::NEG_INFINITY;
        for _ in 0..TUNING.prior_steps {
            evidence = Posterior::learn(traits.isa, tally, &mut levels).evidence;
        }
        let traits = Arc::clone(traits);
        (evidence - chance, Self { traits, levels })
    }
}

impl Attributes for Bernoulli {
    fn kind(&self) -> AttributeModel {
        AttributeModel::Bernoulli
    }

    fn score(&self, beliefs: &Table, weight: f32, scores: &mut Table) -> f64 {
        let (traits, mut levels) = (&*self.traits, self.levels);
        let tally = Tally::new(traits, beliefs);
        // The levels follow the communities, which may be better than those they were learned on.
        Posterior::learn(traits.isa, &tally, &mut levels);
        let posterior = Posterior::learn(traits.isa, &tally, &mut levels);
        add_scores(
            traits,
            beliefs,
            weight,
            scores,
            #[inline(always)]
            |node, block, belief| posterior.score(traits, node, block, belief),
        );
        posterior.evidence
    }

    fn merge_losses(&self, beliefs: &Table) -> Array2<f64> {
        Tally::new(&self.traits, beliefs).merge_losses(&self.traits)
    }

    /// A member of two communities has a trait at the higher of their rates.
    fn score_pairs(&self, beliefs: &Table, weight: f32, scores: &mut PairScores) {
        let (traits, count) = (&*self.traits, beliefs.columns());
        let tally = Tally::new(traits, beliefs);
        let rates = tally.rates(traits, &tally.members, TUNING.pair_smoothing);
        let lack = |rate: Lanes| (Lanes::splat(1.0) - rate).at_least(1e-6);
        let none = Table::from_rows(traits.isa, count, count, |r, row| {
            for attribute in 0..rates.rows() {
                for (sum, &rate) in row.iter_mut().zip(rates.row(attribute)) {
                    *sum += lack(rate.at_least(rates[(attribute, r)])).ln();
                }
            }
        });
        scores.update(traits.isa, |node, first, single, pair| {
            for (attribute, _) in traits.rows.row(node) {
                for (block, &rate) in rates.row(attribute).iter().enumerate() {
                    let higher = rate.at_least(rates[(attribute, first)]);
                    single[block] += (rate / lack(rate)).ln() * weight;
                    pair[block] += (higher / lack(higher)).ln() * weight;
                }
            }
            if traits.is_known(node) {
                add_scaled(pair, weight, none.row(first));
                (0..count).for_each(|r| values_mut(single)[r] += weight * none[(r, r)]);
            }
        });
    }
}

/// A node's log probability is linear in its traits and in its own share of the counts.
#[derive(Debug, Clone)]
struct Posterior {
    /// For each attribute the log odds of having it, and in a last row the log probability of
    /// having none.
    outsider: Table,
    /// What changes in those when a member is taken out of the counts.
    correction: Table,
    /// The log probability of the traits with the rates summed out.
    evidence: f64,
}

impl Posterior {
    /// Finds the posterior of each rate, then moves `levels` by one EM step. Takes O(Kc).
    fn learn(isa: Isa, tally: &Tally, levels: &mut [Level]) -> Self {
        isa.vectorize(
            #[inline(always)]
            || Self::learn_inlined(&tally.seen, &tally.members, levels),
        )
    }

    #[inline(always)]
    fn learn_inlined(counts: &Table, sizes: &[f64], levels: &mut [Level]) -> Self {
        let attributes = counts.rows();
        let mut outsider = Table::zeros(attributes + 1, sizes.len());
        let mut correction = outsider.clone();
        let (members, real) = (padded(sizes, 0.0), padded(&vec![1.0; sizes.len()], 0.0));
        let logs: Vec<_> = (levels.iter())
            .map(|level| [level.share, level.rate, 1.0 - level.rate].map(|x| log(x) as f32))
            .collect();
        let mut posterior = [Lanes::ZERO; LANES];
        let posterior = &mut posterior[..levels.len()];
        let mut tallies = vec![[0.0; 3]; levels.len()];
        let mut evidence = 0.0;
        for attribute in 0..attributes {
            for block in 0..counts.width() {
                let with = counts.row(attribute)[block];
                let without = (members[block] - with).max(Lanes::ZERO);
                evidence += f64::from((weigh(&logs, with, without, posterior) * real[block]).sum());
                let [mut yes, mut no, mut per_yes, mut per_no] = [Lanes::ZERO; 4];
                for ((&weight, level), tally) in posterior.iter().zip(&*levels).zip(&mut tallies) {
                    let (rate, rest) = (level.rate as f32, (1.0 - level.rate) as f32);
                    yes += weight * rate;
                    no += weight * rest;
                    per_yes += weight / rate;
                    per_no += weight / rest;
                    tally[0] += f64::from((weight * real[block]).sum());
                    tally[1] += f64::from((weight * with).sum());
                    tally[2] += f64::from((weight * members[block]).sum());
                }
                // Without one of its own members, a community predicts by the harmonic mean.
                let (yes_change, no_change) = ((yes * per_yes).ln(), (no * per_no).ln());
                outsider.row_mut(attribute)[block] = (yes / no).ln();
                outsider.row_mut(attributes)[block] += no.ln();
                correction.row_mut(attribute)[block] = no_change - yes_change;
                correction.row_mut(attributes)[block] += Lanes::ZERO - no_change;
            }
        }
        let cells = (attributes * sizes.len()) as f64;
        let count = levels.len() as f64;
        for (level, [weight, with, members]) in levels.iter_mut().zip(tallies) {
            level.share = (weight + 1.0) / (cells + count);
            level.rate = ((with + level.rate) / (members + 1.0)).clamp(MARGIN, 1.0 - MARGIN);
        }
        Self {
            outsider,
            correction,
            evidence,
        }
    }

    /// The log probability of a node's traits in one block of communities, given all other nodes.
    #[inline(always)]
    fn score(&self, data: &Counts, node: usize, block: usize, belief: Lanes) -> Lanes {
        let width = self.outsider.width();
        let last = data.holders.rows() * width + block;
        let (mut score, mut correction) =
            (self.outsider.blocks()[last], self.correction.blocks()[last]);
        for (attribute, _) in data.rows.row(node) {
            score += self.outsider.blocks()[attribute * width + block];
            correction += self.correction.blocks()[attribute * width + block];
        }
        score + correction * belief
    }
}

/// Fills in the posterior of each level, given the logarithms of its share, its rate and the rest.
/// Returns the log probability of the counts.
#[inline(always)]
fn weigh(logs: &[[f32; 3]], with: Lanes, without: Lanes, posterior: &mut [Lanes]) -> Lanes {
    for (weight, &[share, yes, no]) in posterior.iter_mut().zip(logs) {
        *weight = with * yes + without * no + share;
    }
    softmax_across(posterior)
}
