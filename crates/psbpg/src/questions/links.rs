//! How likely two nodes are to be linked, by their communities, neighbours and attributes.
//!
//! No one sign is best on every network, so their weights are learned on each: a tenth of the links
//! is set aside, and a logistic regression tells those from unlinked pairs.

use std::collections::HashSet;

use psbpg_kernels::Table;
use psbpg_network::{Network, Partition, Row, SparseMatrix, Stream, stream};
use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::blocks::Blocks;
use super::linear::{Cholesky, add_scaled, add_square, inner};
use super::points;
use crate::error::{Error, Result};

/// One link in so many is set aside, up to [`MOST_EXAMPLES`].
const ONE_IN: usize = 10;
const MOST_EXAMPLES: usize = 10_000;

/// A small network is split several times, until it has given this many links to learn from.
const FEWEST_EXAMPLES: usize = 500;

const SIGNS: usize = 13;

pub(super) type Pair = (usize, usize);

/// Scores pairs of nodes. It takes O(links + non-zeros) to make, and O(degree) for a pair.
pub struct LinkScorer {
    pub(super) signs: Signs,
    /// The pairs that have a negative link, and so are not missing one.
    pub(super) foes: SparseMatrix,
    weights: [f64; SIGNS],
}

/// All that speaks for or against a link.
pub(super) struct Signs {
    pub(super) links: SparseMatrix,
    pub(super) communities: Partition,
    pub(super) blocks: Blocks,
    attributes: Table,
    smoothed: Table,
    by_links: Table,
    by_neighbours: Table,
    by_region: Table,
}

impl Signs {
    fn new(
        links: SparseMatrix,
        communities: &Partition,
        attributes: &Table,
        dimensions: usize,
    ) -> Self {
        let by_links = points::of_links(&links, dimensions);
        Self {
            blocks: Blocks::new(&links, communities),
            communities: communities.clone(),
            attributes: attributes.clone(),
            smoothed: points::smoothed(&links, attributes),
            by_neighbours: points::of_neighbours(&links, &by_links),
            by_region: points::smoothed(&links, &by_links),
            by_links,
            links,
        }
    }

    fn of(&self, (i, j): Pair) -> [f64; SIGNS] {
        let neighbours = |node| Row::of(&self.links, node).indices;
        let (i, j) = if (neighbours(i).len(), i) < (neighbours(j).len(), j) {
            (i, j)
        } else {
            (j, i)
        };
        let (mut common, mut adamic_adar, mut allocated) = (0.0, 0.0, 0.0);
        for shared in neighbours(i)
            .iter()
            .filter(|k| neighbours(j).binary_search(k).is_ok())
        {
            let degree = neighbours(*shared as usize).len() as f64;
            (common, allocated) = (common + 1.0, allocated + 1.0 / degree);
            adamic_adar += 1.0 / libm::log(degree);
        }
        let [fewer, more] = [i, j].map(|node| libm::log1p(neighbours(node).len() as f64));
        let near = |left: &Table, right: &Table| inner(left.values(i), right.values(j));
        let labels = self.communities.labels();
        [
            1.0,
            libm::log1p(common),
            libm::log1p(adamic_adar),
            libm::log1p(10.0 * allocated),
            fewer,
            more,
            self.blocks.log_ratio(labels[i], labels[j]),
            near(&self.attributes, &self.attributes),
            near(&self.smoothed, &self.smoothed),
            near(&self.by_links, &self.by_links),
            near(&self.by_region, &self.by_region),
            // Paths of three links, which are the shortest that join the sides of a bipartite network.
            near(&self.by_links, &self.by_neighbours) + near(&self.by_neighbours, &self.by_links),
            near(&self.attributes, &self.smoothed) + near(&self.smoothed, &self.attributes),
        ]
    }
}

impl LinkScorer {
    /// Learns from `network`, whose nodes are in these `communities`.
    ///
    /// # Errors
    /// If it has no links, or the communities are of another network.
    pub fn new(network: &Network, communities: &Partition, seed: u64) -> Result<Self> {
        let (links, random) = (points::plain_links(network), &mut stream(seed, 0));
        if links.nnz() == 0 || communities.node_count() != links.rows() {
            let message =
                "links can be scored only in a network that has some, by its own communities";
            return Err(Error::Mismatch(message.to_owned()));
        }
        let dimensions = points::dimensions(network);
        let attributes = points::of_rows(&points::features(network), dimensions);
        let mut linked = linked_pairs(&links);
        linked.shuffle(random);
        let size = linked.len().div_ceil(ONE_IN).min(MOST_EXAMPLES);
        let mut examples = Vec::new();
        for aside in linked.chunks(size).take(FEWEST_EXAMPLES.div_ceil(size)) {
            let hidden: HashSet<_> = aside.iter().collect();
            let is_kept = |i: usize, j: usize| !hidden.contains(&(i.min(j), i.max(j)));
            let rest = points::changed(&links, |i, j, weight| is_kept(i, j).then_some(weight));
            let signs = Signs::new(rest, communities, &attributes, dimensions);
            let unlinked = unlinked_pairs(&links, aside.len(), random);
            for (pairs, outcome) in [(aside, 1.0), (&unlinked, 0.0)] {
                examples.par_extend(pairs.par_iter().map(|&pair| (signs.of(pair), outcome)));
            }
        }
        let mut weights = regress(&examples);
        // The examples had as many links as other pairs, and the network has far fewer.
        let pairs = links.rows() as f64 * (links.rows() - 1) as f64 / 2.0;
        let missing = linked.len() as f64 / ONE_IN as f64;
        weights[0] += libm::log(missing / (pairs - linked.len() as f64).max(missing));
        let signs = Signs::new(links, communities, &attributes, dimensions);
        let foes = match network.has_signs() {
            true => network.negative_part().links().clone(),
            false => SparseMatrix::zero(network.links().shape()),
        };
        Ok(Self {
            signs,
            foes,
            weights,
        })
    }

    /// For each pair of nodes, about the chance that it is a link if one link in ten is missing.
    ///
    /// # Errors
    /// If a pair has a node that the network lacks, or one node twice.
    pub fn scores(&self, pairs: &[(usize, usize)]) -> Result<Vec<f64>> {
        let nodes = self.signs.links.rows();
        if let Some(at) = pairs.iter().position(|&(i, j)| i == j || i.max(j) >= nodes) {
            return Err(Error::Mismatch(format!(
                "pair {at}, counting from 0, is not two different nodes of the network"
            )));
        }
        Ok(pairs.par_iter().map(|&pair| self.score(pair)).collect())
    }

    pub(super) fn score(&self, pair: Pair) -> f64 {
        logistic(inner(&self.weights, &self.signs.of(pair)))
    }
}

/// The chance that a link of `whole` which `seen` lacks scores above a pair that neither links, by
/// the `communities` that were found in `seen`. It is `None` without both kinds of pair.
///
/// # Errors
/// As for [`LinkScorer::new`].
pub fn link_auc(
    whole: &Network,
    seen: &Network,
    communities: &Partition,
    seed: u64,
) -> Result<Option<f64>> {
    let mut hidden = linked_pairs(whole.links());
    hidden.retain(|&(i, j)| seen.links().get(i, j).is_none());
    let unlinked = unlinked_pairs(whole.links(), hidden.len(), &mut stream(seed, 1));
    if unlinked.is_empty() || seen.link_count() == 0 {
        return Ok(None);
    }
    let scorer = LinkScorer::new(seen, communities, seed)?;
    let mut others = scorer.scores(&unlinked)?;
    others.sort_by(f64::total_cmp);
    let beaten = |score: f64| {
        others.partition_point(|&other| other < score)
            + others.partition_point(|&other| other <= score)
    };
    let halves: usize = scorer.scores(&hidden)?.into_iter().map(beaten).sum();
    Ok(Some(
        halves as f64 / (2.0 * hidden.len() as f64 * others.len() as f64),
    ))
}

fn linked_pairs(links: &SparseMatrix) -> Vec<Pair> {
    let pairs = links.iter().map(|(_, (i, j))| (i as usize, j as usize));
    pairs.filter(|(i, j)| i < j).collect()
}

/// Random pairs without a link: `count` of them, or fewer if nearly all pairs have one.
fn unlinked_pairs(links: &SparseMatrix, count: usize, random: &mut Stream) -> Vec<Pair> {
    let mut node = || random.random_range(0..links.rows() as u32) as usize;
    let pairs = (0..count.saturating_mul(100)).map(|_| (node(), node()));
    pairs
        .filter(|&(i, j)| i != j && links.get(i, j).is_none())
        .take(count)
        .collect()
}

fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-log_odds))
}

/// Logistic regression by Newton's method, with a unit normal prior on each weight.
fn regress(examples: &[([f64; SIGNS], f64)]) -> [f64; SIGNS] {
    let mut weights = [0.0; SIGNS];
    for _ in 0..25 {
        let (mut step, mut curvature) = (weights.map(|weight| -weight), Table::zeros(SIGNS, SIGNS));
        for (signs, outcome) in examples {
            let chance = logistic(inner(&weights, signs));
            add_scaled(&mut step, outcome - chance, signs);
            // The floor shortens steps where the examples separate, which could make them diverge.
            add_square(&mut curvature, (chance * (1.0 - chance)).max(1e-3), signs);
        }
        Cholesky::new(curvature, 1.0).solve(&mut step);
        add_scaled(&mut weights, 1.0, &step);
    }
    weights
}
