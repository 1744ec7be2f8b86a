//! The parameters of one fit, and its E- and M-steps.

use ndarray::Array2;
use psbpg_kernels::{Table, add_scaled, gather, scatter};
use psbpg_network::{Scheme, SparseMatrix, Stream};

use super::beliefs::Beliefs;
use super::messages::{Graph, Messages};
use super::topics::Topics;
use crate::search::Pulse;
use crate::start::{random_blocks, random_rows};

/// The floor of 2mθ, and of P inside a logarithm.
const RATE_FLOOR: f64 = 1e-10;

/// The floor of an emptied community's share of the nodes, or of the pairs of link ends.
const SHARE_FLOOR: f64 = 1e-100;

pub(super) struct State<'a, M> {
    graph: &'a Graph,
    attributes: &'a SparseMatrix,
    stream: Stream,
    beliefs: Beliefs<M>,
    topics: Topics,
    /// One row: log π.
    log_prior: Table,
    /// 2mθ, which does not depend on the size of the network.
    rates: Table,
    /// Σ a_ij q_ij(r, s) over each link once.
    pairs: Table,
    /// e_ir = log π_r + Σ_k x_ik log P_rk.
    evidence: Table,
    /// A row an attribute: log P in the E-step, and the expected counts C in the M-step.
    by_attribute: Table,
}

impl<'a, M: Messages> State<'a, M> {
    pub(super) fn random(
        graph: &'a Graph,
        attributes: &'a SparseMatrix,
        communities: usize,
        scheme: Scheme,
        mut stream: Stream,
    ) -> Self {
        let (nodes, attribute_count) = attributes.shape();
        let mut log_prior = Table::zeros(1, communities);
        log_prior.values_mut(0).fill(-libm::log(communities as f64));
        let blocks = random_blocks(communities, scheme, 1.0, &mut stream);
        Self {
            graph,
            attributes,
            beliefs: Beliefs::new(graph, random_rows(nodes, communities, &mut stream)),
            topics: Topics::random(communities, attribute_count, &mut stream),
            stream,
            log_prior,
            rates: Table::from_array((blocks * (communities * communities) as f64).view()),
            pairs: Table::zeros(communities, communities),
            evidence: Table::zeros(nodes, communities),
            by_attribute: Table::zeros(attribute_count, communities),
        }
    }

    /// The E-step. Returns L = Σ log Z_i − Σ log Z_ij + ½ Σ θ_rs D_r D_s.
    pub(super) fn expect(&mut self, sweeps: usize, pulse: &mut Pulse<'_>) -> Option<f64> {
        self.weigh_evidence();
        let Self {
            graph,
            beliefs,
            rates,
            ..
        } = self;
        beliefs.messages.set_blocks(rates);
        let at_nodes = beliefs.propagate(
            graph,
            &self.evidence,
            rates,
            sweeps,
            &mut self.stream,
            pulse,
        )?;
        let at_links = beliefs
            .messages
            .count_pairs(graph, &mut self.pairs, pulse)?;

        // The messages see 2mθ for θ, which adds log 2m for each unit of link weight.
        let rescaling = libm::log(graph.total_degree.max(f64::MIN_POSITIVE));
        Some(at_nodes - at_links + self.graph.total_degree / 2.0 * (self.mean_rate() - rescaling))
    }

    /// The M-step, with `inner_steps` updates of the topics.
    pub(super) fn maximise(&mut self, inner_steps: usize) {
        let marginals = &self.beliefs.marginals;
        marginals.sum_columns(self.log_prior.blocks_mut());
        for size in self.log_prior.values_mut(0) {
            *size = libm::log((*size / marginals.rows() as f64).max(SHARE_FLOOR));
        }

        let shares = self.beliefs.link_shares.values(0);
        let total_degree = self.graph.total_degree.max(f64::MIN_POSITIVE);
        for (r, share) in shares.iter().enumerate() {
            for (s, other) in shares.iter().enumerate() {
                let observed = (self.pairs[(r, s)] + self.pairs[(s, r)]) / total_degree;
                self.rates[(r, s)] = (observed / (share * other).max(SHARE_FLOOR)).max(RATE_FLOOR);
            }
        }

        scatter(&mut self.by_attribute, self.attributes, marginals);
        for _ in 0..inner_steps {
            self.topics.improve(&self.by_attribute);
        }
    }

    /// Σ θ_rs D_r D_s / 2m: the expected link weight over the observed.
    pub(super) fn mean_rate(&self) -> f64 {
        let shares = self.beliefs.link_shares.values(0);
        let mut mean = 0.0;
        for (r, share) in shares.iter().enumerate() {
            for (rate, other) in self.rates.values(r).iter().zip(shares) {
                mean += share * rate * other;
            }
        }
        mean
    }

    pub(super) fn memberships(&self) -> Array2<f64> {
        self.beliefs.marginals.to_array()
    }

    pub(super) fn community_attributes(&mut self) -> Option<Array2<f64>> {
        self.topics.write_probabilities(&mut self.by_attribute);
        (self.attributes.nnz() > 0).then(|| {
            self.by_attribute
                .to_array()
                .t()
                .as_standard_layout()
                .into_owned()
        })
    }

    fn weigh_evidence(&mut self) {
        self.topics.write_probabilities(&mut self.by_attribute);
        for attribute in 0..self.by_attribute.rows() {
            for probability in self.by_attribute.values_mut(attribute) {
                *probability = libm::log(probability.max(RATE_FLOOR));
            }
        }
        gather(&mut self.evidence, self.attributes, &self.by_attribute);
        for node in 0..self.evidence.rows() {
            add_scaled(self.evidence.row_mut(node), 1.0, self.log_prior.blocks());
        }
    }
}
