//! Damage to a network, for measuring how robust a method is.

mod attributes;
mod links;

use derive_setters::Setters;
use psbpg_network::settings::Settings;
use psbpg_network::{Merge, Network, NetworkBuilder, Stream};
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Error;

/// Shares of a network's links and attributes to remove or to randomise. The nodes stay.
/// Each layer is damaged by itself, and a link keeps its sign and its direction.
///
/// Each kind of damage has a random stream of its own, and with one seed a larger share strikes
/// all that a smaller one does.
///
/// ```
/// use psbpg_synth::{Degradation, Gn};
///
/// let planted = Gn::new(4.0).generate(1)?;
/// let degraded = Degradation::new().drop_links(0.5).apply(planted.network(), 1)?;
/// assert!(planted.network().link_count().abs_diff(2 * degraded.link_count()) <= 1);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Default, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Degradation {
    /// The share of the links to remove.
    #[schemars(range(min = 0, max = 1))]
    drop_links: f64,
    /// The share of the remaining links that trade ends at random, keeping every degree.
    #[schemars(range(min = 0, max = 1))]
    rewire_links: f64,
    /// The share of the nodes whose attributes and numbers become unknown.
    #[schemars(range(min = 0, max = 1))]
    drop_attributes: f64,
    /// The share of the nodes that get the attributes and numbers of another of them.
    #[schemars(range(min = 0, max = 1))]
    shuffle_attributes: f64,
}

impl Degradation {
    /// No damage.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks the settings.
    ///
    /// # Errors
    /// If a share is not from 0 to 1.
    pub fn check(&self) -> Result<(), Error> {
        Ok(Settings::of(self).map(drop)?)
    }

    /// A damaged copy of `network`, in time linear in its size.
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if the network is too dense for the links to be rewired.
    pub fn apply(&self, network: &Network, seed: u64) -> Result<Network, Error> {
        self.check()?;
        if *self == Self::new() {
            return Ok(network.clone());
        }
        let mut builder = NetworkBuilder::new(Merge::Largest);
        builder.ensure_nodes(network.node_count())?;
        let layers = links::damaged(self, network, seed)?;
        let degraded = attributes::copy(self, network, seed, builder)?;
        Ok(degraded.with_layers(layers, network.layer_merge())?)
    }
}

/// The nearest whole number to a `share` of `items`, drawn without replacement.
fn pick(items: impl Iterator<Item = usize>, share: f64, random: &mut Stream) -> Vec<usize> {
    let mut items: Vec<usize> = items.collect();
    items.shuffle(random);
    items.truncate((share * items.len() as f64).round() as usize);
    items
}
