//! Which method answers a question about all shapes. Each function is a table: the first row that fits is taken.
//!
//! All methods give the same numbers, so the choice is only one of time and memory. It depends on the
//! graph and the question, never on the threads, so that all shards of a run choose alike.

use super::costs::{has_quicker_census, is_crowded, is_long, suits_triples};
use super::prices;
use crate::count::engines::formulas::{MAX_CORNERS, small_census};
use crate::count::engines::stems::Rooting;
use crate::count::engines::tiny::is_tiny;
use crate::count::engines::totals::MAX_UNPRUNED_SIZE;
use crate::diagnostic::{Message, RunError, message};
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::numeric::Arithmetic;
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::RunContext;
use crate::shape::LARGEST_IN_ATLAS;

/// The sums avoid dead ends less cleverly than the listing does, which can cost them a factor of k.
/// Past this size, where only graphs with few graphlets can be searched at all, the listing wins.
const LARGEST_BY_SUMS: usize = 64;

const SLOW_LISTING: &[Message] =
    &[message!("past k = 64 a count visits every graphlet, so it takes about as long as the listing")];
const SLOW_SHARD: &[Message] = &[message!(
    "a shard cannot use the whole-graph formulas for 4 to 6 vertices, and searches instead, which may be slower than the whole without {--shard}; with {--partial} it can"
)];
const SLOW_WITHOUT_ROOM: &[Message] = &[
    message!(
        "the tables that the whole-graph formulas keep do not fit, so this takes a search that may be far slower"
    ),
    message!("{--estimate} is quick"),
];
const SLOW_CENSUS: &[Message] = &[
    message!("no formula covers this census, so it takes a search that may be long"),
    message!("{--estimate} gives the counts with intervals in seconds"),
    message!("{--shape} gives a rare shape exactly"),
];
const SLOW_ROLES: &[Message] = &[
    message!("no formula covers these roles, so they take a search that may be long"),
    message!("{--shape} makes those of a rare shape quick"),
];

/// Whether the formulas' triangles may fit. Only trying them shows that they do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    Untried,
    Lacking,
}

pub enum Counting {
    /// The graph's size tells the number.
    Known(u128),
    Formulas,
    /// The total of the census.
    Census,
    Listing,
    VertexSums,
    EdgeSums,
}

pub fn for_count(graph: &Graph, query: Query, context: RunContext) -> Counting {
    use Counting::{Census, EdgeSums, Formulas, Known, Listing, VertexSums};
    let Query { kind, k, containing, .. } = query;
    let hub = || containing.map_or_else(|| graph.max_degree(), |vertex| graph.degree(vertex));

    let method = match (kind, k, containing) {
        (Kind::Vertex, 1, Some(_)) => Known(context.shard.owned_count(1)),
        (Kind::Vertex, 1, None) => Known(context.shard.owned_count(graph.vertex_count() as u128)),
        (Kind::Vertex, 2, None) | (_, 1, None) => {
            Known(context.shard.owned_count(graph.edge_count() as u128))
        }
        _ if !query.needs_search(graph) => Known(0),
        (_, 3 | 4, _) if wants_everything(query, context) => Formulas,
        (_, 5 | 6, _)
            if wants_everything(query, context)
                && has_quicker_census(graph, k, context)
                && (k == 5 || is_crowded(graph, 60.0, context)) =>
        {
            return Census;
        }
        // The stars at one vertex are past counting, which a search might take for ever to find out.
        _ if binomial(hub() as u64, query.radius() as u64) == SATURATED => Known(SATURATED),
        // Paths and cycles have so few graphlets that the listing wins as soon as dead ends matter.
        _ if k > MAX_UNPRUNED_SIZE && graph.max_degree() <= 2 => Listing,
        // A hub larger than k has so many that the sums win at any size.
        (Kind::Vertex, ..) if k <= LARGEST_BY_SUMS || hub() > k => VertexSums,
        _ if k <= LARGEST_BY_SUMS => EdgeSums,
        _ => slowly(Listing, SLOW_LISTING, context),
    };
    context.record_method(match method {
        Known(_) | Census => "none",
        Formulas => "formulas",
        Listing => "listing",
        VertexSums => "vertex-sums",
        EdgeSums => "edge-sums",
    });
    method
}

#[derive(Clone, Copy)]
pub enum Classifying {
    /// There is one shape at most, so the count is the census.
    Count,
    /// From the censuses of the induced subgraphs that the edges span.
    Spanning,
    /// A look at each graphlet of the listing.
    Inspection,
    /// The stems, with the groups that occur in a table.
    Classes,
    Formulas,
    Copies,
    /// Six vertices by equations.
    Six,
    /// The trees with five edges by equations, and other graphlets by what they span.
    FiveEdges,
    /// The stems, with three vertices left to arithmetic.
    Triples,
    Stems,
    /// The census of the surroundings of a hub, less that which remains without it.
    Difference(Vertex),
}

impl Classifying {
    /// Whether the shards of a `context` can share its work. Otherwise the first does it all.
    pub fn is_divisible(self, context: RunContext) -> bool {
        match self {
            Self::Formulas | Self::FiveEdges | Self::Difference(_) => false,
            Self::Copies | Self::Six => context.partial_arithmetic == Some(Arithmetic::Residues),
            _ => true,
        }
    }
}

/// Partials must agree on whether the triangles fit, and so count them first.
pub fn room(graph: &Graph, query: Query, context: RunContext) -> Result<Room, RunError> {
    if context.partial_arithmetic.is_none()
        || !(4..=5).contains(&query.radius())
        || query.directed
        || query.colored
    {
        return Ok(Room::Untried);
    }
    let triangles = small_census(graph, 3, context.as_subrun().unsharded())?[1].1;
    Ok(if 6 * triangles <= MAX_CORNERS as u128 { Room::Untried } else { Room::Lacking })
}

/// The vertex that every graphlet must hold, if a difference of two tables beats a search from there.
fn hub_of(graph: &Graph, query: Query, roles: bool, context: RunContext) -> Result<Option<Vertex>, RunError> {
    let Some(vertex) = query.containing.filter(|_| query.k > 3 && query.needs_search(graph)) else {
        return Ok(None);
    };
    let [search, difference] = prices::around(graph, (query, vertex), roles, context)?;
    Ok((difference < search).then_some(vertex))
}

pub fn for_census(
    graph: &Graph,
    query: Query,
    context: RunContext,
    room: Room,
) -> Result<Classifying, RunError> {
    use Classifying::{
        Classes, Copies, Count, Difference, FiveEdges, Formulas, Inspection, Six, Spanning, Stems, Triples,
    };
    let has_equations = || {
        query.containing.is_none()
            && context.allows_whole_graph_methods()
            && room == Room::Untried
            && is_crowded(graph, 10.0, context)
    };
    let method = match (query.kind, query.k) {
        (Kind::Vertex, 1) if query.colored => Inspection,
        (Kind::Vertex, 2) if query.directed || query.colored => Inspection,
        (Kind::Vertex, 1 | 2) => return Ok(Count),
        _ if !query.needs_search(graph) => return Ok(Count),
        (Kind::Edge | Kind::Tree, 5) if !query.colored && has_equations() => FiveEdges,
        (Kind::Edge | Kind::Tree, _) => Spanning,
        _ if query.colored => Classes,
        _ if query.directed => Stems,
        // The formulas know 3 to 6 vertices, and cannot be told to leave some graphlets out.
        (_, 3 | 4) if wants_everything(query, context) => Formulas,
        (_, 3 | 7..) => Stems,
        _ if query.containing.is_some() => Stems,
        (_, 6) if !is_crowded(graph, 60.0, context) => Stems,
        _ if !context.allows_whole_graph_methods() => slowly(Stems, SLOW_SHARD, context),
        _ if room == Room::Lacking => slowly(Stems, SLOW_WITHOUT_ROOM, context),
        (_, 6) => Six,
        _ => Copies,
    };
    let method = match method {
        Stems | Classes if query.containing.is_some() => {
            hub_of(graph, query, false, context)?.map_or(method, Difference)
        }
        Stems | Classes if suits_triples(graph, query, Rooting::SmallestVertex, context) => Triples,
        method => method,
    };
    if matches!(method, Triples | Stems | Classes)
        && is_long(graph, query, matches!(method, Triples), context)
    {
        context.note(context.unhelpful_options.join_helpful(SLOW_CENSUS));
    }
    context.record_method(match method {
        Triples => "triples",
        Six | FiveEdges => "equations",
        Count | Spanning => "spanning",
        Inspection => "listing",
        Formulas => "formulas",
        Copies => "copy-counts",
        Stems | Classes => "stems",
        Difference(_) => "difference",
    });
    Ok(method)
}

pub enum Playing {
    Nothing,
    /// A look at each graphlet of the listing.
    Inspection,
    /// A census around each vertex.
    Triples,
    Credits,
    Difference(Vertex),
}

/// Whether the roles of a size are best taken from the orbits.
pub fn has_orbits(query: Query, context: RunContext) -> bool {
    !query.directed
        && !query.colored
        && (2..=LARGEST_IN_ATLAS).contains(&query.k)
        && context.allows_whole_graph_methods()
}

/// For the roles of one size, where they are not.
pub fn for_roles(graph: &Graph, query: Query, context: RunContext) -> Result<Playing, RunError> {
    let method = match hub_of(graph, query, true, context)? {
        _ if query.k == 1 => return Ok(Playing::Inspection),
        _ if !query.needs_search(graph) => return Ok(Playing::Nothing),
        _ if query.k == 2 => return Ok(Playing::Inspection),
        Some(hub) => Playing::Difference(hub),
        None if suits_triples(graph, query, Rooting::EveryVertex, context) => Playing::Triples,
        None => Playing::Credits,
    };
    if is_long(graph, query, matches!(method, Playing::Triples), context) {
        context.note(context.unhelpful_options.join_helpful(SLOW_ROLES));
    }
    context.record_method(match method {
        Playing::Triples => "triples",
        Playing::Difference(_) => "difference",
        _ => "stems",
    });
    Ok(method)
}

pub enum Crediting {
    /// A look at each graphlet, with a word for a set of vertices.
    Tiny,
    Copies,
    /// The orbits in the surroundings of a hub, less those that remain without it.
    Difference(Vertex),
    Stems,
}

pub fn for_orbits(
    graph: &Graph,
    query: Query,
    context: RunContext,
    room: Room,
) -> Result<Crediting, RunError> {
    use Crediting::{Copies, Difference, Stems, Tiny};
    let is_whole = context.allows_whole_graph_methods();
    let method = match (query.k, query.containing) {
        (..=3, _) if !wants_everything(query, context) => Stems,
        (_, Some(_)) => hub_of(graph, query, true, context)?.map_or(Stems, Difference),
        _ if !is_whole => slowly(Stems, SLOW_SHARD, context),
        _ if room == Room::Lacking => slowly(Stems, SLOW_WITHOUT_ROOM, context),
        _ if is_tiny(graph) => Tiny,
        _ => Copies,
    };
    context.record_method(match method {
        Tiny => "tiny",
        Copies => "copy-counts",
        Difference(..) => "difference",
        Stems => "stems",
    });
    Ok(method)
}

fn wants_everything(query: Query, context: RunContext) -> bool {
    query.kind == Kind::Vertex && query.containing.is_none() && context.allows_whole_graph_methods()
}

/// A `method` that is far slower than the one that a like question gets.
fn slowly<M>(method: M, reason: &[Message], context: RunContext) -> M {
    context.note(context.unhelpful_options.join_helpful(reason));
    method
}
