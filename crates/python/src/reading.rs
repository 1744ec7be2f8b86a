//! Files and arrays on their way to the reader. The structs are those of `_arrays.py`.

use std::path::PathBuf;

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2};
use psbpg::Reader;
use psbpg_formats::{self as formats, Cells, Field, Triple};
use pyo3::prelude::*;

use crate::dataset::Dataset;
use crate::errors::raised;
use crate::joining::ORDERS;
use crate::{settings, worker};

/// An array, copied since Python may change it once the GIL is released.
fn copied<T: Element + Clone>(array: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    let array = array.extract::<PyReadonlyArray1<'_, T>>()?;
    Ok(array.as_array().to_vec())
}

#[derive(FromPyObject)]
struct Entries {
    shape: (usize, usize),
    #[pyo3(from_py_with = copied)]
    rows: Vec<u32>,
    #[pyo3(from_py_with = copied)]
    columns: Vec<u32>,
    #[pyo3(from_py_with = copied)]
    values: Vec<f64>,
}

impl Entries {
    fn triples(self) -> Vec<Triple> {
        let cells = self.rows.into_iter().zip(self.columns).zip(self.values);
        cells.map(|((i, j), value)| (i, j, value)).collect()
    }
}

/// A list of `Column`s.
fn fields(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Field>> {
    let field = |column: PyResult<Bound<'_, PyAny>>| {
        let column = column?;
        let (values, texts) = (column.getattr("values")?, column.getattr("texts")?);
        let cells = match column.getattr("kind")?.extract::<String>()?.as_str() {
            "flag" => Cells::Flags(copied(&values)?),
            "number" => Cells::Numbers(copied(&values)?),
            "integer" => Cells::Integers(copied(&values)?),
            "category" => Cells::Categories(copied(&values)?, texts.extract()?),
            _ => Cells::Texts(copied(&values)?, texts.extract()?),
        };
        Ok((column.getattr("name")?.extract()?, cells))
    };
    columns.try_iter()?.map(field).collect()
}

fn frame(frame: &Bound<'_, PyAny>) -> PyResult<formats::Frame> {
    Ok(formats::Frame {
        fields: fields(&frame.getattr("fields")?)?,
        levels: frame.getattr("levels")?.extract()?,
        is_matrix: frame.getattr("is_matrix")?.extract()?,
    })
}

#[derive(FromPyObject)]
enum Links {
    File(PathBuf),
    Matrix {
        cells: Entries,
        ids: Option<Vec<String>>,
    },
    Graph {
        ids: Vec<String>,
        #[pyo3(from_py_with = fields)]
        node_fields: Vec<Field>,
        #[pyo3(from_py_with = copied)]
        ends: Vec<u32>,
        #[pyo3(from_py_with = fields)]
        link_fields: Vec<Field>,
        is_directed: bool,
    },
    Layers {
        layers: Vec<(String, Links)>,
    },
    Frame(#[pyo3(from_py_with = frame)] formats::Frame),
}

impl From<Links> for formats::Links {
    fn from(links: Links) -> Self {
        match links {
            Links::File(path) => Self::File(path),
            Links::Frame(frame) => Self::Frame(frame),
            Links::Layers { layers } => Self::Layers(
                layers
                    .into_iter()
                    .map(|(name, links)| (name, links.into()))
                    .collect(),
            ),
            Links::Matrix { cells, ids } => Self::Matrix(cells.shape.0, cells.triples(), ids),
            Links::Graph {
                ids,
                node_fields,
                ends,
                link_fields,
                is_directed,
            } => Self::Graph(formats::GraphArrays {
                nodes: (ids, node_fields),
                links: (ends.as_chunks().0.to_vec(), link_fields),
                is_directed,
            }),
        }
    }
}

#[derive(FromPyObject)]
enum Attributes<'py> {
    File(PathBuf),
    Dense {
        values: PyReadonlyArray2<'py, f64>,
        names: Option<Vec<String>>,
    },
    Sparse {
        values: Entries,
        names: Option<Vec<String>>,
    },
    Frame(#[pyo3(from_py_with = frame)] formats::Frame),
}

impl From<Attributes<'_>> for formats::Attributes {
    fn from(attributes: Attributes<'_>) -> Self {
        match attributes {
            Attributes::File(path) => Self::File(path),
            Attributes::Frame(frame) => Self::Frame(frame),
            Attributes::Dense { values, names } => {
                Self::Dense(values.as_array().as_standard_layout().into_owned(), names)
            }
            Attributes::Sparse { values, names } => {
                Self::Sparse(values.shape, values.triples(), names)
            }
        }
    }
}

/// The fields of [`formats::Origins`]. The first has a list for each layer, or for the only frame.
type Origins = (Vec<Vec<usize>>, usize, Option<usize>, &'static str);

#[pyfunction]
pub(crate) fn read(
    links: &Bound<'_, PyAny>,
    attributes: Option<&Bound<'_, PyAny>>,
    truth: Option<PathBuf>,
    options: &str,
    threads: usize,
) -> PyResult<(Dataset, Origins)> {
    let mut reader = Reader::new().guarded(|bytes| runner::shortage(bytes).ok()?, |_| {});
    for (name, value) in settings::parse(options)? {
        reader.set_value(&name, &value).map_err(raised)?;
    }
    let (py, links) = (links.py(), links.extract::<Links>()?.into());
    let attributes = attributes.map(|given| given.extract::<Attributes<'_>>());
    let attributes = attributes.transpose()?.map(Into::into);
    worker::run(py, threads, None, move |_| {
        let (dataset, from) =
            reader.read_inputs(links, attributes, truth.as_deref(), &mut |_, _| {})?;
        let order = ORDERS.iter().find(|known| known.1 == from.order);
        let order = order.map_or("", |known| known.0);
        let fields = match from.layer_fields {
            none if none.is_empty() => vec![from.link_fields],
            each => each,
        };
        Ok((
            dataset.into(),
            (fields, from.linked_nodes, from.id_field, order),
        ))
    })
}

#[pyfunction]
pub(crate) fn reader_options() -> Vec<String> {
    Reader::keys().iter().map(|key| key.name.clone()).collect()
}
