//! Parses the shapes that a question selects with [`Question::shape`], which is the command's `--shape`.
//!
//! A *shape* is an isomorphism class of small graphs. One text can stand for a shape of each of several sizes, as
//! `cycle` does. Each is parsed into a [`ShapeTemplate`]: a shape with any colours and vertex numbers that the user
//! gave it. Validation parses the texts to report errors early, and answering parses them again to build its filter.

use super::error::Error;
use super::pattern::Pattern;
use super::question::{Question, Report};
use crate::diagnostic::{Message, message};
use crate::enumerate::Kind;
use crate::input::{printable, quoted};
use crate::shape::{MAX_SHAPE_VERTICES, ShapeTemplate, parse_templates, parse_templates_of_any_graphs};

impl Question {
    /// Returns whether the question asks only for exact numbers of undirected cliques. Those have an engine of their
    /// own, which is not limited to `MAX_SHAPE_VERTICES` (11).
    pub(super) fn is_exact_clique_count(&self, report: Report) -> bool {
        report == Report::Counts
            && self.kind == Kind::Vertex
            && !self.directed
            && !self.mode().draws_graphlets()
            && !self.shapes.is_empty()
            && self.shapes.iter().all(|shape| shape.trim().eq_ignore_ascii_case("clique"))
    }

    /// Returns the selected shapes that have one of the question's sizes, or `None` if all shapes are wanted.
    ///
    /// Fails if a text is not a shape, or stands for no shape of a requested size.
    pub(super) fn selected_templates(&self, report: Report) -> Result<Option<Vec<ShapeTemplate>>, Error> {
        if self.shapes.is_empty() {
            return Ok(None);
        }
        let has_requested_size = |template: &ShapeTemplate| {
            self.kind.graphlet_size(template.shape).is_some_and(|k| self.sizes.contains(&k))
        };
        // Cliques above the size limit of shapes have no template, but can still be counted.
        let counts_large_cliques =
            self.is_exact_clique_count(report) && *self.sizes.end() > MAX_SHAPE_VERTICES;

        let mut selected = Vec::new();
        for text in &self.shapes {
            // `reason` continues a sentence whose subject is the shape, as in "has a loop".
            let shape_error = |reason: Message| {
                Error::usage(message!("{--shape} {text} {reason}", text = quoted(text), reason))
            };
            let parse = if self.disconnected { parse_templates_of_any_graphs } else { parse_templates };
            let templates = parse(text, self.directed).map_err(|reason| {
                let hint = self.match_command_hint(text);
                shape_error(message!("{reason}{hint}", reason, hint))
            })?;
            if !counts_large_cliques && !templates.iter().any(has_requested_size) {
                return Err(shape_error(self.size_mismatch_reason(&templates)));
            }
            selected.extend(templates.into_iter().filter(has_requested_size));
        }
        Ok(Some(selected))
    }

    /// Returns a clause to append to an error about the shape `text`, which suggests an equivalent call of
    /// `graphlets match`. That command takes *patterns*, which may be larger than shapes and have a richer syntax.
    ///
    /// Returns `None` if `text` is not a pattern either, or if the call would not fit the question's kind and sizes.
    pub(super) fn match_command_hint(&self, text: &str) -> Option<Message> {
        let pattern = Pattern::new(text).ok()?;
        // A family such as `cycle` has a member of each size, so it does not compile until it is given sizes.
        // `conditions(true)` compiles for a directed question, which accepts both edges and arcs.
        let is_family = pattern.conditions(true).is_err();
        let size_option = if is_family {
            if self.kind != Kind::Vertex || pattern.sizes(self.sizes.clone()).conditions(true).is_err() {
                return None;
            }
            let (smallest, largest) = (self.sizes.start(), self.sizes.end());
            if smallest == largest { format!(" -k {largest}") } else { format!(" -k {smallest}..{largest}") }
        } else {
            String::new()
        };
        let directed_option = if self.directed { " --directed" } else { "" };
        // The text goes between a shell's single quotes, where a quote is written as '\''.
        let escaped = printable(text).replace('\'', "'\\''");
        Some(message!(
            "; it is a pattern for {graphlets $call}, where {--induced} forbids further edges",
            call = format!("match '{escaped}'{size_option}{directed_option} FILE"),
        ))
    }

    /// Explains why none of the `templates`, which are the meanings of one text, has a requested size.
    fn size_mismatch_reason(&self, templates: &[ShapeTemplate]) -> Message {
        // Only a shape with a cycle has no size, and only when the graphlets are trees.
        let mut sizes: Vec<usize> =
            templates.iter().filter_map(|template| self.kind.graphlet_size(template.shape)).collect();
        if self.kind == Kind::Tree && sizes.is_empty() {
            return message!("has a cycle, which no tree has; leave out {--trees}");
        }
        sizes.sort_unstable();
        sizes.dedup();
        message!(
            "does not fit {-k}: its number of {unit} is {sizes}",
            unit = if self.kind == Kind::Vertex { "vertices" } else { "edges" },
            sizes = Vec::from_iter(sizes.iter().map(usize::to_string)).join(" or "),
        )
    }
}
