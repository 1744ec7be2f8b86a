//! The Louvain method, which maximises modularity. The attributes are not read, and the number of
//! communities is found, not given.
//!
//! Nodes move to the neighbouring community that gains most until none can gain. Then each
//! community becomes one node of a smaller network, and the moves start again. Each such level is
//! an iteration, and the objective is the modularity.
//!
//! Direction is ignored. A loop counts as a link inside its node's community.

use derive_setters::Setters;
use psbpg_network::{
    MAX_WEIGHT, Merge, Network, NetworkBuilder, NodeId, Observer, Partition, Stream, stream,
};
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::entry::entry_points;
use crate::labels::renumber;
use crate::search::{Pulse, Step, answer, best_of, iterate};
use crate::{Error, Found, input};

/// A move has to gain this share of its node's degree, so that rounding cannot cause a cycle.
const LEAST_GAIN: f64 = 1e-10;

/// A bound on the sweeps of one level, far above what networks need.
const MAX_SWEEPS: usize = 1000;

/// The settings of the Louvain method.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params {
    /// The most levels.
    #[default = 100]
    #[schemars(range(min = 1))]
    max_iterations: usize,
    /// The weight of the expected links in the modularity. A larger one gives smaller communities.
    #[default = 1.0]
    #[schemars(range(min = 0, max = MAX_WEIGHT))]
    resolution: f64,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
}

impl Params {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        (40 * network.node_count() + 16 * network.links().nnz()) as u64
    }

    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        Error::check_nodes(network.node_count(), 1)?;
        input::require_links(network)?;
        let network = &network.in_mean_weights();
        Ok(best_of(self.restarts, |restart| {
            let mut stream = stream(self.seed, restart as u64);
            let mut labels: Vec<u32> = (0..network.node_count() as u32).collect();
            let mut level = network.clone();
            let course = iterate("merging", self.max_iterations, observer, |_, pulse| {
                let mut groups = move_nodes(&level, self.resolution, &mut stream, pulse)?;
                let converged = renumber(&mut groups) == level.node_count();
                for label in &mut labels {
                    *label = groups[*label as usize];
                }
                level = contract(&level, &groups);
                Some(Step {
                    objective: modularity_of_singletons(&level, self.resolution),
                    converged,
                })
            });
            answer(&Partition::new(labels), course)
        }))
    }
}

entry_points! {
    /// Finds the communities. A sweep takes O(m + n), and a level usually needs a few. A node
    /// without links is a community of its own.
    ///
    /// # Errors
    /// If a setting is out of range, or there are no links.
    Params
}

fn total_degree(network: &Network) -> f64 {
    network.links().data().iter().sum()
}

/// The communities that single moves reach from one community a node.
fn move_nodes(
    network: &Network,
    resolution: f64,
    stream: &mut Stream,
    pulse: &mut Pulse<'_>,
) -> Option<Vec<u32>> {
    let nodes = network.node_count();
    let total = total_degree(network);
    let degrees: Vec<f64> = (0..nodes).map(|node| network.degree(node)).collect();
    let mut volumes = degrees.clone();
    let mut groups: Vec<u32> = (0..nodes as u32).collect();
    let mut order = groups.clone();
    order.shuffle(stream);

    // The weight of the links from the node at hand to each community, and those that it reaches.
    let mut ties = vec![0.0; nodes];
    let mut reached = Vec::new();
    for _ in 0..MAX_SWEEPS {
        let mut moved = false;
        for node in order.iter().map(|&node| node as usize) {
            for (other, weight) in network
                .neighbours(node)
                .iter()
                .filter(|&(other, _)| other != node)
            {
                let group = groups[other] as usize;
                if ties[group] == 0.0 {
                    reached.push(group);
                }
                ties[group] += weight;
            }
            // Each is a miss of the cache.
            pulse.after(32 * (reached.len() + 1))?;
            let (home, degree) = (groups[node] as usize, degrees[node]);
            volumes[home] -= degree;
            let gain = |group: usize| ties[group] - resolution * degree * (volumes[group] / total);
            let mut best = (home, gain(home) + LEAST_GAIN * degree);
            for &group in &reached {
                if gain(group) > best.1 {
                    best = (group, gain(group));
                }
            }
            volumes[best.0] += degree;
            groups[node] = best.0 as u32;
            moved |= best.0 != home;
            reached.drain(..).for_each(|group| ties[group] = 0.0);
        }
        if !moved {
            break;
        }
    }
    Some(groups)
}

/// The network of the `groups`, with weights scaled so that the degrees sum to 1.
fn contract(network: &Network, groups: &[u32]) -> Network {
    let total = total_degree(network);
    let mut builder = NetworkBuilder::new(Merge::Sum);
    let mut link = |source: usize, target: usize, weight: f64| {
        let added = builder.add_link(
            NodeId(groups[source]),
            NodeId(groups[target]),
            weight / total,
        );
        added.expect("a share is a valid weight, and a group a valid node");
    };
    for node in 0..network.node_count() {
        // This also adds a group that has no links. A loop stands in A at twice its weight.
        link(
            node,
            node,
            network
                .links()
                .get(node, node)
                .map_or(0.0, |weight| weight / 2.0),
        );
        for (other, weight) in network
            .neighbours(node)
            .iter()
            .filter(|&(other, _)| other > node)
        {
            link(node, other, weight);
        }
    }
    builder.build()
}

/// The modularity of the partition that gives each node its own community.
fn modularity_of_singletons(network: &Network, resolution: f64) -> f64 {
    let total = total_degree(network);
    let term = |node| {
        let inside = network
            .links()
            .get(node, node)
            .map_or(0.0, |weight| weight / total);
        let share = network.degree(node) / total;
        inside - resolution * share * share
    };
    (0..network.node_count()).map(term).sum()
}
