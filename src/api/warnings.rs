//! What is worth knowing before a question is put to a graph.

use std::collections::BTreeSet;

use super::graph::Graph;
use super::manner::Manner;
use super::question::{Question, Report};
use crate::diagnostic::UnhelpfulOptions;
use crate::graph::Palette;
use crate::input::{Remark, Severity, Topic, listed, quoted};
use crate::pattern::{Conditions, Term};
use crate::run::{RunContext, Shard};
use crate::shape::Template;

/// A warning for each colour of a `pattern` that nothing has.
fn strange_colors(pattern: &Conditions, palette: &Palette) -> Vec<String> {
    let mut named = BTreeSet::new();
    let warning = |term: &Term| {
        let (color, known, sort) = match term {
            Term::Color(_, color) => {
                (color, palette.vertices.as_ref().filter(|known| !known.contains(color))?, "vertex")
            }
            Term::Pair { color: Some(color), .. } => {
                let lacks = |known: &&Vec<String>| !known.iter().any(|own| pattern.has_color(own, color));
                (color, palette.edges.as_ref().filter(lacks)?, "edge")
            }
            _ => return None,
        };
        let (term, known) = (quoted(pattern.terms.spell(term)), listed(known.iter().map(String::as_bytes)));
        named
            .insert((color.clone(), sort))
            .then(|| format!("no {sort} has the colour of the term {term}; the colours are {known}"))
    };
    pattern.terms.terms.iter().filter_map(warning).collect()
}

impl Question {
    /// What a note on its `report` must not advise.
    pub(crate) fn unhelpful_options(&self, report: Report) -> UnhelpfulOptions {
        let (has_pattern, manner) = (self.pattern.is_some(), self.manner());
        let can_estimate =
            matches!(report, Report::Listing | Report::Counts | Report::Census) && !self.is_left_to_chance();
        UnhelpfulOptions {
            estimate: has_pattern || !can_estimate,
            sample: has_pattern || manner != Manner::Exact || report != Report::Listing,
            shape: has_pattern || !self.shapes.is_empty(),
            shard: manner != Manner::Exact || self.shard != Shard::WHOLE,
        }
    }

    /// Why its answers for this `graph` could mislead, in words for a person. Asking does not say this.
    pub fn warnings(&self, graph: &Graph) -> Vec<String> {
        self.remarks(graph).iter().map(|remark| remark.text().into()).collect()
    }

    /// The same, each with its topic.
    pub fn remarks(&self, graph: &Graph) -> Vec<Remark> {
        let Ok(asked) = graph.as_asked(self.directed, RunContext::SERIAL) else { return Vec::new() };
        let palette = &asked.colors().palette;
        let stranger = |template: Template| {
            let name = quoted(template.colors_in(palette).err()?);
            let known = listed(
                Vec::from_iter(palette.vertices.iter().chain(&palette.edges).flatten().map(String::as_bytes))
                    .into_iter(),
            );
            Some(format!(
                "--shape has the colour {name} where the graph has none such, so it selects nothing; the colours are {known}"
            ))
        };
        let strangers = self.templates(Report::Census).into_iter().flatten().flatten().filter_map(stranger);
        let patterns = self.patterns().unwrap_or_default();
        let strangers = strangers.chain(patterns.iter().flat_map(|pattern| strange_colors(pattern, palette)));
        let shuffling =
            self.manner().shuffling().map(|shuffling| graph.doubts(self.directed, shuffling.null));
        strangers
            .map(|text| Remark::new(Severity::Warning, Topic::Other, text))
            .chain(shuffling.into_iter().flatten())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::message;
    use crate::enumerate::Kind;

    #[test]
    fn no_note_advises_what_was_given_or_cannot_be() {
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
        assert_eq!(note(plain().shape("paw").shard(0, 2), Report::Census), "slow; --estimate helps");
        assert_eq!(note(plain().shuffles(9), Report::Census), "slow; --shape helps");
        assert_eq!(note(Question::matching("paw".parse().unwrap()), Report::Counts), "slow; --shard helps");
    }
}
