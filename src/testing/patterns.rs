//! Random cases for the tests of `graphlets match`, and their answers by brute force.
//!
//! A pattern is a list of *terms*, such as `a>b:x` (an arc with the colour x), `a!-c` (no edge), `b:r` (a vertex's
//! colour) and `c=3` (a vertex's label). An *embedding* is an injective map from the pattern's vertices to the graph's
//! under which all terms hold. Embeddings that differ by an automorphism of the pattern are one *match*.
//!
//! The brute force evaluates the terms directly, and so is independent of `Conditions` and of the matcher. It supports
//! only the colours that the generators here use, and ignores the option `exact_colors`.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Graph, OUTWARD, Vertex};
use crate::matching::CreditCount;
use crate::pattern::{Credit, EdgeKind, MatchSemantics, Term, Terms, VertexProperty};

/// The colours of a random graph's vertices. A repeat makes a colour more likely.
const GRAPH_VERTEX_COLORS: [&str; 3] = ["r", "r", "g"];

/// The colours of a random graph's edges. `x|y` is a mix, which has both x and y. No term names z.
const GRAPH_EDGE_COLORS: [&str; 4] = ["x", "y", "x|y", "z"];

/// The colours of a random pattern's vertices.
const TERM_VERTEX_COLORS: [&str; 2] = ["r", "g"];

/// The colours of a random pattern's edges. No graph has `absent`. A repeat makes a colour more likely.
const TERM_EDGE_COLORS: [&str; 9] = ["x", "x", "x", "x", "y", "y", "y", "y", "absent"];

/// Every mix of [`TERM_EDGE_COLORS`], and so every colour of an edge that a random pattern can distinguish.
const TERM_EDGE_COLOR_MIXES: [&str; 8] =
    ["", "x", "y", "x|y", "absent", "absent|x", "absent|y", "absent|x|y"];

/// The vertex of a random graph that has more edges than the others, and the probability of each of them.
const HUB: Vertex = 1;
const HUB_DENSITY: f64 = 0.8;

/// The colours of the arcs from one vertex to another and back, or `None` where there is no arc. An undirected edge is
/// both arcs, and one without a colour has `""`.
type ArcColors<'a> = [Option<&'a str>; 2];

/// Returns a graph with random colours, in which each edge or arc exists with probability `density`, except at [`HUB`].
pub fn random_colored_graph(
    vertex_count: u32,
    density: f64,
    directed: bool,
    random: &mut fastrand::Rng,
) -> Graph {
    let mut edges = Vec::new();
    for u in 0..vertex_count {
        for v in (0..vertex_count).filter(|&v| u < v || (directed && u != v)) {
            let probability = if u == HUB || v == HUB { HUB_DENSITY } else { density };
            if random.f64() < probability {
                edges.push([u, v]);
            }
        }
    }
    let mut graph = Graph::try_numbered(vertex_count as usize, &edges, directed).unwrap();
    let vertex_colors = Vec::from_iter((0..vertex_count).map(|v| (v, pick(&GRAPH_VERTEX_COLORS, random))));
    graph.color_vertices(vertex_colors.into_iter()).unwrap();
    graph.color_edges(edges.iter().map(|&edge| (edge, pick(&GRAPH_EDGE_COLORS, random)))).unwrap();
    graph
}

/// Returns a uniformly random element of `choices`.
fn pick(choices: &[&'static str], random: &mut fastrand::Rng) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// Returns a random pattern on `size` vertices. Its terms may contradict each other.
///
/// Each vertex but the first either copies the terms of the previous one, so that the pattern has automorphisms, or
/// gets a required edge to a random earlier vertex and some more terms. `special_probability` is the chance of each
/// special feature: that a term is negated, that it has a colour, and that a vertex has a colour or a label.
pub fn random_terms(
    size: usize,
    directed: bool,
    special_probability: f64,
    random: &mut fastrand::Rng,
) -> Terms {
    let mut pattern = Terms::numbered(size, false, []);
    // A product of two draws, which favours sparse patterns.
    let density = random.f64() * random.f64();
    for vertex in 1..size {
        let parent = random.usize(..vertex);
        // Two times in five, the vertex is a copy.
        if vertex > 1 && random.u8(..5) < 2 {
            let copies = copy_terms(&pattern.terms, vertex - 1, vertex);
            pattern.terms.extend(copies);
            continue;
        }
        let mut has_term = false;
        for other in 0..vertex {
            // A pair gets up to two terms. The parent's first is certain, and keeps the pattern connected.
            for is_tree_edge in [other == parent, false] {
                let probability = density * if has_term { 0.7 } else { 1.0 };
                if is_tree_edge || random.f64() < probability {
                    let pair = if random.bool() { [other, vertex] } else { [vertex, other] };
                    let is_arc = directed && random.u8(..4) > 0;
                    let is_required = is_tree_edge || random.f64() > special_probability;
                    let has_color = random.f64() < special_probability;
                    let color = if has_color { Some(pick(&TERM_EDGE_COLORS, random).into()) } else { None };
                    pattern.terms.push(Term::Pair {
                        endpoints: pair,
                        is_arc,
                        is_required,
                        kind: EdgeKind::colored(color),
                    });
                    has_term = true;
                }
            }
        }
        if random.f64() < special_probability {
            // One time in four, the vertex is pinned to one of the graph's first four. Otherwise it gets a colour.
            let label = random.u8(..4).to_string();
            pattern.terms.push(if random.u8(..4) == 0 {
                Term::requiring(vertex, VertexProperty::Label(label))
            } else {
                Term::requiring(vertex, VertexProperty::Color(pick(&TERM_VERTEX_COLORS, random).into()))
            });
        }
    }
    pattern
}

/// Returns the terms about the vertex `original`, with the vertex `copy` in its stead. A label is not copied, because
/// two vertices cannot share one.
fn copy_terms(terms: &[Term], original: usize, copy: usize) -> Vec<Term> {
    let replace = |vertex: usize| if vertex == original { copy } else { vertex };
    let copy_term = |term: &Term| match term.clone() {
        Term::Pair { endpoints: pair, is_arc, is_required, kind } if pair.contains(&original) => {
            Some(Term::Pair { endpoints: pair.map(replace), is_arc, is_required, kind })
        }
        Term::Vertex { vertex, property: color @ VertexProperty::Color(_), .. } if vertex == original => {
            Some(Term::requiring(copy, color))
        }
        _ => None,
    };
    terms.iter().filter_map(copy_term).collect()
}

/// Whether `pattern` allows its vertices `u` and `v` to have these `arcs`, from `u` to `v` and back. In an induced
/// match, an arc is forbidden unless a required term covers it.
fn pair_holds(pattern: &Terms, semantics: MatchSemantics, [u, v]: [usize; 2], arcs: ArcColors) -> bool {
    // In this function, the index `arc` is 0 for the arc from `u` to `v`, and 1 for the arc back.
    let mut allowed_if_induced = [false; 2];
    for term in &pattern.terms {
        let Term::Pair { endpoints: pair, is_arc, is_required, kind: EdgeKind { color, .. } } = term else {
            continue;
        };
        if *pair != [u, v] && *pair != [v, u] {
            continue;
        }
        let term_covers = [!is_arc || pair[0] == u, !is_arc || pair[0] == v];
        let has_term_color =
            |actual: &str| color.as_ref().is_none_or(|color| actual.split('|').any(|part| part == color));
        let is_present = (0..2).any(|arc| term_covers[arc] && arcs[arc].is_some_and(has_term_color));
        if is_present != *is_required {
            return false;
        }
        for arc in 0..2 {
            allowed_if_induced[arc] |= term_covers[arc] && *is_required;
        }
    }
    !semantics.induced || (0..2).all(|arc| allowed_if_induced[arc] || arcs[arc].is_none())
}

/// Returns the injective maps from `0..size` to `0..image_count`, as lists of images in lexicographic order. A map is
/// built one image at a time, and is dropped unless `can_append(images so far, next image)` holds at every step.
fn injective_maps(size: usize, image_count: u32, can_append: &dyn Fn(&[u32], u32) -> bool) -> Vec<Vec<u32>> {
    let mut maps: Vec<Vec<u32>> = vec![Vec::new()];
    for _ in 0..size {
        let mut longer_maps = Vec::new();
        for map in &maps {
            for image in (0..image_count).filter(|image| !map.contains(image) && can_append(map, *image)) {
                longer_maps.push([&map[..], &[image]].concat());
            }
        }
        maps = longer_maps;
    }
    maps
}

/// Returns the automorphisms of `pattern`, as lists of images: the permutations that preserve each vertex's colour and
/// label, and map each pair to one whose terms hold for exactly the same arcs.
pub fn automorphisms(pattern: &Terms, semantics: MatchSemantics) -> Vec<Vec<u32>> {
    let size = pattern.names.len();
    let arc_states = || TERM_EDGE_COLOR_MIXES.into_iter().map(Some).chain([None]);
    let pair_states: Vec<ArcColors> = arc_states()
        .flat_map(|out| arc_states().map(move |back| [out, back]))
        .filter(|[out, back]| semantics.directed || out == back)
        .collect();
    // `truth_tables[u][v]` says for each of `pair_states` whether the terms on `u` and `v` hold.
    let truth_table = |u: usize, v: usize| {
        Vec::from_iter(pair_states.iter().map(|&arcs| pair_holds(pattern, semantics, [u, v], arcs)))
    };
    let truth_tables =
        Vec::from_iter((0..size).map(|u| Vec::from_iter((0..size).map(|v| truth_table(u, v)))));
    let color_and_label = |vertex: usize| {
        BTreeSet::from_iter(pattern.terms.iter().filter_map(|term| match term {
            Term::Vertex { vertex: subject, property, .. } if *subject == vertex => Some(property),
            _ => None,
        }))
    };
    injective_maps(size, size as u32, &|images, v_image| {
        let (v, v_image) = (images.len(), v_image as usize);
        let preserves_pair = |u: usize| truth_tables[u][v] == truth_tables[images[u] as usize][v_image];
        color_and_label(v) == color_and_label(v_image) && (0..v).all(preserves_pair)
    })
}

/// Returns the lexicographically least embedding of each match, in ascending order. If `pattern` gives a vertex a
/// colour, the vertices of `graph` must have colours.
pub fn matches(graph: &Graph, pattern: &Terms, semantics: MatchSemantics) -> Vec<Vec<Vertex>> {
    let palette = &graph.colors().palette;
    let arc_color = |tail: Vertex, head: Vertex| {
        let name =
            || palette.edges.as_ref().map_or("", |names| &names[usize::from(graph.edge_color(tail, head))]);
        // The bit `OUTWARD` is set if there is an arc from `tail` to `head`. An undirected edge has both arcs.
        (graph.direction(tail, head) & OUTWARD != 0).then(name)
    };
    let embeddings = injective_maps(pattern.names.len(), graph.stored_count() as u32, &|images, v_image| {
        let v = images.len();
        let vertex_term_holds = |term: &Term| match term {
            Term::Vertex { vertex, property: VertexProperty::Color(color), .. } if *vertex == v => {
                palette.vertices.as_ref().unwrap()[usize::from(graph.vertex_color(v_image))] == *color
            }
            Term::Vertex { vertex, property: VertexProperty::Label(label), .. } if *vertex == v => {
                graph.labels().get(v_image) == *label
            }
            _ => true,
        };
        let pair_terms_hold = |u: usize| {
            let arcs = [arc_color(images[u], v_image), arc_color(v_image, images[u])];
            pair_holds(pattern, semantics, [u, v], arcs)
        };
        pattern.terms.iter().all(vertex_term_holds) && (0..v).all(pair_terms_hold)
    });
    let group = automorphisms(pattern, semantics);
    let is_least_of_its_match = |embedding: &Vec<Vertex>| {
        group.iter().all(|automorphism| {
            embedding.iter().le(automorphism.iter().map(|&vertex| &embedding[vertex as usize]))
        })
    };
    embeddings.into_iter().filter(is_least_of_its_match).collect()
}

/// Returns the table in which each of `matches` adds 1 for each of `credits`, as ascending `(endpoints, column,
/// count)`. A *credit* names a column, and a vertex or pair of the pattern whose image is the row. A vertex `v` is
/// written as the pair `[v, v]`.
pub fn credit_table(matches: &[Vec<Vertex>], credits: &[Credit]) -> Vec<CreditCount> {
    let mut counts = BTreeMap::new();
    for embedding in matches {
        for credit in credits {
            let [u, v] = credit.endpoints.map(|vertex| embedding[vertex]);
            let pair = if credit.is_ordered { [u, v] } else { [u.min(v), u.max(v)] };
            *counts.entry((pair, credit.column)).or_default() += 1;
        }
    }
    counts.into_iter().map(|((pair, column), count)| (pair, column, count)).collect()
}
