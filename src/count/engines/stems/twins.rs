//! Twins in the search over stems, which lets one weighted stem stand for many.
//!
//! A *stem* is a connected set that is a few vertices short of a graphlet. *Twins* are vertices with the same colour, the same
//! neighbours, and the same directions and colours on those edges, such as the leaves of a hub. Swapping two changes no
//! graphlet's shape. Twins enter the stem's *frontier*, the list of vertices that may be added, together and side by side.
//!
//! Suppose that the frontier begins with a *run* of n twins, and the stem lacks r vertices of its full size. In place of one child
//! for each twin, the search node then has these:
//!
//! | the graphlet has | the child adds | and excludes | weight |
//! | --- | --- | --- | --- |
//! | at least r of the twins, and the r-th is twin i | r twins | all others up to twin i | C(i - 1, r - 1) |
//! | exactly j < r of them | j twins | all others | C(n, j) |
//!
//! In the first row, i runs from r to n. Those children cannot be merged, since the rest of the graphlet may take any twins after
//! the i-th. So the n leaves of a hub make about n stems for each choice of the other vertices, and not n to the power r.

use foldhash::HashMap;

use super::mask::{MaskWord, OrderedMarks};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::exact::binomial;

/// In a graph without a vertex of at least this degree, runs are too short to pay for finding them. The unit tests use a
/// small value.
const MIN_HUB_DEGREE: usize = if cfg!(test) { 2 } else { 24 };

/// The classes of twins of a graph.
#[derive(Default)]
pub struct StemTwins {
    /// For each vertex, the smallest of its twins, itself included. Empty if twins are not grouped.
    representatives: Vec<Vertex>,
}

impl StemTwins {
    /// Finds the twins among the vertices from `first` on. The earlier ones are special to the search.
    pub fn find<W: MaskWord>(graph: &DegreeOrderedGraph, marks: &OrderedMarks<W>, first: Vertex) -> Self {
        if graph.vertices().all(|vertex| graph.neighbors(vertex).len() < MIN_HUB_DEGREE) {
            return Self::default();
        }
        let mut by_surroundings = HashMap::default();
        let representatives = Vec::from_iter(graph.vertices().map(|vertex| {
            let links = marks.links.as_ref().map(|links| &links[graph.entry_range(vertex)]);
            let surroundings = (marks.colors[vertex as usize], graph.neighbors(vertex), links);
            if vertex < first { vertex } else { *by_surroundings.entry(surroundings).or_insert(vertex) }
        }));
        let has_twins = graph.vertices().any(|vertex| representatives[vertex as usize] != vertex);
        if has_twins { Self { representatives } } else { Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.representatives.is_empty()
    }

    /// Returns the smallest twin of `vertex`. Panics if [`Self::is_empty`], as do the methods below.
    pub fn representative(&self, vertex: Vertex) -> Vertex {
        self.representatives[vertex as usize]
    }

    /// Puts the twins among `vertices` side by side. If no two are twins, a descending list stays about as it is.
    pub fn sort(&self, vertices: &mut [Vertex]) {
        vertices.sort_unstable_by_key(|&vertex| std::cmp::Reverse((self.representative(vertex), vertex)));
    }

    /// Returns the run at the start of `frontier` for a stem with this `room`, if it has several twins. A run is cut short
    /// so that none of its children has more than `max_weight`. The position is before the first child.
    pub fn run_at(&self, frontier: &[Vertex], room: usize, max_weight: u64) -> Option<TwinRun> {
        let class = self.representative(*frontier.first()?);
        let mut len = frontier.iter().take_while(|&&vertex| self.representative(vertex) == class).count();
        // This binomial coefficient is the largest weight of any child.
        while len > 1 && binomial(len as u64, (room - 1).min(len / 2) as u64) > max_weight.into() {
            len /= 2;
        }
        (len > 1).then_some(TwinRun { len, room, decided: 0, taken: 0 })
    }
}

/// A search node's position among the children for one run of twins.
#[derive(Clone, Copy)]
pub struct TwinRun {
    len: usize,
    room: usize,
    /// The current child adds the last `taken` of the first `decided` twins, and excludes the others of those.
    pub decided: usize,
    pub taken: usize,
}

impl TwinRun {
    /// Returns the position of the next child, or `None` after the last. `decided` never falls.
    pub fn next(self) -> Option<Self> {
        let Self { len, room, decided, taken } = self;
        if decided < len && room <= len {
            return Some(Self { decided: room.max(decided + 1), taken: room, ..self });
        }
        let taken = if taken == room { 1 } else { taken + 1 };
        (taken < room && taken <= len).then_some(Self { decided: len, taken, ..self })
    }

    /// Returns the number of sets of twins that the current child stands for.
    pub fn weight(self) -> u64 {
        // In a full stem, the last twin is a particular one.
        let fixed = usize::from(self.taken == self.room);
        binomial((self.decided - fixed) as u64, (self.taken - fixed) as u64) as u64
    }
}
