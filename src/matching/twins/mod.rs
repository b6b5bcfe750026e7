//! Counts the matches of a pattern that is two classes of twins, with every edge between the classes.
//!
//! *Twins* are pattern vertices that can be swapped, so all pairs within a class have the same constraint: free, adjacent, or
//! not adjacent. That covers the dense patterns on which a general search is slow:
//!
//! | pattern | enumerated class | counted class |
//! | --- | --- | --- |
//! | the biclique K(p, q) | p free vertices | q free vertices |
//! | the same, induced | p non-adjacent vertices | q non-adjacent vertices |
//! | a clique less one edge, induced | the 2 non-adjacent vertices | a clique of all others |
//!
//! The *enumerated* class is searched among the vertices that have enough common neighbours, and the *counted* class is
//! counted among those neighbours. This follows BCList++ (Yang, Peng and Zhang, *(p,q)-biclique Counting and Enumeration for
//! Large Sparse Bipartite Graphs*), with pivots added on both sides.
//!
//! | file | job |
//! | --- | --- |
//! | `classes.rs` | recognises the pattern, and prunes the graph to the (p, q)-core |
//! | `neighborhood.rs` | the bit matrices around one vertex of the enumerated class |
//! | `counter.rs` | the search in those matrices |

mod classes;
mod counter;
mod neighborhood;

use super::problem::MatchProblem;
use crate::diagnostic::RunError;
use crate::run::{Root, RunContext, Scheduler};
use classes::TwinClasses;
pub use classes::is_two_classes;
use counter::TwinCounter;

/// A thread's memory for each data vertex.
const BYTES_PER_VERTEX: usize = 16;

/// The modelled nanoseconds for each path of two edges between two candidates for the enumerated class.
const NS_PER_WEDGE: f64 = 4.0;

/// A prepared count.
pub struct TwinCount<'a> {
    problem: MatchProblem<'a>,
    /// `None` if the compiled pattern cannot have a match.
    classes: Option<TwinClasses>,
}

impl<'a> TwinCount<'a> {
    /// Prepares the count, or returns `None` unless `problem` is one query graph of two classes of twins.
    pub fn new(problem: MatchProblem<'a>) -> Option<Self> {
        let [(_, query_graph)] = &problem.query_graphs[..] else { return None };
        if query_graph.is_impossible() {
            return Some(Self { problem, classes: None });
        }
        let classes = TwinClasses::new(&problem.data_graph, query_graph)?;
        Some(Self { problem, classes: Some(classes) })
    }

    /// Returns the modelled nanoseconds of building the matrices. The search in them can cost far more, but reports its work.
    pub fn least_cost(&self) -> f64 {
        self.classes.as_ref().map_or(0.0, |classes| NS_PER_WEDGE * classes.wedges)
    }

    /// Returns the number of matches in the shard of `context`, saturating.
    pub fn run(&self, context: RunContext) -> Result<u128, RunError> {
        let Some(classes) = &self.classes else { return Ok(0) };
        let data_graph = &self.problem.data_graph;
        let context = context.fit_to_memory("the search", 0, BYTES_PER_VERTEX * data_graph.vertex_count())?;
        let roots = (0..).zip(&classes.enumerated.is_viable).filter(|&(_, &is_viable)| is_viable);
        let roots = roots.map(|(item, _)| Root { item, estimated_children: 1 });
        let scheduler = Scheduler::flat(roots.collect(), context);
        let counts = scheduler.on_each_thread(|| {
            let mut counter = TwinCounter::new(data_graph, classes, context);
            let mut outcome = Ok(());
            scheduler
                .new_worker()
                .for_each_root(|root| outcome = outcome.and_then(|()| counter.count_at(root)));
            outcome.map(|()| counter.finish())
        })?;
        counts.into_iter().try_fold(0, |sum: u128, count| Ok(sum.saturating_add(count?)))
    }
}
