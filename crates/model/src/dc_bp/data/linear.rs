//! The dense linear algebra of points and beliefs, with every sum in a fixed order.

use ndarray::{Array2, Axis};
use psbpg_kernels::{Block, Isa, LANES, add_outer, add_scaled, combine_padded, dot, sum_over};
use psbpg_network::Stream;
use rand::RngExt;

pub(crate) type Lanes = Block<f32>;
pub(crate) type Table = psbpg_kernels::Table<f32>;

/// The matrix `left`ᵀ `right`. Takes O(nd²).
pub(crate) fn cross(isa: Isa, left: &Table, right: &Table) -> Array2<f64> {
    sum_over(
        isa,
        left.rows(),
        (left.columns(), right.columns()),
        #[inline(always)]
        |rows, sums| {
            for row in rows {
                add_outer(sums.blocks_mut(), left.row(row), right.row(row), 1.0);
            }
        },
    )
}

/// `table` times the matrix with `columns` columns whose entries `factor` gives.
pub(crate) fn transform(
    isa: Isa,
    table: &Table,
    columns: usize,
    factor: impl Fn(usize, usize) -> f64,
) -> Table {
    let padded = |row, column| {
        if row < table.columns() {
            factor(row, column) as f32
        } else {
            0.0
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
pub(crate) fn orthonormalise(isa: Isa, table: &Table) -> Table {
    let basis = whitening(cross(isa, table, table));
    transform(isa, table, table.columns(), |row, column| {
        basis[[column, row]]
    })
}

/// L⁻¹, where `gram` = LLᵀ is Cholesky's factorisation. The row of a dependent column is 0.
pub(crate) fn whitening(gram: Array2<f64>) -> Array2<f64> {
    let mut gram = gram.as_standard_layout().into_owned();
    let size = gram.nrows();
    let lengths = gram.diag().to_vec();
    let mut basis = Array2::<f64>::eye(size);
    for pivot in 0..size {
        let rest = gram[[pivot, pivot]];
        let scale = if rest > 1e-5 * lengths[pivot] && rest > 1e-30 {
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

/// `left × right`, for small matrices. ndarray's own product rounds differently on each processor.
pub(crate) fn product(left: &Array2<f64>, right: &Array2<f64>) -> Array2<f64> {
    let right = right.as_standard_layout();
    let mut product = Array2::zeros((left.nrows(), right.ncols()));
    for ((row, term), &factor) in left.indexed_iter().filter(|(_, factor)| **factor != 0.0) {
        product.row_mut(row).scaled_add(factor, &right.row(term));
    }
    product
}

/// The covariance `spread`, moved by `share` toward the same variance in every direction.
pub(crate) fn shrink(spread: &Array2<f64>, share: f64) -> Array2<f64> {
    let mean = spread.diag().iter().sum::<f64>() / spread.nrows() as f64;
    let mut shrunk = spread * (1.0 - share);
    shrunk
        .diag_mut()
        .mapv_inplace(|variance| variance + share * mean);
    shrunk
}

/// Each column's sum, with row i counted `weight(i)` times.
pub(crate) fn column_sums(
    isa: Isa,
    table: &Table,
    weight: impl Fn(usize) -> f32 + Sync,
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

/// A row of `values`, with `padding` in the lanes that are left over.
pub(crate) fn padded(values: &[f64], padding: f32) -> Vec<Lanes> {
    psbpg_kernels::padded(values.iter().map(|&value| value as f32), padding)
}

pub(crate) fn noise(rows: usize, columns: usize, random: &mut Stream) -> Table {
    Table::from_fn(rows, columns, |_, _| random.random::<f32>() - 0.5)
}

/// The first columns, each times its factor.
pub(crate) fn scale_columns(isa: Isa, table: &Table, factors: &[f64]) -> Table {
    Table::from_rows(
        isa,
        table.rows(),
        factors.len().min(table.columns()),
        |row, kept| {
            let scaled = table.values(row).iter().zip(factors);
            for (place, (value, &factor)) in psbpg_kernels::values_mut(kept).iter_mut().zip(scaled)
            {
                *place = value * factor as f32;
            }
        },
    )
}

/// The columns of all `tables`, which are not none, side by side.
pub(crate) fn beside(isa: Isa, tables: &[&Table]) -> Table {
    let columns = tables.iter().map(|table| table.columns()).sum();
    Table::from_rows(isa, tables[0].rows(), columns, |row, joined| {
        let values = tables.iter().flat_map(|table| table.values(row));
        for (place, &value) in psbpg_kernels::values_mut(joined).iter_mut().zip(values) {
            *place = value;
        }
    })
}

/// The coordinates of the rows along their `count` principal axes through the origin.
pub(crate) fn principal(isa: Isa, table: &Table, count: usize) -> Table {
    let (_, axes) = leading_eigenvectors(cross(isa, table, table), count);
    transform(isa, table, count.min(table.columns()), |row, column| {
        axes[[column, row]]
    })
}

/// Subtracts the mean of the rows that are `known` from them.
pub(crate) fn centre(isa: Isa, table: &mut Table, known: &[bool]) {
    let weight = |row: usize| f32::from(u8::from(known[row]));
    let count = known.iter().filter(|&&known| known).count().max(1) as f32;
    let total = padded(&column_sums(isa, table, weight), 0.0);
    table.update_rows(
        isa,
        #[inline(always)]
        |index, row| add_scaled(row, -weight(index) / count, &total),
    );
}

/// Multiplies each row by its factor.
pub(crate) fn scale_rows(isa: Isa, table: &mut Table, factors: &[f32]) {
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

/// Gives every row length 1, or leaves it 0.
pub(crate) fn unit_rows(isa: Isa, table: &mut Table) {
    table.update_rows(
        isa,
        #[inline(always)]
        |_, row| {
            let square = dot(row, row);
            let factor = if square > 1e-30 {
                1.0 / square.sqrt()
            } else {
                0.0
            };
            row.iter_mut().for_each(|lanes| *lanes = *lanes * factor);
        },
    );
}

/// As [`eigenvectors`], for at least the first `count` of a matrix without negative eigenvalues.
/// A large one is first reduced by subspace iteration.
pub(crate) fn leading_eigenvectors(matrix: Array2<f64>, count: usize) -> (Vec<f64>, Array2<f64>) {
    const ROUNDS: usize = 30;
    let (size, kept) = (matrix.nrows(), count + LANES);
    if size <= 64.max(2 * kept) {
        return eigenvectors(matrix);
    }
    let mut basis = Array2::from_shape_fn((kept, size), |(row, column)| {
        libm::sin(((row + 1) * (column + 1)) as f64)
    });
    for _ in 0..ROUNDS {
        basis = product(&basis, &matrix);
        basis = product(&whitening(product(&basis, &basis.t().to_owned())), &basis);
    }
    let (values, vectors) = eigenvectors(product(&product(&basis, &matrix), &basis.t().to_owned()));
    (values, product(&vectors, &basis))
}

/// The eigenvalues of a symmetric matrix in falling order, and its eigenvectors as rows, from
/// Jacobi's rotations.
pub(crate) fn eigenvectors(mut matrix: Array2<f64>) -> (Vec<f64>, Array2<f64>) {
    const MOST_SWEEPS: usize = 12;
    let size = matrix.nrows();
    let mut vectors = Array2::eye(size);
    let negligible =
        1e-5 * matrix.diag().iter().map(|value| value.abs()).sum::<f64>() / size as f64;
    for _ in 0..MOST_SWEEPS {
        let mut rotated = false;
        for (p, q) in (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q))) {
            if matrix[[p, q]].abs() <= negligible {
                continue;
            }
            rotated = true;
            let ratio = (matrix[[q, q]] - matrix[[p, p]]) / (2.0 * matrix[[p, q]]);
            let tangent = ratio.signum() / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
            let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
            let sine = tangent * cosine;
            let rotate = |matrix: &mut Array2<f64>, first: [usize; 2], second: [usize; 2]| {
                let (a, b) = (matrix[first], matrix[second]);
                (matrix[first], matrix[second]) = (cosine * a - sine * b, sine * a + cosine * b);
            };
            for k in 0..size {
                rotate(&mut matrix, [p, k], [q, k]);
                rotate(&mut vectors, [p, k], [q, k]);
            }
            for k in 0..size {
                rotate(&mut matrix, [k, p], [k, q]);
            }
        }
        if !rotated {
            break;
        }
    }
    let mut order: Vec<_> = (0..size).collect();
    order.sort_by(|&a, &b| matrix[[b, b]].total_cmp(&matrix[[a, a]]));
    let values = order.iter().map(|&axis| matrix[[axis, axis]]).collect();
    (values, vectors.select(Axis(0), &order))
}

/// The sum of the rows that have each label.
pub(crate) fn add_up(rows: &Table, labels: &[u32], count: usize) -> Table {
    let mut sums = Table::zeros(count, rows.columns());
    for (row, &label) in labels.iter().enumerate() {
        add_scaled(sums.row_mut(label as usize), 1.0, rows.row(row));
    }
    sums
}
