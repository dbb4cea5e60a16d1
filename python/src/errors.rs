//! The library's errors as Python's.

use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};

pub fn raised(error: eua::Error) -> PyErr {
    raised_in("", error)
}

/// `context` goes in front of the message.
pub fn raised_in(context: &str, error: eua::Error) -> PyErr {
    let message = format!("{context}{error}");
    if matches!(error, eua::Error::Internal(_)) {
        PyRuntimeError::new_err(message)
    } else {
        PyValueError::new_err(message)
    }
}
