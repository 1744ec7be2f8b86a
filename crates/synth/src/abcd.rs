//! The Artificial Benchmark for Community Detection.

use std::cmp::Reverse;
use std::iter::repeat_n;

use derive_setters::Setters;
use psbpg_network::settings::Settings;
use psbpg_network::{MAX_NODES, Partition, Stream};
use rand::RngExt;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::error::{require, require_room};
use crate::graph::Graph;
use crate::planted::{LinkModel, mean_mixing};
use crate::power_law::{PowerLaw, nudge};
use crate::random::Task;
use crate::{Error, Planted, Size};

/// The share of the link ends that may find no partner where they were meant to.
const LOSS_TOLERANCE: f64 = 0.01;

const ATTEMPTS: usize = 5;

/// ABCD, the benchmark of Kamiński, Prałat and Théberge: a simple graph with power-law degrees
/// and community sizes. A share ξ of every node's links belongs to a background graph that ignores
/// the communities, and the rest to a random graph inside the node's own.
///
/// The defaults are those of the authors' example.
///
/// ```
/// let planted = psbpg_synth::Abcd::new(2000).community_size(50, 200).xi(0.3).generate(1)?;
/// // Some background links fall inside a community by chance.
/// assert!((0.27..0.3).contains(&planted.mixing()));
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Abcd {
    /// The number of nodes.
    #[default = 10_000]
    #[schemars(range(min = 1, max = MAX_NODES))]
    nodes: usize,
    /// The smallest degree.
    #[default = 5]
    #[schemars(range(min = 1))]
    min_degree: usize,
    /// The largest degree.
    #[default = 50]
    #[schemars(range(min = 1))]
    max_degree: usize,
    /// The exponent of the power law of degrees: k has a probability ∝ k^−exponent.
    #[default = 3.0]
    #[schemars(range(min = 0, max = 10))]
    degree_exponent: f64,
    /// The smallest and the largest size of a community.
    #[default([50, 1000])]
    #[schemars(extend("minimum" = 1))]
    #[setters(skip)]
    community_size: [usize; 2],
    /// The exponent of the power law of sizes.
    #[default = 2.0]
    #[schemars(range(min = 0, max = 10))]
    size_exponent: f64,
    /// The share ξ of each node's links that ignore the communities.
    #[default = 0.2]
    #[schemars(range(min = 0, max = 1))]
    xi: f64,
}

impl Abcd {
    /// The default settings for a network of `nodes` nodes.
    pub fn new(nodes: usize) -> Self {
        Self::default().nodes(nodes)
    }

    /// The smallest and the largest degree.
    pub fn degree(self, min: usize, max: usize) -> Self {
        self.min_degree(min).max_degree(max)
    }

    /// The smallest and the largest size of a community.
    pub fn community_size(mut self, min: usize, max: usize) -> Self {
        self.community_size = [min, max];
        self
    }

    /// Checks the settings, in O(maximum degree).
    ///
    /// # Errors
    /// If a setting is out of range or contradicts another.
    pub fn check(&self) -> Result<(), Error> {
        let (nodes, least, most) = (self.nodes, self.min_degree, self.max_degree);
        Settings::of(self)?;
        let expected = format_args!("less than the {nodes} nodes");
        require(most < nodes, "max_degree", most, expected)?;
        let expected = format_args!("1 to max_degree, which is {most}");
        require((1..=most).contains(&least), "min_degree", least, expected)?;

        let (small, large) = self.size_bounds();
        let sizes = |holds, expected: String| {
            let value = format_args!("[{small}, {large}]");
            require(holds, "community_size", value, expected)
        };
        let fits = (1..=large).contains(&small) && nodes.div_ceil(large) <= nodes / small;
        sizes(
            fits,
            format!("rising sizes that can add up to {nodes} nodes"),
        )?;
        let inside = ((1.0 - self.xi) * most as f64).ceil();
        let expected = format!("a largest size above {inside}, a hub's links in its community");
        sizes(large as f64 > inside, expected)?;
        require_room("links", self.expected_links())
    }

    /// How large its networks are.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn size(&self) -> Result<Size, Error> {
        self.check()?;
        let (nodes, (small, large)) = (self.nodes as f64, self.size_bounds());
        Ok(Size {
            nodes,
            links: self.expected_links(),
            communities: nodes / PowerLaw::mean_between(small, large, self.size_exponent),
            exact_communities: None,
        })
    }

    fn expected_links(&self) -> f64 {
        let mean = PowerLaw::mean_between(self.min_degree, self.max_degree, self.degree_exponent);
        self.nodes as f64 * mean / 2.0
    }

    /// No community is larger than the network.
    fn size_bounds(&self) -> (usize, usize) {
        (
            self.community_size[0],
            self.community_size[1].min(self.nodes),
        )
    }

    /// Draws a network, in expected O(n log n + links × mean degree) with a small constant.
    ///
    /// The share of link ends outside the communities' own graphs is within 0.01 of ξ, and 99% of
    /// the ends are in the network, but for rounding and one odd end a community.
    ///
    /// # Errors
    /// As for [`check`](Self::check), and [`Error::Unmet`] if a few draws all miss those promises.
    pub fn generate(&self, seed: u64) -> Result<Planted, Error> {
        self.check()?;
        let random = &mut Task::Abcd.stream(seed);
        let mut outcome = self.attempt(random)?;
        for _ in 1..ATTEMPTS {
            if outcome.is_err() {
                outcome = self.attempt(random)?;
            }
        }
        outcome.map_err(|reason| Error::Unmet {
            attempts: ATTEMPTS,
            reason,
        })
    }

    /// A network, or the reason why this draw was discarded.
    fn attempt(&self, random: &mut Stream) -> Result<Result<Planted, String>, Error> {
        let law = PowerLaw::between(self.min_degree, self.max_degree, self.degree_exponent);
        let degrees: Vec<u32> = (0..self.nodes).map(|_| law.sample(random) as u32).collect();
        let sizes = self.draw_sizes(random);
        let labels = Partition::new(self.assign(&degrees, &sizes, random));
        let truth = labels.to_cover();

        let mut graph = Graph::with_room(degrees.iter().copied());
        let mut meant_inside = 0;
        for members in truth.communities() {
            let mut ends = Vec::new();
            for &node in members {
                let inside = (1.0 - self.xi) * f64::from(degrees[node as usize]);
                let rounded = (inside + random.random::<f64>()).min(inside.ceil());
                ends.extend(repeat_n(node, rounded as usize));
            }
            meant_inside += ends.len();
            graph.join(ends, |_, _| true, random);
        }
        let all: f64 = degrees.iter().copied().map(f64::from).sum();
        let lost = |graph: &Graph, meant: f64| {
            let lost = meant - graph.degrees().map(f64::from).sum::<f64>();
            (lost > LOSS_TOLERANCE * all + sizes.len() as f64).then_some(lost / all)
        };
        if let Some(share) = lost(&graph, meant_inside as f64) {
            return Ok(Err(format!(
                "communities of community_size {:?} are too small for degrees of min_degree {} to \
                 max_degree {}, so xi would be {:.2} and not {}; raise community_size or xi, or \
                 lower the degrees",
                self.community_size,
                self.min_degree,
                self.max_degree,
                self.xi + share,
                self.xi
            )));
        }
        // The background also takes the ends that found no partner in their community.
        if self.xi > 0.0 {
            let left = degrees
                .iter()
                .zip(graph.degrees())
                .map(|(all, used)| all - used);
            let ends = (0..)
                .zip(left)
                .flat_map(|(node, left)| repeat_n(node, left as usize));
            graph.join(ends.collect(), |_, _| true, random);
        }
        if let Some(share) = lost(&graph, all) {
            return Ok(Err(format!(
                "{:.1}% of the link ends found no partner; lower max_degree, or raise nodes",
                100.0 * share
            )));
        }

        let (network, labels) = (graph.into_network()?, labels.labels());
        let mixing = mean_mixing(labels.iter().enumerate().map(|(node, &own)| {
            let row = network.neighbours(node).indices;
            let strangers = row.iter().filter(|&&other| labels[other as usize] != own);
            (strangers.count() as u32, row.len() as u32)
        }));
        Ok(Ok(Planted {
            network,
            truth,
            link_model: LinkModel::Mixing(mixing),
            mixing,
        }))
    }

    /// Sizes that add up to the nodes, largest first.
    fn draw_sizes(&self, random: &mut Stream) -> Vec<usize> {
        let (small, large) = self.size_bounds();
        let law = PowerLaw::between(small, large, self.size_exponent);
        let (mut sizes, mut total) = (Vec::new(), 0);
        while total < self.nodes && (sizes.len() + 1) * small <= self.nodes {
            let size = law.sample(random).min((self.nodes - total).max(small));
            total += size;
            sizes.push(size);
        }
        nudge(&mut sizes, self.nodes, small..=large, random);
        sizes.sort_unstable_by_key(|&size| Reverse(size));
        sizes
    }

    /// From the highest degree down, each node takes a random free place in the communities that
    /// can hold its expected (1 − ξφ) × degree neighbours, or else in the largest one left.
    fn assign(&self, degrees: &[u32], sizes: &[usize], random: &mut Stream) -> Vec<u32> {
        let shares = sizes.iter().map(|&size| size as f64 / self.nodes as f64);
        let phi = 1.0 - shares.map(|share| share * share).sum::<f64>();
        let mut order: Vec<usize> = (0..self.nodes).collect();
        order.sort_by_key(|&node| Reverse(degrees[node]));

        let mut closed = (0..).zip(sizes).peekable();
        let (mut places, mut labels) = (Vec::new(), vec![0; self.nodes]);
        for node in order {
            let needed = (1.0 - self.xi * phi) * f64::from(degrees[node]) + 1.0;
            while let Some((label, &size)) =
                closed.next_if(|&(_, &size)| size as f64 >= needed || places.is_empty())
            {
                places.extend(repeat_n(label, size));
            }
            labels[node] = places.swap_remove(random.random_range(0..places.len()));
        }
        labels
    }
}
