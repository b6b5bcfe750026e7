//! The vertices beside a hub that have just the same neighbours. One is counted for all, so that two hubs with the same
//! neighbours do not cost their degree squared.

use foldhash::HashMap;

use crate::graph::{DegreeOrderedGraph, Vertex};

/// A vertex is worth matching if it has a neighbour of this degree. The unit tests take less, which brute force can reach.
const HUB: usize = if cfg!(test) { 4 } else { 256 };

pub struct Twins {
    /// One more than the family of each vertex that has a twin. It is empty if none has.
    numbers: Vec<u32>,
    families: Vec<Vec<Vertex>>,
}

impl Twins {
    /// Those among the vertices before the `first_leaf`.
    pub fn new(graph: &DegreeOrderedGraph, first_leaf: Vertex) -> Self {
        let hubs =
            graph.vertices().take_while(|&vertex| graph.neighbors(vertex).len() >= HUB).count() as Vertex;
        let mut families = HashMap::<&[Vertex], Vec<Vertex>>::default();
        for vertex in (0..first_leaf).take_while(|_| hubs > 0) {
            if graph.neighbors(vertex).last().is_some_and(|&largest| largest < hubs) {
                families.entry(graph.neighbors(vertex)).or_default().push(vertex);
            }
        }
        let families = Vec::from_iter(families.into_values().filter(|family| family.len() > 1));
        let mut numbers = vec![0; if families.is_empty() { 0 } else { first_leaf as usize }];
        (1..)
            .zip(&families)
            .for_each(|(number, family)| family.iter().for_each(|&vertex| numbers[vertex as usize] = number));
        Self { numbers, families }
    }

    /// The vertices that `vertex` stands for: itself and its twins if it is their first, or else none.
    #[inline(always)]
    pub fn of<'a>(&'a self, vertex: &'a Vertex) -> &'a [Vertex] {
        match self
            .numbers
            .get(*vertex as usize)
            .and_then(|&number| self.families.get((number as usize).wrapping_sub(1)))
        {
            None => std::slice::from_ref(vertex),
            Some(family) if family[0] == *vertex => family,
            Some(_) => &[],
        }
    }
}
