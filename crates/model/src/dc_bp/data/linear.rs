//! The dense linear algebra of points and beliefs, with every sum in a fixed order.

use ndarray::{Array2, Axis};
pub(crate) use psbpg_kernels::dense::{
    beside, centre, column_sums, cross, orthonormalise, scale_rows, transform, unit_rows,
};
use psbpg_kernels::{Block, Isa, LANES, add_scaled};
use psbpg_network::Stream;
use rand::RngExt;

pub(crate) type Lanes = Block<f32>;
pub(crate) type Table = psbpg_kernels::Table<f32>;

/// L⁻¹, where `gram` = LLᵀ is Cholesky's factorisation. The row of a dependent column is 0.
pub(crate) fn whitening(gram: Array2<f64>) -> Array2<f64> {
    psbpg_kernels::dense::whitening::<f32>(gram)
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

/// The coordinates of the rows along their `count` principal axes through the origin.
pub(crate) fn principal(isa: Isa, table: &Table, count: usize) -> Table {
    let (_, axes) = leading_eigenvectors(cross(isa, table, table), count);
    transform(isa, table, count.min(table.columns()), |row, column| {
        axes[[column, row]]
    })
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
