//! PCL_DC: the popularity-based conditional link model with discriminative content. It follows
//! the programs of its author, Tianbao Yang.
//!
//! Node i picks one of its communities r by its memberships y_i, then a target j in proportion to
//! y_jr b_j, where b is popularity. So links stay inside communities, and the model cannot see
//! disassortative structure. The memberships are a softmax regression on the attributes.
//!
//! The objective is Σ s_ij log Pr(j | i), with the link weights s scaled to sum to 1. Direction is
//! read where the network has it, and loops are ignored.

use derive_setters::Setters;
use psbpg_kernels::{Table, multiply_by, normalise};
use psbpg_network::settings::{Auto, Settings};
use psbpg_network::{MAX_COMMUNITIES, MAX_WEIGHT, Network, Observer, Silent, stream};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::discriminative::{
    Alternation, Arcs, FLOOR, Flows, LARGEST_CHOSEN, LinkModel, Popularity, arcs_of, memory,
    with_penalty,
};
use crate::search::best_with;
use crate::start::{fill_with_shares, random_rows};
use crate::{Error, Found};

const NEWTON_TOLERANCE: f64 = 1e-10;
const MAX_NEWTON_STEPS: usize = 1000;

/// The settings of PCL_DC.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params {
    /// The number of communities, c.
    #[schemars(range(min = 1, max = MAX_COMMUNITIES))]
    communities: usize,
    /// The most iterations from one start.
    #[default = 100]
    #[schemars(range(min = 1))]
    max_iterations: usize,
    /// It stops when the objective rises by less than this. A fall does not stop it.
    #[default = 1e-8]
    #[schemars(range(min = 0))]
    tolerance: f64,
    /// The penalty on the weights of the content model. `auto` takes the largest from 5 down at
    /// which the attributes tell the communities apart.
    #[schemars(extend("minimum" = 0, "maximum" = MAX_WEIGHT))]
    #[setters(into)]
    lambda: Auto<f64>,
    /// The most updates of the content model in each iteration.
    #[default = 10]
    #[schemars(range(min = 1))]
    inner_steps: usize,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
}

impl Params {
    /// The default settings for `communities` communities.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }

    /// Whether λ is chosen for each network. If not, and none was given, it is 5.
    pub fn auto_lambda(self, is_chosen: bool) -> Self {
        let fixed = self.lambda.given().unwrap_or(LARGEST_CHOSEN);
        self.lambda((!is_chosen).then_some(fixed))
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        memory(network, self.communities)
    }

    /// Checks all that does not depend on the network.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn check(&self) -> Result<(), Error> {
        Ok(Settings::of(self).map(drop)?)
    }

    /// Fits the model. An iteration takes O(mc), and O((Z + K + n)c) for each inner step, in
    /// O(m + (n + K)c) memory.
    ///
    /// # Errors
    /// If a setting is out of range, c exceeds n, or there are no links.
    pub fn fit(&self, network: &Network) -> Result<Found, Error> {
        self.fit_observed(network, &mut Silent)
    }

    /// As [`fit`](Self::fit), and tells `observer` of its progress.
    pub fn fit_observed(
        &self,
        network: &Network,
        observer: &mut dyn Observer,
    ) -> Result<Found, Error> {
        self.check()?;
        let arcs = arcs_of(network, self.communities)?;
        let alternation = Alternation {
            network,
            arcs: &arcs,
            max_iterations: self.max_iterations,
            tolerance: self.tolerance,
            inner_steps: self.inner_steps,
        };
        Ok(with_penalty(self.lambda, |lambda| {
            best_with(self.restarts, |restart| {
                let mut stream = stream(self.seed, restart as u64);
                let memberships = random_rows(arcs.node_count(), self.communities, &mut stream);
                let mut popularity = vec![0.0; arcs.node_count()];
                fill_with_shares(&mut popularity, &mut stream);
                let model = Conditional::new(&arcs, popularity, self.communities);
                alternation.run(model, memberships, lambda, "fitting", observer)
            })
        }))
    }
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
