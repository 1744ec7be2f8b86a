//! A method with checked settings.

use std::sync::Arc;

use psbpg::{Fitter, Known, NamedMethod};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::dataset::Dataset;
use crate::errors::raised;
use crate::fit::Fit;
use crate::{settings, worker};

#[pyclass(frozen, module = "psbpg._native")]
pub(crate) struct Method(NamedMethod);

#[pymethods]
impl Method {
    #[new]
    fn new(name: &str, settings: &str) -> PyResult<Self> {
        let mut method = psbpg::method(name).map_err(raised)?;
        for (key, value) in settings::parse(settings)? {
            method = method.set(&key, value).map_err(raised)?;
        }
        method.check().map_err(raised)?;
        Ok(Self(method))
    }

    fn fit(
        &self,
        dataset: &Bound<'_, Dataset>,
        seed: u64,
        shown: (usize, String),
        known: Vec<(String, Vec<u32>)>,
        threads: usize,
        listener: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Fit> {
        let (top, name) = shown;
        let machine =
            runner::machine().map_err(|error| PyValueError::new_err(error.to_string()))?;
        let (method, data) = (self.0.clone(), Arc::clone(&dataset.get().0));
        worker::run(dataset.py(), threads, listener, move |line| {
            let fitter = Fitter::new(&method)
                .seed(seed)
                .top(top)
                .name(name)
                .known(Known::new(known));
            Ok(fitter.machine(machine).fit_observed(&data, line)?.into())
        })
    }
}
