//! PPSB_DC: the popularity and productivity stochastic block model with discriminative content.
//!
//! A link draws a pair of communities (r, s) from the block matrix Ω, a source i in proportion to
//! y_ir a_i, and a target j in proportion to y_js b_j, where a is productivity and b popularity.
//! The memberships y are a softmax regression on the attributes, as in [`pcl_dc`](crate::pcl_dc).
//!
//! The objective is Σ s_ij log p_ij, with the link weights s scaled to sum to 1. The regression
//! does not maximise it, so it can fall and oscillate. Direction is read where the network has it,
//! and loops are ignored.

mod model;
#[cfg(test)]
mod tests;

use derive_setters::Setters;
use ndarray::Array2;
use psbpg_network::settings::{Auto, Refusal, Settings};
use psbpg_network::{
    MAX_COMMUNITIES, MAX_WEIGHT, Network, Observer, Scheme, Silent, start_blocks, stream,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use self::model::Blockwise;
use crate::discriminative::{Alternation, LARGEST_CHOSEN, arcs_of, memory, with_penalty};
use crate::search::best_with;
use crate::start::{SchemeStarts, random_blocks, random_rows, stage};
use crate::{Error, Found};

/// What a scheme adds to the uniform draws that it favours.
const SCHEME_BOOST: f64 = 10.0;

/// The block matrix that a fit starts from.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum Start {
    /// Fits all three schemes, and keeps the largest objective.
    #[default]
    Automatic,
    /// A random matrix of one kind. This gives the method prior knowledge of the network, which a
    /// report should say.
    Scheme(Scheme),
    /// This c×c matrix, scaled to sum to 1. A row is the source's community. Zeros stay zero.
    Blocks(Array2<f64>),
}

/// The settings of PPSB_DC.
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
    /// The kind of block matrix to start from. `auto` fits all three and keeps the best.
    #[setters(skip)]
    start: Auto<Scheme>,
    /// The c×c block matrix to start from, on any scale, in place of `start`.
    #[schemars(extend("minimum" = 0, "maximum" = MAX_WEIGHT))]
    #[setters(strip_option)]
    start_blocks: Option<Vec<Vec<f64>>>,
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

    /// The block matrix to start from: the keys `start` and `start_blocks` in one.
    pub fn start(mut self, start: Start) -> Self {
        (self.start, self.start_blocks) = match start {
            Start::Automatic => (Auto::Auto, None),
            Start::Scheme(scheme) => (scheme.into(), None),
            Start::Blocks(blocks) => (
                Auto::Auto,
                Some(blocks.outer_iter().map(|row| row.to_vec()).collect()),
            ),
        };
        self
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        memory(network, self.communities)
    }

    /// Checks all that does not depend on the network.
    ///
    /// # Errors
    /// If a setting is out of range, or at odds with another.
    pub fn check(&self) -> Result<(), Error> {
        Settings::of(self)?;
        Ok(self.blocks().map(drop)?)
    }

    /// Fits the model. An iteration takes O(mc + nc²), and O((Z + K + n)c) for each inner step, in
    /// O(m + (n + K)c) memory.
    ///
    /// # Errors
    /// If a setting is refused, c exceeds n, or there are no links.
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
        let (arcs, given) = (arcs_of(network, self.communities)?, self.blocks()?);
        let alternation = Alternation {
            network,
            arcs: &arcs,
            max_iterations: self.max_iterations,
            tolerance: self.tolerance,
            inner_steps: self.inner_steps,
        };
        // A given matrix takes the random streams of the scheme that favours nothing.
        let only = given
            .as_ref()
            .map_or(self.start.given(), |_| Some(Scheme::Flat));
        let starts = SchemeStarts::new(only, self.restarts);
        Ok(with_penalty(self.lambda, |lambda| {
            best_with(starts.count(), |start| {
                let (scheme, task) = starts.get(start);
                let mut stream = stream(self.seed, task);
                let memberships = random_rows(arcs.node_count(), self.communities, &mut stream);
                let (blocks, stage) = match &given {
                    Some(blocks) => (blocks / blocks.iter().sum::<f64>(), "fitting"),
                    None => (
                        random_blocks(self.communities, scheme, SCHEME_BOOST, &mut stream),
                        stage(scheme),
                    ),
                };
                let model = Blockwise::new(&arcs, blocks.view());
                let mut fit = alternation.run(model, memberships, lambda, stage, observer);
                fit.0
                    .choices
                    .extend(given.is_none().then(|| scheme.as_choice()));
                fit
            })
        }))
    }

    fn blocks(&self) -> Result<Option<Array2<f64>>, Refusal> {
        let matrix = |rows| start_blocks(rows, self.communities, self.start != Auto::Auto);
        self.start_blocks.as_deref().map(matrix).transpose()
    }
}
