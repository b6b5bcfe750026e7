//! The search for the graphlets of given shapes, along their [routes](super::route).
//!
//! Each vertex carries the mask of its links to the matched ones, so that a candidate is tested in O(1).
//! Nothing is deleted: a match takes only vertices after its root. The paper's bound does not hold here,
//! since a match can come to nothing.

use std::ops::ControlFlow::{self, Break, Continue};

use super::route::{Step, USED, routes};
use crate::enumerate::{Item, Kind, Query, Search, Sink, gen_ins};
use crate::graph::{Color, Direction, Edge, Graph, Ranked, Vertex};
use crate::run::{Crew, Halt, Meter, Plan, Root, Stats};
use crate::shape::{Selection, Shape, ones};

struct Route {
    /// The index of its shape.
    shape: usize,
    steps: Vec<Step>,
    /// For each, the colours that its vertex can have, unless it can have any.
    colors: Vec<Option<Vec<Color>>>,
}

/// One such search, shared by its threads.
pub struct Matching<'a> {
    whole: &'a Graph,
    query: Query,
    selection: &'a Selection,
    graph: Ranked,
    /// For each of its entries, if they are needed.
    directions: Option<Vec<Direction>>,
    edges: Option<Vec<Edge>>,
    routes: Vec<Route>,
    max_steps: u64,
    plan: Plan<'a>,
    pub crew: Crew<'a>,
}

impl<'a> Matching<'a> {
    /// Prepares the search for those graphlets of `query` that a `selection` admits, whose shapes fit it and
    /// have an edge.
    pub fn new(
        graph: &'a Graph,
        query: Query,
        selection: &'a Selection,
        plan: Plan<'a>,
    ) -> Result<Self, Halt> {
        plan.announce("matching");
        let (ranked, roots) = match query.containing {
            Some(vertex) if query.needs_search(graph) => {
                (Ranked::around(graph, vertex, query.radius(), plan)?, 1)
            }
            containing => (Ranked::whole(graph, plan)?, if containing.is_some() { 0 } else { usize::MAX }),
        };
        let induced = query.kind == Kind::Vertex;
        let shared = ranked.entries().len() * if induced { 1 } else { 12 } + 12 * graph.stored();
        let plan = plan.within_memory("the search", shared, 8 * ranked.vertex_count())?;
        let directions = ranked.directions(graph, query.directed, plan)?;
        let edges = (!induced).then(|| ranked.carry(graph, &graph.edge_ids(), plan)).transpose()?;
        let routes_of = |(nth, &shape): (usize, &Shape)| {
            routes(shape.pattern(), induced).map(move |steps| Route {
                shape: nth,
                colors: steps.iter().map(|step| selection.colors_at(shape, step.vertex)).collect(),
                steps,
            })
        };
        let root = |item| Root { item, breadth: ranked.later(item).len() as u32 };
        let crew = Crew::new(ranked.vertices().take(roots).map(root).collect(), query.radius(), 2, plan);
        let routes = selection.shapes().iter().enumerate().flat_map(routes_of).collect();
        Ok(Self {
            whole: graph,
            query,
            selection,
            graph: ranked,
            directions,
            edges,
            routes,
            max_steps: u64::MAX,
            plan,
            crew,
        })
    }

    /// Has a thread break off after about this many steps.
    pub fn within(self, max_steps: u64) -> Self {
        Self { max_steps, ..self }
    }

    /// Gives `sink` the calling thread's share of the graphlets of those shapes. Some that have other colours are left out.
    pub fn feed(&self, sink: &mut dyn Sink) -> ControlFlow<()> {
        self.search(Some(sink)).0
    }

    /// The number of graphlets of each shape, if the selection heeds no colours.
    pub fn count(&self) -> Result<Vec<u128>, Halt> {
        let parts = self.crew.on_each_thread(|| self.search(None).1)?;
        Ok((0..self.selection.shapes().len())
            .map(|nth| parts.iter().map(|counts| counts[nth]).sum())
            .collect())
    }

    fn search(&self, sink: Option<&mut dyn Sink>) -> (ControlFlow<()>, Vec<u128>) {
        self.plan.measure(|stats| {
            let (masks, counts) =
                (vec![0; self.graph.vertex_count()], vec![0; self.selection.shapes().len()]);
            let (matched, candidates, items, lasts) = Default::default();
            let mut matcher = Matcher {
                job: self,
                shape: 0,
                route: &[],
                colors: &[],
                matched,
                masks,
                candidates,
                items,
                lasts,
                counts,
                sink,
                stats,
            };
            (gen_ins(&mut matcher, self.crew.join()), matcher.counts)
        })
    }
}

/// A root offers the routes, and any other node its candidates for the next place.
struct Node {
    is_root: bool,
    /// Whether it has matched a vertex, which all but the first node of a route do.
    has_matched: bool,
    /// Where its candidates begin, and the next on offer.
    first: usize,
    next: usize,
    /// The place among whose neighbours they are.
    anchor: usize,
    /// The number of items before it.
    items: usize,
}

struct Matcher<'a, 's> {
    job: &'a Matching<'a>,
    shape: usize,
    route: &'a [Step],
    colors: &'a [Option<Vec<Color>>],
    matched: Vec<Vertex>,
    masks: Vec<u16>,
    /// Those of all open nodes, as places among the graph's entries.
    candidates: Vec<u32>,
    /// What is matched so far, as the sink knows it.
    items: Vec<Item>,
    lasts: Vec<Item>,
    counts: Vec<u128>,
    sink: Option<&'a mut (dyn Sink + 's)>,
    stats: &'a mut Stats,
}

impl Matcher<'_, '_> {
    /// Puts the vertex matched last into the masks, or takes it out again.
    fn toggle(&mut self) {
        let (place, graph) = (self.matched.len() - 1, &self.job.graph);
        let (root, vertex) = (self.matched[0], self.matched[place]);
        self.masks[vertex as usize] ^= USED;
        if place > 0 && !self.route[place].is_marked {
            return;
        }
        let neighbors = graph.neighbors(vertex).iter().take_while(|&&next| next > root);
        let steps = match &self.job.directions {
            None => neighbors.map(|&next| self.masks[next as usize] ^= 1 << place).count(),
            Some(all) => {
                let links = neighbors.zip(&all[graph.span(vertex)]);
                links
                    .map(|(&next, &link)| self.masks[next as usize] ^= u16::from(link) << (2 * place))
                    .count()
            }
        };
        self.stats.steps(steps);
    }

    /// Adds to the items what the candidate at `entry` brings to the next place.
    fn add_items(&mut self, entry: usize, anchor: usize) {
        let (graph, vertex) = (&self.job.graph, self.job.graph.entries()[entry]);
        let Some(edges) = &self.job.edges else { return self.items.push(graph.original(vertex)) };
        for place in ones(self.route[self.matched.len()].neighbors ^ 1 << anchor) {
            let nth = graph.neighbors(vertex).partition_point(|&next| next > self.matched[place]);
            self.items.push(edges[graph.span(vertex).start + nth]);
        }
        self.items.push(edges[entry]);
    }

    /// Finds the candidates for the next place, in the shortest list that has them all.
    fn gather(&mut self, has_matched: bool, items: usize) -> Node {
        let (graph, step, first) = (&self.job.graph, self.route[self.matched.len()], self.candidates.len());
        let anchor =
            ones(step.anchors).min_by_key(|&place| graph.span(self.matched[place]).len()).unwrap_or(0);
        let least = ones(step.smaller).map(|place| self.matched[place]).fold(self.matched[0], Vertex::max);
        let span = graph.span(self.matched[anchor]);
        let neighbors = if graph.span(self.matched[0]).len() < self.route[0].degree {
            &[]
        } else {
            &graph.entries()[span.clone()]
        };
        let neighbors = &neighbors[..neighbors.partition_point(|&next| next > least)];
        self.stats.steps(neighbors.len() + 1);
        self.candidates.resize(first + neighbors.len(), 0);
        let mut end = first;
        for (entry, &next) in (span.start as u32..).zip(neighbors) {
            self.candidates[end] = entry;
            end += usize::from(self.masks[next as usize] & step.heeded == step.wanted);
        }
        self.candidates.truncate(end);
        if self.job.query.colored {
            self.sift(first);
        }
        Node { is_root: false, has_matched, first, next: first, anchor, items }
    }

    /// Drops the candidates from the `first` on whose colour does not suit the next place, or all if the root's does not.
    #[inline(never)]
    fn sift(&mut self, first: usize) {
        let Matching { whole, graph, .. } = self.job;
        let suits = |place: usize, vertex: Vertex| {
            self.colors[place]
                .as_ref()
                .is_none_or(|colors| colors.contains(&whole.color(graph.original(vertex))))
        };
        let is_misfit = |entry: &mut u32| {
            !suits(0, self.matched[0]) || !suits(self.matched.len(), graph.entries()[*entry as usize])
        };
        self.candidates.extract_if(first.., is_misfit).for_each(drop);
    }

    /// Reports the candidates for the last place. Those that bring one item each leave as a batch.
    fn complete(&mut self, node: &Node) -> ControlFlow<()> {
        let (found, chosen) = (self.candidates.len() - node.first, self.items.len());
        self.counts[self.shape] += found as u128;
        self.stats.leaves(found as u64);
        let Some(sink) = self.sink.take() else { return Continue(()) };
        let (graph, entries) =
            (&self.job.graph, self.candidates[node.first..].iter().map(|&entry| entry as usize));
        self.lasts.clear();
        match &self.job.edges {
            None => self.lasts.extend(entries.map(|entry| graph.original(graph.entries()[entry]))),
            Some(edges) => self.lasts.extend(entries.map(|entry| edges[entry])),
        }
        let flow = if self.job.edges.is_none() || self.route[self.matched.len()].degree == 1 {
            sink.accept(&self.items, &self.lasts)
        } else {
            (node.first..self.candidates.len()).try_for_each(|at| {
                self.items.truncate(chosen);
                self.add_items(self.candidates[at] as usize, node.anchor);
                let (chosen, last) = self.items.split_at(self.items.len() - 1);
                sink.accept(chosen, last)
            })
        };
        self.sink = Some(sink);
        flow
    }
}

impl Search for Matcher<'_, '_> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        self.matched.push(root);
        self.toggle();
        self.items.extend(self.job.edges.is_none().then(|| self.job.graph.original(root)));
        Node { is_root: true, has_matched: true, first: 0, next: 0, anchor: 0, items: 0 }
    }

    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        if node.is_root {
            node.next += 1;
            return Continue(node.next <= self.job.routes.len());
        }
        if self.stats.steps > self.job.max_steps {
            return Break(());
        }
        let (graph, place) = (&self.job.graph, self.matched.len());
        if place + 1 == self.route.len() {
            if report && node.first < self.candidates.len() {
                self.complete(node)?;
            }
            return Continue(false);
        }
        let has_room =
            |&entry: &u32| graph.span(graph.entries()[entry as usize]).len() >= self.route[place].degree;
        let nth = self.candidates[node.next..].iter().position(has_room);
        node.next += nth.map_or(0, |nth| nth + 1);
        Continue(nth.is_some())
    }

    fn include(&mut self, parent: &Node) -> Node {
        let items = self.items.len();
        if parent.is_root {
            let Route { shape, steps, colors } = &self.job.routes[parent.next - 1];
            (self.shape, self.route, self.colors) = (*shape, steps, colors);
        } else {
            let entry = self.candidates[parent.next - 1] as usize;
            if self.sink.is_some() {
                self.add_items(entry, parent.anchor);
            }
            self.matched.push(self.job.graph.entries()[entry]);
            self.toggle();
        }
        self.gather(!parent.is_root, items)
    }

    fn leave(&mut self, node: Node) {
        self.candidates.truncate(node.first);
        self.items.truncate(node.items);
        if node.has_matched {
            self.toggle();
            self.matched.pop();
        }
    }

    fn remove_root(&mut self, _root: Item) {}

    fn restore_root(&mut self, _root: Item) {}

    fn found(&self) -> u128 {
        self.counts.iter().sum()
    }
}
