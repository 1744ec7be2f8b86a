//! Small systems of linear equations, solved in one order of operations on every machine.

use psbpg_kernels::Table;

/// A pivot below this share of its diagonal entry belongs to a column that others explain.
const DEPENDENT: f64 = 1e-11;

pub(super) fn inner(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

pub(super) fn add_scaled(sum: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}

/// Adds `weight` × `row` `row`ᵀ to the upper triangle of `gram`.
pub(super) fn add_square(gram: &mut Table, weight: f64, row: &[f64]) {
    for (at, value) in row.iter().enumerate() {
        add_scaled(&mut gram.values_mut(at)[at..], weight * value, &row[at..]);
    }
}

/// U, where UᵀU is a symmetric matrix. A column that the earlier ones explain is left out.
pub(super) struct Cholesky(Table);

impl Cholesky {
    /// Factors the matrix whose upper triangle is that of `gram`, with `ridge` on its diagonal.
    pub(super) fn new(mut gram: Table, ridge: f64) -> Self {
        let size = gram.rows();
        let diagonal = Vec::from_iter((0..size).map(|at| gram[(at, at)] + ridge));
        for (at, whole) in diagonal.into_iter().enumerate() {
            gram[(at, at)] += ridge;
            let pivot = gram[(at, at)];
            let scale = if pivot > DEPENDENT * whole {
                1.0 / pivot.sqrt()
            } else {
                0.0
            };
            gram.values_mut(at)
                .iter_mut()
                .for_each(|entry| *entry *= scale);
            let row = gram.values(at).to_vec();
            for later in at + 1..size {
                add_scaled(
                    &mut gram.values_mut(later)[later..],
                    -row[later],
                    &row[later..],
                );
            }
        }
        Self(gram)
    }

    /// Replaces x by U⁻ᵀx.
    pub(super) fn whiten(&self, x: &mut [f64]) {
        for at in 0..x.len() {
            let row = self.0.values(at);
            x[at] = if row[at] > 0.0 { x[at] / row[at] } else { 0.0 };
            let factor = -x[at];
            add_scaled(&mut x[at + 1..], factor, &row[at + 1..]);
        }
    }

    /// Replaces x by (UᵀU)⁻¹x.
    pub(super) fn solve(&self, x: &mut [f64]) {
        self.whiten(x);
        for at in (0..x.len()).rev() {
            let row = self.0.values(at);
            let rest = x[at] - inner(&row[at + 1..], &x[at + 1..]);
            x[at] = if row[at] > 0.0 { rest / row[at] } else { 0.0 };
        }
    }
}
