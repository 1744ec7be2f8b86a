//! One sweep of belief propagation.
//!
//! Nodes are updated in fixed batches. All nodes of a batch read the messages as they stood before
//! it, so its pieces can run on any threads in any order and give the same bits.

use std::ops::Range;

use ndarray::Array2;
use psbpg_kernels::single::{ln, softmax};
use psbpg_kernels::{LANES, add_outer, add_scaled, combine_padded, dot, sum};
use rayon::prelude::*;

use crate::dc_bp::budget;
use crate::dc_bp::data::{Data, Lanes, Table, padded};
use crate::dc_bp::tuning::TUNING;

/// The entries that make a piece of a batch worth a task of its own.
const PIECE_SIZE: usize = 8192;

/// The most pieces in a batch.
const PIECES: usize = 64;

/// What a sweep holds fixed.
pub(crate) struct Fields<'a> {
    pub(crate) affinity: &'a Table,
    /// Whether it is the same everywhere off the diagonal, so that a link takes O(c).
    pub(crate) is_assortative: bool,
    /// The log weight of each community before links and attributes are seen.
    pub(crate) prior: &'a [Lanes],
    /// What each of a node's links adds to it.
    pub(crate) per_link: &'a [Lanes],
    /// What its attributes add, a row a node.
    pub(crate) scores: &'a Table,
    pub(crate) link_weight: f32,
    /// One over the total degree, which turns a product of degrees into expected links.
    pub(crate) density: f32,
}

/// The beliefs of the nodes, and the message from i to j at the entry i → j of the links.
#[derive(Debug, Clone)]
pub(crate) struct Messages {
    pub(crate) beliefs: Table,
    pub(crate) sent: Table,
}

/// What a sweep found.
pub(crate) struct Swept {
    /// The expected links between communities over their affinity, each counted from one end.
    /// An assortative sweep counts only those inside.
    one_way: Array2<f64>,
    /// The Bethe entropy, but for the energy of the links.
    entropy: f64,
    /// The mean over nodes of the total variation between old and new belief.
    pub(crate) change: f64,
}

/// The workspace and sums of one task.
#[derive(Default)]
struct Piece {
    nodes: Range<usize>,
    beliefs: Vec<Lanes>,
    /// The messages that the nodes receive, and then those that they send.
    messages: Vec<Lanes>,
    /// For each link of one node, the affinity that it expects.
    factors: Vec<Lanes>,
    /// The change in each community's total degree.
    shift: Vec<Lanes>,
    scratch: Vec<Lanes>,
    links: Table,
    /// What an assortative affinity has more on its diagonal.
    inside: Vec<Lanes>,
    entropy: f64,
    change: f64,
}

impl Messages {
    /// Every node sends its belief.
    pub(crate) fn new(data: &Data, beliefs: Table) -> Self {
        let mut sent = Table::zeros(data.links.len(), beliefs.columns());
        let mut messages = sent.blocks_mut().chunks_exact_mut(beliefs.width());
        for node in 0..beliefs.rows() {
            for message in messages.by_ref().take(data.links.row(node).len()) {
                message
                    .iter_mut()
                    .zip(beliefs.row(node))
                    .for_each(|(block, &own)| *block = own);
            }
        }
        Self { beliefs, sent }
    }

    /// Updates every node once. `volumes` is each community's total degree. Takes O((m + n)c²) at most.
    pub(crate) fn sweep(
        &mut self,
        data: &Data,
        fields: &Fields<'_>,
        mut volumes: Vec<Lanes>,
    ) -> Swept {
        let (nodes, count) = (data.node_count(), self.beliefs.columns());
        let batches = TUNING.batches.min(nodes);
        // Runs that are too large to go side by side have to share each sweep.
        let is_small = budget::is_small(data.size(), count);
        let piece_count = (data.size() / (batches * PIECE_SIZE))
            .clamp(if is_small { 1 } else { 4 }, PIECES)
            .next_power_of_two();
        let inside =
            |r| f64::from(fields.affinity[(r, r)] - fields.affinity[(0, count.min(2) - 1)]);
        let inside = padded(&(0..count).map(inside).collect::<Vec<_>>(), 0.0);
        let new_piece = |_| Piece {
            inside: inside.clone(),
            links: Table::square(count),
            ..Piece::default()
        };
        let mut pieces: Vec<_> = (0..piece_count).map(new_piece).collect();
        let boundary =
            |piece: usize| (piece as u64 * nodes as u64 / (batches * piece_count) as u64) as usize;
        for batch in 0..batches {
            for (number, piece) in (batch * piece_count..).zip(&mut pieces) {
                piece.nodes = boundary(number)..boundary(number + 1);
            }
            match &mut pieces[..] {
                [piece] => piece.update(data, fields, self, &volumes),
                pieces => pieces
                    .par_iter_mut()
                    .for_each(|piece| piece.update(data, fields, self, &volumes)),
            }
            self.commit(data, &pieces);
            for piece in &pieces {
                add_scaled(&mut volumes, 1.0, &piece.shift);
            }
        }
        Swept::new(&pieces, fields, nodes)
    }

    fn commit(&mut self, data: &Data, pieces: &[Piece]) {
        let width = self.beliefs.width();
        for piece in pieces {
            self.beliefs.blocks_mut()[piece.nodes.start * width..piece.nodes.end * width]
                .copy_from_slice(&piece.beliefs);
        }
        let first = data.links.span(pieces[0].nodes.clone()).start;
        let mut rest = &mut self.sent.blocks_mut()[first * width..];
        if let [piece] = pieces {
            return rest[..piece.messages.len()].copy_from_slice(&piece.messages);
        }
        let targets: Vec<_> = (pieces.iter())
            .filter_map(|piece| rest.split_off_mut(..piece.messages.len()))
            .collect();
        (targets.into_par_iter().zip(pieces))
            .for_each(|(target, piece)| target.copy_from_slice(&piece.messages));
    }
}

impl Swept {
    fn new(pieces: &[Piece], fields: &Fields<'_>, nodes: usize) -> Self {
        let count = fields.affinity.columns();
        let total = |cell| {
            pieces
                .iter()
                .map(|piece| f64::from(piece.links[cell]))
                .sum()
        };
        let one_way = Array2::from_shape_fn((count, count), |(r, s)| match fields.is_assortative {
            true if r == s => total((0, r)),
            true => 0.0,
            false => total((r, s)),
        });
        Self {
            one_way,
            entropy: pieces.iter().map(|piece| piece.entropy).sum(),
            change: pieces.iter().map(|piece| piece.change).sum::<f64>() / (2 * nodes) as f64,
        }
    }

    /// The expected links between communities of these `volumes`, counted from both ends. The
    /// assortative model asks only how many leave their community, so those are spread evenly.
    pub(crate) fn links(&self, fields: &Fields<'_>, volumes: &[f64]) -> Array2<f64> {
        let count = volumes.len();
        let counted = |(r, s)| {
            (self.one_way[[r, s]] + self.one_way[[s, r]]) * f64::from(fields.affinity[(r, s)])
        };
        let leaving: f64 = (0..count).map(|r| volumes[r] - counted((r, r))).sum();
        Array2::from_shape_fn((count, count), |(r, s)| {
            match fields.is_assortative && r != s {
                true => leaving.max(0.0) / (count * (count - 1)) as f64,
                false => counted((r, s)),
            }
        })
    }

    /// The Bethe entropy, given those `links`.
    pub(crate) fn entropy(&self, fields: &Fields<'_>, links: &Array2<f64>) -> f64 {
        let energy = links
            .indexed_iter()
            .map(|(cell, links)| links * libm::log(fields.affinity[cell].into()));
        self.entropy - f64::from(fields.link_weight) * energy.sum::<f64>() / 2.0
    }
}

/// `expected = message × affinity`.
#[inline(always)]
fn expect(
    expected: &mut [Lanes],
    message: &[Lanes],
    total: f32,
    fields: &Fields<'_>,
    inside: &[Lanes],
) {
    let width = expected.len();
    if fields.is_assortative {
        let between = fields.affinity.blocks()[0].0[1] * total;
        for block in 0..width {
            expected[block] = message[block] * inside[block] + between;
        }
    } else {
        combine_padded(
            expected,
            message,
            &fields.affinity.blocks()[..LANES * width * width],
        );
    }
}

impl Piece {
    fn update(&mut self, data: &Data, fields: &Fields<'_>, old: &Messages, volumes: &[Lanes]) {
        // A width that the compiler knows lets it unroll every loop over a row.
        match old.beliefs.width() {
            1 => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(data, fields, old, volumes, 1),
            ),
            2 => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(data, fields, old, volumes, 2),
            ),
            width => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(data, fields, old, volumes, width),
            ),
        }
    }

    #[inline(always)]
    fn update_nodes(
        &mut self,
        data: &Data,
        fields: &Fields<'_>,
        old: &Messages,
        volumes: &[Lanes],
        width: usize,
    ) {
        let span = data.links.span(self.nodes.clone());
        self.beliefs.resize(self.nodes.len() * width, Lanes::ZERO);
        self.messages.resize(span.len() * width, Lanes::ZERO);
        self.scratch.resize(3 * width, Lanes::ZERO);
        self.shift.clear();
        self.shift.resize(width, Lanes::ZERO);
        // Fetching first, in a loop that does nothing else, lets the cache misses overlap.
        for (entry, message) in span.zip(self.messages.chunks_exact_mut(width)) {
            message.copy_from_slice(old.sent.sized_row(data.reverse(entry), width));
        }
        for node in self.nodes.clone() {
            let before = old.beliefs.sized_row(node, width);
            self.weigh_communities(data, fields, node, before, &volumes[..width]);
            self.send(data, fields, node, before);
        }
    }

    /// Leaves in `scratch` the log weight of each community for `node`, and the links' part in it.
    #[inline(always)]
    fn weigh_communities(
        &mut self,
        data: &Data,
        fields: &Fields<'_>,
        node: usize,
        before: &[Lanes],
        volumes: &[Lanes],
    ) {
        let width = before.len();
        let (field, rest) = self.scratch.split_at_mut(width);
        let (added, product) = rest[..2 * width].split_at_mut(width);
        let (links, degree) = (data.links.row(node), data.links.totals[node]);
        for block in 0..width {
            added[block] = (volumes[block] - before[block] * degree) * fields.density;
        }
        expect(field, added, sum(added), fields, &self.inside);
        let scores = fields.scores.sized_row(node, width);
        for block in 0..width {
            field[block] =
                fields.prior[block] + fields.per_link[block] * links.len() as f32 + scores[block]
                    - field[block] * (degree * fields.link_weight);
            (added[block], product[block]) = (Lanes::ZERO, Lanes::splat(1.0));
        }

        let (first, count) = (data.links.span(self.nodes.start..node).len(), links.len());
        if self.factors.len() < width * count {
            self.factors.resize(width * count, Lanes::ZERO);
        }
        let received = self.messages[first * width..].chunks_exact(width);
        let factors = received.zip(self.factors.chunks_exact_mut(width));
        for (at, ((_, weight), (message, expected))) in links.zip(factors).enumerate() {
            expect(expected, message, 1.0, fields, &self.inside);
            // Links of equal weight share a logarithm. Four affinities cannot overflow.
            let is_last = !data.links.binary || at % 4 == 3 || at + 1 == count;
            for block in 0..width {
                product[block] = product[block] * expected[block];
                if is_last {
                    added[block] += product[block].ln() * (weight * fields.link_weight);
                    product[block] = Lanes::splat(1.0);
                }
            }
        }
        add_scaled(field, 1.0, added);
    }

    /// Turns the log weights into the node's belief and messages, and adds to the sums.
    #[inline(always)]
    fn send(&mut self, data: &Data, fields: &Fields<'_>, node: usize, before: &[Lanes]) {
        let width = before.len();
        let (field, rest) = self.scratch.split_at_mut(width);
        let (added, rest) = rest.split_at_mut(width);
        let cavity = &mut rest[..width];
        let belief = &mut self.beliefs[(node - self.nodes.start) * width..][..width];
        belief.copy_from_slice(field);
        let (largest, total) = softmax(belief);
        let (mut entropy, mut change) = (Lanes::ZERO, Lanes::ZERO);
        for block in 0..width {
            field[block] = field[block] - largest;
            entropy += belief[block] * (added[block] - field[block]);
            change += (belief[block] - before[block]).abs();
            self.shift[block] += (belief[block] - before[block]) * data.links.totals[node];
        }

        let first = data.links.span(self.nodes.start..node).len();
        let messages = self.messages[first * width..].chunks_exact_mut(width);
        let factors = self.factors.chunks_exact(width);
        let mut normalisers = 0.0;
        for (((other, weight), message), expected) in
            data.links.row(node).zip(messages).zip(factors)
        {
            let power = weight * fields.link_weight;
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
                if fields.is_assortative {
                    (0..width)
                        .for_each(|block| links[block] += cavity[block] * message[block] * share);
                } else {
                    add_outer(links, cavity, message, share);
                }
                normalisers += weight * ln(normaliser);
            }
            message.copy_from_slice(cavity);
        }
        self.entropy += f64::from(entropy.sum() + ln(total) - normalisers * fields.link_weight);
        self.change += f64::from(change.sum());
    }
}
