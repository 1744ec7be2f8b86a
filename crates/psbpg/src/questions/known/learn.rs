//! Learning the names of the other nodes.
//!
//! The known names may cut across the communities, as dormitories do across years. So they are
//! learned by ridge regression from the communities, the attributes and the links together. Leaving
//! each known node out in turn says how much each of those should count.

use psbpg_kernels::dense::beside;
use psbpg_kernels::{Isa, Table};
use psbpg_network::{Network, Partition, SparseMatrix};

use crate::questions::linear::{Cholesky, add_scaled, add_square, inner};
use crate::questions::points;
use crate::ranking::by_size;

/// How much each view may count, against a ridge of 1.
const WEIGHTS: [f64; 5] = [0.0, 0.3, 1.0, 2.0, 4.0];

/// With fewer known nodes a name, leaving one out says too little, and the communities lead.
const FEWEST_TO_TUNE: usize = 4;

/// The most known nodes that the weights of the views are tuned on.
const MOST_TO_TUNE: usize = 1000;

/// What is known of each node, view by view. The communities come first.
pub(super) fn views(
    network: &Network,
    links: &SparseMatrix,
    communities: &Partition,
    names: &[Option<usize>],
) -> Vec<Table> {
    let (dimensions, cover) = (points::dimensions(network), communities.to_cover());
    // Nothing can be learned of a community without a known node.
    let has_known = |&r: &usize| {
        cover.communities()[r]
            .iter()
            .any(|&node| names[node as usize].is_some())
    };
    let order = Vec::from_iter(
        by_size(&cover)
            .into_iter()
            .filter(has_known)
            .take(2 * dimensions),
    );
    let mut own = Table::zeros(links.rows(), order.len());
    own.fill_with(|node, rank| f64::from(communities.labels()[node] as usize == order[rank]));
    let attributes = points::of_rows(&points::features(network), dimensions);
    let by_links = points::of_links(links, dimensions);
    let around = points::of_neighbours(links, &own);
    let (smoothed, region) = (
        points::smoothed(links, &attributes),
        points::smoothed(links, &by_links),
    );
    vec![own, around, smoothed, attributes, by_links, region]
}

/// Each node's score for each name.
pub(super) fn predict(mut views: Vec<Table>, names: &[Option<usize>], count: usize) -> Table {
    views.iter_mut().for_each(points::centre);
    let (widths, points) = (
        Vec::from_iter(views.iter().map(Table::columns)),
        beside(Isa::fastest(), &Vec::from_iter(&views)),
    );
    drop(views);
    let known = names
        .iter()
        .enumerate()
        .filter_map(|(node, name)| Some((points.values(node), (*name)?)));
    let known = Vec::from_iter(known);
    let scales = |weights: &[f64]| -> Vec<f64> {
        let each = weights.iter().zip(&widths);
        each.flat_map(|(&weight, &width)| std::iter::repeat_n(weight, width))
            .collect()
    };
    let mut weights = vec![0.3; widths.len()];
    weights[0] = 1.0;
    if known.len() >= FEWEST_TO_TUNE * count {
        let sample = Vec::from_iter(
            known
                .iter()
                .copied()
                .step_by(known.len().div_ceil(MOST_TO_TUNE)),
        );
        let ridge = Ridge::new(&sample, count);
        for view in (0..widths.len()).filter(|&view| widths[view] > 0) {
            let error = |weight| {
                let mut tried = weights.clone();
                tried[view] = weight;
                (ridge.error(&scales(&tried)), weight)
            };
            let best = WEIGHTS
                .map(error)
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0));
            weights[view] = best.map_or(1.0, |(_, weight)| weight);
        }
    }
    let scales = scales(&weights);
    let (_, slopes) = Ridge::new(&known, count).solve(&scales);
    let mut scores = Table::zeros(names.len(), count);
    for node in 0..names.len() {
        let point = extended(points.values(node), &scales);
        for (score, slope) in scores.values_mut(node).iter_mut().zip(&slopes) {
            *score = inner(&point, slope);
        }
    }
    scores
}

/// The scaled `point`, and a constant.
fn extended(point: &[f64], scales: &[f64]) -> Vec<f64> {
    let scaled = point
        .iter()
        .zip(scales.iter().chain(std::iter::repeat(&1.0)));
    scaled
        .map(|(value, scale)| value * scale)
        .chain([1.0])
        .collect()
}

/// The sums that a regression of the names on the points needs.
struct Ridge<'a> {
    known: &'a [(&'a [f64], usize)],
    gram: Table,
    sums: Vec<Vec<f64>>,
}

impl<'a> Ridge<'a> {
    fn new(known: &'a [(&'a [f64], usize)], count: usize) -> Self {
        let size = known.first().map_or(0, |(point, _)| point.len()) + 1;
        let (mut gram, mut sums) = (Table::zeros(size, size), vec![vec![0.0; size]; count]);
        for (point, name) in known {
            let point = extended(point, &[]);
            add_square(&mut gram, 1.0, &point);
            add_scaled(&mut sums[*name], 1.0, &point);
        }
        Self { known, gram, sums }
    }

    /// The slopes for each name, with the points' columns scaled.
    fn solve(&self, scales: &[f64]) -> (Cholesky, Vec<Vec<f64>>) {
        let (size, scale) = (self.gram.rows(), |at: usize| {
            *scales.get(at).unwrap_or(&1.0)
        });
        let gram = Table::from_fn(size, size, |r, c| self.gram[(r, c)] * scale(r) * scale(c));
        let (factor, mut slopes) = (Cholesky::new(gram, 1.0), self.sums.clone());
        for slope in &mut slopes {
            (slope.iter_mut().enumerate()).for_each(|(at, sum)| *sum *= scale(at));
            factor.solve(slope);
        }
        (factor, slopes)
    }

    /// The squared error on each known node when it is left out, which has a closed form.
    fn error(&self, scales: &[f64]) -> f64 {
        let (factor, slopes) = self.solve(scales);
        let error = |&(point, name): &(&[f64], usize)| {
            let mut point = extended(point, scales);
            let miss = |(other, slope): (usize, &Vec<f64>)| {
                f64::from(other == name) - inner(&point, slope)
            };
            let squares: f64 = slopes
                .iter()
                .enumerate()
                .map(miss)
                .map(|miss| miss * miss)
                .sum();
            factor.whiten(&mut point);
            let rest = 1.0 - inner(&point, &point);
            squares / (rest * rest)
        };
        self.known.iter().map(error).sum()
    }
}
