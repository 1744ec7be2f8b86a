//! A sparse matrix, rearranged so that a kernel can run through eight rows at once.
//!
//! A *bundle* is eight equally long pieces of a tile's rows, one in each lane. A long row may fill
//! several lanes. Rows are cut into the longest pieces that fill whole bundles, so that only a
//! tile's last bundle, of one step, has spare lanes.

use std::ops::Range;

use psbpg_network::SparseMatrix;

use crate::{Block, LANES};

/// The rows in a tile. A byte numbers them.
pub const TILE: usize = 128;

/// The lengths of pieces. They are few, so that the processor can foresee where a loop ends.
const LENGTHS: [usize; 8] = [32, 16, 12, 8, 5, 3, 2, 1];
pub(super) const LONGEST: usize = LENGTHS[0];

#[derive(Debug, Clone, Copy)]
pub(super) struct Bundle {
    /// The row of each lane, within the tile.
    pub(super) owners: [u8; LANES],
    /// The length of its pieces.
    pub(super) steps: u8,
    /// Whether all its values are 1, and so not stored.
    pub(super) unit: bool,
}

/// The entries of one tile. Every owner is below `row_count`, and every column below
/// `column_count`. A spare lane has the value 0, in row 0 and column 0.
#[derive(Debug, Clone, Copy)]
pub struct Tile<'a> {
    pub(super) bundles: &'a [Bundle],
    /// The columns at each step of each bundle, from this tile's first on.
    pub(super) columns: &'a [[u32; LANES]],
    /// Likewise the values, of those bundles that are not `unit`.
    pub(super) values: &'a [Block],
    pub(super) row_count: usize,
    pub(super) column_count: usize,
}

/// A sparse matrix in bundles of eight rows, tile by tile.
#[derive(Debug, Default)]
pub struct Bundled {
    bundles: Vec<Bundle>,
    columns: Vec<[u32; LANES]>,
    values: Vec<Block>,
    /// Where each tile starts in those three, and where the last one ends.
    starts: Vec<[usize; 3]>,
    shape: (usize, usize),
}

impl Bundled {
    /// Rearranges a matrix of compressed rows.
    pub fn new(matrix: &SparseMatrix) -> Self {
        assert!(matrix.is_csr());
        let tiles = matrix.rows().div_ceil(TILE);
        let mut bundled = Self {
            columns: Vec::with_capacity(matrix.nnz() / LANES + tiles),
            starts: vec![[0; 3]],
            shape: matrix.shape(),
            ..Self::default()
        };
        let bounds = matrix.indptr().into_raw_storage();
        let (mut rows, mut pieces) = (Vec::new(), Vec::new());
        for first in (0..matrix.rows()).step_by(TILE) {
            rows.clear();
            let tile_bounds = bounds[first..].windows(2).take(TILE);
            rows.extend(tile_bounds.map(|pair| pair[0]..pair[1]));
            for length in LENGTHS {
                cut(&mut rows, length, &mut pieces);
                for lanes in pieces.chunks(LANES) {
                    bundled.push(matrix, lanes, length);
                }
            }
            let ends = [
                bundled.bundles.len(),
                bundled.columns.len(),
                bundled.values.len(),
            ];
            bundled.starts.push(ends);
        }
        bundled
    }

    /// About how many bytes [`new`](Self::new) takes.
    pub fn memory_estimate(matrix: &SparseMatrix) -> u64 {
        let unit = matrix.data().iter().all(|&value| value == 1.0);
        let entry = size_of::<u32>() + if unit { 0 } else { size_of::<f64>() };
        (matrix.nnz() * entry + matrix.rows() * size_of::<Bundle>() / 2) as u64
    }

    fn push(&mut self, matrix: &SparseMatrix, lanes: &[Piece], length: usize) {
        let (first_step, first_value) = (self.columns.len(), self.values.len());
        let values = |piece: &Piece| &matrix.data()[piece.start..][..length];
        let unit = lanes.len() == LANES && lanes.iter().flat_map(values).all(|&value| value == 1.0);
        self.columns.resize(first_step + length, [0; LANES]);
        if !unit {
            self.values.resize(first_value + length, Block::ZERO);
        }
        let mut owners = [0; LANES];
        for (lane, piece) in lanes.iter().enumerate() {
            owners[lane] = piece.owner;
            let columns = &matrix.indices()[piece.start..];
            for (step, &column) in self.columns[first_step..].iter_mut().zip(columns) {
                step[lane] = column;
            }
            for (step, &value) in self.values[first_value..].iter_mut().zip(values(piece)) {
                step.0[lane] = value;
            }
        }
        let steps = length as u8;
        self.bundles.push(Bundle {
            owners,
            steps,
            unit,
        });
    }

    /// The tile that holds `row`.
    #[inline(always)]
    pub fn tile(&self, row: usize) -> Tile<'_> {
        let [bundle, column, value] = self.starts[row / TILE];
        let [end, ..] = self.starts[row / TILE + 1];
        Tile {
            bundles: &self.bundles[bundle..end],
            columns: &self.columns[column..],
            values: &self.values[value..],
            row_count: TILE.min(self.shape.0 - row / TILE * TILE),
            column_count: self.shape.1,
        }
    }
}

struct Piece {
    owner: u8,
    /// Its first entry in the matrix.
    start: usize,
}

/// Takes pieces of `length` entries off the rows: as many as fill whole bundles, or at the last
/// length all that is left.
fn cut(rows: &mut [Range<usize>], length: usize, pieces: &mut Vec<Piece>) {
    let possible: usize = rows.iter().map(|row| row.len() / length).sum();
    let wanted = possible - if length > 1 { possible % LANES } else { 0 };
    pieces.clear();
    for (owner, row) in (0..=u8::MAX).zip(rows) {
        while row.len() >= length && pieces.len() < wanted {
            let start = row.start;
            pieces.push(Piece { owner, start });
            row.start += length;
        }
    }
}
