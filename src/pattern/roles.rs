//! The roles in a pattern: the classes of its vertices and of its wanted edges under its symmetries.

use super::conditions::Conditions;
use super::terms::Term;
use crate::numeric::CompactSort;

/// What a table has rows for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Credited {
    Vertices,
    Edges,
    Pairs,
}

/// Two vertices of a pattern, or one twice, whose images are told of each match in a column of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Credit {
    pub ends: [usize; 2],
    pub column: u32,
    /// Whether the two keep their order. Otherwise the one with the smaller label is first.
    pub is_ordered: bool,
}

impl Conditions {
    /// The names of the roles in a `table`, ascending, and the credits that a match gives.
    pub fn roles(&self, table: Credited) -> (Vec<String>, Vec<Credit>) {
        let (names, size) = (&self.terms.names, self.size());
        if table == Credited::Pairs {
            let pairs = (0..size)
                .flat_map(|v| (0..v).map(move |u| Credit { ends: [u, v], column: 0, is_ordered: false }));
            return (Vec::new(), pairs.collect());
        }
        // What can be the first of a class: its name, its ends, and whether those keep their order.
        let wanted = |term: &Term| match *term {
            Term::Pair { ends, is_arc, is_wanted: true, .. } => Some((
                self.terms.spell(&Term::Pair { ends, is_arc, is_wanted: true, color: None }),
                ends,
                is_arc,
            )),
            _ => None,
        };
        let firsts = match table {
            Credited::Vertices => {
                Vec::from_iter((0..size).map(|vertex| (names[vertex].clone(), [vertex; 2], false)))
            }
            _ => self.terms.terms.iter().filter_map(wanted).collect(),
        };
        let (symmetries, mut classes) =
            (self.labels().symmetries(), Vec::<(String, Vec<[usize; 2]>, bool)>::new());
        for (name, ends, is_ordered) in firsts {
            let tidy = |[u, v]: [usize; 2]| if is_ordered { [u, v] } else { [u.min(v), u.max(v)] };
            if !classes.iter().any(|(_, members, its)| *its == is_ordered && members.contains(&tidy(ends))) {
                let mut members = Vec::from_iter(symmetries.images(ends).into_iter().map(tidy));
                members.compact_sort();
                members.dedup();
                classes.push((name, members, is_ordered));
            }
        }
        classes.compact_sort();
        let credits = (0..).zip(&classes).flat_map(|(column, &(_, ref members, is_ordered))| {
            members.iter().map(move |&ends| Credit { ends, column, is_ordered })
        });
        (classes.iter().map(|(name, ..)| name.clone()).collect(), credits.collect())
    }
}
