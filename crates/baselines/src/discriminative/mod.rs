//! What PCL_DC and PPSB_DC share: a model of directed links whose memberships y are a softmax
//! regression on the attributes, fitted in two alternating stages.

mod arcs;
mod content;
mod curvature;
mod penalty;

use derive_setters::Setters;
use psbpg_kernels::Table;
use psbpg_network::settings::Auto;
use psbpg_network::{MAX_COMMUNITIES, MAX_WEIGHT, Network, Observer};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

pub(crate) use self::arcs::{Arcs, FLOOR, Flows, Popularity};
use self::content::Content;
use self::penalty::LARGEST_CHOSEN;
pub(crate) use self::penalty::with_penalty;
use crate::search::{Step, iterate, soft_answer};
use crate::separation::Separation;
use crate::{Error, Found, input};
use psbpg_network::Notice;

const COLLAPSED: &str = "the memberships that the attributes predict hardly differ between nodes, \
                         so the communities may be noise; try a smaller lambda";

/// The first stage of an iteration.
pub(crate) trait LinkModel {
    /// Takes the E-step under `memberships` (y), and returns L = Σ s_ij log p_ij.
    fn expect(&mut self, memberships: &Table) -> f64;

    /// Renews the model's own parameters, and writes the memberships that the links ask for (γ).
    fn maximise(&mut self, wanted: &mut Table);
}

/// The settings that both methods have, and the `Own` ones of each.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params<Own: Default> {
    /// The number of communities, c.
    #[schemars(range(min = 1, max = MAX_COMMUNITIES))]
    pub(crate) communities: usize,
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
    pub(crate) lambda: Auto<f64>,
    /// The most updates of the content model in each iteration.
    #[default = 10]
    #[schemars(range(min = 1))]
    inner_steps: usize,
    #[serde(flatten)]
    #[setters(skip)]
    pub(crate) own: Own,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 1]
    #[schemars(range(min = 1))]
    pub(crate) restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    pub(crate) seed: u64,
}

impl<Own: Default> Params<Own> {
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
        let rows = 12 * network.node_count() + 16 * network.attribute_count();
        input::table_bytes(rows, self.communities)
    }

    /// The arcs of a network that these settings can be fitted to.
    pub(crate) fn arcs_of(&self, network: &Network) -> Result<Arcs, Error> {
        Error::check_nodes(network.node_count(), self.communities)?;
        input::require_links(network)?;
        input::require_memory(self.memory_estimate(network))?;
        Ok(Arcs::new(&network.in_mean_weights()))
    }

    /// Alternates the two stages from the starting `memberships`.
    pub(crate) fn alternate(
        &self,
        (network, arcs): (&Network, &Arcs),
        mut model: impl LinkModel,
        mut memberships: Table,
        lambda: f64,
        stage: &'static str,
        observer: &mut dyn Observer,
    ) -> (Found, Separation) {
        let mut content = input::has_attributes(network)
            .then(|| Content::new(network.attributes(), memberships.columns(), lambda));
        let mut wanted = memberships.clone();
        let mut last = model.expect(&memberships);
        let course = iterate(stage, self.max_iterations, observer, |_, pulse| {
            model.maximise(&mut wanted);
            let predicted = match &mut content {
                Some(content) => content.regress(&wanted, self.inner_steps, pulse)?,
                None => &wanted,
            };
            memberships.blocks_mut().copy_from_slice(predicted.blocks());
            let objective = model.expect(&memberships);
            let rise = objective - std::mem::replace(&mut last, objective);
            Some(Step {
                objective,
                converged: (0.0..self.tolerance).contains(&rise),
            })
        });

        // The links say nothing of a node without any, so its attributes place it.
        for node in (0..wanted.rows()).filter(|&node| arcs.is_isolated(node)) {
            wanted
                .values_mut(node)
                .copy_from_slice(memberships.values(node));
        }
        let separation = content.map_or(Separation::Distinct, |_| Separation::of(&memberships));
        let mut found = soft_answer(&wanted.to_array(), course);
        found.log_likelihood = Some(last * arcs.total_weight);
        let has_collapsed = separation == Separation::Collapsed;
        found
            .warnings
            .extend(has_collapsed.then(|| Notice::new("collapsed", COLLAPSED, Vec::new())));
        (found, separation)
    }
}
