//! The settings of a fit.

use derive_setters::Setters;
use psbpg_network::settings::{Auto, Refusal, Settings};
use psbpg_network::{MAX_NODES, Network, Observer, Silent};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use super::choices::{AttributeFamily, Fixed, LinkModel, WeightModel};
use super::fit::Fit;
use super::request::Request;
use super::{budget, solver};
use crate::{Error, Isa};

/// The settings of dc-bp. The defaults are meant for every network.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
#[setters(strip_option)]
pub struct Params {
    /// The number of communities, c.
    #[schemars(extend("minimum" = 1))]
    #[setters(into)]
    communities: Auto<usize>,
    /// The most sweeps of any one run.
    #[default = 100]
    #[schemars(range(min = 1))]
    max_iterations: usize,
    /// It stops when a sweep moves less probability than this, on average over the nodes.
    #[default = 1e-4]
    #[schemars(range(min = 0))]
    tolerance: f64,
    /// The starts of each recipe. By default they are fewer on larger networks.
    #[schemars(range(min = 1, max = 10_000))]
    restarts: Option<usize>,
    /// The most communities that `auto` may find. By default there is no limit.
    #[schemars(range(min = 1))]
    pub max_communities: Option<usize>,
    /// With `auto`, the level that is the answer; 1 is the coarsest. By default it is the clearest.
    #[schemars(range(min = 1))]
    pub level: Option<usize>,
    /// The model of the links.
    #[setters(into)]
    link_model: Auto<LinkModel>,
    /// The model of the counts. Numbers are always Gaussian.
    #[setters(into)]
    attribute_model: Auto<AttributeFamily>,
    /// How much a link counts, λ.
    #[schemars(extend("minimum" = 0, "maximum" = 1000))]
    #[setters(into)]
    link_weight: Auto<f64>,
    /// How much the attributes count, κ.
    #[schemars(extend("minimum" = 0, "maximum" = 1000))]
    #[setters(into)]
    attribute_weight: Auto<f64>,
    /// How the weights of links are read. By default it is as `weights` where most pairs are linked.
    #[setters(into)]
    weight_model: Auto<WeightModel>,
    /// Whether the direction of links is modelled. By default it is where that explains more.
    #[setters(into)]
    use_directions: Auto<bool>,
    /// Whether negative links are modelled. Otherwise they are left out.
    #[default = true]
    use_signs: bool,
    /// Whether each layer has its own block matrix. Otherwise their weights are added up.
    #[default = true]
    use_layers: bool,
    /// How much a link of each layer counts beside the others. By default it is measured.
    #[schemars(extend("minimum" = 0, "maximum" = 1000))]
    layer_weights: Option<Vec<f64>>,
    /// Whether a node may be in several communities.
    ///
    /// The number of communities is then chosen for [`Fit::cover`]. Otherwise nodes that share two
    /// communities may get one of their own.
    pub overlap: bool,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
    /// The vector instructions, by default the fastest that the processor has.
    #[serde(skip)]
    simd: Isa,
}

impl Params {
    /// The default settings for `communities` communities.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }

    /// Settings for choosing the number of communities from the data.
    pub fn auto() -> Self {
        Self::default()
    }

    /// Settings for choosing the number of communities from the data, up to `most`.
    pub fn auto_up_to(most: usize) -> Self {
        Self::auto().max_communities(most)
    }

    /// Checks all that does not depend on the network.
    ///
    /// # Errors
    /// If a setting is out of range, or at odds with another.
    pub fn check(&self) -> Result<(), Error> {
        Settings::of(self)?;
        if let Some(level) = self.level.filter(|_| self.communities != Auto::Auto) {
            let message =
                format!("found level = {level}, expected no given number of communities beside it");
            return Err(Refusal::new("level", message).into());
        }
        Ok(())
    }

    /// Fits the model. See the [module](super) for the cost.
    ///
    /// # Errors
    /// If a setting is refused, c exceeds n, or there are neither links nor attributes.
    pub fn fit(&self, network: &Network) -> Result<Fit, Error> {
        self.fit_observed(network, &mut Silent)
    }

    /// As [`fit`](Self::fit), and tells `observer` of its progress. An interrupted fit returns
    /// the best communities found so far.
    pub fn fit_observed(
        &self,
        network: &Network,
        observer: &mut dyn Observer,
    ) -> Result<Fit, Error> {
        self.check()?;
        Error::check_nodes(network.node_count(), self.communities.given().unwrap_or(1))?;
        let layers = network.layers().len();
        if let Some(given) = self
            .layer_weights
            .as_ref()
            .filter(|own| own.len() != layers)
        {
            let message = format!(
                "found layer_weights = {given:?}, expected one for each of the network's layers, which are {layers}"
            );
            return Err(Refusal::new("layer_weights", message).into());
        }
        if network.links().nnz() == 0
            && !(network.has_signs() && self.use_signs)
            && network.attributes().nnz() == 0
            && network.numbers().is_empty()
        {
            return Err(Error::NothingToFit);
        }
        Ok(solver::solve(&self.request(), network, observer))
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        budget::memory(&self.request(), network)
    }

    fn request(&self) -> Request {
        let given = self.communities.given();
        Request {
            communities: given.or(self.max_communities).unwrap_or(MAX_NODES),
            choose: given.is_none(),
            level: self.level,
            overlap: self.overlap,
            restarts: self.restarts,
            max_iterations: self.max_iterations,
            tolerance: self.tolerance,
            fixed: Fixed {
                weight_model: self.weight_model.given(),
                directions: self.use_directions.given(),
                ignores_signs: !self.use_signs,
                ignores_layers: !self.use_layers,
                layer_weights: self.layer_weights.clone(),
                link_model: self.link_model.given(),
                attribute_model: self.attribute_model.given(),
                link_weight: self.link_weight.given(),
                attribute_weight: self.attribute_weight.given(),
            },
            seed: self.seed,
            simd: self.simd,
        }
    }
}
