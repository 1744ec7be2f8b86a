//! k-means on the TF-IDF vectors of the attributes, and on the numbers. The links are not read.
//!
//! Attribute k is weighted by 1 + ln((1 + n) / (1 + nodes that have k)), and each node's vector is
//! scaled to length 1. Each column of numbers is standardised, and together they weigh as much as
//! the attributes. An unknown number counts in no distance and no mean.
//!
//! Centres start by greedy k-means++ and move by Lloyd's iteration until no
//! node changes cluster. The objective is minus the sum of squared distances to the centres.

mod points;

use derive_setters::Setters;
use psbpg_kernels::{Table, gather};
use psbpg_network::{MAX_COMMUNITIES, Network, Observer, Partition, Row, Stream, stream};
use rand::RngExt;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use self::points::Points;
use crate::entry::entry_points;
use crate::search::{Pulse, Step, answer, best_of, iterate};
use crate::start::draw_index;
use crate::{Error, Found, input};

/// Squared distances that differ by less than this are equal but for rounding.
const ROUNDING: f64 = 1e-12;

/// The settings of k-means.
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Params {
    /// The number of communities, c.
    #[schemars(range(min = 1, max = MAX_COMMUNITIES))]
    communities: usize,
    /// The most iterations from one start.
    #[default = 300]
    #[schemars(range(min = 1))]
    max_iterations: usize,
    /// The random starts, of which the best by the method's own objective is kept.
    #[default = 10]
    #[schemars(range(min = 1))]
    restarts: usize,
    /// The seed of every random choice.
    #[serde(skip)]
    seed: u64,
}

impl Params {
    /// The default settings for `communities` communities.
    pub fn new(communities: usize) -> Self {
        Self::default().communities(communities)
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        input::table_bytes(
            network.node_count() + network.attribute_count(),
            self.communities,
        )
    }

    fn run(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found, Error> {
        Error::check_nodes(network.node_count(), self.communities)?;
        let points = Points::new(network);
        if points.values.nnz() == 0 && !input::has_attributes(network) {
            return Err(Error::NoAttributes);
        }
        input::require_memory(self.memory_estimate(network))?;

        Ok(best_of(self.restarts, |restart| {
            let mut stream = stream(self.seed, restart as u64);
            let mut centres = Centres::new(&points, self.communities);
            let mut labels = vec![0; points.values.rows()];
            let mut distances = vec![0.0; points.values.rows()];
            let course = iterate(
                "clustering",
                self.max_iterations,
                observer,
                |trace, pulse| {
                    if trace.is_empty() {
                        centres.place_at(&pick_seeds(
                            &points,
                            self.communities,
                            &mut stream,
                            pulse,
                        )?);
                    } else {
                        centres.move_to_means(&mut labels, &mut distances);
                    }
                    let changed = centres.assign(&mut labels, &mut distances);
                    Some(Step {
                        objective: -distances.iter().sum::<f64>(),
                        converged: !changed && !trace.is_empty(),
                    })
                },
            );
            answer(&Partition::new(labels), course)
        }))
    }
}

entry_points! {
    /// Clusters the nodes. An iteration takes O((Z + n + K)c), in O(Z + (n + K)c) memory. If there
    /// are fewer than c distinct vectors, there are as few clusters.
    ///
    /// # Errors
    /// If a setting is out of range, c exceeds n, or no node has an attribute or a number.
    Params
}

/// Greedy k-means++: each seed is the best of a few nodes, drawn in proportion to their squared
/// distance from the seeds so far.
fn pick_seeds(
    points: &Points,
    count: usize,
    stream: &mut Stream,
    pulse: &mut Pulse<'_>,
) -> Option<Vec<usize>> {
    let trials = 2 + libm::log(count as f64) as usize;
    let mut centres = Centres::new(points, trials);
    let mut candidates = vec![stream.random_range(0..points.values.rows() as u32) as usize; trials];
    let mut nearest = vec![f64::INFINITY; points.values.rows()];
    let mut seeds = Vec::with_capacity(count);
    for _ in 0..count {
        pulse.after(2 * trials * (points.values.nnz() + nearest.len()))?;
        centres.place_at(&candidates);
        let with = |trial: usize, node: usize| centres.distance(node, trial).min(nearest[node]);
        let spread = |trial| {
            (0..points.values.rows())
                .map(|node| with(trial, node))
                .sum::<f64>()
        };
        let (best, _) = smallest((0..trials).map(spread));
        seeds.push(candidates[best]);
        for (node, nearest) in nearest.iter_mut().enumerate() {
            *nearest = nearest.min(centres.distance(node, best));
        }
        candidates.fill_with(|| draw_index(&nearest, stream));
    }
    Some(seeds)
}

/// The position and value of the first smallest entry.
fn smallest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    let better = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
    values.enumerate().fold((0, f64::INFINITY), better)
}

/// Dense centres, and their distances from the sparse points.
struct Centres<'a> {
    points: &'a Points,
    /// A row an attribute, a column a centre.
    coordinates: Table,
    /// One row: the squared length of each centre.
    lengths: Table,
    /// Each point times each centre, plus half of what the centre's length owes to coordinates
    /// that the point lacks.
    products: Table,
}

impl<'a> Centres<'a> {
    fn new(points: &'a Points, count: usize) -> Self {
        Self {
            points,
            coordinates: Table::zeros(points.values.cols(), count),
            lengths: Table::zeros(1, count),
            products: Table::zeros(points.values.rows(), count),
        }
    }

    fn place_at(&mut self, nodes: &[usize]) {
        self.place(
            nodes
                .iter()
                .enumerate()
                .map(|(centre, &node)| (node, centre, 1.0)),
        );
    }

    /// Moves each centre to the mean of its cluster. An empty cluster first takes the node that is
    /// farthest from its own centre.
    fn move_to_means(&mut self, labels: &mut [u32], distances: &mut [f64]) {
        let mut sizes = vec![0.0; self.lengths.columns()];
        for &label in labels.iter() {
            sizes[label as usize] += 1.0;
        }
        for cluster in 0..sizes.len() {
            if sizes[cluster] > 0.0 {
                continue;
            }
            let (farthest, _) = smallest(distances.iter().map(|distance| -distance));
            if distances[farthest] > ROUNDING {
                sizes[labels[farthest] as usize] -= 1.0;
                (labels[farthest], distances[farthest], sizes[cluster]) =
                    (cluster as u32, 0.0, 1.0);
            }
        }
        let members = labels.iter().map(|&label| label as usize).enumerate();
        self.place(members.map(|(node, cluster)| (node, cluster, 1.0 / sizes[cluster])));
    }

    /// Makes each centre a mean of points, from terms `(node, centre, weight)`.
    fn place(&mut self, terms: impl Iterator<Item = (usize, usize, f64)> + Clone) {
        self.coordinates.clear();
        for (node, centre, weight) in terms.clone() {
            for (attribute, value) in Row::of(&self.points.values, node).iter() {
                self.coordinates[(attribute, centre)] += weight * value;
            }
        }
        if self.points.unknown.nnz() > 0 {
            self.average_over_known(terms);
        }
        self.lengths.clear();
        let lengths = self.lengths.blocks_mut();
        for row in self.coordinates.blocks().chunks_exact(lengths.len()) {
            for (length, &block) in lengths.iter_mut().zip(row) {
                *length += block * block;
            }
        }
        gather(&mut self.products, &self.points.values, &self.coordinates);
        for (_, (node, coordinate)) in &self.points.unknown {
            let products = self.products.values_mut(node as usize).iter_mut();
            for (product, centre) in products.zip(self.coordinates.values(coordinate as usize)) {
                *product += centre * centre / 2.0;
            }
        }
    }

    /// Divides each coordinate by the weight of the points that have it.
    fn average_over_known(&mut self, terms: impl Iterator<Item = (usize, usize, f64)>) {
        let mut lacking: Table = Table::zeros(self.coordinates.rows(), self.coordinates.columns());
        for (node, centre, weight) in terms {
            for (coordinate, _) in Row::of(&self.points.unknown, node).iter() {
                lacking[(coordinate, centre)] += weight;
            }
        }
        for coordinate in 0..lacking.rows() {
            let means = self.coordinates.values_mut(coordinate).iter_mut();
            for (mean, &lacking) in means.zip(lacking.values(coordinate)) {
                *mean /= f64::max(1.0 - lacking, ROUNDING);
            }
        }
    }

    /// The squared distance, over the coordinates that the point has.
    #[inline]
    fn distance(&self, node: usize, centre: usize) -> f64 {
        let length = self.points.lengths[node];
        (length + self.lengths[(0, centre)] - 2.0 * self.products[(node, centre)]).max(0.0)
    }

    /// Moves each node to its nearest centre, and tells whether any moved.
    fn assign(&self, labels: &mut [u32], distances: &mut [f64]) -> bool {
        let mut changed = false;
        for (node, (label, distance)) in labels.iter_mut().zip(distances).enumerate() {
            *distance = self.distance(node, *label as usize);
            let (nearest, least) =
                smallest((0..self.lengths.columns()).map(|centre| self.distance(node, centre)));
            if least < *distance - ROUNDING {
                (*label, *distance, changed) = (nearest as u32, least, true);
            }
        }
        changed
    }
}
