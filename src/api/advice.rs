//! Decides which options a note about a slow run must not suggest.
//!
//! When a run will take long, an engine or the progress display suggests `--estimate`, `--sample`, `--shape` or
//! `--shard`. Neither has the question, so each is given an [`UnhelpfulOptions`] and drops the suggestions in it.
//! A field of that struct is `true` if its option must not be suggested.

use super::mode::AnswerMode;
use super::question::{Question, Report};
use crate::diagnostic::UnhelpfulOptions;
use crate::run::Shard;

impl Question {
    /// Returns the options that were already given, or that do not go with this question and `report`, the kind of
    /// answer.
    pub(crate) fn unhelpful_options(&self, report: Report) -> UnhelpfulOptions {
        let has_pattern = self.pattern.is_some();
        let is_exact = self.mode() == AnswerMode::Exact;
        // A listing cannot be estimated, but its user may be content with an estimated count.
        let can_estimate = matches!(report, Report::Listing | Report::Counts | Report::Census)
            && !self.is_estimated_or_shuffled();
        UnhelpfulOptions {
            estimate: has_pattern || !can_estimate,
            sample: has_pattern || !is_exact || report != Report::Listing,
            shape: has_pattern || !self.shapes.is_empty(),
            shard: !is_exact || self.shard != Shard::WHOLE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::message;
    use crate::enumerate::Kind;

    #[test]
    fn a_note_suggests_no_option_that_was_given_or_does_not_apply() {
        let clauses = [
            message!("slow"),
            message!("{--estimate} helps"),
            message!("{--shape} helps"),
            message!("{--shard} helps"),
        ];
        let note =
            |question: Question, report| question.unhelpful_options(report).join_helpful(&clauses).text();
        let plain = || Question::new(Kind::Vertex, 4);
        assert_eq!(note(plain(), Report::Census), "slow; --estimate helps; --shape helps; --shard helps");
        // Options that were already given are dropped.
        assert_eq!(note(plain().shape("paw").shard(0, 2), Report::Census), "slow; --estimate helps");
        // Shuffles exclude estimates and plain shards; a pattern excludes estimates and shapes.
        assert_eq!(note(plain().shuffles(9), Report::Census), "slow; --shape helps");
        assert_eq!(note(Question::matching("paw".parse().unwrap()), Report::Counts), "slow; --shard helps");
    }
}
