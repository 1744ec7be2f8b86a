//! NEMBP: a degree-corrected block model and a topic model of the attributes, fitted by nested EM
//! with belief propagation.
//!
//! Node i is in community z_i ~ π. The weight of link i–j is Poisson with mean d_i d_j θ(z_i, z_j).
//! Each occurrence of an attribute at i takes a topic from row z_i of H, then the attribute from
//! that topic's row of B. The objective is the Bethe approximation of the log-likelihood.
//!
//! Direction and loops are ignored.

mod beliefs;
mod messages;
mod state;
#[cfg(test)]
mod tests;
mod topics;
mod weighted;

use derive_setters::Setters;
use psbpg_network::settings::Auto;
use psbpg_network::{MAX_COMMUNITIES, Network, Observer, Scheme, SparseMatrix, sparse, stream};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use self::messages::{Graph, Messages, UnitMessages};
use self::state::State;
use self::weighted::WeightedMessages;
use crate::entry::entry_points;
use crate::search::{Step, best_of, iterate, soft_answer};
use crate::start::{SchemeStarts, stage};
use crate::{Error, Found, input};

/// The settings of NEMBP.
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
    /// The iterations before the tolerance applies, which carry a fit across the plateau where all
    /// communities look alike.
    #[default = 30]
    min_iterations: usize,
    /// It stops when the objective changes by less than this share of itself.
    #[default = 1e-8]
    #[schemars(range(min = 0))]
    tolerance: f64,
    /// The updates of the topics in each M-step.
    #[default = 5]
    #[schemars(range(min = 1))]
    inner_steps: usize,
    /// The most sweeps of belief propagation in each E-step.
    #[default = 20]
    #[schemars(range(min = 1))]
    sweeps: usize,
    /// The kind of block matrix to start from. `auto` fits all three and keeps the best.
    #[setters(rename = "scheme", into)]
    start: Auto<Scheme>,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
}

impl Params {
    /// The default settings for `communities` communities, and as many topics.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        let rows = network.links().nnz() + 4 * (network.node_count() + network.attribute_count());
        input::table_bytes(rows, self.communities)
    }

    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        Error::check_nodes(network.node_count(), self.communities)?;
        input::require_data(network)?;
        input::require_memory(self.memory_estimate(network))?;

        let graph = Graph::new(network.in_mean_weights().links());
        let attributes = network.attributes();
        Ok(if graph.is_weighted() {
            self.search::<WeightedMessages>(&graph, attributes, observer)
        } else {
            self.search::<UnitMessages>(&graph, attributes, observer)
        })
    }

    fn search<M: Messages>(
        &self,
        graph: &Graph,
        attributes: &SparseMatrix,
        observer: &mut dyn Observer,
    ) -> Found {
        let starts = SchemeStarts::new(self.start.given(), self.restarts);
        best_of(starts.count(), |start| {
            let (scheme, task) = starts.get(start);
            let stream = stream(self.seed, task);
            let mut state = State::<M>::random(graph, attributes, self.communities, scheme, stream);
            let course = iterate(
                stage(scheme),
                self.max_iterations,
                observer,
                |trace, pulse| {
                    let objective = state.expect(self.sweeps, pulse)?;
                    state.maximise(self.inner_steps);
                    let settled =
                        |last: &f64| (objective - last).abs() <= self.tolerance * objective.abs();
                    Some(Step {
                        objective,
                        converged: trace.len() + 1 >= self.min_iterations
                            && trace.last().is_some_and(settled),
                    })
                },
            );
            let mut found = soft_answer(&state.memberships(), course);
            found.phi = state.community_attributes().map(|phi| sparse(phi.view()));
            found.log_likelihood = found.final_objective;
            found.choices.push(scheme.as_choice());
            found
        })
    }
}

entry_points! {
    /// Fits the model. A sweep takes O((m + n)c²) and the rest of an iteration O(Zc + Kc²), in
    /// O((m + n + K)c) memory. Link weights other than 1 cost c² exponentials a message.
    ///
    /// # Errors
    /// If a setting is out of range, c exceeds n, or there are neither links nor attributes.
    Params
}
