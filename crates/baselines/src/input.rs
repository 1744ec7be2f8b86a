//! What the methods ask of a network, and the form in which they read its links.

use psbpg_kernels::{Block, LANES};
use psbpg_network::{Network, Row, SparseMatrix};

use crate::Error;

pub(crate) fn require_links(network: &Network) -> Result<(), Error> {
    (network.link_count() > 0)
        .then_some(())
        .ok_or(Error::NoLinks)
}

pub(crate) fn require_data(network: &Network) -> Result<(), Error> {
    let has_data = network.link_count() > 0 || has_attributes(network);
    has_data.then_some(()).ok_or(Error::NothingToFit)
}

/// The bytes of so many table `rows`.
pub(crate) fn table_bytes(rows: usize, communities: usize) -> u64 {
    (rows as u64).saturating_mul((communities.div_ceil(LANES) * size_of::<Block>()) as u64)
}

/// Asks the system for room, so that a hopeless fit is an error and not an abort.
pub(crate) fn require_memory(bytes: u64) -> Result<(), Error> {
    let (mut room, megabytes) = (Vec::<u8>::new(), bytes / 1_000_000);
    let granted = room.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX));
    // The optimiser may otherwise drop the unused allocation, and its failure with it.
    std::hint::black_box(&room);
    granted.map_err(|_| Error::Memory(format!("about {megabytes} MB, which the system refused")))
}

pub(crate) fn has_attributes(network: &Network) -> bool {
    network.attributes().nnz() > 0
}

pub(crate) fn without_loops(links: &SparseMatrix) -> SparseMatrix {
    let mut starts = vec![0];
    let mut targets = Vec::with_capacity(links.nnz());
    let mut weights = Vec::with_capacity(links.nnz());
    for node in 0..links.rows() {
        for (target, weight) in Row::of(links, node).iter() {
            if target != node {
                targets.push(target as u32);
                weights.push(weight);
            }
        }
        starts.push(targets.len());
    }
    SparseMatrix::new(links.shape(), starts, targets, weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_beyond_any_machine_is_an_error() {
        assert_eq!(require_memory(1000), Ok(()));
        let refused = require_memory(table_bytes(usize::MAX, 4096));
        assert!(matches!(refused, Err(Error::Memory(_))));
    }
}
