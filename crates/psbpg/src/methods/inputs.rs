//! What a method is told and shown.

use psbpg_network::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

/// The settings that every method has.
#[derive(Debug, Clone, Copy, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Inputs {
    /// The number of communities, c: that of the truth, the one that dc-bp chooses, or this. BNPA
    /// only starts from it. Not for `louvain` or `informed`.
    #[schemars(extend("minimum" = 1))]
    pub communities: Count,
    /// Whether the method sees the attributes.
    #[default = true]
    pub use_attributes: bool,
    /// Whether it sees the links. Not for `informed`.
    #[default = true]
    pub use_links: bool,
}

/// Where the number of communities comes from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Count {
    /// From the truth, which only a sweep may look at.
    #[default]
    True,
    /// From the data.
    Auto,
    /// It is this.
    #[serde(untagged)]
    Given(usize),
}

impl Inputs {
    /// The number of communities, or `None` if it is to be chosen.
    pub fn count(self, true_count: Option<usize>) -> Option<usize> {
        match self.communities {
            Count::True => true_count,
            Count::Auto => None,
            Count::Given(count) => Some(count),
        }
    }

    /// What the method sees of `network`.
    pub fn visible(self, network: &Network) -> Network {
        let mut network = network.clone();
        if !self.use_attributes {
            network = network.without_attributes();
        }
        if !self.use_links {
            network = network.without_links();
        }
        network
    }
}
