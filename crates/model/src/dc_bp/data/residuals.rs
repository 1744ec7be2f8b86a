//! The weights of a nearly complete network, against what the strengths of its nodes would give.

use ndarray::{Array2, Axis};

use super::sparse::Sparse;

/// The rounds in which each node's mean is taken off.
const CENTRINGS: usize = 3;

pub(crate) struct Residuals {
    /// Among the `members`, a row a source. Their mean is 0 for each node, and their variance 1.
    values: Array2<f64>,
    /// The nodes that have any link, in rising order.
    members: Vec<u32>,
    nodes: usize,
}

impl Residuals {
    /// From each link's two ends, among `nodes` nodes, and its weight. A pair without one has 0.
    pub(crate) fn new(nodes: usize, links: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Self {
        let (members, mut places) = (members(nodes, links.clone()), vec![0; nodes]);
        (0..)
            .zip(&members)
            .for_each(|(place, &node)| places[node as usize] = place);
        let largest = links.clone().map(|link| link.2.abs()).fold(0.0, f64::max);
        let mut values = Array2::zeros((members.len(), members.len()));
        for (i, j, weight) in links {
            values[[places[i as usize], places[j as usize]]] = weight / largest;
        }
        // Positive and negative weights each have strengths of their own.
        let [liked, disliked] = [1.0, -1.0].map(|sign| {
            let [sent, received] = margins(&values, |weight| (sign * weight).max(0.0));
            let total = sent.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            move |i: usize, j: usize| sent[i] * received[j] / total
        });
        // Large ratios count by their logarithm, so a few huge flows cannot outvote the rest.
        for ((i, j), value) in values.indexed_iter_mut() {
            let (up, down) = (liked(i, j), disliked(i, j));
            let excess = (*value - up + down) / (up + down).max(1e-100);
            *value = if i == j { 0.0 } else { libm::asinh(excess) };
        }
        let others = members.len().max(2) as f64 - 1.0;
        for _ in 0..CENTRINGS {
            let [sent, received] = margins(&values, |value| value / others);
            let mean = sent.iter().sum::<f64>() / (others + 1.0);
            for ((i, j), value) in values.indexed_iter_mut().filter(|((i, j), _)| i != j) {
                *value -= sent[i] + received[j] - mean;
            }
        }
        let squares: f64 = values.iter().map(|value| value * value).sum();
        let deviation = (squares / (others * (others + 1.0))).sqrt();
        // Residuals that are only rounding must not be blown up.
        values *= if deviation > 1e-6 {
            1.0 / deviation
        } else {
            0.0
        };
        Self {
            values,
            members,
            nodes,
        }
    }

    /// All of them. Without direction, a pair has the mean of its two.
    pub(crate) fn matrix(&self, is_directed: bool) -> Sparse {
        self.rows(|i, j| {
            let own = self.values[[i, j]];
            Some(if is_directed {
                own
            } else {
                (own + self.values[[j, i]]) / 2.0
            })
        })
    }

    /// A symmetric network in which each of n nodes names the √n others that it exceeds most.
    pub(crate) fn strongest(&self) -> Sparse {
        let (mutual, named) = (&self.values + &self.values.t(), self.members.len().isqrt());
        let least = mutual.map_axis(Axis(1), |row| {
            let mut row = row.to_vec();
            row.select_nth_unstable_by(named - 1, |a, b| b.total_cmp(a))
                .1
                .max(1e-6)
        });
        let ties = self.rows(|i, j| {
            let names = [i, j]
                .iter()
                .filter(|&&end| mutual[[i, j]] >= least[end])
                .count();
            (names > 0).then_some(names as f64)
        });
        Sparse::blend(&[(&ties, 1.0)])
    }

    fn rows(&self, value: impl Fn(usize, usize) -> Option<f64> + Copy) -> Sparse {
        Sparse::from_rows((0..self.nodes as u32).map(|node| {
            let own = self.members.binary_search(&node).into_iter();
            let pairs = own.flat_map(|i| (0..self.members.len()).map(move |j| (i, j)));
            let others = pairs.filter(|(i, j)| i != j);
            others.filter_map(move |(i, j)| Some((self.members[j], value(i, j)? as f32)))
        }))
    }
}

/// The nodes that have any of the `links`.
pub(crate) fn members(nodes: usize, links: impl Iterator<Item = (u32, u32, f64)>) -> Vec<u32> {
    let mut is_linked = vec![false; nodes];
    links.for_each(|(i, j, _)| (is_linked[i as usize], is_linked[j as usize]) = (true, true));
    Vec::from_iter((0..nodes as u32).filter(|&node| is_linked[node as usize]))
}

/// The sums of `term` over each row, and over each column.
fn margins(values: &Array2<f64>, term: impl Fn(f64) -> f64) -> [Vec<f64>; 2] {
    let (mut rows, mut columns) = (vec![0.0; values.nrows()], vec![0.0; values.ncols()]);
    for ((i, j), &value) in values.indexed_iter() {
        rows[i] += term(value);
        columns[j] += term(value);
    }
    [rows, columns]
}
