//! Errors, warnings and notes as data, so that the command and Python can each word them for their users.

mod advice;
mod context;
mod message;
mod run_error;
pub mod template;

pub use advice::UnhelpfulOptions;
pub use context::WithMessage;
pub(crate) use message::message;
pub use message::{Line, Message, Phrase, Subject};
pub use run_error::RunError;
