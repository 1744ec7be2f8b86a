//! The degree-corrected form, which the paper's conclusion proposes.
//!
//! A node has shares u_i that sum to 1, a propensity δ_i for links, and its own number ℓ_i of
//! attributes: x_ij = δ_i δ_j u_i·Θu_j and y_ik = ℓ_i u_i·Φ_k. Both factors cancel in the E-step, so
//! that runs unchanged with U in place of D. With s = Σ_i δ_i u_i, the degrees k, and the expected
//! links m_rs between communities:
//!
//! ```text
//! t_r = Σ_s m_rs / s_r    u_ir ∝ N_ir / (δ_i t_r + λ ℓ_i)    δ_i = k_i / (u_i · t)    θ_rs ∝ m_rs / (s_r s_s)
//! ```
//!
//! With Θ at its best, the expected log-likelihood holds −Σ m_rs log s_r, which lies above its
//! tangent at the old s. The steps for u and δ raise that bound, and Θ then takes the new s, so the
//! likelihood never falls.

use psbpg_kernels::Table;
use psbpg_network::Network;

use super::normaliser::FLOOR;
use super::state::Parameters;

#[derive(Debug)]
pub(super) struct Correction {
    degrees: Vec<f64>,
    /// λℓ.
    sizes: Vec<f64>,
    /// Σ_i ℓ_i log ℓ_i, with the ℓ inside scaled to sum to c, as the expected attributes of Eq. 4 do.
    pub(super) attribute_log: f64,
    /// s.
    volumes: Vec<f64>,
    /// t.
    prices: Vec<f64>,
}

impl Correction {
    pub(super) fn new(network: &Network, communities: usize, attribute_weight: f64) -> Self {
        let nodes = 0..network.node_count();
        let sizes = Vec::from_iter(
            nodes
                .clone()
                .map(|node| network.attributes_of(node).total()),
        );
        let scale = communities as f64 / sizes.iter().sum::<f64>();
        Self {
            degrees: nodes.map(|node| network.degree(node)).collect(),
            attribute_log: weighted_logs(&sizes, sizes.iter().map(|size| size * scale)),
            sizes: sizes.iter().map(|size| attribute_weight * size).collect(),
            volumes: vec![0.0; communities],
            prices: vec![0.0; communities],
        }
    }

    /// The δ to start from.
    pub(super) fn degrees(&self) -> &[f64] {
        &self.degrees
    }

    /// What δ adds to Σ a_ij log x_ij.
    pub(super) fn link_log(&self, parameters: &Parameters) -> f64 {
        2.0 * weighted_logs(&self.degrees, parameters.propensities.iter().copied())
    }

    /// Makes each row of U, and δ, and the expected links s·Θs sum to 1.
    pub(super) fn normalise(&mut self, parameters: &mut Parameters) {
        for node in 0..parameters.d.rows() {
            to_shares(parameters.d.values_mut(node));
        }
        self.measure_volumes(parameters);
        let (theta, volumes) = (&mut parameters.theta, &self.volumes);
        let row_total = |r: usize| volumes[r] * inner(theta.values(r), volumes);
        let total: f64 = (0..volumes.len()).map(row_total).sum();
        for r in 0..volumes.len() {
            theta
                .values_mut(r)
                .iter_mut()
                .for_each(|rate| *rate /= total);
        }
    }

    /// The M-step for U, δ and Θ, which comes holding the shares m_rs / Σ m.
    pub(super) fn maximise(&mut self, parameters: &mut Parameters, counts: &Table) {
        let ends: f64 = self.degrees.iter().sum();
        for (r, price) in self.prices.iter_mut().enumerate() {
            *price = ends * parameters.theta.values(r).iter().sum::<f64>() / self.volumes[r];
        }
        for (node, propensity) in parameters.propensities.iter_mut().enumerate() {
            let shares = parameters.d.values_mut(node);
            for ((share, count), price) in
                shares.iter_mut().zip(counts.values(node)).zip(&self.prices)
            {
                *share = count / (*propensity * price + self.sizes[node]).max(f64::MIN_POSITIVE);
            }
            to_shares(shares);
            *propensity = self.degrees[node] / inner(shares, &self.prices).max(f64::MIN_POSITIVE);
        }
        self.measure_volumes(parameters);
        self.scale_blocks(&mut parameters.theta, |share, pairs| share / pairs);
    }

    /// Replaces each θ_rs by a function of it and of s_r s_s.
    pub(super) fn scale_blocks(&self, theta: &mut Table, scale: impl Fn(f64, f64) -> f64) {
        for (r, volume) in self.volumes.iter().enumerate() {
            for (entry, other) in theta.values_mut(r).iter_mut().zip(&self.volumes) {
                *entry = scale(*entry, volume * other);
            }
        }
    }

    /// Makes δ sum to 1, and works out s.
    pub(super) fn measure_volumes(&mut self, parameters: &mut Parameters) {
        to_shares(&mut parameters.propensities);
        self.volumes.fill(0.0);
        for (node, propensity) in parameters.propensities.iter().enumerate() {
            for (volume, share) in self.volumes.iter_mut().zip(parameters.d.values(node)) {
                *volume += propensity * share;
            }
        }
    }
}

/// Scales `values` to sum to 1, or makes them equal if they are all 0.
fn to_shares(values: &mut [f64]) {
    let (total, count) = (values.iter().sum::<f64>(), values.len() as f64);
    for value in values {
        *value = if total > 0.0 {
            (*value / total).max(FLOOR)
        } else {
            1.0 / count
        };
    }
}

fn inner(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn weighted_logs(weights: &[f64], values: impl Iterator<Item = f64>) -> f64 {
    let terms = weights
        .iter()
        .zip(values)
        .filter(|&(&weight, _)| weight > 0.0);
    terms
        .map(|(weight, value)| weight * libm::log(value.clamp(f64::MIN_POSITIVE, f64::MAX)))
        .sum()
}
