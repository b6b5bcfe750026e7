//! How many vertices and edges lie within a few steps of a vertex or an edge, from a sample of the edges.

use crate::graph::Vertex;
use crate::matching::host::Host;

const SAMPLED_EDGES: usize = 256;

/// What lies farther than this is taken to be as much as at this distance.
const FARTHEST: usize = 4;

/// What a table has a number for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Vertices,
    Edges,
    /// Those are too many to keep, and are credited as they are found.
    Pairs,
}

/// Where the walks of a vector begin: at the first mark, at the second, or at both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    First,
    Second,
    Both,
}

/// The vertices at which a vector may not be zero.
#[derive(Clone, Copy)]
pub struct Reach {
    pub origin: Origin,
    /// The steps past the origin's neighbours.
    pub steps: usize,
    /// The part of the edges that the last step may take.
    pub share: f64,
}

/// The vertices within a reach and the entries of their lists, summed over all times that it is met.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub vertices: f64,
    pub entries: f64,
}

pub struct Terrain {
    pub vertices: f64,
    pub entries: f64,
    /// At level 0 the sum is over the vertices. At level 1 it is over the edges, each with its greater hub first.
    extents: [[[Extent; FARTHEST]; 3]; 2],
}

impl Terrain {
    pub fn new(host: &Host) -> Self {
        let (edges, all) = (host.edges(), 0..host.vertex_count() as Vertex);
        let (vertices, entries) = (host.vertex_count() as f64, edges.entry_count() as f64);
        let degree = |vertex: Vertex| edges.span(vertex).len() as f64;
        let around =
            Vec::from_iter(all.clone().map(|u| edges.row(u).iter().map(|&v| degree(v)).sum::<f64>()));
        let branching = around.iter().sum::<f64>() / entries.max(1.0);
        let beyond = |neighbors: &mut dyn Iterator<Item = Vertex>| {
            let (mut extent, mut walks) = (Extent::default(), 0.0);
            for next in neighbors {
                extent = Extent { vertices: extent.vertices + 1.0, entries: extent.entries + degree(next) };
                walks += around[next as usize];
            }
            // Walks end at the same vertices more and more often.
            let distinct = |walks: f64, all: f64| walks * all / (walks + all);
            std::array::from_fn::<_, FARTHEST, _>(|_| {
                let next = Extent {
                    vertices: distinct(extent.entries, vertices),
                    entries: distinct(walks, entries),
                };
                walks = next.entries * branching;
                std::mem::replace(&mut extent, next)
            })
        };
        let mut terrain = Self { vertices, entries, extents: Default::default() };
        let (stride, mut random) =
            (edges.entry_count().div_ceil(SAMPLED_EDGES).max(1), fastrand::Rng::with_seed(0));
        let (mut u, mut own) = (0, None);
        for start in (0..edges.entry_count()).step_by(stride) {
            let entry = start + random.u32(..stride.min(edges.entry_count() - start) as u32) as usize;
            while edges.span(u).end <= entry {
                (u, own) = (u + 1, None);
            }
            let v = edges.row(u)[entry - edges.span(u).start];
            let own = *own.get_or_insert_with(|| beyond(&mut edges.row(u).iter().copied()));
            let other = beyond(&mut edges.row(v).iter().copied());
            let shared =
                beyond(&mut edges.row(u.max(v)).iter().copied().filter(|&w| edges.contains(u.min(v), w)));
            terrain.add(0, [own; 3], stride as f64 / degree(u));
            terrain.add(
                1,
                if u < v { [own, other, shared] } else { [other, own, shared] },
                stride as f64 / 2.0,
            );
        }
        terrain
    }

    fn add(&mut self, level: usize, extents: [[Extent; FARTHEST]; 3], weight: f64) {
        for (sum, extent) in self.extents[level].as_flattened_mut().iter_mut().zip(extents.as_flattened()) {
            sum.vertices += weight * extent.vertices;
            sum.entries += weight * extent.entries;
        }
    }

    pub fn extent(&self, level: usize, reach: Reach) -> Extent {
        let Extent { vertices, entries } =
            self.extents[level][reach.origin as usize][reach.steps.min(FARTHEST - 1)];
        Extent { vertices: reach.share * vertices, entries: reach.share * entries }
    }

    /// How often a pass is at a `level`.
    pub fn visits(&self, level: usize) -> f64 {
        if level == 0 { self.vertices } else { self.entries / 2.0 }
    }

    /// The numbers that a table of this `sort` keeps.
    pub fn cells(&self, sort: Sort) -> f64 {
        match sort {
            Sort::Vertices => self.vertices,
            Sort::Edges => self.entries,
            Sort::Pairs => 0.0,
        }
    }
}
