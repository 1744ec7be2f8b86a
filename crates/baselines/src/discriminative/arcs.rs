//! The directed links, and the pass over them that both link models make.

use psbpg_kernels::{Isa, LogSum, Table, add_scaled, dot};
use psbpg_network::{Network, Row, SparseMatrix};

use crate::input::without_loops;

/// The floor of a link's probability, and of whatever else is divided by.
pub(crate) const FLOOR: f64 = 1e-300;

/// The least share of the total weight that a link counts for, so that its square is not zero.
const SHARE_FLOOR: f64 = 1e-100;

/// The links without loops. An undirected link stands as two arcs.
pub(crate) struct Arcs {
    weights: SparseMatrix,
    pub(super) total_weight: f64,
    /// s_ij: the weights scaled to sum to 1.
    shares: SparseMatrix,
    /// o_i = Σ_j s_ij.
    pub(crate) outgoing: Vec<f64>,
    /// ι_i = Σ_j s_ji.
    pub(crate) incoming: Vec<f64>,
}

impl Arcs {
    pub(crate) fn new(network: &Network) -> Self {
        let weights = without_loops(network.arcs().unwrap_or(network.links()));
        let total_weight: f64 = weights.data().iter().sum();
        let shares = weights.map(|weight| (weight / total_weight).max(SHARE_FLOOR));
        let mut incoming = vec![0.0; shares.rows()];
        for (&target, share) in shares.indices().iter().zip(shares.data()) {
            incoming[target as usize] += share;
        }
        Self {
            outgoing: (0..shares.rows())
                .map(|node| Row::of(&shares, node).total())
                .collect(),
            incoming,
            weights,
            total_weight,
            shares,
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.shares.rows()
    }

    pub(crate) fn is_isolated(&self, node: usize) -> bool {
        self.outgoing[node] == 0.0 && self.incoming[node] == 0.0
    }
}

/// A weight for each node, and the distribution over the nodes that it gives each community.
pub(crate) struct Popularity {
    /// b, or the productivity a.
    pub(crate) weights: Vec<f64>,
    /// One row: τ_r = Σ_j y_jr b_j.
    totals: Table,
    /// v_jr = y_jr b_j / τ_r.
    pub(crate) choices: Table,
    /// One row: Σ_j (link ends of j in r) / τ_r, the slope of the bound on −log τ_r.
    pub(crate) prices: Table,
}

impl Popularity {
    pub(crate) fn new(weights: Vec<f64>, communities: usize) -> Self {
        Self {
            totals: Table::zeros(1, communities),
            choices: Table::zeros(weights.len(), communities),
            prices: Table::zeros(1, communities),
            weights,
        }
    }

    /// Works out the totals and choices under `memberships`.
    pub(crate) fn spread(&mut self, memberships: &Table) {
        self.choices.clear();
        for (node, &weight) in self.weights.iter().enumerate() {
            add_scaled(self.choices.row_mut(node), weight, memberships.row(node));
        }
        self.choices.sum_columns(self.totals.blocks_mut());
        self.choices.divide_columns(self.totals.blocks(), FLOOR);
    }

    /// Works out the prices from each node's expected link `ends` in each community.
    pub(crate) fn set_prices(&mut self, ends: &Table) {
        ends.sum_columns(self.prices.blocks_mut());
        self.prices.divide_columns(self.totals.blocks(), FLOOR);
        for price in self.prices.values_mut(0) {
            *price = price.max(FLOOR);
        }
    }
}

/// Sums over the links of each node, for a model in which p_ij = source_i · target_j.
pub(crate) struct Flows {
    /// Σ_j (s_ij / p_ij) target_j.
    pub(crate) outward: Table,
    /// Σ_i (s_ij / p_ij) source_i.
    pub(crate) inward: Table,
}

impl Flows {
    pub(crate) fn new(nodes: usize, communities: usize) -> Self {
        Self {
            outward: Table::zeros(nodes, communities),
            inward: Table::zeros(nodes, communities),
        }
    }

    /// Writes a node's outward and inward rows, added up.
    pub(crate) fn write_ends(&self, node: usize, ends: &mut [f64]) {
        let both = self
            .outward
            .values(node)
            .iter()
            .zip(self.inward.values(node));
        for (ends, (outward, inward)) in ends.iter_mut().zip(both) {
            *ends = outward + inward;
        }
    }

    /// Takes the sums afresh, and returns L = Σ s_ij log p_ij.
    pub(crate) fn measure(&mut self, arcs: &Arcs, sources: &Table, targets: &Table) -> f64 {
        self.outward.clear();
        self.inward.clear();
        let mut log_likelihood = LogSum::ZERO;
        Isa::fastest().specialize(
            sources.width(),
            #[inline(always)]
            |width| {
                for node in 0..arcs.node_count() {
                    let (source, outward) = (
                        sources.sized_row(node, width),
                        self.outward.sized_row_mut(node, width),
                    );
                    let weights = Row::of(&arcs.weights, node).values;
                    for ((other, share), &weight) in Row::of(&arcs.shares, node).iter().zip(weights)
                    {
                        let target = targets.sized_row(other, width);
                        let probability = dot(source, target).max(FLOOR);
                        add_scaled(outward, share / probability, target);
                        add_scaled(
                            self.inward.sized_row_mut(other, width),
                            share / probability,
                            source,
                        );
                        log_likelihood.add(weight, probability);
                    }
                }
            },
        );
        log_likelihood.total() / arcs.total_weight
    }
}
