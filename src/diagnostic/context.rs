//! Carrying a [`Message`] inside an `anyhow::Error`, and getting it back.
//!
//! A message keeps the options and line numbers that it names as data, so that the command and Python can each write
//! them in their own way. `anyhow`'s own contexts can only be displayed, which would turn options and line numbers into
//! plain text. So an error that names an option or a line is raised with `bail!(message!(..))`, or wrapped with
//! [`WithMessage::with_message`]. Errors and contexts that name neither may stay strings.

use std::fmt;

use super::message::Message;
use super::run_error::RunError;

/// One link of an error's chain that holds a message.
#[derive(Debug)]
struct MessageError {
    message: Message,
    cause: Option<anyhow::Error>,
}

impl fmt::Display for MessageError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message.text())
    }
}

impl std::error::Error for MessageError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_ref().map(AsRef::as_ref)
    }
}

impl From<Message> for anyhow::Error {
    fn from(message: Message) -> Self {
        Self::new(MessageError { message, cause: None })
    }
}

impl Message {
    /// An error that reads "`self`: `cause`".
    pub(crate) fn caused_by(self, cause: anyhow::Error) -> anyhow::Error {
        anyhow::Error::new(MessageError { message: self, cause: Some(cause) })
    }

    /// The whole chain of `error` as one message, from the outermost context to the root cause.
    pub(crate) fn from_error(error: &anyhow::Error) -> Self {
        let message_of = |link: &(dyn std::error::Error + 'static)| {
            if let Some(MessageError { message, .. }) = link.downcast_ref() {
                message.clone()
            } else if let Some(run_error) = link.downcast_ref::<RunError>() {
                run_error.message()
            } else {
                Self::plain(link.to_string())
            }
        };
        Self::join(error.chain().map(message_of), ": ")
    }
}

/// The counterpart of `anyhow::Context::with_context` for a [`Message`].
pub trait WithMessage<T> {
    /// Puts `message` in front of the error, or makes it the error of a `None`.
    fn with_message(self, message: impl FnOnce() -> Message) -> anyhow::Result<T>;
}

impl<T, E: Into<anyhow::Error>> WithMessage<T> for Result<T, E> {
    #[inline]
    fn with_message(self, message: impl FnOnce() -> Message) -> anyhow::Result<T> {
        self.map_err(|cause| message().caused_by(cause.into()))
    }
}

impl<T> WithMessage<T> for Option<T> {
    #[inline]
    fn with_message(self, message: impl FnOnce() -> Message) -> anyhow::Result<T> {
        self.ok_or_else(|| message().into())
    }
}

#[cfg(test)]
mod tests {
    use anyhow::Context;

    use super::*;
    use crate::diagnostic::{Line, Phrase, message};

    #[test]
    fn options_and_lines_survive_any_mix_of_contexts() {
        let root = None::<()>.with_message(|| message!("one field; pass {--header}"));
        let located = root.context("a table").with_message(|| message!("{line}", line = Line(4)));
        let error = located.context("--file").unwrap_err();
        let message = Message::from_error(&error);
        assert_eq!(message.text(), "--file: line 4: a table: one field; pass --header");
        assert_eq!(message.text(), format!("{error:#}"));
        assert_eq!(message.options(), [("header", None)]);
        assert!(message.phrases().contains(&Phrase::Line(4)));
    }
}
