//! The error type of every fallible function in the public library.
//!
//! Code below `api` fails with an `anyhow::Error` or a [`RunError`]. The constructors here convert both into an
//! [`Error`], which pairs an [`ErrorKind`] for programs with a [`Message`] for people.

use std::fmt::{self, Display};

use crate::diagnostic::{Message, RunError};

/// The category of an [`Error`], for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The settings of a [`Question`](crate::Question) or a [`Reader`](crate::Reader) are invalid,
    /// or need directions or colours that the graph lacks.
    Usage,
    /// The input cannot be read, is malformed, or exceeds a limit.
    Input,
    /// A label was given that no vertex of the graph has.
    UnknownLabel,
    /// A count does not fit in 128 bits.
    Overflow,
    /// The job does not fit in the available memory.
    Memory,
    /// No method would finish in a useful time.
    Intractable,
    /// The run was cancelled through its [`Monitor`](crate::Monitor).
    Cancelled,
    /// An error that fits no other category. Please report it as a bug.
    Other,
}

/// The reason why a graph could not be read or a question could not be answered.
///
/// An error displays as one line for a person, in which settings are named by the command's flags, such as
/// `--threads`. Use [`Error::message`] to name them in another way.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
}

impl Error {
    /// Returns the category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns the error's content as data, for a client that words it in its own way.
    pub fn message(&self) -> &Message {
        &self.message
    }

    pub(super) fn new(kind: ErrorKind, message: Message) -> Self {
        Self { kind, message }
    }

    /// Creates an error of the kind [`ErrorKind::Usage`].
    pub(super) fn usage(message: Message) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// Converts a failure to read or build a graph. The kind defaults to [`ErrorKind::Input`].
    pub(crate) fn from_input_failure(cause: anyhow::Error) -> Self {
        Self::classify(cause, ErrorKind::Input)
    }

    /// Converts a failure of a search or a count. The kind defaults to [`ErrorKind::Other`].
    pub(super) fn from_engine_failure(cause: anyhow::Error) -> Self {
        Self::classify(cause, ErrorKind::Other)
    }

    /// Converts a [`RunError`] into an error of the corresponding kind.
    pub(crate) fn from_run_error(error: RunError) -> Self {
        Self::from_engine_failure(error.into())
    }

    /// Converts `cause`. The first [`RunError`] in its chain decides the kind; without one, it is `default_kind`.
    fn classify(cause: anyhow::Error, default_kind: ErrorKind) -> Self {
        let kind = match cause.chain().find_map(|error| error.downcast_ref()) {
            Some(RunError::Cancelled) => ErrorKind::Cancelled,
            Some(RunError::Overflow) => ErrorKind::Overflow,
            Some(RunError::OutOfMemory { .. }) => ErrorKind::Memory,
            Some(RunError::Intractable(_)) => ErrorKind::Intractable,
            None => default_kind,
        };
        Self { kind, message: Message::from_error(&cause) }
    }
}

/// Returns a usage error with the message `reason` if `is_invalid` holds. Most validation rules are one such call.
pub(super) fn reject_if(is_invalid: bool, reason: Message) -> Result<(), Error> {
    if is_invalid { Err(Error::usage(reason)) } else { Ok(()) }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message.text())
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_count_that_is_too_large_is_an_overflow() {
        let overflow = crate::numeric::exact::add_or_overflow(u128::MAX, 1).unwrap_err();
        assert_eq!(Error::from_engine_failure(overflow).kind(), ErrorKind::Overflow);
        assert_eq!(Error::from_engine_failure(anyhow::anyhow!("something else")).kind(), ErrorKind::Other);
    }
}
