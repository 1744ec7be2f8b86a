//! A fitted model, and the ways to read communities from it.

use ndarray::{Array2, ArrayView2};
use psbpg_network::{Cover, Found, Partition, Scheme, Stop, sparse};

use super::em::Em;
use super::params::{OverlapRule, Params, ReadOut};

/// The parameters that EM reached.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    d: Array2<f64>,
    theta: Array2<f64>,
    phi: Array2<f64>,
    memberships: Array2<f64>,
    trace: Vec<f64>,
    scheme: Option<Scheme>,
    pub(super) stop: Stop,
}

impl Fit {
    pub(super) fn new(em: &Em<'_>, trace: Vec<f64>, stop: Stop, scheme: Option<Scheme>) -> Self {
        let mut memberships = em.counts.to_array();
        for mut row in memberships.rows_mut() {
            match row.iter().sum() {
                0.0 => row.fill(1.0 / em.counts.columns() as f64),
                total => row.mapv_inplace(|count| count / total),
            }
        }
        let (phi, [d, theta]) = (&em.parameters.phi, em.d_and_theta());
        Self {
            d,
            theta,
            phi: Array2::from_shape_fn((phi.columns(), phi.rows()), |(r, k)| phi[(k, r)]),
            memberships,
            trace,
            scheme,
            stop,
        }
    }

    /// D, n×c. Each column sums to 1.
    pub fn d(&self) -> ArrayView2<'_, f64> {
        self.d.view()
    }

    /// Θ, c×c. It is symmetric and sums to 1.
    pub fn theta(&self) -> ArrayView2<'_, f64> {
        self.theta.view()
    }

    /// Φ, c×K. Each row sums to 1.
    pub fn phi(&self) -> ArrayView2<'_, f64> {
        self.phi.view()
    }

    /// The share N_ir / Σ_r N_ir of each node's link ends and attributes that each community
    /// explains, n×c. A node that has neither is shared equally.
    pub fn memberships(&self) -> ArrayView2<'_, f64> {
        self.memberships.view()
    }

    /// The log-likelihood (Eq. 4) at the start and after each iteration.
    pub fn trace(&self) -> &[f64] {
        &self.trace
    }

    /// The log-likelihood (Eq. 4) of these parameters.
    pub fn log_likelihood(&self) -> f64 {
        self.trace[self.iterations()]
    }

    /// The iterations of the start that was kept, without the pilot's.
    pub fn iterations(&self) -> usize {
        self.trace.len() - 1
    }

    /// Why the fit stopped.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The scheme that Θ started from, unless a matrix was given.
    pub fn scheme(&self) -> Option<Scheme> {
        self.scheme
    }

    /// One community for each node. Takes O(nc).
    pub fn partition(&self, read_out: ReadOut) -> Partition {
        Partition::from_scores(match read_out {
            ReadOut::Propensity => self.d(),
            ReadOut::Share => self.memberships(),
        })
    }

    /// The answer, with the communities that `params` read from it.
    pub fn into_found(self, params: &Params) -> Found {
        let mut found = Found::new(params.read(self.d(), self.theta(), self.memberships()));
        found.memberships = Some(sparse(self.memberships()));
        found.phi = Some(sparse(self.phi()));
        found.theta = Some(sparse(self.theta()));
        found.ending = Some((self.iterations(), self.stop));
        found.log_likelihood = Some(self.log_likelihood());
        found.choices.extend(self.scheme.map(Scheme::as_choice));
        (found.trace, found.propensities) = (self.trace, Some(self.d));
        found
    }
}

impl Params {
    /// The communities that these settings read from a fit's D, Θ and memberships. Takes O(nc).
    pub fn read(
        &self,
        d: ArrayView2<'_, f64>,
        theta: ArrayView2<'_, f64>,
        memberships: ArrayView2<'_, f64>,
    ) -> Cover {
        match (self.overlap, self.overlap_rule, self.read_out) {
            (true, OverlapRule::Share, _) => Cover::from_shares(memberships, self.threshold),
            (true, OverlapRule::Literal, _) => {
                Cover::from_test(d.dim(), |node, r| d[[node, r]] > theta[[r, r]])
            }
            (false, _, ReadOut::Propensity) => Partition::from_scores(d).to_cover(),
            (false, _, ReadOut::Share) => Partition::from_scores(memberships).to_cover(),
        }
    }
}
