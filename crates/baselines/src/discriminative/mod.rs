//! What PCL_DC and PPSB_DC share: a model of directed links whose memberships y are a softmax
//! regression on the attributes, fitted in two alternating stages.

mod arcs;
mod content;
mod curvature;
mod penalty;

use psbpg_kernels::Table;
use psbpg_network::{Network, Observer};

pub(crate) use self::arcs::{Arcs, FLOOR, Flows, Popularity};
use self::content::Content;
pub(crate) use self::penalty::{LARGEST_CHOSEN, with_penalty};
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

/// The arcs of a network in which so many `communities` can be looked for.
pub(crate) fn arcs_of(network: &Network, communities: usize) -> Result<Arcs, Error> {
    Error::check_nodes(network.node_count(), communities)?;
    input::require_links(network)?;
    input::require_memory(memory(network, communities))?;
    Ok(Arcs::new(&network.in_mean_weights()))
}

pub(crate) fn memory(network: &Network, communities: usize) -> u64 {
    input::table_bytes(
        12 * network.node_count() + 16 * network.attribute_count(),
        communities,
    )
}

/// What all starts of a fit share.
pub(crate) struct Alternation<'a> {
    pub(crate) network: &'a Network,
    pub(crate) arcs: &'a Arcs,
    pub(crate) max_iterations: usize,
    pub(crate) tolerance: f64,
    pub(crate) inner_steps: usize,
}

impl Alternation<'_> {
    /// Alternates the two stages from the starting `memberships`.
    pub(crate) fn run(
        &self,
        mut model: impl LinkModel,
        mut memberships: Table,
        lambda: f64,
        stage: &'static str,
        observer: &mut dyn Observer,
    ) -> (Found, Separation) {
        let Self { network, arcs, .. } = *self;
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
