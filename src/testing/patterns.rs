//! Random patterns with every kind of term, and their matches by trying all maps.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Graph, OUTWARD, Vertex};
use crate::matching::Row;
use crate::pattern::{Credit, Meaning, Term, Terms};

/// The colours of an edge that is absent, and of those that can be there.
const EDGES: [Option<&str>; 5] = [None, Some("x"), Some("y"), Some("x|y"), Some("z")];

/// A graph whose vertices are `r` or `g`, and whose edges have the colours x, y and z, or two of them.
pub fn painted(vertices: u32, density: f64, directed: bool, random: &mut fastrand::Rng) -> Graph {
    let pairs = (0..vertices)
        .flat_map(|u| (0..vertices).map(move |v| [u, v]))
        .filter(|&[u, v]| u < v || (directed && u != v));
    // Vertex 1 is a hub.
    let pairs =
        Vec::from_iter(pairs.filter(|ends| random.f64() < if ends.contains(&1) { 0.8 } else { density }));
    let mut graph = Graph::try_numbered(vertices as usize, &pairs, directed).unwrap();
    let colors = Vec::from_iter((0..vertices).map(|vertex| (vertex, ["r", "r", "g"][random.usize(..3)])));
    graph.color_vertices(colors.into_iter()).unwrap();
    graph.color_edges(pairs.iter().filter_map(|&ends| Some((ends, EDGES[random.usize(1..5)]?)))).unwrap();
    graph
}

/// Terms on a random tree, in which many vertices copy the terms of another, so that there are twins and symmetries. A term
/// is anything but a plain edge with the chance `spice`.
pub fn random_terms(size: usize, directed: bool, spice: f64, random: &mut fastrand::Rng) -> Terms {
    let (mut terms, density) = (Terms::numbered(size, false, []), random.f64() * random.f64());
    for vertex in 1..size {
        let (parent, first) = (random.usize(..vertex), terms.terms.len());
        let moved = |end: usize| if end == vertex - 1 { vertex } else { end };
        if vertex > 1 && random.u8(..5) < 2 {
            let copies = terms.terms.clone().into_iter().filter_map(|term| match term {
                Term::Pair { ends, is_arc, is_wanted, color } if ends.contains(&(vertex - 1)) => {
                    Some(Term::Pair { ends: ends.map(moved), is_arc, is_wanted, color })
                }
                Term::Color(own, color) if own == vertex - 1 => Some(Term::Color(vertex, color)),
                _ => None,
            });
            terms.terms.extend(copies);
            continue;
        }
        for other in 0..vertex {
            for is_needed in [other == parent, false] {
                if is_needed || random.f64() < density * if terms.terms.len() > first { 0.7 } else { 1.0 } {
                    terms.terms.push(Term::Pair {
                        ends: if random.bool() { [other, vertex] } else { [vertex, other] },
                        is_arc: directed && random.u8(..4) > 0,
                        is_wanted: is_needed || random.f64() > spice,
                        color: (random.f64() < spice)
                            .then(|| ["x", "y", "absent"][random.usize(..9) / 4].into()),
                    });
                }
            }
        }
        if random.f64() < spice {
            let label = Term::Label(vertex, random.u8(..4).to_string());
            terms.terms.push(if random.u8(..4) == 0 {
                label
            } else {
                Term::Color(vertex, ["r", "g"][random.usize(..2)].into())
            });
        }
    }
    terms
}

/// Whether the terms on `u` and `v` hold, if the arcs from the one to the other and back have these colours.
fn pair_holds(terms: &Terms, meaning: Meaning, [u, v]: [usize; 2], arcs: [Option<&str>; 2]) -> bool {
    let mut allowed = [false; 2];
    for term in &terms.terms {
        let Term::Pair { ends, is_arc, is_wanted, color } = term else { continue };
        if *ends == [u, v] || *ends == [v, u] {
            let ways = [!is_arc || ends[0] == u, !is_arc || ends[0] == v];
            let fits = |way: usize| {
                ways[way]
                    && arcs[way].is_some_and(|own| {
                        color.as_ref().is_none_or(|color| own.split('|').any(|part| part == color))
                    })
            };
            if (fits(0) || fits(1)) != *is_wanted {
                return false;
            }
            allowed = [0, 1].map(|way| allowed[way] || (ways[way] && *is_wanted));
        }
    }
    !meaning.induced || (0..2).all(|way| allowed[way] || arcs[way].is_none())
}

/// All one-to-one maps of `size` items into `0..range` that `fit` at each step.
fn maps(size: usize, range: u32, fits: &dyn Fn(&[u32], u32) -> bool) -> Vec<Vec<u32>> {
    (0..size).fold(vec![Vec::new()], |maps, _| {
        let longer = |map: &Vec<u32>| {
            Vec::from_iter(
                (0..range)
                    .filter(|next| !map.contains(next) && fits(map, *next))
                    .map(|next| [map, &[next][..]].concat()),
            )
        };
        maps.iter().flat_map(longer).collect()
    })
}

/// The renamings under which each vertex and each pair is asked the same, whatever a graph may have there.
pub fn symmetries(terms: &Terms, meaning: Meaning) -> Vec<Vec<u32>> {
    let size = terms.names.len();
    let colors = ["", "x", "y", "x|y", "absent", "absent|x", "absent|y", "absent|x|y"].map(Some);
    let states = || colors.into_iter().chain([None]);
    let states = Vec::from_iter(states().flat_map(|out| states().map(move |back| [out, back])));
    let truth = |cell: usize| {
        let possible = states.iter().filter(|[out, back]| meaning.directed || out == back);
        Vec::from_iter(possible.map(|&arcs| pair_holds(terms, meaning, [cell / size, cell % size], arcs)))
    };
    let truths = Vec::from_iter((0..size * size).map(truth));
    let own = |vertex: usize| {
        BTreeSet::from_iter(terms.terms.iter().filter_map(|term| match term {
            Term::Color(its, text) | Term::Label(its, text) if *its == vertex => Some(text),
            _ => None,
        }))
    };
    maps(size, size as u32, &|map, next| {
        let (v, image) = (map.len(), next as usize);
        own(v) == own(image)
            && map
                .iter()
                .enumerate()
                .all(|(u, &its)| truths[u * size + v] == truths[its as usize * size + image])
    })
}

/// The first map of each match, ascending.
pub fn matches(graph: &Graph, terms: &Terms, meaning: Meaning) -> Vec<Vec<Vertex>> {
    let palette = &graph.colors().palette;
    let arc = |u: Vertex, v: Vertex| {
        let color = || palette.edges.as_ref().map_or("", |names| &names[usize::from(graph.edge_color(u, v))]);
        (graph.link(u, v) & OUTWARD != 0).then(color)
    };
    let all = maps(terms.names.len(), graph.stored() as u32, &|map, next| {
        let suits = |term: &Term| match term {
            Term::Color(v, color) if *v == map.len() => {
                palette.vertices.as_ref().unwrap()[usize::from(graph.color(next))] == *color
            }
            Term::Label(v, label) if *v == map.len() => graph.labels().get(next) == *label,
            _ => true,
        };
        terms.terms.iter().all(suits)
            && map
                .iter()
                .enumerate()
                .all(|(u, &its)| pair_holds(terms, meaning, [u, map.len()], [arc(its, next), arc(next, its)]))
    });
    let symmetries = symmetries(terms, meaning);
    let is_first = |map: &Vec<Vertex>| {
        symmetries.iter().all(|images| map.iter().le(images.iter().map(|&image| &map[image as usize])))
    };
    all.into_iter().filter(is_first).collect()
}

/// The table of the `credits` that some `matches` give.
pub fn table(matches: &[Vec<Vertex>], credits: &[Credit]) -> Vec<Row> {
    let mut counts = BTreeMap::new();
    for (map, credit) in matches.iter().flat_map(|map| credits.iter().map(move |credit| (map, credit))) {
        let [u, v] = credit.ends.map(|end| map[end]);
        *counts
            .entry((if credit.is_ordered { [u, v] } else { [u.min(v), u.max(v)] }, credit.column))
            .or_default() += 1;
    }
    counts.into_iter().map(|((ends, column), count)| (ends, column, count)).collect()
}
