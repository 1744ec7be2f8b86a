//! The library's errors and messages, as Python's users expect them.

use std::io;

use psbpg::{Error, FitError, with_flags};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::notices::keyword;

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

/// An error's `message` with keywords such as `drop_columns=` in place of the command's flags.
/// The user's own text stands in quotes or is a path, and is left alone.
fn in_python_terms(message: &str) -> String {
    let message = message.replace(" with --out", "");
    let mut is_quoted = false;
    let word = |word: &str| {
        let is_flag = !is_quoted && word.trim_start_matches('(').starts_with("--");
        is_quoted ^= word.matches('"').count() % 2 == 1;
        if is_flag {
            with_flags(word, &keyword)
        } else {
            word.into()
        }
    };
    message.split_inclusive(' ').map(word).collect()
}
