//! How much one link or one attribute should count.
//!
//! The model takes a node's links, and its attributes, as independent given its community. In real
//! data they come in clumps, so that nodes of one community differ more than chance allows. The
//! ratio of the two variances is the dispersion, and its inverse is the quasi-likelihood weight.

use psbpg_kernels::{Isa, LANES, add_outer, add_scaled, dot, sum_over};

use crate::dc_bp::data::{Counts, Lanes, Side, Table, padded};
use crate::dc_bp::inference::Run;
use crate::dc_bp::model::attributes::Tally;
use crate::dc_bp::tuning::TUNING;

/// The dispersion of the links of the run's `side`, whose place is `at`, each seen as the message
/// that it carries.
pub(crate) fn of_links(run: &Run<'_>, side: &Side, at: usize) -> f64 {
    let sent = &run.messages.sent[side.opposite(at)];
    let found = dispersion(
        run.data.isa,
        run.beliefs(),
        #[inline(always)]
        |node, sum, _| {
            let mut squares = 0.0;
            for entry in side.links.span(node..node + 1) {
                let (message, value) = (sent.row(side.reverse(entry)), side.links.values[entry]);
                add_scaled(sum, value, message);
                // A count is so many observations of 1, and a residual is one of its own size.
                squares += if side.is_centred {
                    value * value
                } else {
                    value
                } * dot(message, message);
            }
            (side.mass(node), squares)
        },
    );
    // A community that is only faintly known holds nodes of others, which look like dispersion.
    let expected = side.variance();
    found - (found - expected).max(0.0) * (1.0 - (2.0 * run.certainty()).min(1.0))
}

/// The dispersion of attributes, each seen as the communities of the other nodes that have it.
pub(crate) fn of_counts(data: &Counts, beliefs: &Table) -> f64 {
    let (tally, smoothing) = (Tally::new(data, beliefs), data.half_counts());
    let prior_share = (smoothing / data.rows.total) as f32;
    // A community with few attributes must not stand out by its prior.
    let masks: Vec<_> = tally
        .totals
        .iter()
        .map(|total| total / (total + smoothing))
        .collect();
    let masks = padded(&masks, 0.0);
    dispersion(
        data.isa,
        beliefs,
        #[inline(always)]
        |node, sum, shares| {
            let mut squares = 0.0;
            for (attribute, value) in data.rows.row(node) {
                let mut total = Lanes::ZERO;
                for (block, &belief) in beliefs.row(node).iter().enumerate() {
                    shares[block] = (tally.without(attribute, block, belief * value)
                        + prior_share * data.holders.totals[attribute])
                        * masks[block];
                    total += shares[block];
                }
                let scale = 1.0 / total.sum();
                add_scaled(sum, value * scale, shares);
                squares += value * scale * scale * dot(shares, shares);
            }
            (data.rows.totals[node], squares)
        },
    )
}

/// A one-way analysis of variance within communities, with nodes as groups of observations.
/// `observe` adds up a node's observations, given scratch space, and returns their total weight and
/// the sum of their squares.
fn dispersion(
    isa: Isa,
    beliefs: &Table,
    observe: impl Fn(usize, &mut [Lanes], &mut [Lanes]) -> (f32, f32) + Sync,
) -> f64 {
    let count = beliefs.columns();
    let first = count.next_multiple_of(LANES);
    let sums = sum_over(
        isa,
        beliefs.rows(),
        (first + 4, count),
        #[inline(always)]
        |nodes, sums| {
            let mut sum = vec![Lanes::ZERO; beliefs.width()];
            let mut scratch = sum.clone();
            for node in nodes {
                sum.fill(Lanes::ZERO);
                let (weight, squares) = observe(node, &mut sum, &mut scratch);
                if weight > 0.0 {
                    add_outer(sums.blocks_mut(), beliefs.row(node), &sum, 1.0);
                    for (row, amount) in
                        (first..).zip([1.0, weight, squares, dot(&sum, &sum) / weight])
                    {
                        add_scaled(sums.row_mut(row), amount, beliefs.row(node));
                    }
                }
            }
        },
    );
    let (mut between_nodes, mut by_chance, mut scale) = (0.0, 0.0, 0.0);
    for community in 0..count {
        let [nodes, weight, squares, node_squares] =
            [0, 1, 2, 3].map(|row| sums[[first + row, community]]);
        if nodes > 1.0 {
            let centre = sums.row(community).iter().map(|sum| sum * sum).sum::<f64>() / weight;
            between_nodes += node_squares - centre;
            by_chance += (squares - centre) / weight * (nodes - 1.0);
            scale += nodes;
        }
    }
    // Where nothing varies, a few doubtful nodes must not decide.
    let floor = TUNING.least_variance * scale + 1e-12;
    let ratio = (between_nodes.max(0.0) + floor) / (by_chance.max(0.0) + floor);
    // One standard error is taken off, so that chance does not discount a small network's data.
    ratio / (1.0 + (2.0 / (scale + 1.0)).sqrt())
}
