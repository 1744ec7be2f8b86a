//! A sparse matrix as it is saved.

use psbpg_network::SparseMatrix;
use serde::{Deserialize, Serialize};

use super::other;
use crate::error::Result;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sparse {
    shape: (usize, usize),
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

impl Sparse {
    pub(super) fn of(matrix: &SparseMatrix) -> Self {
        let (starts, columns, values) = matrix.clone().into_raw_storage();
        Self {
            shape: matrix.shape(),
            starts,
            columns,
            values,
        }
    }

    pub(super) fn restore(self) -> Result<SparseMatrix> {
        SparseMatrix::try_new(self.shape, self.starts, self.columns, self.values)
            .map_err(|(.., error)| other(error))
    }
}
