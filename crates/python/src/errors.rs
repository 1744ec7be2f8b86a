//! The library's errors and messages, as Python's users expect them.

use std::io;

use psbpg::{Error, FitError, Reader};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// The command's flags that messages name, beside the readers'.
const FLAGS: [&str; 8] = [
    "attributes",
    "level",
    "max-iterations",
    "overlap",
    "overwrite",
    "restarts",
    "tolerance",
    "truth",
];

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    use psbpg_formats::Error::{Read, Write};

    let error = error.into();
    let message = in_python_terms(&error.to_string());
    let kind = match &error {
        Error::Fit(FitError::Memory(_)) => return PyMemoryError::new_err(message),
        Error::Io { cause, .. } | Error::Formats(Read { cause, .. } | Write { cause, .. }) => {
            cause.kind()
        }
        Error::ReplacesInput(_) | Error::NotOurs { .. } | Error::FolderInTheWay(_) => {
            io::ErrorKind::AlreadyExists
        }
        _ => return PyValueError::new_err(message),
    };
    io::Error::new(kind, message).into()
}

/// `message` with keywords such as `drop_columns=` in place of the command's flags.
#[pyfunction]
pub(crate) fn in_python_terms(message: &str) -> String {
    let message = message.replace(" with --out", "");
    let mut pieces = message.split("--");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '-');
        let flag = &piece[..piece.len() - rest.len()];
        let is_known =
            FLAGS.contains(&flag) || Reader::options().iter().any(|one| one.name == flag);
        if is_known && text.ends_with([' ', '(']) {
            text += &format!("{}={rest}", flag.replace('-', "_"));
        } else {
            text += &format!("--{piece}");
        }
    }
    text
}
