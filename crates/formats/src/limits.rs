//! What the readers refuse, far above real use.

/// The longest line, or quoted cell, in bytes.
pub(crate) const LINE_BYTES: usize = 64 << 20;
/// The most that a compressed file may expand to.
pub(crate) const EXPANDED_BYTES: u64 = 16 << 30;
/// The largest `.npz` archive, and the largest array in it.
pub(crate) const ARRAY_BYTES: u64 = 4 << 30;
/// The most that a workbook may unpack to, as XML and as cells.
pub(crate) const WORKBOOK_BYTES: u64 = 2 << 30;
/// The deepest nesting in GML and XML.
pub(crate) const DEPTH: usize = 100;
/// The most columns in a table.
pub(crate) const COLUMNS: usize = 1_000_000;
/// The most layers, each of which takes memory for every node.
pub(crate) const LAYERS: usize = 4096;
/// Fewer links may join every pair, or stand on one side of a diagonal, by chance.
pub(crate) const FEWEST_PAIRS: usize = 20;
/// The most nodes or attributes that a header may claim without the file listing them.
pub(crate) const CLAIMED: u64 = 20_000_000;

/// The most cells in a matrix of numbers, all of which are stored.
pub(crate) const NUMBERS: u64 = 500_000_000;
/// The same for a sparse matrix, whose file may be tiny.
pub(crate) const SPARSE_NUMBERS: u64 = 100_000_000;
