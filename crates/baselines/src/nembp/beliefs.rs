//! Belief propagation: sweeps over the nodes.

use psbpg_kernels::{Isa, LANES, Table, add_scaled, combine};
use psbpg_network::Stream;
use rand::seq::SliceRandom;

use super::messages::{Graph, Messages};
use crate::search::Pulse;

/// Sweeps end when no entry of a message moves by more than this.
const MESSAGE_TOLERANCE: f64 = 1e-4;

/// The marginals q of the nodes, and the messages that they rest on.
pub(super) struct Beliefs<M> {
    pub(super) messages: M,
    pub(super) marginals: Table,
    /// One row: each community's share of all link ends, D_r / 2m.
    pub(super) link_shares: Table,
    order: Vec<u32>,
    belief: Table,
}

impl<M: Messages> Beliefs<M> {
    pub(super) fn new(graph: &Graph, marginals: Table) -> Self {
        let mut beliefs = Self {
            messages: M::new(graph, &marginals),
            link_shares: Table::zeros(1, marginals.columns()),
            order: (0..marginals.rows() as u32).collect(),
            belief: Table::zeros(1, marginals.columns()),
            marginals,
        };
        beliefs.recount_link_shares(graph);
        beliefs
    }

    /// Sweeps until the messages settle, or `sweeps` times, and returns Σ log Z_i.
    ///
    /// `evidence` holds each node's log-weights from the prior and its attributes. `rates` is 2mθ,
    /// through which the links that a node lacks act on it.
    pub(super) fn propagate(
        &mut self,
        graph: &Graph,
        evidence: &Table,
        rates: &Table,
        sweeps: usize,
        stream: &mut Stream,
        pulse: &mut Pulse<'_>,
    ) -> Option<f64> {
        let mut log_normalisers = 0.0;
        for _ in 0..sweeps {
            self.order.shuffle(stream);
            let change;
            (log_normalisers, change) = self.sweep(graph, evidence, rates, pulse)?;
            if change <= MESSAGE_TOLERANCE {
                break;
            }
        }
        self.recount_link_shares(graph);
        Some(log_normalisers)
    }

    /// Sums the shares afresh, since the updates within sweeps leave rounding errors in them.
    fn recount_link_shares(&mut self, graph: &Graph) {
        self.link_shares.clear();
        for node in 0..self.marginals.rows() {
            let marginal = self.marginals.row(node);
            add_scaled(self.link_shares.blocks_mut(), graph.share(node), marginal);
        }
    }

    /// Returns Σ log Z_i and the largest change in a message.
    fn sweep(
        &mut self,
        graph: &Graph,
        evidence: &Table,
        rates: &Table,
        pulse: &mut Pulse<'_>,
    ) -> Option<(f64, f64)> {
        let (bounds, link_work) = (graph.links.indptr(), M::COST * rates.blocks().len() * LANES);
        Isa::fastest().specialize(
            rates.width(),
            #[inline(always)]
            |width| {
                let (mut log_normalisers, mut change) = (0.0, 0f64);
                for &node in &self.order {
                    let node = node as usize;
                    pulse.after((bounds.nnz_in_outer(node) + 1) * link_work)?;
                    let scores = self.belief.sized_row_mut(0, width);
                    combine(scores, self.link_shares.values(0), rates.blocks());
                    for (score, &evidence) in scores.iter_mut().zip(evidence.sized_row(node, width))
                    {
                        *score = evidence - *score * graph.degrees[node];
                    }
                    let update = self.messages.update(graph, node, &mut self.belief, width);
                    log_normalisers += update.log_normaliser;
                    change = change.max(update.change);

                    let (marginal, belief) = (
                        self.marginals.sized_row_mut(node, width),
                        self.belief.sized_row(0, width),
                    );
                    let shares = self.link_shares.sized_row_mut(0, width);
                    for at in 0..width {
                        shares[at] += (belief[at] - marginal[at]) * graph.share(node);
                    }
                    marginal.copy_from_slice(belief);
                }
                Some((log_normalisers, change))
            },
        )
    }
}
