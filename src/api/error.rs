//! What can go wrong.

use std::fmt::{self, Display};

use crate::diagnostic::{Message, RunError};

/// The sort of an [`Error`], for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The question, or the way of reading, makes no sense for any graph.
    Usage,
    /// The input cannot be read, is malformed, or is past a limit.
    Input,
    /// The question names a vertex that the graph does not have.
    UnknownLabel,
    /// A count does not fit in 128 bits.
    Overflow,
    /// The job does not fit in the memory that is left.
    Memory,
    /// No method would answer in any useful time.
    Intractable,
    /// The run's [`Monitor`](crate::Monitor) was cancelled.
    Cancelled,
    /// None of the others. Please report it.
    Other,
}

/// Why a graph could not be read, or a question not be answered. It displays as one line for a person,
/// which calls the settings by the names of the command's flags.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
}

impl Error {
    /// Its sort.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The error's content as data, for a client that words it in its own way.
    pub fn message(&self) -> &Message {
        &self.message
    }

    pub(super) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(super) fn of_input(cause: anyhow::Error) -> Self {
        Self::of(ErrorKind::Input, cause)
    }

    pub(super) fn of_run(cause: anyhow::Error) -> Self {
        Self::of(ErrorKind::Other, cause)
    }

    pub(crate) fn from_run_error(halt: RunError) -> Self {
        Self::of_run(halt.into())
    }

    /// Of the `usual` kind, unless the cause is of one that can happen anywhere.
    fn of(usual: ErrorKind, cause: anyhow::Error) -> Self {
        let kind = match cause.chain().find_map(|link| link.downcast_ref()) {
            Some(RunError::Cancelled) => ErrorKind::Cancelled,
            Some(RunError::Overflow) => ErrorKind::Overflow,
            Some(RunError::OutOfMemory { .. }) => ErrorKind::Memory,
            Some(RunError::Intractable(_)) => ErrorKind::Intractable,
            None => usual,
        };
        Self { kind, message: Message::from_error(&cause) }
    }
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
        assert_eq!(
            Error::of_run(crate::numeric::exact::add(u128::MAX, 1).unwrap_err()).kind(),
            ErrorKind::Overflow
        );
        assert_eq!(Error::of_run(anyhow::anyhow!("something else")).kind(), ErrorKind::Other);
    }
}
