//! Warnings about a question that is valid, but whose answer for a given graph could mislead.
//!
//! A question may name a *colour* (a category of vertices or edges) that the graph does not have, often by a typing
//! error. It can do so in a selected shape, which is parsed into a *template*, or in a *term* of its pattern, such as
//! `a:kinase`. The graph's *palette* lists the colours that exist. A question that compares the graph with random
//! graphs also gets the warnings of `shuffle_warnings.rs`.

use std::collections::BTreeSet;

use super::graph::Graph;
use super::mode::{AnswerMode, RandomSource};
use super::question::{Question, Report};
use crate::diagnostic::{Message, Subject, message};
use crate::graph::{self, Palette};
use crate::input::{Remark, Severity, Topic, printable, quoted, quoted_list};
use crate::pattern::{Conditions, EdgeKind, Term, VertexProperty};
use crate::run::RunContext;
use crate::shape::ShapeTemplate;

impl Question {
    /// Returns the reasons why the answer for `graph` could mislead: the question names a colour that the graph does
    /// not have or a test that nothing passes, or its [shuffles](Graph::shuffle_warnings) do not suit the graph.
    ///
    /// Answering the question does not report these warnings, so call this method as well. It does not
    /// [check](Question::check) the question.
    pub fn warnings(&self, graph: &Graph) -> Vec<String> {
        self.remarks(graph).iter().map(|remark| remark.text().into()).collect()
    }

    /// Returns the [warnings](Question::warnings) as structured values, each with its severity and topic.
    pub fn remarks(&self, graph: &Graph) -> Vec<Remark> {
        // Errors are ignored throughout, since answering the question will report them.
        let Ok(view) = graph.view(self.directed, RunContext::SERIAL) else { return Vec::new() };
        let palette = &view.colors().palette;
        // The report matters here only to counts of cliques, which have no colours.
        let templates = self.selected_templates(Report::Census).unwrap_or_default().unwrap_or_default();
        let patterns = self.pattern_conditions().unwrap_or_default();

        let mut remarks: Vec<Remark> = templates
            .iter()
            .filter_map(|template| unknown_template_color(template, palette))
            .chain(patterns.iter().flat_map(|pattern| unknown_pattern_colors(pattern, palette)))
            .map(|message| Remark::new(Severity::Warning, Topic::Other, message))
            .collect();
        let unpassed_tests = patterns.iter().flat_map(|pattern| tests_that_nothing_passes(pattern, view));
        remarks.extend(unpassed_tests.map(|message| Remark::new(Severity::Caution, Topic::Other, message)));
        if let AnswerMode::Compared { source: RandomSource::Shuffles { null, .. }, .. } = self.mode() {
            // The pilot run of the null model can be long, so it uses the question's threads and heeds its monitor.
            remarks.extend(graph.null_model_remarks(self.directed, null, self.unsharded_context()));
        }
        remarks
    }
}

/// Returns a warning about the first colour of `template` that is missing from `palette`, if there is one.
fn unknown_template_color(template: &ShapeTemplate, palette: &Palette) -> Option<Message> {
    let missing_color = template.colors_in(palette).err()?;
    let known_colors = Vec::from_iter(palette.vertices.iter().chain(&palette.edges).flatten());
    Some(message!(
        "{--shape} has the colour {color} where the graph has none such, so it selects nothing; the colours \
         are {known}",
        color = quoted(missing_color),
        known = quoted_list(known_colors.into_iter().map(String::as_bytes)),
    ))
}

/// Returns a warning for each test of `pattern` that no edge, or no vertex, of `graph` passes. It may be mistyped.
fn tests_that_nothing_passes(pattern: &Conditions, graph: &graph::Graph) -> Vec<Message> {
    let Some(results) = graph.test_results() else { return Vec::new() };
    let [by_any_edge, by_any_vertex] = [&results.by_entry, &results.by_vertex]
        .map(|sets| sets.iter().fold(0, |union, passed| union | passed));
    let tests = pattern.terms.tests();
    let of_edges = tests.of_edges.iter().filter(|test| results.tests.edge_test(test) & !by_any_edge != 0);
    let of_vertices =
        tests.of_vertices.iter().filter(|test| results.tests.vertex_test(test) & !by_any_vertex != 0);
    let unpassed = of_edges
        .map(|test| ("edge", test.join("][")))
        .chain(of_vertices.map(|test| ("vertex", test.clone())));
    unpassed
        .map(|(element, test)| {
            message!(
                "no {element} passes the test [{test}]",
                element = Subject(element),
                test = printable(&test)
            )
        })
        .collect()
}

/// Returns one warning for each vertex colour and each edge colour of `pattern` that is missing from `palette`.
///
/// A graph with no vertex colours, or no edge colours, gives no warning for them: that is an error in validation.
fn unknown_pattern_colors(pattern: &Conditions, palette: &Palette) -> Vec<Message> {
    let mut warnings = Vec::new();
    let mut reported = BTreeSet::new();
    for term in &pattern.terms.terms {
        let (element, color, known_colors, exists) = match (term, &palette.vertices, &palette.edges) {
            (Term::Vertex { property: VertexProperty::Color(color), .. }, Some(known), _) => {
                ("vertex", color, known, known.contains(color))
            }
            (Term::Pair { kind: EdgeKind { color: Some(color), .. }, .. }, _, Some(known)) => {
                // An edge with a combined colour, such as `a|b`, also has the colour `a`.
                ("edge", color, known, known.iter().any(|name| pattern.edge_color_matches(name, color)))
            }
            _ => continue,
        };
        if exists {
            continue;
        }
        let is_first_mention = reported.insert((element, color));
        if is_first_mention {
            warnings.push(message!(
                "no {element} has the colour of the term {term}; the colours are {known}",
                element = Subject(element),
                term = quoted(pattern.terms.format_term(term)),
                known = quoted_list(known_colors.iter().map(String::as_bytes)),
            ));
        }
    }
    warnings
}
