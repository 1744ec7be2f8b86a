//! `.npy`: one dense matrix, as `numpy.save` writes it.

use super::arrays::Matrix;
use super::npy::Array;
use super::shape::{add_attributes, check_square, numbered};
use crate::prelude::*;

pub(crate) const LINKS: Format = Format::Binary("npy", is_array, read_links);
pub(crate) const ATTRIBUTES: Format = Format::Binary("npy", is_array, read_attributes);

fn is_array(bytes: &Bytes<'_>) -> bool {
    bytes.start.starts_with(b"\x93NUMPY")
}

fn read_links(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let matrix = matrix(bytes)?;
    check_square(matrix.shape)?;
    matrix.each(|row, column, value| draft.add_cell(row, column, value))?;
    Ok(draft.number_nodes(0, matrix.shape.0)?)
}

fn read_attributes(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let matrix = matrix(bytes)?;
    Ok(add_attributes(
        matrix.shape,
        numbered,
        false,
        |visit| matrix.each(visit),
        draft,
    )?)
}

fn matrix(bytes: Bytes<'_>) -> Step<Matrix> {
    let pickled = "found pickled objects, which are never loaded; save a plain array, as \
                   numpy.stack gives";
    Matrix::dense(Array::read(bytes.stream)?.ok_or(pickled)?)
}
