//! The two steps of EM, on memory that is allocated once.

use ndarray::Array2;
use psbpg_kernels::tiles::Bundled;
use psbpg_kernels::{Isa, Table};
use psbpg_network::Network;
use rayon::prelude::*;

use super::correction::Correction;
use super::expectation::{Expectation, Part};
use super::layout::{part_size, table};
use super::normaliser::Normaliser;
use super::params::Params;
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
    correction: Option<Correction>,
}

impl<'a> Em<'a> {
    pub(super) fn new(network: &'a Network, params: &Params) -> Self {
        let Params {
            communities,
            attribute_weight,
            simd: isa,
            ..
        } = *params;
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
            propensities: Vec::new(),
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
            correction: (params.degree_corrected)
                .then(|| Correction::new(network, communities, attribute_weight)),
            data,
            parameters,
        }
    }

    /// Makes a start of the D, Θ and Φ that were just set.
    pub(super) fn begin(&mut self) {
        if let Some(correction) = &self.correction {
            correction
                .degrees()
                .clone_into(&mut self.parameters.propensities);
        }
        self.normalise();
    }

    /// Restores the constraints on D, Θ and Φ.
    pub(super) fn normalise(&mut self) {
        self.normaliser.as_whole(&mut self.parameters.theta);
        self.normaliser.by_column(&mut self.parameters.phi);
        match &mut self.correction {
            Some(correction) => correction.normalise(&mut self.parameters),
            None => self.normaliser.by_column(&mut self.parameters.d),
        }
    }

    /// Goes back to `earlier` parameters, and leaves the present ones there.
    pub(super) fn exchange(&mut self, earlier: &mut Parameters) {
        std::mem::swap(&mut self.parameters, earlier);
        if let Some(correction) = &mut self.correction {
            correction.measure_volumes(&mut self.parameters);
        }
    }

    /// D and Θ. The degree-corrected form gives what they mean in the paper: how much of each
    /// community a node is, and the share of the links that join two communities.
    pub(super) fn d_and_theta(&self) -> [Array2<f64>; 2] {
        let Parameters { d, theta, .. } = &self.parameters;
        let Some(correction) = &self.correction else {
            return [d.to_array(), theta.to_array()];
        };
        let (mut d, mut theta) = (self.counts.clone(), theta.clone());
        Normaliser::new(theta.columns(), self.isa).by_column(&mut d);
        correction.scale_blocks(&mut theta, |rate, pairs| rate * pairs);
        [d.to_array(), theta.to_array()]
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
        let mut links = self.parts.iter().map(|part| part.link_log).sum::<f64>() - 1.0;
        let mut attributes: f64 = self.parts.iter().map(|part| part.attribute_log).sum();
        if self.network.attribute_count() > 0 {
            attributes -= parameters.theta.columns() as f64;
        }
        if let Some(correction) = &self.correction {
            links += correction.link_log(parameters);
            attributes += correction.attribute_log;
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
        let Parameters { d, theta, phi, .. } = &mut self.parameters;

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
        if let Some(correction) = &mut self.correction {
            if self.network.links().nnz() == 0 {
                correction.scale_blocks(theta, |rate, pairs| rate * pairs);
            }
            return correction.maximise(&mut self.parameters, &self.counts);
        }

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
    }
}
