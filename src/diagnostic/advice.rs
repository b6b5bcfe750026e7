//! Dropping advice that cannot help from a note about a slow run.
//!
//! Such a note is a list of *clauses*. A clause that gives advice begins with the option that it suggests, so the first
//! of its phrases is a [`Phrase::Setting`], which has the option's name without dashes.

use super::message::{Message, Phrase};

/// The options that a note must not suggest, because they were given already or do not go with the question. Each field
/// is named after a flag, and is `true` if that flag is unhelpful.
#[derive(Clone, Copy)]
pub struct UnhelpfulOptions {
    pub estimate: bool,
    pub sample: bool,
    pub shape: bool,
    pub shard: bool,
}

impl UnhelpfulOptions {
    /// Any option may be suggested.
    pub const NONE: Self = Self { estimate: false, sample: false, shape: false, shard: false };

    /// Joins the `clauses` of a note with semicolons. A clause is left out if it begins with an unhelpful option.
    pub fn join_helpful(self, clauses: &[Message]) -> Message {
        let is_helpful = |clause: &&Message| !matches!(clause.phrases()[..], [Phrase::Setting(name, _), ..] if self.contains(name));
        Message::join(clauses.iter().filter(is_helpful).cloned(), "; ")
    }

    fn contains(self, option: &str) -> bool {
        match option {
            "estimate" => self.estimate,
            "sample" => self.sample,
            "shape" => self.shape,
            "shard" => self.shard,
            _ => false,
        }
    }
}
