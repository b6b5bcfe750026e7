//! About how many nanoseconds a whole table takes, for a narrower method to be held against.
//!
//! The formulas rest on the degrees alone, so they cost one look at the edges. They were fitted to real graphs, and are mostly
//! right to within a factor of three.

use crate::count::engines::totals::count_by_vertex_sums;
use crate::count::engines::triples::{MAX_KINDS, TripleLayout};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::run::RunContext;

/// Roles take about this many times the census, if both are searches.
const ROLES: f64 = 8.0;

/// A search that is quicker than this is not worth a look at the graph around its vertex.
const QUICK: f64 = 1e6;

/// Sums over the degrees of some vertices.
#[derive(Default)]
pub struct Degrees {
    vertices: f64,
    entries: f64,
    /// The paths of three vertices, the stars of four and the paths of four, induced or not.
    pub wedges: f64,
    pub stars: f64,
    pub paths: f64,
    /// The degree of the centre of a typical star.
    hub: f64,
}

impl Degrees {
    pub fn whole(graph: &Graph, context: RunContext) -> Self {
        Self::of(graph, graph.vertices(), context)
    }

    fn of(graph: &Graph, vertices: impl Iterator<Item = Vertex>, context: RunContext) -> Self {
        let mut sums = Self::default();
        for vertex in vertices.take_while(|_| !context.is_cancelled()) {
            let degree = graph.degree(vertex) as f64;
            let stars = degree * (degree - 1.0) * (degree - 2.0) / 6.0;
            let beyond: usize = graph.neighbors(vertex).iter().map(|&next| graph.degree(next) - 1).sum();
            sums.vertices += 1.0;
            sums.entries += degree;
            sums.wedges += degree * (degree - 1.0) / 2.0;
            sums.stars += stars;
            sums.paths += (degree - 1.0) * beyond as f64 / 2.0;
            sums.hub += degree * stars;
        }
        Self { hub: sums.hub / sums.stars.max(1.0), ..sums }
    }

    fn branching(&self) -> f64 {
        self.paths / self.wedges.max(1.0)
    }

    /// About the graphlets with `k` vertices.
    fn graphlets(&self, k: usize) -> f64 {
        let grow = |[stars, others]: [f64; 2], leaves: usize| {
            [stars * self.hub / leaves as f64, others * 1.5 * self.branching()]
        };
        match k {
            ..=2 => self.entries / 2.0,
            3 => self.wedges,
            _ => (4..k).fold([self.stars, self.paths], grow).iter().sum(),
        }
    }

    /// The census of `k` vertices by the formulas for a whole graph, if there are any.
    pub fn by_formulas(&self, k: usize) -> Option<f64> {
        Some(match k {
            ..=3 => 20.0 * self.entries,
            4 => 50.0 * self.entries + 0.008 * self.paths,
            5 => 2e6 + 500.0 * self.entries + 0.3 * self.paths,
            6 => 1.5e7 + 5000.0 * self.vertices + 15.0 * self.paths,
            _ => return None,
        })
    }

    /// The census or the `roles` of a `query` for induced subgraphs, whatever vertex it wants.
    fn table(&self, graph: &Graph, query: Query, roles: bool, context: RunContext) -> f64 {
        let (k, is_plain) = (query.k, !query.directed && !query.colored);
        let formulas = self.by_formulas(k).filter(|_| is_plain && context.allows_whole_graph_methods());
        if let Some(census) = formulas.filter(|_| k < 6) {
            return census + if roles { 100.0 * k as f64 * self.entries } else { 0.0 };
        }
        let stems = 30.0 * self.graphlets(k - 1) * colors(graph, query);
        let has_triples = (4..=7).contains(&k)
            && (is_plain
                || query
                    .marks(graph)
                    .is_ok_and(|marks| TripleLayout::new(&marks.encoding, k).kind_count <= MAX_KINDS));
        let triples = if has_triples {
            20.0 * self.graphlets(k - 2) * self.branching().max(1.0) * colors(graph, query)
        } else {
            stems
        };
        let search = stems.min(triples) * if roles { ROLES } else { 1.0 };
        formulas.filter(|_| !roles).map_or(search, |census| census.min(search))
    }
}

/// How many times its colours slow a search.
fn colors(graph: &Graph, query: Query) -> f64 {
    let palette = &graph.colors().palette;
    let counts = [&palette.vertices, &palette.edges].map(|names| names.as_ref().map_or(1, Vec::len) as f64);
    if query.colored { counts[0] * counts[1] } else { 1.0 }
}

/// The table for the graphlets that hold one vertex: by a search from there, and by the difference of two whole tables.
pub fn around(
    graph: &Graph,
    (query, vertex): (Query, Vertex),
    roles: bool,
    context: RunContext,
) -> Result<[f64; 2], RunError> {
    let alone = context.as_subrun().unsharded();
    let graphlets = |k: usize| match k {
        ..=2 => Ok(graph.degree(vertex) as f64),
        _ => count_by_vertex_sums(
            graph,
            Query { containing: Some(vertex), ..Query::all(Kind::Vertex, k) },
            alone,
        )
        .map(|count| count as f64),
    };
    let mut stems = graphlets((query.k - 1).min(4))?;
    if query.k > 5 {
        let growth = stems / graphlets(3)?.max(1.0);
        (5..query.k).for_each(|_| stems *= growth);
    }
    let search = 30.0 * stems * colors(graph, query) * if roles { 2.0 } else { 1.0 };
    if search < QUICK || !context.allows_whole_graph_methods() {
        return Ok([search, f64::INFINITY]);
    }
    let ball = Degrees::of(graph, graph.ball(vertex, query.radius(), context)?.into_iter(), context);
    Ok([search, 2.0 * (100.0 * ball.entries + ball.table(graph, query, roles, context))])
}

/// The census or the `roles` of a `query`, by the method that suits it.
pub fn of_table(graph: &Graph, query: Query, roles: bool, context: RunContext) -> Result<f64, RunError> {
    let has_equations = query.kind != Kind::Vertex
        && query.k == 5
        && !query.colored
        && query.containing.is_none()
        && context.allows_whole_graph_methods();
    // Edge graphlets come from the induced subgraphs that they span, or those of five edges from the orbits.
    let k = if has_equations { 5 } else { (query.radius() + 1).min(graph.vertex_count()) };
    let (query, roles) = (Query { kind: Kind::Vertex, k, ..query }, roles || has_equations);
    Ok(match query.containing {
        _ if k < 2 || !query.needs_search(graph) => 0.0,
        Some(vertex) => {
            around(graph, (query, vertex), roles, context)?.into_iter().fold(f64::INFINITY, f64::min)
        }
        None => Degrees::whole(graph, context).table(graph, query, roles, context),
    })
}

/// Returns the cost of counting all graphlets of `query` without telling their shapes apart. For the graphlets at one
/// vertex, which the degrees of the whole graph say little about, it is 0.
pub fn of_total(graph: &Graph, query: Query, context: RunContext) -> f64 {
    /// The search's cost for each connected set that it reaches; it leaves the last three vertices to arithmetic. This is
    /// low on purpose: the degrees overstate the number of sets, and the search can be stopped, unlike the formulas.
    const NS_PER_NODE: f64 = 2.0;
    if query.containing.is_some() {
        return 0.0;
    }
    let degrees = Degrees::whole(graph, context);
    let search = NS_PER_NODE * degrees.graphlets(query.k.saturating_sub(3));
    degrees.by_formulas(query.k).filter(|_| query.kind == Kind::Vertex).unwrap_or(search)
}
