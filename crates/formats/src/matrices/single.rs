//! `.npy`: one dense matrix, as `numpy.save` writes it.

use super::arrays::Matrix;
use super::npy::Array;
use super::shape::{AttributeMatrix, check_square};
use crate::draft::{Draft, NodeOrder};
use crate::error::{Problem, Result};
use crate::format::{Format, Syntax};
use crate::text::Bytes;
use psbpg_network::Notice;

pub(crate) const LINKS: Format = Format {
    name: "npy",
    syntax: Syntax::Binary(is_array, |bytes, draft| {
        with_matrix(bytes, |matrix| add_links(matrix, draft))
    }),
};

pub(crate) const ATTRIBUTES: Format = Format {
    name: "npy",
    syntax: Syntax::Binary(is_array, |bytes, draft| {
        with_matrix(bytes, |matrix| {
            let rows = AttributeMatrix::new(matrix.shape, 0, draft)?;
            rows.add(false, |visit| matrix.each(visit), draft)
        })
    }),
};

fn is_array(bytes: &Bytes<'_>) -> bool {
    bytes.start.starts_with(b"\x93NUMPY")
}

fn add_links(matrix: &Matrix, draft: &mut Draft<'_>) -> Result<Vec<Notice>, Problem> {
    check_square(matrix.shape)?;
    matrix.each(|row, column, value| draft.add_cell(row, column, value))?;
    let first = draft.settings.first_id.unwrap_or(0);
    draft.nodes.number(first, matrix.shape.0)?;
    draft.order = NodeOrder::Declared;
    Ok(Vec::new())
}

/// Hands the matrix to `read`, which gives its notices.
fn with_matrix(
    mut bytes: Bytes<'_>,
    read: impl FnOnce(&Matrix) -> Result<Vec<Notice>, Problem>,
) -> Result<()> {
    let pickled = "found pickled objects, which are never loaded; save a plain array, as \
                   numpy.stack gives";
    let notices = Array::read(&mut bytes.stream)
        .and_then(|array| read(&Matrix::dense(array.ok_or(pickled)?)?))
        .map_err(|problem| problem.at(&bytes.path, None))?;
    for notice in notices {
        bytes.session.notice(&bytes.path, notice);
    }
    Ok(())
}
