//! One sweep of belief propagation.
//!
//! Nodes are updated in fixed batches. All nodes of a batch read the messages as they stood before
//! it, so its pieces can run on any threads in any order and give the same bits.

use std::ops::Range;

use ndarray::Array2;
use psbpg_kernels::add_scaled;
use psbpg_kernels::single::{ln, softmax};
use rayon::prelude::*;

use super::passing::{SideFields, SidePiece};
use crate::dc_bp::budget;
use crate::dc_bp::data::{Data, Lanes, Side, Sparse, Table};
use crate::dc_bp::tuning::TUNING;

/// The entries that make a piece of a batch worth a task of its own.
const PIECE_SIZE: usize = 8192;

/// The most pieces in a batch.
const PIECES: usize = 64;

/// What a sweep holds fixed.
pub(crate) struct Fields<'a> {
    pub(crate) sides: Vec<SideFields<'a>>,
    /// The log weight of each community before links and attributes are seen.
    pub(crate) prior: &'a [Lanes],
    /// What each of a node's entries in some matrices adds to it.
    pub(crate) per_link: Vec<(&'a Sparse, Vec<Lanes>)>,
    /// What its attributes add, a row a node.
    pub(crate) scores: &'a Table,
}

/// The beliefs of the nodes, and for each side the message from i to j at its entry i → j.
#[derive(Debug, Clone)]
pub(crate) struct Messages {
    pub(crate) beliefs: Table,
    pub(crate) sent: Vec<Table>,
}

/// What a sweep found.
pub(crate) struct Swept {
    /// For each side, the expected links between communities over their affinity, each counted from
    /// one end. An assortative side counts only those inside.
    one_way: Vec<Array2<f64>>,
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
    scratch: Vec<Lanes>,
    sides: Vec<SidePiece>,
    entropy: f64,
    change: f64,
}

impl Messages {
    /// Every node sends its belief.
    pub(crate) fn new<'a>(sides: impl Iterator<Item = &'a Side>, beliefs: Table) -> Self {
        let send = |side: &Side| {
            let mut sent = Table::zeros(side.links.len(), beliefs.columns());
            let mut messages = sent.blocks_mut().chunks_exact_mut(beliefs.width());
            for node in 0..beliefs.rows() {
                for message in messages.by_ref().take(side.links.row(node).len()) {
                    message
                        .iter_mut()
                        .zip(beliefs.row(node))
                        .for_each(|(block, &own)| *block = own);
                }
            }
            sent
        };
        Self {
            sent: sides.map(send).collect(),
            beliefs,
        }
    }

    /// Updates every node once. `volumes` holds each community's total strength on each side.
    /// Takes O((m + n)c²) at most.
    pub(crate) fn sweep(
        &mut self,
        data: &Data,
        fields: &Fields<'_>,
        mut volumes: Vec<Vec<Lanes>>,
    ) -> Swept {
        let (nodes, count) = (data.node_count(), self.beliefs.columns());
        let batches = TUNING.batches.min(nodes);
        // Runs that are too large to go side by side have to share each sweep.
        let is_small = budget::is_small(data.size(), count);
        let piece_count = (data.size() / (batches * PIECE_SIZE))
            .clamp(if is_small { 1 } else { 4 }, PIECES)
            .next_power_of_two();
        let new_piece = |_| Piece {
            sides: fields.sides.iter().map(|_| SidePiece::new(count)).collect(),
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
            self.commit(fields, &pieces);
            for piece in &pieces {
                for (volumes, own) in volumes.iter_mut().zip(&piece.sides) {
                    add_scaled(volumes, 1.0, &own.shift);
                }
            }
        }
        Swept::new(&pieces, fields, (nodes, count))
    }

    fn commit(&mut self, fields: &Fields<'_>, pieces: &[Piece]) {
        let width = self.beliefs.width();
        for piece in pieces {
            self.beliefs.blocks_mut()[piece.nodes.start * width..piece.nodes.end * width]
                .copy_from_slice(&piece.beliefs);
        }
        for (at, (sent, own)) in self.sent.iter_mut().zip(&fields.sides).enumerate() {
            let first = own.side.links.span(pieces[0].nodes.clone()).start;
            let mut rest = &mut sent.blocks_mut()[first * width..];
            if let [piece] = pieces {
                let messages = &piece.sides[at].messages;
                rest[..messages.len()].copy_from_slice(messages);
                continue;
            }
            let messages = pieces.iter().map(|piece| &piece.sides[at].messages);
            let copies = messages.filter_map(|own| Some((rest.split_off_mut(..own.len())?, own)));
            (Vec::from_iter(copies).into_par_iter())
                .for_each(|(target, own)| target.copy_from_slice(own));
        }
    }
}

impl Swept {
    fn new(pieces: &[Piece], fields: &Fields<'_>, (nodes, count): (usize, usize)) -> Self {
        let one_way = fields.sides.iter().enumerate().map(|(at, own)| {
            let total = |cell| {
                pieces
                    .iter()
                    .map(|piece| f64::from(piece.sides[at].links[cell]))
                    .sum()
            };
            Array2::from_shape_fn((count, count), |(r, s)| match own.is_assortative {
                true if r == s => total((0, r)),
                true => 0.0,
                false => total((r, s)),
            })
        });
        Self {
            one_way: one_way.collect(),
            entropy: pieces.iter().map(|piece| piece.entropy).sum(),
            change: pieces.iter().map(|piece| piece.change).sum::<f64>() / (2 * nodes) as f64,
        }
    }

    /// The expected links of the side `at`, between communities of these `volumes`. The assortative
    /// model asks only how many leave their community, so those are spread evenly.
    pub(crate) fn links(&self, fields: &Fields<'_>, at: usize, volumes: &[f64]) -> Array2<f64> {
        let (count, own) = (volumes.len(), &fields.sides[at]);
        let (there, back) = (&self.one_way[at], &self.one_way[own.side.opposite(at)]);
        if own.side.is_centred {
            return there + &back.t();
        }
        let counted =
            |(r, s)| (there[[r, s]] + back[[s, r]]) * f64::from(own.blocks.affinity[(s, r)]);
        let leaving: f64 = (0..count).map(|r| volumes[r] - counted((r, r))).sum();
        Array2::from_shape_fn((count, count), |(r, s)| {
            match own.is_assortative && r != s {
                true => leaving.max(0.0) / (count * (count - 1)) as f64,
                false => counted((r, s)),
            }
        })
    }

    /// The Bethe entropy, given those links of each side.
    pub(crate) fn entropy<'a>(
        &self,
        fields: &Fields<'_>,
        links: impl Iterator<Item = &'a Array2<f64>>,
    ) -> f64 {
        let energy = |(own, links): (&SideFields<'_>, &Array2<f64>)| {
            let cells = links.indexed_iter();
            let terms =
                cells.map(|((r, s), links)| links * libm::log(own.blocks.affinity[(s, r)].into()));
            f64::from(own.weight) * terms.sum::<f64>() / 2.0
        };
        self.entropy
            - fields
                .sides
                .iter()
                .zip(links)
                .filter(|own| !own.0.side.is_centred)
                .map(energy)
                .sum::<f64>()
    }
}

impl Piece {
    fn update(&mut self, data: &Data, fields: &Fields<'_>, old: &Messages, volumes: &[Vec<Lanes>]) {
        // A width that the compiler knows lets it unroll every loop over a row.
        match old.beliefs.width() {
            1 => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(fields, old, volumes, 1),
            ),
            2 => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(fields, old, volumes, 2),
            ),
            width => data.isa.vectorize(
                #[inline(always)]
                || self.update_nodes(fields, old, volumes, width),
            ),
        }
    }

    #[inline(always)]
    fn update_nodes(
        &mut self,
        fields: &Fields<'_>,
        old: &Messages,
        volumes: &[Vec<Lanes>],
        width: usize,
    ) {
        self.beliefs.resize(self.nodes.len() * width, Lanes::ZERO);
        self.scratch.resize(4 * width, Lanes::ZERO);
        for (at, (piece, own)) in self.sides.iter_mut().zip(&fields.sides).enumerate() {
            piece.fetch(
                own.side,
                self.nodes.clone(),
                &old.sent[own.side.opposite(at)],
                width,
            );
        }
        // The log weight of each community, and the part of it that is due to links that are there.
        let (field, rest) = self.scratch.split_at_mut(width);
        let (added, scratch) = rest.split_at_mut(width);
        let scratch = &mut scratch[..2 * width];
        for (node, belief) in self.nodes.clone().zip(self.beliefs.chunks_exact_mut(width)) {
            let (before, scores) = (
                old.beliefs.sized_row(node, width),
                fields.scores.sized_row(node, width),
            );
            for block in 0..width {
                field[block] = fields.prior[block];
                added[block] = Lanes::ZERO;
            }
            for (links, each) in &fields.per_link {
                add_scaled(field, links.row(node).len() as f32, &each[..width]);
            }
            add_scaled(field, 1.0, scores);
            for (at, (piece, own)) in self.sides.iter_mut().zip(&fields.sides).enumerate() {
                let opposite = own.side.opposite(at);
                if own.side.strengths[node] > 0.0 {
                    let strength = fields.sides[opposite].side.strengths[node];
                    own.expose(
                        field,
                        node,
                        (&volumes[opposite][..width], before, strength),
                        scratch,
                    );
                    match own.side.is_centred {
                        true => piece.receive_beliefs(own, node, field, scratch),
                        false => piece.receive(own, node, added, &mut scratch[..width]),
                    }
                }
            }
            add_scaled(field, 1.0, added);

            belief.copy_from_slice(field);
            let (largest, total) = softmax(belief);
            let (mut entropy, mut change, mut normalisers) = (Lanes::ZERO, Lanes::ZERO, 0.0);
            for block in 0..width {
                field[block] = field[block] - largest;
                entropy += belief[block] * (added[block] - field[block]);
                change += (belief[block] - before[block]).abs();
            }
            for (piece, own) in self.sides.iter_mut().zip(&fields.sides) {
                normalisers +=
                    piece.send(own, node, (before, belief, field), &mut scratch[..width]);
            }
            self.entropy += f64::from(entropy.sum() + ln(total) - normalisers);
            self.change += f64::from(change.sum());
        }
    }
}
