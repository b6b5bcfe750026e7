//! Listing the matches of some patterns, as the lines of a pattern or as the graphlets of a shape.

use std::ops::ControlFlow::{self, Continue};

use super::host::Host;
use super::planner::{Purpose, itinerary};
use super::search::Searches;
use super::wanted::{Hunt, Wanted};
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind, Query, Sink};
use crate::graph::{Graph, Vertex};
use crate::memory::require;
use crate::pattern::{MAX_PATTERN_VERTICES, Symmetries};
use crate::run::{RunContext, Scheduler};

/// The image of each vertex of a pattern, by the ids of the whole graph.
type Map = [Vertex; MAX_PATTERN_VERTICES];

/// How the matches along one route become items.
struct Rendering {
    wanted: usize,
    /// If the items are edges: the levels at the ends of each, with those of the last vertex last.
    edges: Vec<[usize; 2]>,
}

/// One such listing, shared by its threads.
pub struct Matching<'a> {
    host: Host<'a>,
    wanted: Vec<Wanted>,
    /// For each of those that is no shape, what settles the order of its lines.
    symmetries: Vec<Option<Symmetries>>,
    renderings: Vec<Rendering>,
    /// If the items are edges, that of each entry of the graph.
    edge_ids: Vec<Item>,
    searches: Searches<'a>,
}

/// About the nanoseconds of the search for some `wanted` patterns, and how many matches it finds. Another method costs `rival`.
pub fn cost_of_listing(
    graph: &Graph,
    wanted: &[Wanted],
    containing: Option<Vertex>,
    rival: f64,
    context: RunContext,
) -> Result<[f64; 2], RunError> {
    let (Hunt { mut host, goals }, mut all) = (Hunt::new(graph, wanted, containing, context)?, [0.0; 2]);
    for (_, goal) in &goals {
        let own = itinerary(&mut host, goal, Purpose::List, rival, context)?;
        all = [all[0] + own.cost, all[1] + own.matches];
    }
    Ok(all)
}

impl<'a> Matching<'a> {
    /// A thread breaks off after about `max_steps`.
    pub fn new(
        graph: &'a Graph,
        query: Query,
        wanted: Vec<Wanted>,
        max_steps: u64,
        context: RunContext<'a>,
    ) -> Result<Self, RunError> {
        context.announce("matching");
        let Hunt { mut host, goals } = Hunt::new(graph, &wanted, query.containing, context)?;
        let (mut routes, mut renderings) = (Vec::new(), Vec::new());
        for (nth, goal) in &goals {
            for route in itinerary(&mut host, goal, Purpose::List, max_steps as f64, context)?.routes {
                let pairs = (0..goal.size()).flat_map(|v| (0..v).map(move |u| [u, v]));
                let is_edge = |&[u, v]: &[usize; 2]| goal.rule(route.order[u], route.order[v]).is_wanted;
                let edges = pairs.filter(is_edge).filter(|_| query.kind != Kind::Vertex).collect();
                renderings.push(Rendering { wanted: *nth, edges });
                routes.push(route);
            }
        }
        require("the search", if query.kind == Kind::Vertex { 0 } else { 16 * graph.edge_count() })?;
        let edge_ids = if query.kind == Kind::Vertex { Vec::new() } else { graph.edge_ids() };
        let symmetries =
            |wanted: &Wanted| wanted.shape.is_none().then(|| wanted.conditions.labels().symmetries());
        let mut searches = Searches::new(&host, routes, context)?;
        searches.max_steps = max_steps;
        Ok(Self {
            symmetries: wanted.iter().map(symmetries).collect(),
            host,
            wanted,
            renderings,
            edge_ids,
            searches,
        })
    }

    pub fn scheduler(&self) -> &Scheduler<'a> {
        &self.searches.scheduler
    }

    /// Gives `sink` the calling thread's share. The items of a pattern's match are its vertices in the order of their names.
    pub fn feed(&self, sink: &mut dyn Sink) -> ControlFlow<()> {
        let mut batch = Batch {
            job: self,
            sink,
            matched: Vec::new(),
            chosen: Vec::new(),
            lasts: Vec::new(),
            items: Vec::new(),
            route: 0,
        };
        self.searches
            .run(&self.host, Some(&mut |route, matched, lasts| batch.pass_on(route, matched, lasts)))
            .0
    }

    fn edge(&self, u: Vertex, v: Vertex) -> Item {
        self.edge_ids[self.host.graph.entry(u, v).expect("a wanted edge of a match exists")]
    }
}

/// The matches that differ in their last vertex alone, by the ids of the whole graph.
struct Batch<'a, 's> {
    job: &'a Matching<'a>,
    sink: &'a mut (dyn Sink + 's),
    route: usize,
    /// The vertex of each level, and the candidates for the last.
    matched: Vec<Vertex>,
    lasts: Vec<Vertex>,
    /// The items that the sink gets.
    chosen: Vec<Item>,
    items: Vec<Item>,
}

impl Batch<'_, '_> {
    fn pass_on(&mut self, route: usize, matched: &[Vertex], lasts: &[Vertex]) -> ControlFlow<()> {
        let Matching { host, wanted, symmetries, renderings, searches, .. } = self.job;
        let (Rendering { wanted: nth, edges }, order) = (&renderings[route], &searches.routes[route].order);
        let originals = matched.iter().map(|&vertex| host.original(vertex));
        let is_same_route = std::mem::replace(&mut self.route, route) == route;
        let kept = self
            .matched
            .iter()
            .zip(originals.clone())
            .take_while(|&(&old, new)| is_same_route && old == new)
            .count();
        self.matched.truncate(kept);
        self.matched.extend(originals.skip(kept));
        self.lasts.clear();
        self.lasts.extend(lasts.iter().map(|&vertex| host.original(vertex)));
        let (mut map, last) = (Map::default(), order[matched.len()]);
        order.iter().zip(&self.matched).for_each(|(&vertex, &image)| map[vertex] = image);
        if wanted[*nth].has_rivals() {
            self.lasts.retain(|&image| {
                map[last] = image;
                wanted[*nth].is_first(host.graph, &map)
            });
        }
        match &symmetries[*nth] {
            Some(symmetries) => self.in_order(map, last, symmetries),
            None if !edges.is_empty() => self.as_edges(edges, kept),
            None if self.lasts.is_empty() => Continue(()),
            None => self.sink.accept(&self.matched, &self.lasts),
        }
    }

    /// Passes on each match as its map that sorts first. Those that differ only at the end leave together.
    fn in_order(&mut self, map: Map, last: usize, symmetries: &Symmetries) -> ControlFlow<()> {
        let end = self.matched.len();
        self.items.clear();
        for &image in &self.lasts {
            let mut line = map;
            line[last] = image;
            symmetries.settle(&mut line, end + 1);
            if !self.chosen.iter().eq(&line[..end]) {
                if !self.items.is_empty() {
                    self.sink.accept(&self.chosen, &self.items)?;
                }
                self.items.clear();
                line[..end].clone_into(&mut self.chosen);
            }
            self.items.push(line[end]);
        }
        self.sink.accept(&self.chosen, &self.items)
    }

    /// Passes on the `edges` of each match. Those among the first `kept` levels are as in the batch before.
    fn as_edges(&mut self, edges: &[[usize; 2]], kept: usize) -> ControlFlow<()> {
        let (job, matched) = (self.job, &self.matched);
        let (shared, own) = edges.split_at(edges.partition_point(|&[_, v]| v < matched.len()));
        self.chosen.truncate(shared.partition_point(|&[_, v]| v < kept));
        let changed = &shared[self.chosen.len()..];
        self.chosen.extend(changed.iter().map(|&[u, v]| job.edge(matched[u], matched[v])));
        if let &[[anchor, _]] = own {
            self.lasts.iter_mut().for_each(|last| *last = job.edge(matched[anchor], *last));
            return if self.lasts.is_empty() {
                Continue(())
            } else {
                self.sink.accept(&self.chosen, &self.lasts)
            };
        }
        self.lasts.iter().try_for_each(|&last| {
            self.chosen.truncate(shared.len());
            self.chosen.extend(own.iter().map(|&[u, _]| job.edge(matched[u], last)));
            let (chosen, last) = self.chosen.split_at(edges.len() - 1);
            self.sink.accept(chosen, last)
        })
    }
}
