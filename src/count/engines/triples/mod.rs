//! Leaving three vertices to arithmetic, for any marks that are few.
//!
//! A stem lacks three vertices, and its surroundings fall into *classes* by their masks. What is counted is not graphlets but
//! what is cheap: the triples of the frontier, an edge with a third vertex, the wedges and the triangles, each by the classes
//! and links in it, and whatever other edges it has. Inclusion and exclusion over those edges then gives the graphlets.
//! This gains about a vertex's degree over stems that lack two.

mod corners;
mod counter;
mod solver;
mod sums;

use std::sync::OnceLock;

use super::stems::{Meeting, search_stems};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::run::RunContext;
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph};
pub use corners::BYTES_PER_TRIANGLE;
use counter::Counter;
pub use solver::Found;
use solver::Solver;
pub use sums::Layout;

/// Each vertex has a counter for up to this many kinds of neighbour.
pub const MAX_KINDS: usize = 80;

/// The graphlets of `query` by shape. A shape may come several times.
pub fn census(
    graph: &Graph,
    query: Query,
    context: RunContext,
) -> Result<Vec<(ColoredShape, u128)>, RunError> {
    let (_, parts) = search(graph, (query, Meeting::FromTheFirst), context, |marked, classifier| {
        classifier.motif(marked)
    })?;
    Ok(parts
        .into_iter()
        .flat_map(|(motifs, counts)| {
            counts.into_iter().map(move |(_, nth, count)| (motifs[nth as usize], count))
        })
        .collect())
}

/// Counts graphlets by what `identify` makes of their patterns, in which the root comes first. If they are met from each
/// vertex, the roots are kept apart.
pub fn search<K: Copy + Eq + std::hash::Hash + Send>(
    graph: &Graph,
    (query, meeting): (Query, Meeting),
    context: RunContext,
    identify: fn(&ColoredSmallGraph, &mut Classifier) -> K,
) -> Result<(DegreeOrderedGraph, Vec<Found<K>>), RunError> {
    let (alphabet, corners) = (&query.marks(graph)?.alphabet, OnceLock::new());
    let layout = Layout::new(alphabet, query.k);
    let begin = |_| Counter::new(layout, alphabet, &corners, meeting, Solver::new(identify), context);
    search_stems(graph, (query, meeting), 4 * layout.kinds + 8, context, begin, Counter::finish)
}
