//! Each node's degree, and its split into links that stay inside and links that leave.

use psbpg_network::Stream;
use rand::RngExt;

use super::Lfr;
use crate::power_law::PowerLaw;

/// The links that a node is meant to have.
#[derive(Clone, Copy)]
pub(super) struct Degree {
    pub(super) total: u32,
    pub(super) external: u32,
}

impl Degree {
    pub(super) fn internal(self) -> u32 {
        self.total - self.external
    }
}

pub(super) fn draw(lfr: &Lfr, random: &mut Stream) -> Vec<Degree> {
    let law = PowerLaw::with_mean(lfr.mean_degree, lfr.max_degree, lfr.degree_exponent);
    let mut totals: Vec<u32> = (0..lfr.nodes).map(|_| law.sample(random) as u32).collect();
    // Link ends come in pairs.
    if totals.iter().fold(0, |parity, total| parity ^ total) % 2 == 1
        && let Some(total) = (totals.iter_mut()).find(|total| (**total as usize) < lfr.max_degree)
    {
        *total += 1;
    }

    // μk is rounded up or down at random. Nodes of one degree pass the remainder on, so that
    // their errors cancel and the network's μ is close to exact.
    let mut remainders: Vec<f64> = (0..=lfr.max_degree).map(|_| random.random()).collect();
    let split = |total: u32| {
        let remainder = &mut remainders[total as usize];
        let wanted = lfr.mu * f64::from(total) + *remainder;
        let external = (wanted as u32).min(total);
        *remainder = wanted - f64::from(external);
        // A node must be able to find its internal neighbours in the largest community.
        let room =
            (lfr.max_size() - 1).saturating_mul(if lfr.on == lfr.nodes { lfr.om } else { 1 });
        let external = external.max((total as usize).saturating_sub(room) as u32);
        Degree { total, external }
    };
    totals.into_iter().map(split).collect()
}
