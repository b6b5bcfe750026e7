//! The roles in a pattern, which are the columns of `match --roles` and `--edge-roles`.
//!
//! A *role* is an orbit of the pattern's vertices, or of its required edges, under its automorphisms. It is named after
//! the member that the user wrote first. A table has, for each vertex or edge of the graph, the number of matches in
//! which it has each role. To fill it, each match adds 1 to some cells, and a [`Credit`] describes one such addition.
//! For the pattern `a-b b-c`:
//!
//! ```text
//! table      roles   credits, as endpoints -> column
//! vertices   a, b    [a, a] -> 0   [c, c] -> 0   [b, b] -> 1
//! edges      a-b     [a, b] -> 0   [b, c] -> 0
//! pairs      none    [a, b] -> 0   [a, c] -> 0   [b, c] -> 0
//! ```
//!
//! Every member of an orbit is credited, so it does not matter which embedding of a match the search finds. (A *match*
//! is a class of embeddings that differ by an automorphism.)

use super::conditions::Conditions;
use super::terms::{EdgeKind, Term};
use crate::numeric::CompactSort;

/// What a table of counts has rows for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CreditTarget {
    /// The vertices of the matches, by role.
    Vertices,
    /// The images of the required edges and arcs, by role.
    Edges,
    /// Any two vertices of a match, adjacent or not. This table has one column and no roles.
    Pairs,
}

/// An instruction to count each match in one column, in the row of the image of a pattern vertex or pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Credit {
    /// Two vertices of the pattern, or `[v, v]` for the vertex `v`.
    pub endpoints: [usize; 2],
    /// The index of the role.
    pub column: u32,
    /// Whether the two images keep their order, as for an arc. Otherwise the smaller vertex of the graph is first.
    pub is_ordered: bool,
}

/// A vertex, or a required edge or arc, of a pattern. Its role is named after it unless an earlier one has that role.
struct PatternElement {
    /// As the user would write it: `a`, `a-b` or `a>b`.
    name: String,
    /// `[v, v]` for the vertex `v`.
    pair: [usize; 2],
    is_arc: bool,
}

/// One orbit of [`PatternElement`]s. Roles sort by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PatternRole {
    name: String,
    /// The distinct pairs of the orbit, ascending. Unless they are arcs, each has its smaller vertex first.
    members: Vec<[usize; 2]>,
    is_arc: bool,
}

impl Conditions {
    /// Returns the names of the roles in the table for `target`, ascending, and the credits that each match gives. A
    /// credit's column is an index into the names, except that the table of pairs has no names.
    pub fn roles_and_credits(&self, target: CreditTarget) -> (Vec<String>, Vec<Credit>) {
        let roles = match target {
            CreditTarget::Vertices => self.group_into_roles(self.vertex_elements()),
            CreditTarget::Edges => self.group_into_roles(self.edge_elements()),
            CreditTarget::Pairs => {
                let pairs = (0..self.size()).flat_map(|v| (0..v).map(move |u| [u, v]));
                let credits = pairs.map(|pair| Credit { endpoints: pair, column: 0, is_ordered: false });
                return (Vec::new(), credits.collect());
            }
        };
        let mut credits = Vec::new();
        for (column, role) in (0..).zip(&roles) {
            credits.extend(role.members.iter().map(|&pair| Credit {
                endpoints: pair,
                column,
                is_ordered: role.is_arc,
            }));
        }
        (roles.into_iter().map(|role| role.name).collect(), credits)
    }

    /// Returns the credits of a table of pairs in which only the images of the pattern's vertices `a` and `b` count. The
    /// image of `a` comes first, unless an automorphism exchanges the two.
    pub fn credits_between(&self, [a, b]: [usize; 2]) -> Vec<Credit> {
        let orbit = self.label_matrix().automorphisms().orbit_of_pair([a, b]);
        let is_ordered = !orbit.contains(&[b, a]);
        let members = orbit.into_iter().filter(|[u, v]| is_ordered || u < v);
        members.map(|endpoints| Credit { endpoints, column: 0, is_ordered }).collect()
    }

    /// Returns an element for each vertex, in the order of the names.
    fn vertex_elements(&self) -> Vec<PatternElement> {
        let element = |(vertex, name): (usize, &String)| PatternElement {
            name: name.clone(),
            pair: [vertex; 2],
            is_arc: false,
        };
        self.terms.names.iter().enumerate().map(element).collect()
    }

    /// Returns an element for each term that requires an edge or an arc, in the order of the terms. The element's name
    /// leaves out the term's colour and tests.
    fn edge_elements(&self) -> Vec<PatternElement> {
        let mut elements = Vec::new();
        for term in &self.terms.terms {
            if let Term::Pair { endpoints: pair, is_arc, is_required: true, .. } = *term {
                let name = self.terms.format_term(&Term::Pair {
                    endpoints: pair,
                    is_arc,
                    is_required: true,
                    kind: EdgeKind::default(),
                });
                elements.push(PatternElement { name, pair, is_arc });
            }
        }
        elements
    }

    /// Returns the orbits of `elements`, each once, sorted by name. An edge and an arc never share a role.
    fn group_into_roles(&self, elements: Vec<PatternElement>) -> Vec<PatternRole> {
        let automorphisms = self.label_matrix().automorphisms();
        let mut roles = Vec::<PatternRole>::new();
        for PatternElement { name, pair, is_arc } in elements {
            let normalized = |[u, v]: [usize; 2]| if is_arc { [u, v] } else { [u.min(v), u.max(v)] };
            if roles.iter().any(|role| role.is_arc == is_arc && role.members.contains(&normalized(pair))) {
                continue;
            }
            let mut members = Vec::from_iter(automorphisms.orbit_of_pair(pair).into_iter().map(normalized));
            members.compact_sort();
            members.dedup();
            roles.push(PatternRole { name, members, is_arc });
        }
        roles.compact_sort();
        roles
    }
}
