//! Turns the library's errors, and panics, into Python exceptions.
//!
//! `docs/python.md` tells users which exception each kind of error becomes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use graphlets::{Error, ErrorKind};
use pyo3::exceptions::{PyKeyError, PyMemoryError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::messages::render;

/// Converts `error`. Its message names Python's keywords instead of the command's flags.
pub fn to_exception(error: Error) -> PyErr {
    to_prefixed_exception("", error)
}

/// Like [`to_exception`], but starts the message with `prefix`, such as `graph 3: `.
pub fn to_prefixed_exception(prefix: &str, error: Error) -> PyErr {
    new_exception(error.kind(), prefix.to_owned() + &render(error.message(), None))
}

/// Creates an exception of the class that stands for `kind`.
pub fn new_exception(kind: ErrorKind, text: String) -> PyErr {
    match kind {
        ErrorKind::Usage | ErrorKind::Input => PyValueError::new_err(text),
        ErrorKind::UnknownLabel => PyKeyError::new_err(text),
        ErrorKind::Overflow => PyOverflowError::new_err(text),
        ErrorKind::Memory => PyMemoryError::new_err(text),
        _ => PyRuntimeError::new_err(text),
    }
}

/// Runs `work`, and turns a panic into a `RuntimeError`.
pub fn catch_panic<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(PyRuntimeError::new_err("graphlets has failed; please report this")))
}
