//! Messages along weighted links.

use psbpg_kernels::{Table, softmax};

use super::messages::{Graph, Messages, Update};
use crate::search::Pulse;

/// A link of weight w contributes θ_rs^w, which can leave the range of a float, so these messages
/// are kept as logarithms.
pub(super) struct WeightedMessages {
    log_messages: Table,
    log_blocks: Table,
    /// log Σ_s θ_rs^w ψ(s) for each neighbour of the node at hand.
    log_factors: Table,
    /// Room for a term for each pair of communities.
    terms: Vec<f64>,
}

impl Messages for WeightedMessages {
    const COST: usize = 16;

    fn new(graph: &Graph, beliefs: &Table) -> Self {
        let communities = beliefs.columns();
        let log_beliefs = Table::from_array(beliefs.to_array().mapv(libm::log).view());
        Self {
            log_messages: graph.spread(&log_beliefs),
            log_blocks: Table::zeros(communities, communities),
            log_factors: graph.neighbour_rows(communities),
            terms: vec![0.0; communities * communities],
        }
    }

    fn set_blocks(&mut self, blocks: &Table) {
        self.log_blocks = Table::from_array(blocks.to_array().mapv(libm::log).view());
    }

    fn update(&mut self, graph: &Graph, node: usize, belief: &mut Table, _: usize) -> Update {
        let belief = belief.values_mut(0);
        let terms = &mut self.terms[..belief.len()];
        for (neighbour, slot) in graph.slots(node).enumerate() {
            let (weight, received) = (graph.weights()[slot], graph.opposite[slot]);
            for (r, score) in belief.iter_mut().enumerate() {
                for (s, term) in terms.iter_mut().enumerate() {
                    *term = weight * self.log_blocks[(r, s)] + self.log_messages[(received, s)];
                }
                self.log_factors[(neighbour, r)] = softmax(terms);
                *score += self.log_factors[(neighbour, r)];
            }
        }

        let mut change: f64 = 0.0;
        for (neighbour, slot) in graph.slots(node).enumerate() {
            let cavity = |r: usize| belief[r] - self.log_factors[(neighbour, r)];
            for (r, term) in terms.iter_mut().enumerate() {
                *term = cavity(r);
            }
            let log_total = softmax(terms);
            let sent = self.log_messages.values_mut(slot);
            for (r, log_message) in sent.iter_mut().enumerate() {
                change = change.max((terms[r] - libm::exp(*log_message)).abs());
                *log_message = cavity(r) - log_total;
            }
        }
        Update {
            log_normaliser: softmax(belief),
            change,
        }
    }

    fn count_pairs(
        &mut self,
        graph: &Graph,
        pairs: &mut Table,
        pulse: &mut Pulse<'_>,
    ) -> Option<f64> {
        pairs.clear();
        let communities = pairs.columns();
        let mut log_normalisers = 0.0;
        for (slot, opposite) in graph.slot_pairs() {
            pulse.after(Self::COST * self.terms.len())?;
            let weight = graph.weights()[slot];
            for (r, terms) in self.terms.chunks_exact_mut(communities).enumerate() {
                for (s, term) in terms.iter_mut().enumerate() {
                    let ends = self.log_messages[(slot, r)] + self.log_messages[(opposite, s)];
                    *term = weight * self.log_blocks[(r, s)] + ends;
                }
            }
            log_normalisers += softmax(&mut self.terms);
            for (r, shares) in self.terms.chunks_exact(communities).enumerate() {
                for (pair, share) in pairs.values_mut(r).iter_mut().zip(shares) {
                    *pair += weight * share;
                }
            }
        }
        Some(log_normalisers)
    }
}
