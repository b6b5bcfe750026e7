//! The rules about colours in a question: when they affect the answer, and when the question cannot have them.
//!
//! A *colour* is a category of a vertex or an edge, such as `kinase`, that distinguishes shapes (isomorphism classes).
//! A question can name colours in its pattern, or in a *template*, which is a parsed `--shape`. A *pattern* is a small
//! graph to match, written as *terms* such as `a>b` or `a:kinase`. A *report* is a kind of answer.
//!
//! The rules run when a question is prepared for a graph. The command can tell from its flags which colours the graph
//! will have, so for the command they also run in [`Question::check`], before anything is read.

use super::error::{Error, reject_if};
use super::question::{ColorPresence, Question, Report};
use crate::diagnostic::message;
use crate::enumerate::Kind;
use crate::input::quoted;
use crate::pattern::{Conditions, Term, VertexProperty};
use crate::shape::{MAX_COLORED_VERTICES, ShapeTemplate};

impl Question {
    /// Returns whether the answer classifies graphlets by coloured shapes, provided that the graph has colours.
    /// `templates` are the selected shapes. The colours in a pattern do not count: matching tests those by itself.
    pub(super) fn uses_colored_shapes(&self, report: Report, templates: &[ShapeTemplate]) -> bool {
        (matches!(report, Report::Census | Report::Roles) && self.pattern.is_none())
            || self.role_order
            || self.shows_shapes
            || templates.iter().any(|template| !template.colors.is_empty())
    }

    /// Fails if the question needs colours that the graph lacks, or cannot handle the colours that it has.
    /// `templates` are the selected shapes, and `colors` describes the graph.
    pub(super) fn check_colors(
        &self,
        report: Report,
        templates: &[ShapeTemplate],
        colors: ColorPresence,
    ) -> Result<(), Error> {
        for pattern in self.pattern_conditions()? {
            check_pattern_colors(pattern, colors)?;
        }
        check_template_colors(templates, colors)?;
        if !colors.on_vertices && !colors.on_edges {
            return Ok(());
        }

        // Orbits ignore the colours of a graph. That is an error only if the caller has declared colours, as the
        // command does when it is given a flag for them.
        reject_if(
            matches!(report, Report::Orbits | Report::EdgeOrbits) && self.expected_colors.is_some(),
            message!(
                "orbits have numbers only for shapes without colours, so they take no {--vertex-colors} or \
                 {--edge-colors}; {--roles} does"
            ),
        )?;

        reject_if(
            self.disconnected,
            message!("{--disconnected} takes no {--vertex-colors} or {--edge-colors}"),
        )?;

        // Coloured sets of edges have the same limit as uncoloured ones.
        reject_if(
            self.kind == Kind::Vertex
                && self.uses_colored_shapes(report, templates)
                && *self.sizes.end() > MAX_COLORED_VERTICES,
            message!(
                "a coloured shape has up to {MAX_COLORED_VERTICES} vertices, so the limit for {-k} is {MAX_COLORED_VERTICES}",
                MAX_COLORED_VERTICES,
            ),
        )
    }
}

/// Fails at the first term of `pattern` that colours a vertex or an edge, if the graph has no colours of that kind.
fn check_pattern_colors(pattern: &Conditions, colors: ColorPresence) -> Result<(), Error> {
    for term in &pattern.terms.terms {
        let (element, option) = match term {
            Term::Vertex { property: VertexProperty::Color(_), .. } if !colors.on_vertices => {
                ("a vertex", message!("{--vertex-colors}"))
            }
            Term::Pair { kind, .. } if kind.color.is_some() && !colors.on_edges => {
                ("an edge", message!("{--edge-colors}"))
            }
            _ => continue,
        };
        return Err(Error::usage(message!(
            "the term {term} gives {element} a colour, so it needs {option}",
            term = quoted(pattern.terms.format_term(term)),
            element,
            option,
        )));
    }
    Ok(())
}

/// Fails if one of the `templates` colours a vertex or an edge, and the graph has no colours of that kind.
fn check_template_colors(templates: &[ShapeTemplate], colors: ColorPresence) -> Result<(), Error> {
    // A template stores the colour of vertex `u` under the pair `[u, u]`, and that of an edge under its endpoints.
    let colored_pairs = || templates.iter().flat_map(|template| &template.colors).map(|(pair, _)| pair);
    reject_if(
        !colors.on_vertices && colored_pairs().any(|[u, v]| u == v),
        message!("{--shape} gives a vertex a colour, so it needs {--vertex-colors}"),
    )?;
    reject_if(
        !colors.on_edges && colored_pairs().any(|[u, v]| u != v),
        message!("{--shape} gives an edge a colour, so it needs {--edge-colors}"),
    )
}
