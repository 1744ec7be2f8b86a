//! The messages that belief propagation sends along links.

use std::ops::Range;

use psbpg_kernels::{
    Block, Isa, LANES, LogSum, Table, WideProduct, add_scaled, combine, dot, largest, multiply_by,
    sum, values,
};
use psbpg_network::{Row, SparseMatrix};

use crate::input::without_loops;
use crate::search::Pulse;

/// The least that one neighbour can contribute to a belief, relative to the most.
const FACTOR_FLOOR: f64 = 1e-100;

/// The links, with a slot for each direction. A node's slots hold the messages that it sends.
pub(super) struct Graph {
    pub(super) links: SparseMatrix,
    /// The slot of the message that runs the other way.
    pub(super) opposite: Vec<usize>,
    pub(super) degrees: Vec<f64>,
    /// 2m.
    pub(super) total_degree: f64,
}

impl Graph {
    pub(super) fn new(links: &SparseMatrix) -> Self {
        let links = without_loops(links);
        // Rows are sorted, so a pass over all slots meets each node's own slots in their order.
        let mut next = links.indptr().into_raw_storage().to_vec();
        let opposite = links.indices().iter().map(|&receiver| {
            next[receiver as usize] += 1;
            next[receiver as usize] - 1
        });
        let degree = |node| Row::of(&links, node).total();
        let degrees: Vec<f64> = (0..links.rows()).map(degree).collect();
        Self {
            opposite: opposite.collect(),
            total_degree: degrees.iter().sum(),
            degrees,
            links,
        }
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weights().iter().any(|&weight| weight != 1.0)
    }

    pub(super) fn weights(&self) -> &[f64] {
        self.links.data()
    }

    #[inline(always)]
    pub(super) fn slots(&self, node: usize) -> Range<usize> {
        let starts = self.links.indptr().into_raw_storage();
        starts[node]..starts[node + 1]
    }

    /// The two slots of each link, once.
    #[inline(always)]
    pub(super) fn slot_pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = self.opposite.iter().copied().enumerate();
        pairs.filter(|(slot, opposite)| slot < opposite)
    }

    /// The node's share of all link ends.
    #[inline(always)]
    pub(super) fn share(&self, node: usize) -> f64 {
        self.degrees[node] / self.total_degree.max(f64::MIN_POSITIVE)
    }

    /// For each slot, the sender's row of `beliefs`.
    pub(super) fn spread(&self, beliefs: &Table) -> Table {
        let mut messages = Table::zeros(self.opposite.len(), beliefs.columns());
        for node in 0..beliefs.rows() {
            for slot in self.slots(node) {
                messages
                    .values_mut(slot)
                    .copy_from_slice(beliefs.values(node));
            }
        }
        messages
    }

    /// Room for a row for each neighbour of any one node.
    pub(super) fn neighbour_rows(&self, columns: usize) -> Table {
        let most = (0..self.degrees.len())
            .map(|node| self.slots(node).len())
            .max();
        Table::zeros(most.unwrap_or(0), columns)
    }
}

/// What the update of one node gives.
pub(super) struct Update {
    /// log Z_i.
    pub(super) log_normaliser: f64,
    /// The largest change in an entry of a message.
    pub(super) change: f64,
}

/// The messages ψ, under a block matrix that they keep a copy of.
pub(super) trait Messages {
    /// What one pair of communities costs on a link, in multiplications.
    const COST: usize;

    /// Starts each message at its sender's row of `beliefs`.
    fn new(graph: &Graph, beliefs: &Table) -> Self;

    /// Takes a symmetric matrix of positive rates as θ.
    fn set_blocks(&mut self, blocks: &Table);

    /// Turns the one row of `belief` from the node's log-weights without its links into its
    /// marginal q_i, and renews the messages that it sends.
    fn update(&mut self, graph: &Graph, node: usize, belief: &mut Table, width: usize) -> Update;

    /// Sets `pairs` to Σ a_ij q_ij(r, s) and returns Σ log Z_ij, both over each link once.
    fn count_pairs(
        &mut self,
        graph: &Graph,
        pairs: &mut Table,
        pulse: &mut Pulse<'_>,
    ) -> Option<f64>;
}

/// Messages along links of weight 1, which take no logarithms or exponentials.
pub(super) struct UnitMessages {
    messages: Table,
    /// θ over its largest entry.
    blocks: Table,
    log_largest: f64,
    /// Σ_s θ_rs ψ(s) for each neighbour of the node at hand.
    factors: Table,
    products: Vec<WideProduct>,
    scratch: Table,
}

impl Messages for UnitMessages {
    const COST: usize = 1;

    fn new(graph: &Graph, beliefs: &Table) -> Self {
        let communities = beliefs.columns();
        Self {
            messages: graph.spread(beliefs),
            blocks: Table::zeros(communities, communities),
            log_largest: 0.0,
            factors: graph.neighbour_rows(communities),
            products: vec![WideProduct::one(); beliefs.width()],
            scratch: Table::zeros(1, communities),
        }
    }

    fn set_blocks(&mut self, blocks: &Table) {
        let largest = largest(blocks.blocks());
        self.log_largest = libm::log(largest);
        for (scaled, &block) in self.blocks.blocks_mut().iter_mut().zip(blocks.blocks()) {
            *scaled = block / largest;
        }
    }

    #[inline(always)]
    fn update(&mut self, graph: &Graph, node: usize, belief: &mut Table, width: usize) -> Update {
        let slots = graph.slots(node);
        let communities = belief.columns();
        for (neighbour, &slot) in graph.opposite[slots.clone()].iter().enumerate() {
            let message = &values(self.messages.sized_row(slot, width))[..communities];
            combine(
                self.factors.sized_row_mut(neighbour, width),
                message,
                self.blocks.blocks(),
            );
        }
        for at in 0..width {
            let mut product = WideProduct::one();
            for neighbour in 0..slots.len() {
                product = product
                    .times(self.factors.sized_row(neighbour, width)[at].at_least(FACTOR_FLOOR));
            }
            self.products[at] = product;
        }
        let log_normaliser = WideProduct::softmax(&self.products, belief.values_mut(0));

        // The message to a neighbour is the belief without that neighbour's own factor.
        let belief = belief.sized_row(0, width);
        for neighbour in 0..slots.len() {
            for (factor, &belief) in self
                .factors
                .sized_row_mut(neighbour, width)
                .iter_mut()
                .zip(belief)
            {
                *factor = belief / factor.at_least(FACTOR_FLOOR);
            }
        }
        let mut change = Block::ZERO;
        for (neighbour, slot) in slots.clone().enumerate() {
            let weights = self.factors.sized_row(neighbour, width);
            let scale = 1.0 / sum(weights);
            for (message, &weight) in self
                .messages
                .sized_row_mut(slot, width)
                .iter_mut()
                .zip(weights)
            {
                let renewed = weight * scale;
                change = change.max((renewed - *message).abs());
                *message = renewed;
            }
        }
        Update {
            log_normaliser: log_normaliser + slots.len() as f64 * self.log_largest,
            change: change.largest(),
        }
    }

    fn count_pairs(
        &mut self,
        graph: &Graph,
        pairs: &mut Table,
        pulse: &mut Pulse<'_>,
    ) -> Option<f64> {
        pairs.clear();
        let mut log_normalisers = LogSum::ZERO;
        Isa::fastest().specialize(
            pairs.width(),
            #[inline(always)]
            |width| {
                let factor = self.scratch.sized_row_mut(0, width);
                for (slot, opposite) in graph.slot_pairs() {
                    pulse.after(2 * pairs.blocks().len() * LANES)?;
                    let (near, far) = (
                        self.messages.values(slot),
                        self.messages.sized_row(opposite, width),
                    );
                    combine(factor, near, self.blocks.blocks());
                    let normaliser = dot(factor, far).max(FACTOR_FLOOR);
                    log_normalisers.add(1.0, normaliser);
                    let scale = 1.0 / normaliser;
                    for (community, &share) in near.iter().enumerate() {
                        add_scaled(pairs.sized_row_mut(community, width), share * scale, far);
                    }
                }
                Some(())
            },
        )?;
        multiply_by(pairs.blocks_mut(), self.blocks.blocks());
        Some(log_normalisers.total() + graph.total_degree / 2.0 * self.log_largest)
    }
}
