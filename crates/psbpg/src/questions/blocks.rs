//! How much more often two communities link than their degrees alone would have them.

use std::collections::BTreeMap;

use psbpg_network::{Partition, SparseMatrix};

pub(super) struct Blocks {
    /// For each community, the weight of its link ends at each other one.
    pub(super) ends: Vec<BTreeMap<u32, f64>>,
    volumes: Vec<f64>,
    /// The same for the ends that links lead to, which differ only with direction.
    received: Vec<f64>,
    total: f64,
}

impl Blocks {
    pub(super) fn new(links: &SparseMatrix, communities: &Partition) -> Self {
        let mut ends = vec![BTreeMap::new(); communities.community_count()];
        let labels = communities.labels();
        for (weight, (i, j)) in links {
            *ends[labels[i as usize] as usize]
                .entry(labels[j as usize])
                .or_default() += weight;
        }
        let volumes = Vec::from_iter(ends.iter().map(|row| row.values().sum::<f64>()));
        let mut received = vec![0.0; ends.len()];
        for (&s, weight) in ends.iter().flatten() {
            received[s as usize] += weight;
        }
        let total = volumes.iter().sum::<f64>().max(1.0);
        Self {
            ends,
            volumes,
            received,
            total,
        }
    }

    /// The logarithm of that ratio. One imagined link keeps it near 0 where there are few.
    pub(super) fn log_ratio(&self, r: u32, s: u32) -> f64 {
        let expected = self.volumes[r as usize] * self.received[s as usize] / self.total;
        let found = self.ends[r as usize].get(&s).unwrap_or(&0.0);
        libm::log((found + 1.0) / (expected + 1.0))
    }
}
