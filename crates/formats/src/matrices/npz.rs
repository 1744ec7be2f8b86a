//! `.npz`: one SciPy sparse matrix, or a network as `adj_*`, `attr_*` and `labels`, with any
//! `layer*` and `weight_*`.

use std::io::Cursor;

use zip::ZipArchive;

use super::arrays::{Layout, Matrix, check_length};
use super::npy::{Array, damaged};
use super::shape::{add_attributes, check_square, numbered, report};
use crate::block::Block;

use crate::prelude::*;

pub(crate) const LINKS: Format = Format::Binary("npz", |bytes| bytes.is_zip(), read_links);

pub(crate) const ATTRIBUTES: Format =
    Format::Binary("npz", |bytes| bytes.is_zip(), read_attributes);

fn read_links(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let archive = &mut Archive::open(bytes)?;
    let size = add_links(archive, draft)?;
    draft.session.announce(&draft.file, size)?;
    match archive.names("node_names", Some(size))? {
        Some(names) => (0..size)
            .try_for_each(|at| draft.nodes.declare(&names.text(at), "node name").map(drop))?,
        None => draft.number_nodes(0, size)?,
    }
    draft.order = NodeOrder::Declared;
    add_own_attributes(archive, draft)?;
    add_labels(archive, draft)?;
    draft.notices(archive.notices());
    Ok(())
}

/// Adds the weights, or else the layers, or else `adj_*`, and gives the number of nodes.
fn add_links(archive: &mut Archive, draft: &mut Draft<'_>) -> Step<usize> {
    let layers = archive.layers()?;
    // Layers of the two signs only restate the weights.
    let are_signs = layers
        .iter()
        .all(|layer| is_among(&plain(&layer.1), "positive negative"));
    let is_picked = !layers.is_empty() && !draft.settings.relation.is_empty();
    if layers.is_empty() || archive.has("weight_data") && are_signs && !is_picked {
        let links = archive.weights()?;
        archive.pass_over(layers.iter().map(|layer| layer.0.as_str()));
        check_square(links.shape)?;
        links.each(|row, column, value| draft.add_cell(row, column, value))?;
        return Ok(links.shape.0);
    }
    if archive.has("adj_data") {
        let values = archive.array("adj_data")?;
        draft.is_union = (0..values.len()).all(|at| values.number(at) == Some(1.0));
        archive.pass_over(["adj"]);
    }
    let mut size = None;
    for (stem, name) in layers {
        let links = archive.first_matrix(&[&format!("{stem}_")], &stem)?;
        let links = links.ok_or_else(|| archive.unknown())?;
        check_square(links.shape)?;
        check_length(&stem, links.shape.0, *size.get_or_insert(links.shape.0))?;
        if draft.links.enter(&name, "")? {
            links.each(|row, column, value| draft.add_cell(row, column, value))?;
        }
    }
    Ok(size.unwrap_or(0))
}

fn read_attributes(bytes: Bytes<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut archive = Archive::open(bytes)?;
    let matrix = archive.first_matrix(&["attr_", "attr_matrix.", ""], "attr_matrix")?;
    let matrix = matrix.map_or_else(|| archive.only_matrix(), Ok)?;
    add_attributes(
        matrix.shape,
        numbered,
        matrix.is_sparse(),
        |it| matrix.each(it),
        draft,
    )?;
    draft.notices(archive.notices());
    Ok(())
}

fn add_own_attributes(archive: &mut Archive, draft: &mut Draft<'_>) -> Step {
    let Some(matrix) = archive.first_matrix(&["attr_", "attr_matrix."], "attr_matrix")? else {
        return Ok(());
    };
    let names = archive.names("attr_names", Some(matrix.shape.1))?;
    add_matrix(&matrix, names, "attribute", draft)?;
    // Counts and numbers may stand side by side.
    if matrix.is_sparse() && archive.has("attr_matrix") {
        let numbers = Matrix::dense(archive.array("attr_matrix")?)?;
        add_matrix(&numbers, None, "number", draft)?;
    }
    Ok(())
}

/// Adds a matrix whose columns have these `names`, or else are called `noun` and a number.
fn add_matrix(matrix: &Matrix, names: Option<Array>, noun: &str, draft: &mut Draft<'_>) -> Step {
    check_length("the attributes", matrix.shape.0, draft.nodes.len())?;
    let name = |at| (names.as_ref()).map_or_else(|| format!("{noun} {at}"), |names| names.text(at));
    let block = Block {
        nodes: &(0..matrix.shape.0 as u32).map(Some).collect::<Vec<_>>(),
        names: (0..matrix.shape.1).map(name).collect(),
        is_saved_sparse: matrix.is_sparse(),
        each: &|visit| matrix.each(visit),
    };
    report(block.add_to(draft)?, matrix.shape.1, draft);
    Ok(())
}

fn add_labels(archive: &mut Archive, draft: &mut Draft<'_>) -> Step {
    let classes = archive.names("class_names", None)?;
    let name = |label: String| {
        let class = label.parse().ok().zip(classes.as_ref());
        let name = class.map(|(at, classes)| classes.text(at));
        name.filter(|name| !name.is_empty()).unwrap_or(label)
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

struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    /// The arrays that have been read, and those among them that hold objects.
    used: Vec<String>,
    pickled: Vec<String>,
}

impl Archive {
    fn open(mut bytes: Bytes<'_>) -> Result<Self> {
        // A zip archive has its index at the end, and standard input cannot seek.
        let content = bytes.all(ARRAY_BYTES, "an archive")?;
        let zip = ZipArchive::new(Cursor::new(content)).map_err(damaged)?;
        let (used, pickled) = Default::default();
        Ok(Self { zip, used, pickled })
    }

    fn arrays(&self) -> impl Iterator<Item = String> {
        (self.zip.file_names().flatten()).map(|name| name.replace(".npy", ""))
    }

    /// What the arrays of each layer start with, such as `layer0`, and the layer's name.
    fn layers(&mut self) -> Step<Vec<(String, String)>> {
        let stem = |name: String| {
            let stem = name
                .strip_suffix("_shape")
                .filter(|it| it.starts_with("layer"));
            let is_dense = name
                .strip_prefix("layer")
                .is_some_and(|it| plain_number(it).is_some());
            stem.map(String::from).or(is_dense.then_some(name))
        };
        let mut stems = Vec::from_iter(self.arrays().filter_map(stem));
        let own_name = |stem: &str| stem["layer".len()..].trim_start_matches('_').to_owned();
        stems.sort_by_key(|stem| plain_number(&own_name(stem)));
        let names = match stems.len() {
            0 => None,
            count => self.names("layer_names", Some(count))?,
        };
        let mut distinct = Ids::default();
        for (at, stem) in stems.iter().enumerate() {
            let own = Some(own_name(stem)).filter(|it| it.starts_with(char::is_alphabetic));
            let name = names.as_ref().map(|names| names.text(at)).or(own);
            distinct.add_unique(name.as_ref().unwrap_or(stem))?;
        }
        Ok(stems
            .into_iter()
            .zip(distinct.iter().map(String::from))
            .collect())
    }

    /// The links with their weights, which may stand apart from `adj_*` and share its pattern.
    fn weights(&mut self) -> Step<Matrix> {
        if self.has("weight_shape") {
            self.pass_over(["adj"]);
            return self.sparse("weight_");
        }
        let links = self.first_matrix(&["adj_", "adj_matrix.", ""], "adj_matrix")?;
        let mut links = links.ok_or_else(|| self.unknown())?;
        if self.has("weight_data") && links.is_sparse() {
            let weights = self.array("weight_data")?;
            check_length("weight_data", weights.len(), links.values.len())?;
            links.values = weights;
        }
        Ok(links)
    }

    /// Counts the matrices with these `stems` as used, since others say all that they do.
    fn pass_over<'s>(&mut self, stems: impl IntoIterator<Item = &'s str>) {
        for stem in stems {
            let parts = ["data", "indices", "indptr", "shape", "format", "row", "col"];
            self.used.extend(parts.map(|part| format!("{stem}_{part}")));
        }
    }

    /// Names the arrays that were not used.
    fn notices(&self) -> impl Iterator<Item = Notice> {
        let is_unused = |name: &String| !self.used.contains(name) && !name.ends_with("_is_array");
        let names = Vec::from_iter(self.arrays().filter(is_unused));
        let unused = (!names.is_empty()).then(|| {
            notice!(
                "left-out-parts",
                "left out the arrays {names}.",
                names = listed(names)
            )
        });
        let pickled = self.pickled.iter().map(|name| quote(name));
        pickled
            .map(|name| {
                notice!(
                    "pickled-array",
                    "left out {name}, since pickled objects are never loaded.",
                    name
                )
            })
            .chain(unused)
    }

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

    fn read(&mut self, name: &str) -> Step<Option<Array>> {
        self.used.push(name.into());
        let file = self.zip.by_name(&format!("{name}.npy")).map_err(damaged);
        file.and_then(Array::read)
            .map_err(|problem| problem.and(&format!("this is about the array {}", quote(name))))
    }

    fn array(&mut self, name: &str) -> Step<Array> {
        let Some(array) = self.read(name)? else {
            refuse!(
                "found pickled objects in {}, which are never loaded; save plain arrays",
                quote(name)
            )
        };
        Ok(array)
    }

    /// An array that the network can do without.
    fn names(&mut self, name: &str, length: Option<usize>) -> Step<Option<Array>> {
        if !self.has(name) {
            return Ok(None);
        }
        let array = self.read(name)?;
        match (&array, length) {
            (None, _) => self.pickled.push(name.into()),
            (Some(array), Some(length)) => check_length(name, array.len(), length)?,
            _ => {}
        }
        Ok(array)
    }

    /// The sparse matrix with the first of the `prefixes` that there is, or else the `dense` one.
    fn first_matrix(&mut self, prefixes: &[&str], dense: &str) -> Step<Option<Matrix>> {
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
    fn only_matrix(&mut self) -> Step<Matrix> {
        let name = self.arrays().next().filter(|_| self.zip.len() == 1);
        let name = name.ok_or_else(|| self.unknown())?;
        Matrix::dense(self.array(&name)?)
    }

    fn sparse(&mut self, prefix: &str) -> Step<Matrix> {
        let format = self.names(&format!("{prefix}format"), None)?;
        let format = format.map_or("csr".into(), |format| format.text(0));
        let mut part = |name: &str| self.array(&format!("{prefix}{name}"));
        let sizes = part("shape")?;
        let shape = claimed_shape(&sizes.text(0), &sizes.text(1))?;
        let layout = match format.as_str() {
            "csr" | "csc" => Layout::Compressed(format == "csc", part("indptr")?, part("indices")?),
            "coo" => Layout::Coordinates(part("row")?, part("col")?),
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
