//! The E-step (Eq. 6) and the likelihood (Eq. 4), fused into one vectorised pass over the tiles.

use std::ops::Range;

use psbpg_kernels::tiles::{LogSum, Rows, TILE, finish_counts, multiply, visit};
use psbpg_kernels::{Block, Kernel, LANES, Lanes, Table};

use super::layout::{WIDEST_STRIP, table};
use super::state::{Data, Parameters};

/// What one part of the network adds to the sums of an iteration, and its scratch memory.
#[derive(Debug)]
pub(super) struct Part {
    nodes: Range<usize>,
    /// Σ_i N_ir, in one row.
    pub(super) count_totals: Table,
    /// Σ_i d_ir G_is.
    pub(super) block_sums: Table,
    /// Q, a row an attribute.
    pub(super) attribute_sums: Table,
    /// Σ a_ij log x_ij.
    pub(super) link_log: f64,
    /// Σ W_ik log y_ik.
    pub(super) attribute_log: f64,
    /// A tile's rows of G, and then of H.
    tile_rows: Table,
}

impl Part {
    pub(super) fn new(nodes: Range<usize>, parameters: &Parameters) -> Self {
        let communities = parameters.theta.columns();
        Self {
            nodes,
            count_totals: table(1, communities),
            block_sums: table(communities, communities),
            attribute_sums: table(parameters.phi.rows(), communities),
            link_log: 0.0,
            attribute_log: 0.0,
            tile_rows: table(TILE, communities),
        }
    }
}

/// The pass over one part, which also writes the part's rows of N into `counts`.
pub(super) struct Expectation<'a> {
    pub(super) data: &'a Data,
    pub(super) parameters: &'a Parameters,
    pub(super) part: &'a mut Part,
    pub(super) counts: &'a mut [Block],
}

impl Kernel for Expectation<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        match self.parameters.d.width() {
            1 => self.pass::<V, 1>(1),
            2 => self.pass::<V, 2>(1),
            3 => self.pass::<V, 3>(1),
            WIDEST_STRIP => self.pass::<V, WIDEST_STRIP>(1),
            width => self.pass::<V, 2>(width / 2),
        }
    }
}

impl Expectation<'_> {
    #[inline(always)]
    fn pass<V: Lanes, const W: usize>(self, strips: usize) {
        let (data, part) = (self.data, self.part);
        for sums in [
            &mut part.count_totals,
            &mut part.block_sums,
            &mut part.attribute_sums,
        ] {
            sums.clear();
        }
        let [d, theta, phi] = [
            &self.parameters.d,
            &self.parameters.theta,
            &self.parameters.phi,
        ]
        .map(|matrix| Rows::<W>::new(matrix.blocks(), strips));
        let (mut link_log, mut attribute_log) = (LogSum::<V>::zero(), LogSum::<V>::zero());
        let (plain, transposed) = ((W * strips * LANES, 1), (1, W * strips * LANES));
        let tile_counts = self.counts.chunks_mut(TILE * W * strips);

        for (first, counts) in part.nodes.clone().step_by(TILE).zip(tile_counts) {
            let near = Rows::new(
                &self.parameters.d.blocks()[first * W * strips..][..counts.len()],
                strips,
            );
            let counts = counts.as_chunks_mut::<W>().0;
            let scratch = part.tile_rows.blocks_mut()[..counts.len() * W]
                .as_chunks_mut::<W>()
                .0;

            // The tile's rows of N hold S, and then GΘ, before they hold N.
            multiply::<V, W, false>(near, plain, theta, counts);
            let s = Rows {
                runs: counts,
                strips,
            };
            visit(data.links.tile(first), s, d, scratch, None, &mut link_log);
            let g = Rows {
                runs: scratch,
                strips,
            };
            let block_sums = part.block_sums.blocks_mut().as_chunks_mut().0;
            multiply::<V, W, true>(near, transposed, g, block_sums);
            multiply::<V, W, false>(g, plain, theta, counts);

            let attributes = data.attributes.tile(first);
            let q = part.attribute_sums.blocks_mut().as_chunks_mut().0;
            visit(attributes, near, phi, scratch, Some(q), &mut attribute_log);
            let h = Rows {
                runs: scratch,
                strips,
            };
            let totals = part.count_totals.blocks_mut().as_chunks_mut().0;
            finish_counts::<V, W>(near, h, data.attribute_weight, counts, totals);
        }
        (part.link_log, part.attribute_log) = (link_log.total(), attribute_log.total());
    }
}
