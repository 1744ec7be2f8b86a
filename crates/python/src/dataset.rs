//! A network that has been read or generated.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::{PyArray2, ToPyArray};
use psbpg::{Cover, Known, Reader};
use pyo3::prelude::*;

use crate::arrays::{Entries, entries};
use crate::errors::raised;
use crate::notices::{Said, said};
use crate::{settings, worker};

#[pyclass(frozen, module = "psbpg._native")]
pub(crate) struct Dataset(pub(crate) Arc<psbpg::Dataset>);

impl From<psbpg::Dataset> for Dataset {
    fn from(dataset: psbpg::Dataset) -> Self {
        Self(Arc::new(dataset))
    }
}

#[pymethods]
impl Dataset {
    fn node_ids(&self) -> Vec<&str> {
        self.0.node_ids.iter().collect()
    }

    fn notices(&self) -> Vec<Said> {
        said(&self.0.notices)
    }

    fn links<'py>(&self, py: Python<'py>) -> Entries<'py> {
        entries(py, self.0.network.links())
    }

    fn layers<'py>(&self, py: Python<'py>) -> Vec<(&str, Entries<'py>)> {
        let layers = self.0.network.layers().iter();
        layers
            .map(|layer| (layer.name(), entries(py, layer.links())))
            .collect()
    }

    fn attributes<'py>(&self, py: Python<'py>) -> (Entries<'py>, Bound<'py, PyArray2<f64>>) {
        let network = self.0.network.without_stand_ins();
        (
            entries(py, network.attributes()),
            network.numbers().to_pyarray(py),
        )
    }

    fn truth(&self) -> Vec<Vec<u32>> {
        let truth = self.0.truth.as_ref();
        truth.map_or_else(Vec::new, |truth| truth.cover.communities().to_vec())
    }

    /// The members of each name in a file of known nodes.
    fn read_known(&self, path: PathBuf) -> PyResult<Vec<(String, Vec<u32>)>> {
        let known = Known::read(&Reader::new(), &self.0, &path).map_err(raised)?;
        Ok(known.into_groups())
    }

    fn with_truth(&self, communities: Vec<Vec<u32>>) -> PyResult<Self> {
        let mut dataset = psbpg::Dataset::clone(&self.0);
        let cover = Cover::new(dataset.network.node_count(), communities).map_err(raised)?;
        dataset.truth = Some(cover.into());
        Ok(dataset.into())
    }
}

#[pyfunction]
pub(crate) fn generate(py: Python<'_>, name: &str, settings: &str, seed: u64) -> PyResult<Dataset> {
    let mut generator = psbpg::generator(name).map_err(raised)?;
    for (key, value) in settings::parse(settings)? {
        generator = generator.set(&key, value).map_err(raised)?;
    }
    worker::run(py, 0, None, move |_| {
        let mut dataset = generator.generate(seed)?;
        // So that the files name the nodes as Python does.
        dataset.node_ids = (0..dataset.node_ids.len())
            .map(|node| node.to_string())
            .collect();
        Ok(dataset.into())
    })
}
