//! The constraints on D, Θ and Φ.

use psbpg_kernels::{Block, Isa, Kernel, Lanes, Table, values, values_mut};

use super::layout::table;

/// The least value of a parameter. Unwanted ones decay geometrically, and would otherwise become
/// subnormal, which is slow. A product of three, divided into the largest weight, stays finite.
pub(super) const FLOOR: f64 = 1e-80;

/// Scales a matrix so that each column, or the whole of it, sums to 1.
#[derive(Debug)]
pub(super) struct Normaliser {
    /// One row: the columns' sums, and after [`invert`](Self::invert) the factors.
    pub(super) totals: Table,
    /// One row: [`FLOOR`], and 0 in the padding.
    floor: Table,
    isa: Isa,
}

impl Normaliser {
    pub(super) fn new(columns: usize, isa: Isa) -> Self {
        let totals = table(1, columns);
        let mut floor = totals.clone();
        floor.values_mut(0).fill(FLOOR);
        Self { totals, floor, isa }
    }

    pub(super) fn by_column(&mut self, matrix: &mut Table) {
        self.sum(matrix);
        self.invert();
        self.scale(matrix.blocks_mut(), None);
    }

    pub(super) fn as_whole(&mut self, matrix: &mut Table) {
        self.sum(matrix);
        let total = values(self.totals.blocks()).iter().sum();
        self.totals.values_mut(0).fill(total);
        self.invert();
        self.scale(matrix.blocks_mut(), None);
    }

    fn sum(&mut self, matrix: &Table) {
        self.isa.vectorize(
            #[inline(always)]
            || matrix.sum_columns(self.totals.blocks_mut()),
        );
    }

    pub(super) fn invert(&mut self) {
        for total in values_mut(self.totals.blocks_mut()) {
            *total = 1.0 / total.max(f64::MIN_POSITIVE);
        }
    }

    /// Writes `source`, or else `rows` themselves, times the factors into `rows`.
    pub(super) fn scale(&self, rows: &mut [Block], source: Option<&[Block]>) {
        self.isa.run(Scaling {
            factors: self.totals.blocks(),
            floors: self.floor.blocks(),
            rows,
            source,
        });
    }
}

/// Written on [`Lanes`], since the compiler would vectorise plain loops across rows, by gathers.
struct Scaling<'a> {
    factors: &'a [Block],
    floors: &'a [Block],
    rows: &'a mut [Block],
    source: Option<&'a [Block]>,
}

impl Kernel for Scaling<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        // The usual widths are constants here, which keeps their factors in registers.
        match self.factors.len() {
            1 => self.pass::<V>(1),
            2 => self.pass::<V>(2),
            width => self.pass::<V>(width),
        }
    }
}

impl Scaling<'_> {
    #[inline(always)]
    fn pass<V: Lanes>(self, width: usize) {
        let (factors, floors) = (&self.factors[..width], &self.floors[..width]);
        let mut sources = self.source.unwrap_or_default().chunks_exact(width);
        for row in self.rows.chunks_exact_mut(width) {
            let source = sources.next();
            for at in 0..width {
                let block = source.map_or(&row[at], |source| &source[at]);
                let scaled = (V::load(block) * V::load(&factors[at])).block();
                row[at] = scaled.max(floors[at]);
            }
        }
    }
}
