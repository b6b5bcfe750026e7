//! The patterns that a question wants, whether it writes them as terms or selects shapes, and their goals in a graph.

use super::goal::Goal;
use super::host::{Host, Scope};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{Color, Graph, Vertex};
use crate::numeric::CompactSort;
use crate::pattern::{Conditions, Meaning, Term};
use crate::run::RunContext;
use crate::shape::{Demands, Selection, Shape};

/// A pattern whose matches are wanted.
#[derive(Clone)]
pub struct Wanted {
    pub conditions: Conditions,
    /// If it stands for a shape.
    pub shape: Option<Shape>,
    /// The colours that it then demands, and the other demands that a graphlet may meet too.
    own: Demands,
    rivals: Vec<Demands>,
}

impl Wanted {
    pub fn of_pattern(conditions: Conditions) -> Self {
        Self { conditions, shape: None, own: Vec::new(), rivals: Vec::new() }
    }

    /// The patterns for the shapes of a `selection`, which fit the `query` and have an edge.
    pub fn of_selection(graph: &Graph, query: Query, selection: &Selection) -> Vec<Self> {
        let meaning =
            Meaning { directed: query.directed, induced: query.kind == Kind::Vertex, exact_colors: true };
        let wanted = |(shape, terms, own, rivals)| Self {
            conditions: Conditions::new(terms, meaning).expect("a shape is a sound pattern"),
            shape: Some(shape),
            own,
            rivals,
        };
        selection.as_terms(&graph.colors().palette).into_iter().map(wanted).collect()
    }

    /// Whether one graphlet can be several matches, as a triangle with two red corners is of one with a red corner.
    pub fn has_rivals(&self) -> bool {
        !self.rivals.is_empty()
    }

    /// Whether a `map` is the one match that stands for its graphlet: no rival's colours lie on lesser vertices.
    pub fn is_first(&self, graph: &Graph, map: &[Vertex]) -> bool {
        let color =
            |[u, v]: [usize; 2]| if u == v { graph.color(map[u]) } else { graph.edge_color(map[u], map[v]) };
        let laid = |demands: &Demands| {
            let lay = |&(ends, color): &([usize; 2], Color)| {
                let [u, v] = ends.map(|end| map[end]);
                (if self.conditions.meaning.directed { [u, v] } else { [u.min(v), u.max(v)] }, color)
            };
            let mut laid = Vec::from_iter(demands.iter().map(lay));
            laid.compact_sort();
            laid
        };
        let holds = |rival: &&Demands| rival.iter().all(|&(ends, wanted)| color(ends) == wanted);
        self.rivals.iter().filter(holds).all(|rival| laid(&self.own) < laid(rival))
    }
}

/// The part of a graph that can hold the matches, and goals that share them out.
pub struct Hunt<'a> {
    pub host: Host<'a>,
    /// Each with the place of its pattern.
    pub goals: Vec<(usize, Goal)>,
}

impl<'a> Hunt<'a> {
    /// The hunt for those matches of the `wanted` patterns that hold the vertex `containing`.
    pub fn new(
        graph: &'a Graph,
        wanted: &[Wanted],
        containing: Option<Vertex>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let patterns = || wanted.iter().map(|wanted| &wanted.conditions);
        let fixed =
            |term: &Term| if let Term::Label(_, label) = term { graph.labels().find(label) } else { None };
        let center = containing.or_else(|| {
            wanted.first().filter(|_| wanted.len() == 1)?.conditions.terms.terms.iter().find_map(fixed)
        });
        let is_stored = |&vertex: &Vertex| (vertex as usize) < graph.stored();
        let scope = Scope {
            ball: center.filter(is_stored).zip(patterns().map(Conditions::diameter).max()),
            least_degree: patterns().map(Conditions::least_degree).min().unwrap_or(1),
            directed: patterns().any(|pattern| pattern.meaning.directed),
            colored_edges: patterns().any(|pattern| pattern.names_colors()[1]),
        };
        let (mut host, mut goals) = (Host::new(graph, scope, context)?, Vec::new());
        for (nth, pattern) in patterns().enumerate().filter(|_| center.as_ref().is_none_or(is_stored)) {
            let goal = Goal::new(pattern, &mut host);
            require_relations(&host)?;
            for mut goal in if containing.is_some() { goal.through_first(&mut host) } else { vec![goal] } {
                goal.filter_domains(&mut host, context)?;
                goals.push((nth, goal));
            }
        }
        Ok(Self { host, goals })
    }
}

fn require_relations(host: &Host) -> Result<(), RunError> {
    crate::memory::require("the search", host.unmade_bytes())
}
