//! Finding interchangeable candidates, so that a counting search need not branch on each of them.
//!
//! The searches in `vertex.rs` and `edge.rs` grow a connected set. A *candidate* is a vertex that could be added next,
//! and its *exits* are its neighbours further out, which adding it would bring within reach. *Twins* are candidates
//! with the same exits, so the search continues in the same way whichever of them it adds.
//!
//! ```text
//!            ┌── t1 ──┐
//!   chosen ──┼── t2 ──┼── hub      t1, t2 and t3 are twins, and the hub is their only exit
//!            └── t3 ──┘
//! ```
//!
//! Adding any twin exposes the hub, which costs the hub's degree. So instead of one child for each of n twins, a search
//! node gets one child for each number j of twins to add, and weights it by C(n, j).

use foldhash::HashMap;

use crate::graph::Vertex;

/// The least size of a group of twins, and the least degree of a hub among their exits. Below either, branching on each
/// candidate is quicker than grouping. The unit tests use a small value so that their small graphs have twins.
pub const MIN_TWINS: usize = if cfg!(test) { 4 } else { 256 };

/// A candidate with more exits than this is never treated as a twin.
pub const MAX_EXITS: usize = 8;

/// What twins have in common: a tag that the search defines, and the exits, padded with `Vertex::MAX`.
pub type TwinKey = (u64, [Vertex; MAX_EXITS]);

/// Returns the key of a candidate, or `None` if it has too many `exits` or no hub among them.
///
/// The `exits` must come in a consistent order, such as that of a sorted adjacency list. `tag` is whatever else twins
/// must agree on.
pub fn twin_key(
    tag: u64,
    exits: impl Iterator<Item = Vertex>,
    degree_of: impl Fn(Vertex) -> usize,
) -> Option<TwinKey> {
    let mut padded_exits = [Vertex::MAX; MAX_EXITS];
    let mut has_hub = false;
    for (index, exit) in exits.enumerate() {
        if index >= MAX_EXITS {
            return None;
        }
        padded_exits[index] = exit;
        has_hub |= degree_of(exit) >= MIN_TWINS;
    }
    has_hub.then_some((tag, padded_exits))
}

/// Moves the largest group of twins to the front of `candidates`, keeping the order otherwise, and returns its size.
/// Returns 0 and moves nothing if no group has [`MIN_TWINS`] members.
#[cold]
pub fn move_twins_to_front(candidates: &mut [Vertex], key_of: &dyn Fn(Vertex) -> Option<TwinKey>) -> usize {
    let keys: Vec<TwinKey> = candidates.iter().filter_map(|&vertex| key_of(vertex)).collect();
    if keys.len() < MIN_TWINS {
        return 0;
    }
    let mut group_sizes = HashMap::<TwinKey, usize>::default();
    for key in keys {
        *group_sizes.entry(key).or_default() += 1;
    }
    // The key breaks ties, so that all threads pick the same group whatever the order of their hash tables.
    let largest = group_sizes.into_iter().map(|(key, size)| (size, key)).max();
    let Some((size @ MIN_TWINS.., largest_key)) = largest else { return 0 };
    let (twins, others): (Vec<_>, Vec<_>) =
        candidates.iter().partition(|&&vertex| key_of(vertex) == Some(largest_key));
    candidates.copy_from_slice(&[twins, others].concat());
    size
}

/// A search node's position among its children that add twins. These children come before all others: for each group
/// in turn, the child that adds one twin, the child that adds two, and so on.
#[derive(Clone, Copy)]
pub struct TwinCursor {
    /// The number of twins in the current group.
    pub group_size: usize,
    /// The number of twins that the current child adds, or 0 if the current child adds an ordinary candidate.
    pub taken: usize,
    /// False once the node is known to have no further child with twins.
    pub may_have_more: bool,
}

impl TwinCursor {
    /// Returns the cursor before the first child of a node with `candidate_count` candidates.
    #[inline(always)]
    pub fn new(candidate_count: usize) -> Self {
        Self { group_size: 0, taken: 0, may_have_more: candidate_count >= MIN_TWINS }
    }

    /// Moves to the next child that adds twins, and returns whether there is one. A child adds at most `max_taken`,
    /// which must be at least 1 and the same in every call.
    ///
    /// When the current group is exhausted, `next_group` is called. It must take the next group out of the node's
    /// candidates and return its size, or 0 if there is none.
    pub fn advance(&mut self, max_taken: usize, next_group: impl FnOnce() -> usize) -> bool {
        if self.taken == self.group_size.min(max_taken) {
            self.group_size = next_group();
            self.taken = 0;
            self.may_have_more = self.group_size > 0;
        }
        self.taken += usize::from(self.may_have_more);
        self.may_have_more
    }
}
