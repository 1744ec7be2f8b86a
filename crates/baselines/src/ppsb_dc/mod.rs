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

use ndarray::Array2;
use psbpg_network::settings::{Auto, Refusal};
use psbpg_network::{MAX_WEIGHT, Network, Observer, Scheme, start_blocks, stream};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::model::Blockwise;
use crate::discriminative::{self, with_penalty};
use crate::entry::entry_points;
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
pub type Params = discriminative::Params<Starts>;

/// The settings that PPSB_DC has beside those of PCL_DC.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Starts {
    /// The kind of block matrix to start from. `auto` fits all three and keeps the best.
    start: Auto<Scheme>,
    /// The c×c block matrix to start from, on any scale, in place of `start`.
    #[schemars(extend("minimum" = 0, "maximum" = MAX_WEIGHT))]
    start_blocks: Option<Vec<Vec<f64>>>,
}

impl Params {
    /// The block matrix to start from: the keys `start` and `start_blocks` in one.
    pub fn start(mut self, start: Start) -> Self {
        (self.own.start, self.own.start_blocks) = match start {
            Start::Automatic => (Auto::Auto, None),
            Start::Scheme(scheme) => (scheme.into(), None),
            Start::Blocks(blocks) => (
                Auto::Auto,
                Some(blocks.outer_iter().map(|row| row.to_vec()).collect()),
            ),
        };
        self
    }

    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        let (arcs, given) = (self.arcs_of(network)?, self.blocks()?);
        // A given matrix takes the random streams of the scheme that favours nothing.
        let only = given
            .as_ref()
            .map_or(self.own.start.given(), |_| Some(Scheme::Flat));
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
                let mut fit = self.alternate(
                    (network, &arcs),
                    model,
                    memberships,
                    lambda,
                    stage,
                    observer,
                );
                fit.0
                    .choices
                    .extend(given.is_none().then(|| scheme.as_choice()));
                fit
            })
        }))
    }

    fn blocks(&self) -> Result<Option<Array2<f64>>, Refusal> {
        let matrix = |rows| start_blocks(rows, self.communities, self.own.start != Auto::Auto);
        self.own.start_blocks.as_deref().map(matrix).transpose()
    }
}

entry_points! {
    /// Fits the model. An iteration takes O(mc + nc²), and O((Z + K + n)c) for each inner step, in
    /// O(m + (n + K)c) memory.
    ///
    /// # Errors
    /// If a setting is refused, c exceeds n, or there are no links.
    Params, blocks
}
