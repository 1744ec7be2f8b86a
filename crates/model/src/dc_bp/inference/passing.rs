//! One node's messages along the links of one side.
//!
//! Among residuals every node hears all others, so no one message matters, and a node sends its
//! belief as it is. That is the mean-field limit of belief propagation.

use std::ops::Range;

use psbpg_kernels::single::{ln, softmax};
use psbpg_kernels::{LANES, add_outer, add_scaled, combine_padded, dot, sum};

use crate::dc_bp::data::{Lanes, Side, Table, padded};
use crate::dc_bp::model::Blocks;

/// What a sweep holds fixed of a side.
pub(crate) struct SideFields<'a> {
    pub(super) side: &'a Side,
    pub(super) blocks: &'a Blocks,
    /// λ.
    pub(super) weight: f32,
    /// A link then takes O(c).
    pub(super) is_assortative: bool,
    /// What an assortative affinity has more on its diagonal.
    inside: Vec<Lanes>,
}

impl<'a> SideFields<'a> {
    pub(crate) fn new(side: &'a Side, blocks: &'a Blocks, weight: f64) -> Self {
        let (affinity, count) = (&blocks.affinity, blocks.affinity.columns());
        let inside = |r| f64::from(affinity[(r, r)] - affinity[(0, count.min(2) - 1)]);
        Self {
            inside: padded(&Vec::from_iter((0..count).map(inside)), 0.0),
            is_assortative: blocks.is_assortative && count > 1,
            weight: weight as f32,
            side,
            blocks,
        }
    }

    /// `expected = message × table`, for one of the tables of the blocks.
    #[inline(always)]
    fn expect(&self, expected: &mut [Lanes], message: &[Lanes], total: f32, table: &Table) {
        let width = expected.len();
        if self.is_assortative {
            let between = table.blocks()[0].0[1] * total;
            for block in 0..width {
                expected[block] = message[block] * self.inside[block] + between;
            }
        } else {
            combine_padded(expected, message, &table.blocks()[..LANES * width * width]);
        }
    }

    /// Takes off `field` what `node` pays for its pairs with all others. Those hold the `volumes`
    /// of the opposite side, less its own `belief` times its `strength` there.
    #[inline(always)]
    pub(super) fn expose(
        &self,
        field: &mut [Lanes],
        node: usize,
        (volumes, belief, strength): (&[Lanes], &[Lanes], f32),
        scratch: &mut [Lanes],
    ) {
        let (others, paid) = scratch.split_at_mut(field.len());
        for block in 0..field.len() {
            others[block] = (volumes[block] - belief[block] * strength) * self.side.density as f32;
        }
        self.expect(paid, others, sum(others), &self.blocks.exposure);
        for block in 0..field.len() {
            field[block] = field[block] - paid[block] * (self.side.strengths[node] * self.weight);
        }
    }
}

/// The workspace and sums of one task, for one side.
#[derive(Default)]
pub(super) struct SidePiece {
    /// The entry of the first message.
    first: usize,
    /// The messages that the nodes receive, and then those that they send.
    pub(super) messages: Vec<Lanes>,
    /// For each link of one node, the affinity that it expects. Among residuals, the sum of those
    /// that the node counts.
    factors: Vec<Lanes>,
    /// The change in each community's total strength.
    pub(super) shift: Vec<Lanes>,
    pub(super) links: Table,
}

impl SidePiece {
    pub(super) fn new(count: usize) -> Self {
        Self {
            links: Table::square(count),
            ..Self::default()
        }
    }

    /// Copies what the `nodes` were `sent`. A loop that does nothing else lets cache misses overlap.
    #[inline(always)]
    pub(super) fn fetch(&mut self, side: &Side, nodes: Range<usize>, sent: &Table, width: usize) {
        let span = side.links.span(nodes);
        self.first = span.start;
        self.messages.resize(span.len() * width, Lanes::ZERO);
        self.shift.clear();
        self.shift.resize(width, Lanes::ZERO);
        for (entry, message) in span.zip(self.messages.chunks_exact_mut(width)) {
            message.copy_from_slice(sent.sized_row(side.reverse(entry), width));
        }
    }

    /// Adds to `field` what the residuals of `node` say for each community.
    #[inline(always)]
    pub(super) fn receive_beliefs(
        &mut self,
        own: &SideFields<'_>,
        node: usize,
        field: &mut [Lanes],
        scratch: &mut [Lanes],
    ) {
        let (width, links) = (field.len(), &own.side.links);
        let (sums, said) = scratch.split_at_mut(width);
        self.factors.clear();
        self.factors.resize(width, Lanes::ZERO);
        sums.fill(Lanes::ZERO);
        let received = self.messages[(links.span(node..node).start - self.first) * width..]
            .chunks_exact(width);
        for ((other, value), belief) in links.row(node).zip(received) {
            add_scaled(sums, value, belief);
            if other < node {
                add_scaled(&mut self.factors, value, belief);
            }
        }
        own.expect(said, sums, 1.0, &own.blocks.affinity);
        add_scaled(field, own.weight, said);
    }

    /// Adds to `added` what the links of `node` say for each community.
    #[inline(always)]
    pub(super) fn receive(
        &mut self,
        own: &SideFields<'_>,
        node: usize,
        added: &mut [Lanes],
        product: &mut [Lanes],
    ) {
        let (width, links) = (added.len(), &own.side.links);
        let (span, is_binary) = (links.span(node..node + 1), links.binary);
        if self.factors.len() < width * span.len() {
            self.factors.resize(width * span.len(), Lanes::ZERO);
        }
        product.fill(Lanes::splat(1.0));
        let received = self.messages[(span.start - self.first) * width..].chunks_exact(width);
        let factors = received.zip(self.factors.chunks_exact_mut(width));
        for (at, ((_, weight), (message, expected))) in links.row(node).zip(factors).enumerate() {
            own.expect(expected, message, 1.0, &own.blocks.affinity);
            // Links of equal weight share a logarithm. Four affinities cannot overflow.
            let is_last = !is_binary || at % 4 == 3 || at + 1 == span.len();
            for block in 0..width {
                product[block] = product[block] * expected[block];
                if is_last {
                    added[block] += product[block].ln() * (weight * own.weight);
                    product[block] = Lanes::splat(1.0);
                }
            }
        }
    }

    /// Turns the new `belief` of `node`, or its logarithm `field`, into its messages, and adds to
    /// the sums. Gives the links' part in the normaliser.
    #[inline(always)]
    pub(super) fn send(
        &mut self,
        own: &SideFields<'_>,
        node: usize,
        (before, belief, field): (&[Lanes], &[Lanes], &[Lanes]),
        cavity: &mut [Lanes],
    ) -> f32 {
        let (width, links) = (cavity.len(), &own.side.links);
        for block in 0..width {
            self.shift[block] += (belief[block] - before[block]) * own.side.strengths[node];
        }
        let first = links.span(node..node).start - self.first;
        let messages = self.messages[first * width..].chunks_exact_mut(width);
        if own.side.is_centred {
            if own.side.strengths[node] > 0.0 {
                add_outer(self.links.blocks_mut(), belief, &self.factors, 1.0);
            }
            messages
                .take(links.row(node).len())
                .for_each(|message| message.copy_from_slice(belief));
            return 0.0;
        }
        let (factors, mut normalisers) = (self.factors.chunks_exact(width), 0.0);
        for (((other, weight), message), expected) in links.row(node).zip(messages).zip(factors) {
            let power = weight * own.weight;
            if power == 1.0 {
                (0..width).for_each(|block| cavity[block] = belief[block] / expected[block]);
                let scale = 1.0 / sum(cavity);
                (0..width).for_each(|block| cavity[block] = cavity[block] * scale);
            } else {
                for block in 0..width {
                    cavity[block] = field[block] - expected[block].ln() * power;
                }
                softmax(cavity);
            }
            // Each link is counted once, by the end that is updated last.
            if other < node {
                let normaliser = dot(cavity, expected);
                let (links, share) = (self.links.blocks_mut(), weight / normaliser);
                if own.is_assortative {
                    (0..width)
                        .for_each(|block| links[block] += cavity[block] * message[block] * share);
                } else {
                    add_outer(links, cavity, message, share);
                }
                normalisers += weight * ln(normaliser);
            }
            message.copy_from_slice(cavity);
        }
        normalisers * own.weight
    }
}
