//! Finds *twins*: vertices that have exactly the same neighbours, and are therefore not adjacent to each other.
//!
//! An automorphism exchanges any two twins, so they have the same counts. `direct.rs` and `ego_graph.rs` process only
//! one *representative* of each class of twins, and multiply by the size of the class. Without that, two vertices that
//! share d neighbours would cost d² steps.
//!
//! Only neighbours of a *hub* (a vertex of high degree) are expensive enough to be worth comparing. Every other vertex
//! is treated as a class of its own.

use foldhash::HashMap;

use crate::graph::{DegreeOrderedGraph, Vertex};

/// The smallest degree of a hub. Unit tests use a lower one, so that graphs small enough for brute force have hubs.
const MIN_HUB_DEGREE: usize = if cfg!(test) { 4 } else { 256 };

/// The classes of twins among the neighbours of hubs.
pub struct TwinClasses {
    /// For each vertex, the index of its class plus one, or 0 if it is in none. A vertex past the end is in none
    /// either: the vector omits the vertices of degree one, and is empty if there are no classes.
    class_plus_one: Vec<u32>,
    /// The classes of two or more vertices, each ascending. The first vertex is the representative.
    classes: Vec<Vec<Vertex>>,
}

impl TwinClasses {
    /// Finds the twins that are adjacent to a hub, among the vertices `0..first_leaf`: those of degree two or more.
    pub fn new(graph: &DegreeOrderedGraph, first_leaf: Vertex) -> Self {
        // Vertices are numbered by descending degree, so the hubs are `0..hub_count`.
        let is_hub = |&vertex: &Vertex| graph.neighbors(vertex).len() >= MIN_HUB_DEGREE;
        let hub_count = graph.vertices().take_while(is_hub).count() as Vertex;

        let mut by_neighborhood = HashMap::<&[Vertex], Vec<Vertex>>::default();
        if hub_count > 0 {
            for vertex in 0..first_leaf {
                // Adjacency lists descend by id, so the last neighbour has the highest degree.
                let neighbors = graph.neighbors(vertex);
                if neighbors.last().is_some_and(|&neighbor| neighbor < hub_count) {
                    by_neighborhood.entry(neighbors).or_default().push(vertex);
                }
            }
        }
        let classes = Vec::from_iter(by_neighborhood.into_values().filter(|class| class.len() > 1));

        let mut class_plus_one = vec![0; if classes.is_empty() { 0 } else { first_leaf as usize }];
        for (number, class) in (1..).zip(&classes) {
            for &vertex in class {
                class_plus_one[vertex as usize] = number;
            }
        }
        Self { class_plus_one, classes }
    }

    /// Returns the vertices that `vertex` represents: its whole class, itself first, if it is the representative; none
    /// if it is another member; and only itself if it is in no class.
    ///
    /// `vertex` is a reference so that the last case can borrow it as a slice.
    #[inline(always)]
    pub fn represented_by<'a>(&'a self, vertex: &'a Vertex) -> &'a [Vertex] {
        // The number 0 wraps to an index that is out of range.
        let number = self.class_plus_one.get(*vertex as usize);
        match number.and_then(|&number| self.classes.get((number as usize).wrapping_sub(1))) {
            None => std::slice::from_ref(vertex),
            Some(class) if class[0] == *vertex => class,
            Some(_) => &[],
        }
    }
}
