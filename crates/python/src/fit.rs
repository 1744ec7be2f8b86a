//! A fit's arrays, text and files.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::IntoPyArray;
use psbpg::{CommunityProfile, Level, Mark};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::arrays::{Entries, Vector, entries};
use crate::errors::raised;
use crate::notices::{Said, said};
use crate::worker;

/// A row of `attributes.csv`, from the name to the distinctiveness.
type MarkRow<'a> = (&'a str, f64, f64, f64, f64, f64);

#[pyclass(frozen, module = "psbpg._native")]
pub(crate) struct Fit(Arc<psbpg::Fit>);

impl From<psbpg::Fit> for Fit {
    fn from(fit: psbpg::Fit) -> Self {
        Self(Arc::new(fit))
    }
}

#[pymethods]
impl Fit {
    #[new]
    fn new(py: Python<'_>, state: &[u8]) -> PyResult<Self> {
        let restored = py.detach(|| psbpg::Fit::from_bytes(state));
        restored.map(Self::from).map_err(raised)
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyBytes>,))> {
        let state = py.detach(|| self.0.to_bytes()).map_err(raised)?;
        Ok((py.get_type::<Self>(), (PyBytes::new(py, &state),)))
    }

    fn labels<'py>(&self, py: Python<'py>) -> Vector<'py, i64> {
        let labels = self.0.labels().into_iter();
        Vec::from_iter(labels.map(|label| label.map_or(-1, i64::from))).into_pyarray(py)
    }

    fn cover(&self) -> Vec<Vec<u32>> {
        self.0.cover().communities().to_vec()
    }

    fn memberships<'py>(&self, py: Python<'py>) -> Entries<'py> {
        entries(py, &self.0.memberships())
    }

    fn confidence<'py>(&self, py: Python<'py>) -> Vector<'py, f64> {
        let unknown = || vec![f64::NAN; self.0.cover().node_count()];
        let confidence = self.0.confidence().map_or_else(unknown, Vec::from);
        confidence.into_pyarray(py)
    }

    fn levels<'py>(&self, py: Python<'py>) -> Vec<Vector<'py, i64>> {
        let labels = |level: &Level| {
            let labels = level.partition.labels().iter().copied();
            Vec::from_iter(labels.map(i64::from)).into_pyarray(py)
        };
        self.0.levels().iter().map(labels).collect()
    }

    /// The marks, the central nodes and the typical nodes of each community.
    fn descriptions(&self) -> Vec<(Vec<MarkRow<'_>>, Vec<usize>, Vec<usize>)> {
        let describe = |(community, profile): (usize, &CommunityProfile)| {
            let marks = self.0.marks(community).into_iter().map(mark_row);
            let central = profile.central_nodes.iter().map(|central| central.node);
            (
                marks.collect(),
                central.collect(),
                profile.typical_nodes.clone(),
            )
        };
        let communities = self.0.descriptions().communities().iter();
        communities.enumerate().map(describe).collect()
    }

    fn summary(&self) -> String {
        (self.0.summary(0)).replacen("; --level picks", "; level= picks", 1)
    }

    fn notices(&self) -> Vec<Said> {
        said(&self.0.dataset().notices)
    }

    fn warnings(&self) -> Vec<Said> {
        said(self.0.warnings())
    }

    fn to_json(&self) -> String {
        self.0.to_json().to_string()
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| fit.to_svg(0))
    }

    fn write(&self, py: Python<'_>, folder: PathBuf, overwrite: bool) -> PyResult<()> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| match overwrite {
            true => fit.overwrite(folder),
            false => fit.write(folder),
        })
    }
}

fn mark_row(mark: Mark<'_>) -> MarkRow<'_> {
    let (rates, means) = (mark.rates.unwrap_or([f64::NAN; 2]), mark.means);
    (
        mark.name,
        rates[0],
        rates[1],
        means[0],
        means[1],
        mark.distinctiveness,
    )
}
