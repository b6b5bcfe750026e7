//! Candidates that are all alike, and so need not be tried one by one.
//!
//! Where two hubs share their neighbours, choosing any of those brings the second hub within reach, at
//! the cost of its degree. Such *twins* differ in nothing that lies ahead, so a search needs a child only
//! for each number of them, weighed by the ways to pick that many.

use foldhash::HashMap;

use crate::graph::Vertex;

/// A smaller group, or one next to no vertex of this degree, is quicker tried than found. The unit tests
/// take far fewer, so that all their graphs can have twins.
pub const MIN_TWINS: usize = if cfg!(test) { 4 } else { 256 };

/// TwinCursor have at most this many ways onward.
pub const MAX_EXITS: usize = 8;

/// What a candidate must share with its twins: some number, and the vertices it leads on to.
pub type Likeness = (u64, [Vertex; MAX_EXITS]);

/// The likeness of a candidate with these `exits`, if they are few and one is a hub.
pub fn likeness(
    number: u64,
    exits: impl Iterator<Item = Vertex>,
    degree: impl Fn(Vertex) -> usize,
) -> Option<Likeness> {
    let (mut vertices, mut has_hub) = ([Vertex::MAX; MAX_EXITS], false);
    for (nth, exit) in exits.enumerate() {
        *vertices.get_mut(nth)? = exit;
        has_hub |= degree(exit) >= MIN_TWINS;
    }
    has_hub.then_some((number, vertices))
}

/// Moves the largest group of twins to the front, with the order otherwise kept, and returns its size. That
/// is 0 if no group is large enough.
#[cold]
pub fn gather(candidates: &mut [Vertex], likeness: &dyn Fn(Vertex) -> Option<Likeness>) -> usize {
    let alike: Vec<Likeness> = candidates.iter().filter_map(|&vertex| likeness(vertex)).collect();
    if alike.len() < MIN_TWINS {
        return 0;
    }
    let mut sizes = HashMap::<Likeness, usize>::default();
    alike.into_iter().for_each(|likeness| *sizes.entry(likeness).or_default() += 1);
    let Some((size @ MIN_TWINS.., largest)) =
        sizes.into_iter().map(|(likeness, size)| (size, likeness)).max()
    else {
        return 0;
    };
    let (twins, others): (Vec<_>, Vec<_>) =
        candidates.iter().partition(|&&vertex| likeness(vertex) == Some(largest));
    candidates.copy_from_slice(&[twins, others].concat());
    size
}

/// A node's way through its groups of twins, which it offers before any other candidate.
#[derive(Clone, Copy)]
pub struct TwinCursor {
    /// The size of the present group, and how many of it the child on offer takes.
    pub size: usize,
    pub taken: usize,
    /// Whether a further group is worth looking for.
    pub may_have_more: bool,
}

impl TwinCursor {
    /// For a node with this many candidates.
    #[inline(always)]
    pub fn among(candidates: usize) -> Self {
        Self { size: 0, taken: 0, may_have_more: candidates >= MIN_TWINS }
    }

    /// Moves on to the next child, of a node with `left` items to choose, and tells whether there is one.
    /// `next_group` rules out a group of candidates, and returns its size.
    pub fn advance(&mut self, left: usize, next_group: impl FnOnce() -> usize) -> bool {
        if self.taken == self.size.min(left) {
            (self.size, self.taken) = (next_group(), 0);
            self.may_have_more = self.size > 0;
        }
        self.taken += usize::from(self.may_have_more);
        self.may_have_more
    }
}
