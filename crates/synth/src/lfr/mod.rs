//! The LFR benchmark: its settings here, and a module for each step of drawing a network.

mod check;
mod degrees;
mod draw;
mod graphical;
mod overlap;
mod seating;
mod sizes;

use derive_setters::Setters;
use psbpg_network::MAX_NODES;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::{Error, Planted, Size};

/// The benchmark of Lancichinetti, Fortunato and Radicchi: a simple graph with power-law degrees
/// and community sizes, in which a share μ of every node's links leaves its communities.
///
/// The defaults are the paper's.
///
/// ```
/// let planted = psbpg_synth::Lfr::new(500).mu(0.4).overlap(100, 2).generate(1)?;
/// let memberships = planted.truth().memberships();
/// assert_eq!(memberships.iter().filter(|of_node| of_node.len() == 2).count(), 100);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Lfr {
    /// The number of nodes.
    #[default = 500]
    #[schemars(range(min = 1, max = MAX_NODES))]
    nodes: usize,
    /// The expected degree. The smallest degree follows from it.
    #[default = 15.0]
    #[schemars(range(min = 0))]
    mean_degree: f64,
    /// The largest degree.
    #[default = 45]
    #[schemars(range(min = 1))]
    max_degree: usize,
    /// The exponent of the power law of degrees: k has a probability ∝ k^−exponent.
    #[default = 2.0]
    #[schemars(range(min = 0, max = 10))]
    degree_exponent: f64,
    /// The smallest and the largest size of a community.
    #[default([20, 50])]
    #[schemars(extend("minimum" = 1))]
    #[setters(skip)]
    community_size: [usize; 2],
    /// The exponent of the power law of sizes.
    #[default = 1.0]
    #[schemars(range(min = 0, max = 10))]
    size_exponent: f64,
    /// The exact number of communities. By default it follows from the sizes drawn.
    #[schemars(range(min = 1))]
    #[setters(strip_option)]
    communities: Option<usize>,
    /// The share μ of each node's links that leave its communities.
    #[default = 0.1]
    #[schemars(range(min = 0, max = 1))]
    mu: f64,
    /// The number of nodes that are in several communities.
    on: usize,
    /// The number of communities that each of those is in.
    #[default = 2]
    #[schemars(range(min = 1))]
    om: usize,
}

impl Lfr {
    /// The default settings for a network of `nodes` nodes.
    pub fn new(nodes: usize) -> Self {
        Self::default().nodes(nodes)
    }

    /// The smallest and the largest size of a community.
    pub fn community_size(mut self, min: usize, max: usize) -> Self {
        self.community_size = [min, max];
        self
    }

    /// Puts `on` of the nodes in `om` communities each.
    pub fn overlap(self, on: usize, om: usize) -> Self {
        self.on(on).om(om)
    }

    /// Checks the settings, in O(maximum degree).
    ///
    /// # Errors
    /// If a setting is out of range or contradicts another.
    pub fn check(&self) -> Result<(), Error> {
        check::check(self)
    }

    /// How large its networks are.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn size(&self) -> Result<Size, Error> {
        self.check()?;
        let (nodes, [min, max]) = (self.nodes as f64, self.community_size);
        Ok(Size {
            nodes,
            links: nodes * self.mean_degree / 2.0,
            communities: (self.communities).map_or(2.0 * nodes / (min + max) as f64, |c| c as f64),
            exact_communities: self.communities,
        })
    }

    /// Draws a network, in expected O(n log n + links × mean degree) with a small constant.
    ///
    /// The realised μ is within 0.005 of the request (within 1/n below 200 nodes), and at least
    /// 99% of the link ends drawn are in the network (all but one a community, if that is fewer).
    ///
    /// # Errors
    /// As for [`check`](Self::check), and [`Error::Unmet`] if a bounded number of draws all miss
    /// those promises.
    pub fn generate(&self, seed: u64) -> Result<Planted, Error> {
        self.check()?;
        draw::draw(self, seed)
    }

    fn min_size(&self) -> usize {
        self.community_size[0]
    }

    fn max_size(&self) -> usize {
        self.community_size[1]
    }

    /// The sum of the community sizes.
    fn membership_count(&self) -> usize {
        self.nodes + self.on * self.om.saturating_sub(1)
    }
}
