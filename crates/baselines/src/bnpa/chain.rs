//! The collapsed Gibbs sampler.

use ndarray::Array2;
use psbpg_kernels::{Block, LANES, WideProduct};
use psbpg_network::{SparseMatrix, Stream};
use rand::seq::SliceRandom;

use super::slice::resample;
use super::urn::{Urn, log_rising};
use crate::labels::renumber;
use crate::search::Pulse;
use crate::start::draw_index;

/// The hyper-parameters.
#[derive(Debug, Clone, Copy)]
pub(super) struct Priors {
    /// α.
    pub(super) concentration: f64,
    /// β.
    pub(super) links: f64,
    /// γ.
    pub(super) attributes: f64,
}

pub(super) struct Chain<'a> {
    pub(super) priors: Priors,
    labels: Vec<u32>,
    /// The members of each group, for whole blocks of groups. Between moves one at least is empty.
    sizes: Vec<f64>,
    links: Urn<'a>,
    attributes: Urn<'a>,
    stream: Stream,
    order: Vec<u32>,
    products: Vec<WideProduct>,
    probabilities: Vec<f64>,
}

impl<'a> Chain<'a> {
    pub(super) fn new(
        links: &'a SparseMatrix,
        attributes: &'a SparseMatrix,
        labels: Vec<u32>,
        stream: Stream,
    ) -> Self {
        let mut chain = Self {
            priors: Priors {
                concentration: 1.0,
                links: 0.5,
                attributes: 0.5,
            },
            order: (0..labels.len() as u32).collect(),
            labels,
            sizes: Vec::new(),
            links: Urn::new(links),
            attributes: Urn::new(attributes),
            stream,
            products: Vec::new(),
            probabilities: Vec::new(),
        };
        chain.recount();
        chain
    }

    /// Between sweeps, the groups are numbered in order of their first members.
    pub(super) fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// Goes back to an earlier state.
    pub(super) fn restore(&mut self, labels: &[u32], priors: Priors) {
        self.labels.copy_from_slice(labels);
        self.priors = priors;
        self.recount();
    }

    /// Draws a new group for each node, in random order. A node has about `size` links and attributes.
    pub(super) fn sweep(&mut self, size: usize, pulse: &mut Pulse<'_>) -> Option<()> {
        self.order.shuffle(&mut self.stream);
        for turn in 0..self.order.len() {
            pulse.after(4 * size * self.sizes.len())?;
            let node = self.order[turn] as usize;
            self.take_out(node);
            let group = draw_index(&self.probabilities, &mut self.stream);
            self.labels[node] = group as u32;
            self.shift(node, 1.0);
            if !self.sizes.contains(&0.0) {
                self.recount();
            }
        }
        // This drops emptied groups, and the rounding errors that fractional weights leave.
        self.recount();
        Some(())
    }

    /// Takes a node out of its group, and returns its probability of joining each group. The first
    /// empty group stands for a new one.
    pub(super) fn take_out(&mut self, node: usize) -> &[f64] {
        self.shift(node, -1.0);
        let new_group = self.sizes.iter().position(|&size| size == 0.0);
        let scores = &mut self.probabilities;
        for (at, product) in self.products.iter_mut().enumerate() {
            let mut seats = Block::splat(1.0);
            for (group, seats) in (at * LANES..).zip(&mut seats.0) {
                scores[group] = 0.0;
                match self.sizes[group] {
                    0.0 if Some(group) == new_group => *seats = self.priors.concentration,
                    0.0 => scores[group] = f64::NEG_INFINITY,
                    size => *seats = size,
                }
            }
            *product = WideProduct::one().times(seats);
        }
        self.links
            .weigh(node, self.priors.links, &mut self.products, scores);
        self.attributes
            .weigh(node, self.priors.attributes, &mut self.products, scores);
        WideProduct::softmax(&self.products, scores);
        scores
    }

    /// Draws α, β and γ in turn, and returns the score f_α + f_β + f_γ − α − β − γ.
    pub(super) fn resample_priors(&mut self) -> f64 {
        self.links.tally();
        self.attributes.tally();
        let Self {
            priors,
            sizes,
            links,
            attributes,
            stream,
            ..
        } = self;
        resample(
            &mut priors.concentration,
            |alpha| log_seating(sizes, alpha),
            stream,
        ) + resample(&mut priors.links, |beta| links.log_likelihood(beta), stream)
            + resample(
                &mut priors.attributes,
                |gamma| attributes.log_likelihood(gamma),
                stream,
            )
    }

    /// f_α + f_β + f_γ.
    #[cfg(test)]
    pub(super) fn log_joint(&mut self) -> f64 {
        self.links.tally();
        self.attributes.tally();
        log_seating(&self.sizes, self.priors.concentration)
            + self.links.log_likelihood(self.priors.links)
            + self.attributes.log_likelihood(self.priors.attributes)
    }

    pub(super) fn community_attributes(&self) -> Option<Array2<f64>> {
        let groups = self.sizes.iter().filter(|&&size| size > 0.0).count();
        self.attributes
            .posterior_means(groups, self.priors.attributes)
    }

    fn shift(&mut self, node: usize, sign: f64) {
        let group = self.labels[node] as usize;
        self.sizes[group] += sign;
        self.links.shift(node, group, sign);
        self.attributes.shift(node, group, sign);
    }

    fn recount(&mut self) {
        let capacity = (renumber(&mut self.labels) + 1).next_multiple_of(LANES);
        self.sizes.clear();
        self.sizes.resize(capacity, 0.0);
        for &group in &self.labels {
            self.sizes[group as usize] += 1.0;
        }
        self.links.recount(&self.labels, capacity);
        self.attributes.recount(&self.labels, capacity);
        self.products.resize(capacity / LANES, WideProduct::one());
        self.probabilities.resize(capacity, 0.0);
    }
}

/// The log-probability of a partition under the Chinese restaurant process: f_α.
fn log_seating(sizes: &[f64], concentration: f64) -> f64 {
    let occupied = sizes.iter().filter(|&&size| size > 0.0);
    let groups: f64 = occupied
        .map(|&size| libm::log(concentration) + libm::lgamma(size))
        .sum();
    groups - log_rising(concentration, sizes.iter().sum())
}
