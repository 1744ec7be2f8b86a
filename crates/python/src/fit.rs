//! A fit's arrays, text and files.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use numpy::IntoPyArray;
use psbpg::questions::LinkScorer;
use psbpg::{CommunityProfile, FigureFile, Level, Mark};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use serde_json::json;

use crate::arrays::{Entries, Vector, entries};
use crate::errors::raised;
use crate::notices::{Said, said};
use crate::worker;

/// A row of `attributes.csv`, from the name to the distinctiveness.
type MarkRow<'a> = (&'a str, f64, f64, f64, f64, f64);

#[pyclass(frozen, module = "psbpg._native")]
pub(crate) struct Fit(Arc<psbpg::Fit>, Arc<OnceLock<LinkScorer>>);

impl From<psbpg::Fit> for Fit {
    fn from(fit: psbpg::Fit) -> Self {
        Self(Arc::new(fit), Arc::default())
    }
}

#[pymethods]
impl Fit {
    #[new]
    fn new(py: Python<'_>, state: &[u8]) -> PyResult<Self> {
        let state = state.to_vec();
        worker::run(py, 0, None, move |_| psbpg::Fit::from_bytes(&state)).map(Self::from)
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

    fn names(&self) -> Vec<Option<&str>> {
        self.0.names()
    }

    fn link_scores<'py>(
        &self,
        py: Python<'py>,
        pairs: Vec<(usize, usize)>,
    ) -> PyResult<Vector<'py, f64>> {
        Ok(self
            .with_scorer(py, move |scorer| scorer.scores(&pairs))?
            .into_pyarray(py))
    }

    fn suggest_links(&self, py: Python<'_>, count: usize) -> PyResult<String> {
        self.with_scorer(py, move |scorer| {
            Ok(json!(scorer.suggest(count)).to_string())
        })
    }

    /// The columns as JSON, and whether they added anything to the links.
    fn relevance(&self, py: Python<'_>) -> PyResult<(String, String)> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| {
            Ok((json!(fit.relevance()).to_string(), fit.attributes_added()?))
        })
    }

    fn roles(&self, py: Python<'_>) -> PyResult<String> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| Ok(json!(fit.roles()?).to_string()))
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

    fn figure(&self, py: Python<'_>, path: PathBuf, overwrite: bool) -> PyResult<Vec<Said>> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| {
            let warning = fit.figure(&FigureFile::new(path, overwrite)?)?;
            Ok(said(warning.as_slice()))
        })
    }

    fn write(&self, py: Python<'_>, folder: PathBuf, overwrite: bool) -> PyResult<()> {
        let fit = Arc::clone(&self.0);
        worker::run(py, 0, None, move |_| match overwrite {
            true => fit.overwrite(folder),
            false => fit.write(folder),
        })
    }
}

impl Fit {
    /// The scorer is made once, so that a loop over pairs is quick.
    fn with_scorer<T: Send + 'static>(
        &self,
        py: Python<'_>,
        ask: impl FnOnce(&LinkScorer) -> Result<T, psbpg::Error> + Send + 'static,
    ) -> PyResult<T> {
        let (fit, kept) = (Arc::clone(&self.0), Arc::clone(&self.1));
        worker::run(py, 0, None, move |_| {
            if let Some(scorer) = kept.get() {
                return ask(scorer);
            }
            let scorer = fit.link_scorer()?;
            ask(kept.get_or_init(|| scorer))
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
