//! The linear algebra of tall tables, in parallel and with every sum in a fixed order.

use ndarray::Array2;

use crate::block::{LANES, Real, values_mut};
use crate::isa::Isa;
use crate::parallel::sum_over;
use crate::rows::{add_outer, add_scaled, combine_padded, dot, padded};
use crate::table::Table;

/// A square below this is 0 but for rounding.
const NEGLIGIBLE: f64 = 1e-30;

/// The matrix `left`ᵀ `right`. Takes O(nd²).
pub fn cross<T: Real>(isa: Isa, left: &Table<T>, right: &Table<T>) -> Array2<f64> {
    sum_over(
        isa,
        left.rows(),
        (left.columns(), right.columns()),
        #[inline(always)]
        |rows, sums| {
            for row in rows {
                add_outer(sums.blocks_mut(), left.row(row), right.row(row), T::from(1));
            }
        },
    )
}

/// `table` times the matrix with `columns` columns whose entries `factor` gives.
pub fn transform<T: Real>(
    isa: Isa,
    table: &Table<T>,
    columns: usize,
    factor: impl Fn(usize, usize) -> f64,
) -> Table<T> {
    let padded = |row, column| {
        if row < table.columns() {
            T::nearest(factor(row, column))
        } else {
            T::ZERO
        }
    };
    let matrix = Table::from_fn(table.width() * LANES, columns, padded);
    Table::from_rows(
        isa,
        table.rows(),
        columns,
        #[inline(always)]
        |row, product| combine_padded(product, table.row(row), matrix.blocks()),
    )
}

/// Orthonormal columns with the same span. Dependent columns become 0.
pub fn orthonormalise<T: Real>(isa: Isa, table: &Table<T>) -> Table<T> {
    let basis = whitening::<T>(cross(isa, table, table));
    transform(isa, table, table.columns(), |row, column| {
        basis[[column, row]]
    })
}

/// L⁻¹, where `gram` = LLᵀ is Cholesky's factorisation. The row of a column that depends on earlier
/// ones, to the precision of `T`, is 0.
pub fn whitening<T: Real>(gram: Array2<f64>) -> Array2<f64> {
    factor_and_invert(gram, T::DEPENDENT)
}

fn factor_and_invert(gram: Array2<f64>, dependent: f64) -> Array2<f64> {
    let mut gram = gram.as_standard_layout().into_owned();
    let size = gram.nrows();
    let lengths = gram.diag().to_vec();
    let mut basis = Array2::<f64>::eye(size);
    for pivot in 0..size {
        let rest = gram[[pivot, pivot]];
        let scale = if rest > dependent * lengths[pivot] && rest > NEGLIGIBLE {
            1.0 / rest.sqrt()
        } else {
            0.0
        };
        basis.row_mut(pivot).mapv_inplace(|value| value * scale);
        let (own, products) = (basis.row(pivot).to_vec(), gram.row(pivot).to_vec());
        for later in (pivot + 1..size).filter(|&later| products[later] != 0.0) {
            let overlap = products[later] * scale;
            subtract(&mut basis, (later, 0), overlap, &own[..=pivot]);
            subtract(
                &mut gram,
                (later, later),
                overlap * scale,
                &products[later..],
            );
        }
    }
    basis
}

/// Takes `factor` times `values` off a row of `matrix`, from the cell `first` on.
fn subtract(matrix: &mut Array2<f64>, first: (usize, usize), factor: f64, values: &[f64]) {
    let mut row = matrix.row_mut(first.0);
    let cells = row
        .as_slice_mut()
        .into_iter()
        .flat_map(|row| &mut row[first.1..]);
    cells
        .zip(values)
        .for_each(|(cell, value)| *cell -= factor * value);
}

/// Each column's sum, with row i counted `weight(i)` times.
pub fn column_sums<T: Real>(
    isa: Isa,
    table: &Table<T>,
    weight: impl Fn(usize) -> T + Sync,
) -> Vec<f64> {
    let sums = sum_over(
        isa,
        table.rows(),
        (1, table.columns()),
        #[inline(always)]
        |rows, sum| {
            for row in rows {
                add_scaled(sum.row_mut(0), weight(row), table.row(row));
            }
        },
    );
    sums.row(0).to_vec()
}

/// The columns of all `tables`, which are not none, side by side.
pub fn beside<T: Real>(isa: Isa, tables: &[&Table<T>]) -> Table<T> {
    let columns = tables.iter().map(|table| table.columns()).sum();
    Table::from_rows(isa, tables[0].rows(), columns, |row, joined| {
        let mut first = 0;
        for table in tables {
            values_mut(joined)[first..][..table.columns()].copy_from_slice(table.values(row));
            first += table.columns();
        }
    })
}

/// Subtracts the mean of the rows that are `known` from them.
pub fn centre<T: Real>(isa: Isa, table: &mut Table<T>, known: &[bool]) {
    let weight = |row: usize| T::from(u8::from(known[row]));
    let minus_count = T::nearest(-(known.iter().filter(|&&known| known).count().max(1) as f64));
    let sums = column_sums(isa, table, weight);
    let total = padded(sums.into_iter().map(T::nearest), T::ZERO);
    table.update_rows(
        isa,
        #[inline(always)]
        |index, row| add_scaled(row, weight(index) / minus_count, &total),
    );
}

/// Multiplies each row by its factor.
pub fn scale_rows<T: Real>(isa: Isa, table: &mut Table<T>, factors: &[T]) {
    table.update_rows(
        isa,
        #[inline(always)]
        |index, row| {
            for lanes in row {
                *lanes = *lanes * factors[index];
            }
        },
    );
}

/// Gives every row length 1, unless it is 0 but for rounding.
pub fn unit_rows<T: Real>(isa: Isa, table: &mut Table<T>) {
    table.update_rows(
        isa,
        #[inline(always)]
        |_, row| {
            let square = dot(row, row);
            let factor = if square > T::LEAST_SQUARE {
                T::from(1) / square.root()
            } else {
                T::ZERO
            };
            row.iter_mut().for_each(|lanes| *lanes = *lanes * factor);
        },
    );
}
