//! Memberships that allow for what the model leaves out.
//!
//! Where the model fits, its posterior is the probability that a node belongs. Elsewhere that is
//! far too sure, and is blended with where other runs put the node and its neighbours.

use psbpg_kernels::single::exp;

use crate::dc_bp::data::{Data, Sparse, Table};
use crate::dc_bp::judge::Verdict;
use crate::dc_bp::labels::{majorities, relabel, span};
use crate::dc_bp::model::Around;
use crate::dc_bp::model::attributes::{Attributes, Gaussian};
use crate::dc_bp::tuning::TUNING;

/// The most communities that a node's doubts are spread over.
const MOST_DOUBTS: usize = 6;

/// A row a node, from all that `add` puts in for it. Only the largest are kept.
fn collect(labels: &[u32], add: impl Fn(usize, &mut Around)) -> Sparse {
    let mut sums = Around::new(span(labels));
    Sparse::from_rows((0..labels.len()).map(|node| {
        sums.clear();
        add(node, &mut sums);
        let mut row = Vec::from_iter(sums.iter().map(|(r, share)| (r, share as f32)));
        if row.len() > MOST_DOUBTS {
            row.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            row.truncate(MOST_DOUBTS);
        }
        row.into_iter()
    }))
}

fn add_row(sums: &mut Around, rows: &Sparse, node: usize, weight: f64) {
    let scale = weight / f64::from(rows.totals[node]).max(1e-30);
    rows.row(node)
        .for_each(|(r, share)| sums.add(r as u32, scale * f64::from(share)));
}

/// Where else each node might be, in the communities of `labels`: where the `witnesses` put it and,
/// if links stay inside, its neighbours; and where its attributes alone would, if they have a say.
pub(super) fn of(data: &Data, labels: &[u32], witnesses: &[Vec<u32>], verdict: Verdict) -> Sparse {
    let matched = |witness: &Vec<u32>| relabel(witness, &majorities(witness, labels));
    let votes = Vec::from_iter(witnesses.iter().map(matched));
    let mut doubts = collect(labels, |node, sums| {
        votes.iter().for_each(|vote| sums.add(vote[node], 1.0));
    });
    for _ in (0..TUNING.doubt_hops).filter(|_| verdict.is_assortative) {
        doubts = collect(labels, |node, sums| {
            let degree = f64::from(data.links.totals[node]);
            add_row(sums, &doubts, node, 1.0);
            for (other, weight) in data.links.row(node) {
                add_row(sums, &doubts, other, f64::from(weight) / degree);
            }
        });
    }
    let Some(alone) = by_attributes(data, labels) else {
        return doubts;
    };
    let say = 0.5 * (verdict.attributes / TUNING.full_say).min(1.0);
    collect(labels, |node, sums| {
        add_row(sums, &doubts, node, 1.0 - say);
        add_row(sums, &alone, node, say);
    })
}

/// It takes O(nc), and is left out for many communities.
fn by_attributes(data: &Data, labels: &[u32]) -> Option<Sparse> {
    let count = Some(span(labels)).filter(|&count| count <= TUNING.dense_limit)?;
    let model = Gaussian::new(data.points.as_ref()?, TUNING.rough_shrinkage);
    let mut scores = Table::zeros(labels.len(), count);
    model.score(
        &Table::one_hot(labels, count),
        TUNING.doubt_power,
        &mut scores,
    );
    Some(Sparse::from_rows((0..labels.len()).map(|node| {
        let largest = scores.values(node).iter().copied().fold(f32::MIN, f32::max);
        (0..).zip(
            scores
                .values(node)
                .iter()
                .map(move |score| exp(score - largest)),
        )
    })))
}

/// Each node's shares, as pairs that sum to 1. Doubt makes a node less sure and does not move it:
/// whatever has overtaken its `label` is levelled with that.
pub(super) fn blend(
    label: u32,
    posterior: impl Iterator<Item = (u32, f32)>,
    doubts: Option<(&Sparse, usize)>,
    sums: &mut Around,
) -> Vec<(u32, f64)> {
    sums.clear();
    sums.add(label, 1e-30);
    let share = doubts.map_or(0.0, |_| TUNING.doubt);
    posterior.for_each(|(r, own)| sums.add(r, (1.0 - share) * f64::from(own)));
    doubts
        .into_iter()
        .for_each(|(doubts, node)| add_row(sums, doubts, node, share));
    let mut row = Vec::from_iter(sums.iter());
    let own = row[0].1;
    let rivals = row
        .iter()
        .map(|entry| entry.1)
        .filter(|&share| share >= own);
    if row[1..].iter().any(|entry| entry.1 >= own) {
        let level = rivals.clone().sum::<f64>() / rivals.count() as f64;
        row.iter_mut()
            .filter(|entry| entry.1 >= own)
            .for_each(|entry| entry.1 = level);
        row[0].1 *= 1.001;
    }
    let total: f64 = row.iter().map(|entry| entry.1).sum();
    row.iter_mut().for_each(|entry| entry.1 /= total);
    row
}
