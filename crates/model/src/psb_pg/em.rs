//! The two steps of EM, on memory that is allocated once.

use psbpg_kernels::tiles::Bundled;
use psbpg_kernels::{Isa, Table};
use psbpg_network::Network;
use rayon::prelude::*;

use super::expectation::{Expectation, Part};
use super::layout::{part_size, table};
use super::normaliser::Normaliser;
use super::state::{Data, Parameters};

#[derive(Debug)]
pub(super) struct Em<'a> {
    pub(super) network: &'a Network,
    pub(super) parameters: Parameters,
    /// N, as of the last E-step.
    pub(super) counts: Table,
    pub(super) isa: Isa,
    data: Data,
    parts: Vec<Part>,
    /// The blocks of D, or of N, that one part owns.
    part_blocks: usize,
    normaliser: Normaliser,
}

impl<'a> Em<'a> {
    pub(super) fn new(
        network: &'a Network,
        communities: usize,
        attribute_weight: f64,
        isa: Isa,
    ) -> Self {
        let nodes = network.node_count();
        let data = Data {
            links: Bundled::new(network.links()),
            attributes: Bundled::new(network.attributes()),
            attribute_weight,
        };
        let parameters = Parameters {
            d: table(nodes, communities),
            theta: table(communities, communities),
            phi: table(network.attribute_count(), communities),
        };
        let size = part_size(network, communities);
        let part = |first: usize| Part::new(first..nodes.min(first + size), &parameters);
        Self {
            network,
            counts: table(nodes, communities),
            isa,
            parts: (0..nodes).step_by(size).map(part).collect(),
            part_blocks: size * parameters.d.width(),
            normaliser: Normaliser::new(communities, isa),
            data,
            parameters,
        }
    }

    /// Restores the constraints on D, Θ and Φ.
    pub(super) fn normalise(&mut self) {
        self.normaliser.by_column(&mut self.parameters.d);
        self.normaliser.as_whole(&mut self.parameters.theta);
        self.normaliser.by_column(&mut self.parameters.phi);
    }

    /// The E-step (Eq. 6). Returns the log-likelihood of the current parameters (Eq. 4).
    pub(super) fn expect(&mut self) -> f64 {
        let (data, parameters, isa) = (&self.data, &self.parameters, self.isa);
        if let [part] = &mut self.parts[..] {
            let counts = self.counts.blocks_mut();
            isa.run(Expectation {
                data,
                parameters,
                part,
                counts,
            });
        } else {
            let counts = self.counts.blocks_mut().par_chunks_mut(self.part_blocks);
            let pieces = self.parts.par_iter_mut().zip(counts).with_max_len(1);
            pieces.for_each(|(part, counts)| {
                isa.run(Expectation {
                    data,
                    parameters,
                    part,
                    counts,
                });
            });
        }

        // By the constraints, the expected links sum to 1, and the expected attributes to c.
        let links = self.parts.iter().map(|part| part.link_log).sum::<f64>() - 1.0;
        let mut attributes: f64 = self.parts.iter().map(|part| part.attribute_log).sum();
        if self.network.attribute_count() > 0 {
            attributes -= parameters.theta.columns() as f64;
        }
        0.5 * links + data.attribute_weight * attributes
    }

    /// The M-step (Eq. 7), from the sums of the last E-step. Θ stays as it is if there are no
    /// links to estimate it from, and likewise Φ.
    pub(super) fn maximise(&mut self) {
        let Some((sums, others)) = self.parts.split_first_mut() else {
            return;
        };
        let (isa, add, multiply) = (self.isa, |a, b| a + b, |a, b| a * b);
        for other in &*others {
            sums.count_totals.zip_with(isa, &other.count_totals, add);
            sums.block_sums.zip_with(isa, &other.block_sums, add);
            sums.attribute_sums
                .zip_with(isa, &other.attribute_sums, add);
        }
        let Parameters { d, theta, phi } = &mut self.parameters;

        self.normaliser
            .totals
            .blocks_mut()
            .copy_from_slice(sums.count_totals.blocks());
        self.normaliser.invert();
        if others.is_empty() {
            self.normaliser
                .scale(d.blocks_mut(), Some(self.counts.blocks()));
        } else {
            let counts = self.counts.blocks().par_chunks(self.part_blocks);
            let pieces = d.blocks_mut().par_chunks_mut(self.part_blocks).zip(counts);
            pieces.for_each(|(d, counts)| self.normaliser.scale(d, Some(counts)));
        }

        if self.network.links().nnz() > 0 {
            for r in 0..theta.columns() {
                for s in r..theta.columns() {
                    // The two sums differ only by rounding; using both keeps Θ exactly symmetric.
                    let sum = sums.block_sums[(r, s)] + sums.block_sums[(s, r)];
                    let updated = theta[(r, s)] * sum;
                    theta[(r, s)] = updated;
                    theta[(s, r)] = updated;
                }
            }
            self.normaliser.as_whole(theta);
        }
        if self.network.attributes().nnz() > 0 {
            phi.zip_with(isa, &sums.attribute_sums, multiply);
            self.normaliser.by_column(phi);
        }
    }
}
