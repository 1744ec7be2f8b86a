//! `.npz`: one SciPy sparse matrix, or a network as `adj_*`, `attr_*` and `labels`.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::arrays::{Layout, Matrix, check_length};
use super::npy::{Array, damaged};
use super::shape::{AttributeMatrix, check_square, reading_notice};
use crate::block::Block;
use crate::draft::{Draft, Groups, NodeOrder};
use crate::error::{Error, Problem, Result};
use crate::format::{Format, Syntax};
use psbpg_network::Notice;

use crate::limits::ARRAY_BYTES;
use crate::number::claimed;
use crate::text::Bytes;
use crate::wording::{examples, listed, quote};

pub(crate) const LINKS: Format = Format {
    name: "npz",
    syntax: Syntax::Binary(|bytes| bytes.is_zip(), read_links),
};

pub(crate) const ATTRIBUTES: Format = Format {
    name: "npz",
    syntax: Syntax::Binary(|bytes| bytes.is_zip(), read_attributes),
};

fn read_links(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let path = bytes.path.clone();
    with_archive(bytes, |archive| {
        let links = archive.first_matrix(&["adj_", "adj_matrix.", ""], "adj_matrix")?;
        let links = links.ok_or_else(|| archive.unknown())?;
        check_square(links.shape)?;
        links.each(|row, column, value| draft.add_cell(row, column, value))?;
        let size = links.shape.0;
        drop(links);
        (draft.session.announce(&path, size)).map_err(|error| match error {
            Error::Content { problem, .. } => problem,
            other => other.to_string(),
        })?;
        match archive.names("node_names", Some(size))? {
            Some(names) => (0..size)
                .try_for_each(|at| draft.nodes.declare(&names.text(at), "node name").map(drop))?,
            None => draft
                .nodes
                .number(draft.settings.first_id.unwrap_or(0), size)?,
        }
        draft.order = NodeOrder::Declared;
        add_attributes(archive, draft)?;
        add_labels(archive, draft)
    })
}

fn read_attributes(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    with_archive(bytes, |archive| {
        let entries = archive.first_matrix(&["attr_", "attr_matrix.", ""], "attr_matrix")?;
        let entries = entries.map_or_else(|| archive.only_matrix(), Ok)?;
        let matrix = AttributeMatrix::new(entries.shape, 0, draft)?;
        let notices = matrix.add(entries.is_sparse(), |visit| entries.each(visit), draft)?;
        archive.notices.extend(notices);
        Ok(())
    })
}

fn add_attributes(archive: &mut Archive, draft: &mut Draft<'_>) -> Result<(), Problem> {
    let Some(matrix) = archive.first_matrix(&["attr_", "attr_matrix."], "attr_matrix")? else {
        return Ok(());
    };
    let names = archive.names("attr_names", Some(matrix.shape.1))?;
    add_matrix(&matrix, names, "attribute", archive, draft)?;
    // Counts and numbers may stand side by side.
    if matrix.is_sparse() && archive.has("attr_matrix") {
        let numbers = Matrix::dense(archive.array("attr_matrix")?)?;
        add_matrix(&numbers, None, "number", archive, draft)?;
    }
    Ok(())
}

/// Adds a matrix whose columns have these `names`, or else are called `noun` and a number.
fn add_matrix(
    matrix: &Matrix,
    names: Option<Array>,
    noun: &str,
    archive: &mut Archive,
    draft: &mut Draft<'_>,
) -> Result<(), Problem> {
    check_length("the attributes", matrix.shape.0, draft.nodes.len())?;
    let name = |at| (names.as_ref()).map_or_else(|| format!("{noun} {at}"), |names| names.text(at));
    let block = Block {
        nodes: &(0..matrix.shape.0 as u32).map(Some).collect::<Vec<_>>(),
        names: (0..matrix.shape.1).map(name).collect(),
        is_saved_sparse: matrix.is_sparse(),
        each: &|visit| matrix.each(visit),
    };
    let notice = reading_notice(block.add_to(draft)?, matrix.shape.1, draft.settings);
    archive.notices.extend(notice);
    Ok(())
}

fn add_labels(archive: &mut Archive, draft: &mut Draft<'_>) -> Result<(), Problem> {
    let classes = archive.names("class_names", None)?;
    let name = |label: String| {
        label
            .parse()
            .ok()
            .zip(classes.as_ref())
            .map(|(at, classes)| classes.text(at))
            .filter(|name| !name.is_empty())
            .unwrap_or(label)
    };
    let mut groups = Groups::default();
    let labels = archive.names("labels", None)?;
    let matrix = match labels {
        Some(labels) if labels.len() == draft.nodes.len() => {
            // A negative label marks a node that has none.
            for node in (0..labels.len()).filter(|&node| {
                labels.is_text() || labels.number(node).is_some_and(|label| label >= 0.0)
            }) {
                groups.add(&name(labels.text(node)), node as u32)?;
            }
            None
        }
        Some(labels) if labels.shape.len() != 2 => {
            return check_length("labels", labels.len(), draft.nodes.len());
        }
        Some(labels) => Some(Matrix::dense(labels)?),
        None if archive.has("labels_shape") => Some(archive.sparse("labels_")?),
        None => return Ok(()),
    };
    if let Some(matrix) = matrix {
        check_length("labels", matrix.shape.0, draft.nodes.len())?;
        matrix.each(|node, class, _| groups.add(&name(class.to_string()), node))?;
    }
    draft.truth = Some(groups).filter(|groups| !groups.is_empty());
    Ok(())
}

fn with_archive(
    mut bytes: Bytes<'_>,
    read: impl FnOnce(&mut Archive) -> Result<(), Problem>,
) -> Result<()> {
    // A zip archive has its index at the end, and standard input cannot seek.
    let mut content = Vec::new();
    (bytes
        .stream
        .by_ref()
        .take(ARRAY_BYTES)
        .read_to_end(&mut content))
    .map_err(|cause| Error::read(&bytes.path, cause))?;
    let place = |problem: Problem| problem.at(&bytes.path, None);
    if content.len() as u64 == ARRAY_BYTES {
        return Err(place(
            format!(
                "found an archive larger than the limit of {} GiB",
                ARRAY_BYTES >> 30
            )
            .into(),
        ));
    }
    let zip = ZipArchive::new(Cursor::new(content))
        .map_err(damaged)
        .map_err(place)?;
    let mut archive = Archive {
        zip,
        used: Vec::new(),
        notices: Vec::new(),
    };
    read(&mut archive).map_err(place)?;
    let files = archive.zip.file_names().flatten();
    let unused = files.filter(|name| {
        !archive.used.iter().any(|used| used == name) && !name.ends_with("_is_array.npy")
    });
    let unused: Vec<_> = unused.map(|name| name.replace(".npy", "")).collect();
    if !unused.is_empty() {
        archive.notices.push(notice!(
            "left-out-parts",
            "left out the arrays {names}.",
            names = listed(unused)
        ));
    }
    archive
        .notices
        .into_iter()
        .for_each(|notice| bytes.session.notice(&bytes.path, notice));
    Ok(())
}

struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    notices: Vec<Notice>,
    /// The files that have been read.
    used: Vec<String>,
}

impl Archive {
    fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(&format!("{name}.npy")).is_some()
    }

    fn unknown(&self) -> Problem {
        let names = examples(self.zip.file_names().flatten());
        format!(
            "found a zip archive of {names}, expected what scipy.sparse.save_npz writes, or \
                 adj_data, adj_indices, adj_indptr and adj_shape; unpack any other archive"
        )
        .into()
    }

    fn read(&mut self, name: &str) -> Result<Option<Array>, Problem> {
        self.used.push(format!("{name}.npy"));
        let file = self.zip.by_name(&format!("{name}.npy")).map_err(damaged);
        file.and_then(Array::read)
            .map_err(|problem| problem.and(&format!("this is about the array {}", quote(name))))
    }

    fn array(&mut self, name: &str) -> Result<Array, Problem> {
        let pickled = || {
            format!(
                "found pickled objects in {}, which are never loaded; save plain arrays",
                quote(name)
            )
            .into()
        };
        self.read(name)?.ok_or_else(pickled)
    }

    /// An array that the network can do without.
    fn names(&mut self, name: &str, length: Option<usize>) -> Result<Option<Array>, Problem> {
        if !self.has(name) {
            return Ok(None);
        }
        let array = self.read(name)?;
        match (&array, length) {
            (None, _) => self.notices.push(notice!(
                "pickled-array",
                "left out {name}, since pickled objects are never loaded.",
                name = quote(name)
            )),
            (Some(array), Some(length)) => check_length(name, array.len(), length)?,
            _ => {}
        }
        Ok(array)
    }

    /// The sparse matrix with the first of the `prefixes` that there is, or else the `dense` one.
    fn first_matrix(&mut self, prefixes: &[&str], dense: &str) -> Result<Option<Matrix>, Problem> {
        match prefixes
            .iter()
            .find(|prefix| self.has(&format!("{prefix}shape")))
        {
            Some(prefix) => self.sparse(prefix).map(Some),
            None if self.has(dense) => Matrix::dense(self.array(dense)?).map(Some),
            None => Ok(None),
        }
    }

    /// The array of an archive that has just one, as `numpy.savez` writes it under any name.
    fn only_matrix(&mut self) -> Result<Matrix, Problem> {
        let name = self
            .zip
            .file_names()
            .flatten()
            .next()
            .filter(|_| self.zip.len() == 1);
        let name = name.and_then(|name| name.strip_suffix(".npy").map(str::to_owned));
        let name = name.ok_or_else(|| self.unknown())?;
        Matrix::dense(self.array(&name)?)
    }

    fn sparse(&mut self, prefix: &str) -> Result<Matrix, Problem> {
        let format = if self.has(&format!("{prefix}format")) {
            self.array(&format!("{prefix}format"))?.text(0)
        } else {
            "csr".into()
        };
        let mut part = |name: &str| self.array(&format!("{prefix}{name}"));
        let sizes = part("shape")?;
        let shape = (
            claimed(&sizes.text(0), "rows")?,
            claimed(&sizes.text(1), "columns")?,
        );
        let layout = match format.as_str() {
            "csr" | "csc" => Layout::Compressed {
                by_column: format == "csc",
                starts: part("indptr")?,
                indices: part("indices")?,
            },
            "coo" => Layout::Coordinates {
                rows: part("row")?,
                columns: part("col")?,
            },
            _ => refuse!(
                "found the sparse format {}, expected csr, csc or coo; convert it with .tocsr()",
                quote(&format)
            ),
        };
        Ok(Matrix {
            shape,
            values: part("data")?,
            layout,
        })
    }
}
