//! How a network is cut into pieces of work.
//!
//! A *tile* is a run of nodes small enough for the first-level cache. A *part* is a run of tiles
//! that one thread takes. Both depend on the network alone, never on the number of threads, so
//! every sum has one order.

use psbpg_kernels::tiles::TILE;
use psbpg_kernels::{LANES, Table};
use psbpg_network::Network;

/// Below this many non-zeros, handing a part to a thread costs more than it saves.
const LEAST_PART_WORK: usize = 1 << 17;
const MOST_PARTS: usize = 64;

/// The widest row, in blocks, that a kernel keeps in registers. Wider ones go two at a time.
pub(super) const WIDEST_STRIP: usize = 4;

/// The blocks in a row of `columns` values.
pub(super) fn row_width(columns: usize) -> usize {
    match columns.div_ceil(LANES) {
        width @ ..=WIDEST_STRIP => width,
        width => width.next_multiple_of(2),
    }
}

/// Zeros, in rows of whole strips.
pub(super) fn table(rows: usize, columns: usize) -> Table {
    Table::with_width(rows, columns, row_width(columns))
}

/// The nodes in each part but the last: a multiple of [`TILE`].
pub(super) fn part_size(network: &Network, communities: usize) -> usize {
    let work = network.links().nnz() + network.attributes().nnz() + network.node_count();
    // Each part sums into its own Q and block matrix, whose rows must stay few beside its work.
    let affordable = (work / (8 * (network.attribute_count() + communities))).max(2);
    let parts = (work / LEAST_PART_WORK)
        .min(affordable)
        .clamp(1, MOST_PARTS);
    let parts = 1 << parts.ilog2();
    network.node_count().div_ceil(parts).next_multiple_of(TILE)
}
