//! BNPA: a Bayesian non-parametric mixture of links and attributes, which infers the number of
//! communities.
//!
//! Nodes join groups by a Chinese restaurant process with concentration α. A group has one
//! distribution over the far ends of its members' links, with a Dirichlet(β) prior, and one over
//! their attributes, with a Dirichlet(γ) prior. Both are integrated out. A Gibbs sampler moves one
//! node at a time, and α, β and γ are slice-sampled after each sweep.
//!
//! The objective is the log joint density of the data, the partition and the three
//! hyper-parameters, and the result is the best partition at the end of any sweep. A sampler has
//! no stopping rule, so a fit that runs its course ends with
//! [`Stop::Completed`].
//!
//! Direction and loops are ignored.

mod chain;
mod slice;
#[cfg(test)]
mod tests;
mod urn;

use derive_setters::Setters;
use psbpg_network::settings::Auto;
use psbpg_network::{MAX_COMMUNITIES, Network, Observer, Partition, Stop, sparse, stream};
use rand::RngExt;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use self::chain::Chain;
use crate::entry::entry_points;
use crate::search::{Step, answer, best_of, iterate};
use crate::{Error, Found, input};
use psbpg_network::Notice;

/// The groups that the sampler starts from when their number is unknown.
const STARTING_GROUPS: usize = 10;

const SINGLE_GROUP: &str =
    "the sampler started from one group, which it seldom leaves; start from more, such as 10";

/// The settings of BNPA.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params {
    /// The groups that the nodes are first dealt into. The result may have more or fewer.
    #[schemars(extend("minimum" = 1, "maximum" = MAX_COMMUNITIES))]
    #[setters(into)]
    communities: Auto<usize>,
    /// The Gibbs sweeps of one chain.
    #[default = 200]
    #[schemars(range(min = 1))]
    #[setters(rename = "sweeps")]
    max_iterations: usize,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
}

impl Params {
    /// The default settings, starting from `communities` groups.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        let (nodes, groups) = (network.node_count(), self.starting_groups());
        input::table_bytes(nodes + 2 * network.attribute_count(), groups.min(nodes))
    }

    fn starting_groups(&self) -> usize {
        self.communities.given().unwrap_or(STARTING_GROUPS)
    }

    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        Error::check_nodes(network.node_count(), 1)?;
        input::require_data(network)?;
        let nodes = network.node_count();
        input::require_memory(self.memory_estimate(network))?;

        let links = input::without_loops(network.in_mean_weights().links());
        Ok(best_of(self.restarts, |restart| {
            let mut stream = stream(self.seed, restart as u64);
            let groups = 0..self.starting_groups() as u32;
            let labels = (0..nodes)
                .map(|_| stream.random_range(groups.clone()))
                .collect();
            self.sample(
                Chain::new(&links, network.attributes(), labels, stream),
                1 + (links.nnz() + network.attributes().nnz()) / nodes,
                observer,
            )
        }))
    }

    /// `size` is the mean number of a node's links and attributes.
    fn sample(&self, mut chain: Chain<'_>, size: usize, observer: &mut dyn Observer) -> Found {
        let mut best_score = f64::NEG_INFINITY;
        let mut best_labels = chain.labels().to_vec();
        let mut best_priors = chain.priors;
        let (trace, stop) = iterate("sampling", self.max_iterations, observer, |_, pulse| {
            chain.sweep(size, pulse)?;
            let objective = chain.resample_priors();
            if objective > best_score {
                (best_score, best_priors) = (objective, chain.priors);
                best_labels.copy_from_slice(chain.labels());
            }
            Some(Step {
                objective,
                converged: false,
            })
        });
        chain.restore(&best_labels, best_priors);
        let stop = if stop == Stop::IterationLimit {
            Stop::Completed
        } else {
            stop
        };
        let mut found = answer(&Partition::new(best_labels), (trace, stop));
        found.final_objective = Some(best_score);
        found.phi = chain.community_attributes().map(|phi| sparse(phi.view()));
        let is_single = self.communities == Auto::Given(1);
        found
            .warnings
            .extend(is_single.then(|| Notice::new("single-group", SINGLE_GROUP, Vec::new())));
        found
    }
}

entry_points! {
    /// Runs the sampler. With G groups, a sweep takes O((m + Z + n + K)G), in O((n + K)G) memory.
    ///
    /// # Errors
    /// If a setting is out of range, or there are neither links nor attributes.
    Params
}
