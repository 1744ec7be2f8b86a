//! PCL_DC: the popularity-based conditional link model with discriminative content. It follows
//! the programs of its author, Tianbao Yang.
//!
//! Node i picks one of its communities r by its memberships y_i, then a target j in proportion to
//! y_jr b_j, where b is popularity. So links stay inside communities, and the model cannot see
//! disassortative structure. The memberships are a softmax regression on the attributes.
//!
//! The objective is Σ s_ij log Pr(j | i), with the link weights s scaled to sum to 1. Direction is
//! read where the network has it, and loops are ignored.

use psbpg_kernels::{Table, multiply_by, normalise};
use psbpg_network::{Network, Observer, stream};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::discriminative::{self, Arcs, FLOOR, Flows, LinkModel, Popularity, with_penalty};
use crate::entry::entry_points;
use crate::search::best_with;
use crate::start::{fill_with_shares, random_rows};
use crate::{Error, Found};

const NEWTON_TOLERANCE: f64 = 1e-10;
const MAX_NEWTON_STEPS: usize = 1000;

/// The settings of PCL_DC.
pub type Params = discriminative::Params<Plain>;

/// PCL_DC has no settings of its own.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Plain {}

impl Params {
    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        let arcs = self.arcs_of(network)?;
        Ok(with_penalty(self.lambda, |lambda| {
            best_with(self.restarts, |restart| {
                let mut stream = stream(self.seed, restart as u64);
                let memberships = random_rows(arcs.node_count(), self.communities, &mut stream);
                let mut popularity = vec![0.0; arcs.node_count()];
                fill_with_shares(&mut popularity, &mut stream);
                let model = Conditional::new(&arcs, popularity, self.communities);
                self.alternate(
                    (network, &arcs),
                    model,
                    memberships,
                    lambda,
                    "fitting",
                    observer,
                )
            })
        }))
    }
}

entry_points! {
    /// Fits the model. An iteration takes O(mc), and O((Z + K + n)c) for each inner step, in
    /// O(m + (n + K)c) memory.
    ///
    /// # Errors
    /// If a setting is out of range, c exceeds n, or there are no links.
    Params
}

/// Pr(j | i) = Σ_r y_ir y_jr b_j / τ_r.
pub(crate) struct Conditional<'a> {
    arcs: &'a Arcs,
    popularity: Popularity,
    /// After an E-step, the expected link ends O and V of each node in each community.
    flows: Flows,
}

impl<'a> Conditional<'a> {
    pub(crate) fn new(arcs: &'a Arcs, popularity: Vec<f64>, communities: usize) -> Self {
        Self {
            arcs,
            popularity: Popularity::new(popularity, communities),
            flows: Flows::new(arcs.node_count(), communities),
        }
    }
}

impl LinkModel for Conditional<'_> {
    fn expect(&mut self, memberships: &Table) -> f64 {
        self.popularity.spread(memberships);
        let targets = &self.popularity.choices;
        let log_likelihood = self.flows.measure(self.arcs, memberships, targets);
        multiply_by(self.flows.outward.blocks_mut(), memberships.blocks());
        multiply_by(self.flows.inward.blocks_mut(), targets.blocks());
        log_likelihood
    }

    fn maximise(&mut self, wanted: &mut Table) {
        self.popularity.set_prices(&self.flows.outward);
        let prices = self.popularity.prices.values(0);
        for (node, popularity) in self.popularity.weights.iter_mut().enumerate() {
            let ends = wanted.values_mut(node);
            self.flows.write_ends(node, ends);
            let outgoing = self.arcs.outgoing[node];
            *popularity = if self.arcs.incoming[node] == 0.0 {
                0.0
            } else if outgoing == 0.0 {
                ends.iter()
                    .zip(prices)
                    .map(|(ends, price)| ends / price)
                    .sum()
            } else {
                solve_popularity(ends, prices, outgoing)
            };
            for (ends, price) in ends.iter_mut().zip(prices) {
                *ends /= (price * *popularity + outgoing).max(FLOOR);
            }
            normalise(ends);
        }
        normalise(&mut self.popularity.weights);
    }
}

/// The root b of Σ_r N_r / (μ_r b + o) = 1. The left side is convex, falls, and starts above 1, so
/// Newton's steps from 0 rise to the root without passing it.
fn solve_popularity(ends: &[f64], prices: &[f64], outgoing: f64) -> f64 {
    let mut popularity = 0.0;
    for _ in 0..MAX_NEWTON_STEPS {
        let (mut excess, mut descent) = (-1.0, 0.0);
        for (ends, price) in ends.iter().zip(prices) {
            let scale = 1.0 / (price * popularity + outgoing);
            excess += ends * scale;
            descent += ends * scale * price * scale;
        }
        if excess <= 0.0 {
            break;
        }
        popularity += excess / descent;
        if excess < NEWTON_TOLERANCE {
            break;
        }
    }
    popularity
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, first_column, worked_start};

    #[test]
    fn one_step_has_its_worked_values() {
        let (network, mut memberships) = worked_start();
        let arcs = Arcs::new(&network);
        let mut model = Conditional::new(&arcs, vec![0.1, 0.4, 0.3, 0.2], 2);
        assert_close(&[model.expect(&memberships)], &[-1.347897]);

        model.maximise(&mut memberships);
        assert_close(
            &first_column(&memberships),
            &[0.631192, 0.577277, 0.251597, 0.628458],
        );
        assert_close(
            &model.popularity.weights,
            &[0.184110, 0.376854, 0.439035, 0.0],
        );
        assert_close(&[model.expect(&memberships)], &[-1.054192]);
    }
}
