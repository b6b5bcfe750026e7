//! Drawing graphlets with known odds.
//!
//! A draw picks an outline, and a [map](super::maps) of it. A vertex graphlet is the map's vertices, and a
//! tree its edges. An edge graphlet with fewer than k + 1 vertices also gets *chords*, picked blindly among
//! the other pairs. In a dense graph, some draws simply *scatter* k vertices.
//!
//! Many draws are void. The odds that a draw is a given graphlet depend on its shape alone, and are
//! summed over all the ways to come upon it (Veach and Guibas's balance heuristic).

use fastrand::Rng;

use super::adjacent::Adjacent;
use super::maps::{Image, Maps, Outline, term};
use super::spanning::{Embeddings, spanning_trees};
use super::trees::rooted_trees;
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::run::RunContext;
use crate::shape::{ColoredSmallGraph, Shape, SmallGraph};

/// Odds that tell trees apart take a tenth of a millisecond for a shape with this many vertices. Larger
/// shapes are too many for that.
const LARGEST_SPREAD: usize = 8;

/// What the draws are for, which decides how they are spread over the outlines.
#[derive(Clone, Copy)]
pub enum Aim<'a> {
    /// All spanning trees of all graphlets are as likely as each other.
    Total,
    /// A third of the draws are for the total, a third go evenly to the outlines, and a third to those with
    /// few maps. Hubs inflate the bushy ones, and a rare shape is far likelier among the others.
    Census,
    /// Each of these shapes gets as many draws of the outline that suits it best.
    Each(&'a [Shape]),
    /// Each gets so many that their graphlets are about as likely as each other.
    Any(&'a [Shape]),
}

pub struct Urn<'a> {
    graph: &'a Graph,
    query: Query,
    maps: Maps,
    /// Those that have a map.
    outlines: Vec<Outline>,
    /// The odds of each outline and those before it. What is left to 1 is for scattering.
    sums: Vec<f64>,
    adjacent: Adjacent,
    /// A graphlet's odds: in any case, for each of its spanning trees, and for each map of an outline onto it.
    per_graphlet: f64,
    per_tree: f64,
    per_map: Vec<f64>,
}

/// The ways to choose `r` of `n`.
fn choices(n: usize, r: usize) -> f64 {
    (0..r).map(|nth| n.saturating_sub(nth) as f64 / (nth + 1) as f64).product()
}

/// `weights` scaled to add up to 1, unless they are all 0.
fn shares(weights: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let sum = weights.clone().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.map(|weight| weight / sum).collect()
}

impl<'a> Urn<'a> {
    /// The urn of a `query` that needs a search, and whose graphlets have 2 to 11 vertices.
    pub fn new(graph: &'a Graph, query: Query, aim: Aim, context: RunContext) -> Result<Self, RunError> {
        context.announce("draws");
        let (largest, is_rooted) = (query.radius() + 1, query.containing.is_some());
        let has_room =
            |&vertices: &usize| query.kind == Kind::Edge && vertices * (vertices - 1) / 2 >= query.k;
        let smallest = (2..largest).find(has_room).unwrap_or(largest);
        let ranked = match query.containing {
            Some(vertex) => DegreeOrderedGraph::by_distance(graph, vertex, query.radius(), context)?,
            None => DegreeOrderedGraph::of_components(graph, smallest, context)?,
        };
        let maps = Maps::new(ranked, rooted_trees(largest), largest, is_rooted, context)?;
        let (ranked, trees) = (&maps.graph, &maps.trees);
        let is_drawn = |&tree: &usize| {
            trees[tree].vertices >= smallest && (is_rooted || trees[tree].centroids(trees) > 0)
        };
        let drawn: Vec<usize> = (0..trees.len()).filter(is_drawn).collect();
        let mut outlines =
            maps.outlines(&drawn, if is_rooted { 1 } else { ranked.vertex_count() }, context)?;
        outlines.retain(|outline| outline.maps() > 0.0);
        let mut adjacent = Adjacent::new(
            ranked.vertex_count(),
            if query.kind == Kind::Tree { 0 } else { ranked.entries().len() / 2 },
        );
        for vertex in ranked.vertices().filter(|_| query.kind != Kind::Tree) {
            context.check()?;
            ranked.later(vertex).iter().for_each(|&next| adjacent.toggle([vertex, next]));
        }
        let mut urn = Self {
            graph,
            query,
            maps,
            outlines,
            sums: Default::default(),
            adjacent,
            per_graphlet: Default::default(),
            per_tree: Default::default(),
            per_map: Default::default(),
        };
        urn.spread(aim);
        Ok(urn)
    }

    fn spread(&mut self, aim: Aim) {
        let (trees, is_rooted) = (&self.maps.trees, self.query.containing.is_some());
        // The equally likely outcomes of each outline, and the different trees among them.
        let outcomes: Vec<f64> = self.outlines.iter().map(|outline| self.outcomes(outline)).collect();
        let copies = self.outlines.iter().zip(&outcomes).map(|(outline, outcomes)| {
            let tree = &trees[outline.tree];
            outcomes / tree.automorphisms / if is_rooted { 1.0 } else { tree.centroids(trees) as f64 }
        });
        let (natural, aimed): (f64, Vec<f64>) = match aim {
            // The odds of a map would depend on which vertex of the shape is the root.
            _ if is_rooted => (1.0, Vec::new()),
            Aim::Census if self.query.radius() < LARGEST_SPREAD => {
                let scarce = shares(copies.clone().map(f64::recip));
                (
                    1.0 / 3.0,
                    scarce.iter().map(|scarce| (scarce + 1.0 / outcomes.len() as f64) / 3.0).collect(),
                )
            }
            Aim::Total | Aim::Census => (1.0, Vec::new()),
            Aim::Each(shapes) | Aim::Any(shapes) => {
                let mut weights = vec![0.0; outcomes.len()];
                for shape in shapes {
                    let mut embeddings = Embeddings::new(trees, shape.pattern().undirected());
                    let odds = self
                        .outlines
                        .iter()
                        .zip(&outcomes)
                        .map(|(outline, outcomes)| embeddings.spanning(outline.tree) / outcomes);
                    if let Some((best, odds)) =
                        odds.enumerate().filter(|&(_, odds)| odds > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))
                    {
                        weights[best] += if matches!(aim, Aim::Each(_)) { 1.0 } else { odds.recip() };
                    }
                }
                (0.0, shares(weights.into_iter()))
            }
        };
        let (all_trees, vertices) = (copies.clone().sum::<f64>(), self.maps.graph.vertex_count() as f64);
        let all_sets: f64 =
            (1..=self.query.k - usize::from(is_rooted)).map(|nth| vertices / nth as f64).product();
        let scattered =
            if self.query.kind == Kind::Vertex && all_sets < all_trees { natural / 2.0 } else { 0.0 };
        let odds = shares(copies)
            .into_iter()
            .enumerate()
            .map(|(nth, share)| (natural - scattered) * share + aimed.get(nth).unwrap_or(&0.0));
        self.sums = odds
            .scan(0.0, |sum, odds| {
                *sum += odds;
                Some(*sum)
            })
            .collect();
        self.per_graphlet = if scattered > 0.0 { scattered / all_sets } else { 0.0 };
        self.per_tree = if all_trees > 0.0 { (natural - scattered) / all_trees } else { 0.0 };
        self.per_map = aimed.iter().zip(outcomes).map(|(odds, outcomes)| odds / outcomes).collect();
    }

    fn outcomes(&self, outline: &Outline) -> f64 {
        let edges = outline.steps.len();
        outline.maps() * choices(edges * (edges - 1) / 2, self.query.radius() - edges)
    }

    /// The odds that a draw is a given graphlet with this `pattern`.
    pub fn odds(&self, pattern: SmallGraph) -> f64 {
        let aimed = (!self.per_map.is_empty()).then(|| {
            let mut embeddings = Embeddings::new(&self.maps.trees, pattern.undirected());
            let outlines = self.outlines.iter().zip(&self.per_map).filter(|&(_, &odds)| odds > 0.0);
            outlines.map(|(outline, odds)| odds * embeddings.spanning(outline.tree)).sum()
        });
        self.odds_by_trees(spanning_trees(pattern)) + aimed.unwrap_or(0.0)
    }

    /// The same from its number of spanning trees, if the aim is the total. For any other, it is a lower bound.
    pub fn odds_by_trees(&self, trees: u32) -> f64 {
        self.per_graphlet + self.per_tree * f64::from(trees)
    }

    /// Odds that no graphlet with one of the `shapes`, or with any, falls below. Nothing if there can be none.
    pub fn least_odds(&self, shapes: Option<&[Shape]>) -> Option<f64> {
        let odds = shapes.map_or_else(
            || vec![self.odds_by_trees(1)],
            |shapes| shapes.iter().map(|shape| self.odds(shape.pattern())).collect(),
        );
        odds.into_iter().filter(|&odds| odds > 0.0).reduce(f64::min)
    }

    /// The pattern of a graphlet, whose vertices are left in `image`, unless the draw is void. The `point`,
    /// uniform from 0 to 1, picks the outline and the root.
    #[inline]
    pub fn draw(&self, point: f64, random: &mut Rng, image: &mut Image) -> Option<SmallGraph> {
        let nth = self.sums.partition_point(|&sum| sum <= point);
        let Some(outline) = self.outlines.get(nth) else {
            return self.scatter(random, image);
        };
        let (before, odds) = term(&self.sums, nth);
        self.maps.draw(outline, (point - before) / odds, random, image)?;
        if self.query.kind == Kind::Vertex {
            return Some(self.directed(self.induced(image), image));
        }
        let mut pattern =
            outline.steps.iter().fold(SmallGraph::empty(1), |tree, step| tree.with_vertex(1 << step.parent));
        for _ in outline.steps.len()..self.query.k {
            let mut pairs =
                std::iter::repeat_with(|| [(); 2].map(|()| random.u8(..pattern.vertices() as u8).into()));
            let [u, v]: [usize; 2] = pairs.find(|&[u, v]| u != v && !pattern.has_edge(u, v))?;
            pattern = self.adjacent.contains([image[u], image[v]]).then(|| pattern.with_edge(u, v))?;
        }
        Some(pattern)
    }

    fn scatter(&self, random: &mut Rng, image: &mut Image) -> Option<SmallGraph> {
        // Rounding can leave the outlines' odds a hair short of 1.
        (self.per_graphlet > 0.0).then_some(())?;
        for nth in 0..self.query.k {
            image[nth] = if nth == 0 && self.query.containing.is_some() {
                0
            } else {
                random.u32(self.maps.graph.vertices())
            };
            (!image[..nth].contains(&image[nth])).then_some(())?;
        }
        Some(self.induced(image))
            .filter(|pattern| pattern.is_connected())
            .map(|pattern| self.directed(pattern, image))
    }

    #[inline(always)]
    fn induced(&self, image: &Image) -> SmallGraph {
        let mut pattern = SmallGraph::empty(1);
        for nth in 1..self.query.k {
            pattern = pattern.with_vertex(self.adjacent.mask(image[nth], &image[..nth]));
        }
        pattern
    }

    /// The `pattern` with its directions, if the query heeds them.
    #[inline(always)]
    fn directed(&self, pattern: SmallGraph, image: &Image) -> SmallGraph {
        if !self.query.directed {
            return pattern;
        }
        let original = |nth: usize| self.maps.graph.original(image[nth]);
        let edges = (0..self.query.k)
            .flat_map(|v| (0..v).map(move |u| (u, v)))
            .filter(|&(u, v)| pattern.has_edge(u, v));
        edges.fold(SmallGraph::blank(self.query.k, true), |arcs, (u, v)| {
            arcs.with_link(u, v, self.graph.link(original(u), original(v)))
        })
    }

    /// A graphlet that was drawn, with its colours.
    pub fn marked(&self, pattern: SmallGraph, image: &Image) -> ColoredSmallGraph {
        ColoredSmallGraph::within(self.graph, pattern, |nth| self.maps.graph.original(image[nth]))
    }

    /// Appends the k items of a graphlet that was drawn.
    pub fn add_items(&self, pattern: SmallGraph, image: &Image, items: &mut Vec<Item>) {
        let original = |nth: u32| self.maps.graph.original(image[nth as usize]);
        if self.query.kind == Kind::Vertex {
            return items.extend((0..self.query.k as u32).map(original));
        }
        items.extend(
            pattern.edges().into_iter().filter_map(|ends| self.graph.edge_between(ends.map(original))),
        );
    }
}
