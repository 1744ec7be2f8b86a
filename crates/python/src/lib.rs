//! `psbpg._native`, the compiled part of the Python package. It only carries values to and from
//! the crate `psbpg`; `python/psbpg/_native.pyi` gives its types.
#![cfg(feature = "bindings")]

mod arrays;
mod dataset;
mod errors;
mod fit;
mod joining;
mod method;
mod notices;
mod reading;
mod scores;
mod settings;
mod worker;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command. `program` is the words that would start it again, as in a Slurm job.
#[pyfunction(name = "main")]
fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    runner::set_program(program);
    py.detach(|| runner::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<dataset::Dataset>()?;
    module.add_class::<fit::Fit>()?;
    module.add_class::<method::Method>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(dataset::generate, module)?)?;
    module.add_function(wrap_pyfunction!(joining::join, module)?)?;

    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(reading::reader_options, module)?)?;
    module.add_function(wrap_pyfunction!(scores::compare, module)?)?;
    module.add_function(wrap_pyfunction!(scores::read_grouping, module)?)?;
    module.add_function(wrap_pyfunction!(scores::score, module)?)
}
