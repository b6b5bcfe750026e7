//! Forward checking: the data vertices that each unmatched query vertex can still be mapped to.
//!
//! A query vertex is *reached* once one of its neighbours is matched. From then on it has an explicit, ascending list of
//! candidates, which starts as that neighbour's adjacency list, and which each further choice filters. So the cost of a
//! choice depends on degrees, and not on the size of the data graph.
//!
//! Each list records its *causes*: the matched vertices that have removed something from it. A dead end is reported as a
//! *conflict*, a set of matched vertices whose images alone rule out every match. Sets of query vertices are bit sets.

use crate::graph::Vertex;
use crate::matching::data_graph::{ANY_VERTEX, DataGraph};
use crate::matching::query_graph::{PairConstraint, QueryGraph};
use crate::matching::relation::has_bit;
use crate::numeric::bit_positions;
use crate::pattern::MAX_PATTERN_VERTICES;

/// Looking a vertex up in a short adjacency list costs this many steps more than in a bitmap.
const EXTRA_STEPS_PER_BINARY_SEARCH: u64 = 3;

/// The image of each query vertex. The entries of unmatched vertices mean nothing.
pub type Images = [Vertex; MAX_PATTERN_VERTICES];

/// A set of matched query vertices whose images cannot all be part of one match.
pub type Conflict = u32;

/// The candidates of one query vertex.
#[derive(Clone, Copy, Default)]
pub struct CandidateList {
    /// The list is `start..end` in the arena of its [`Propagator`]. It may include images of other vertices.
    pub start: u32,
    pub end: u32,
    /// Symmetry breaking rules out the data vertices below this.
    minimum: Vertex,
    pub causes: u32,
}

impl CandidateList {
    pub fn len(&self) -> usize {
        (self.end - self.start) as usize
    }
}

/// The state at one node of the search. A child starts from a copy.
#[derive(Clone, Copy)]
pub struct Candidates {
    pub matched: u32,
    /// The vertices that are reached and not matched.
    pub reached: u32,
    pub lists: [CandidateList; MAX_PATTERN_VERTICES],
}

/// The partial embedding of one thread, and the storage of its lists.
pub struct Propagator<'a> {
    data_graph: &'a DataGraph<'a>,
    query_graph: &'a QueryGraph,
    /// For each query vertex, its neighbours, and all vertices with which it has any constraint.
    pub neighbors: [u32; MAX_PATTERN_VERTICES],
    pub constrained: [u32; MAX_PATTERN_VERTICES],
    pub images: Images,
    /// For each data vertex, the query vertex that is mapped to it as a bit set, or 0.
    pub owners: Vec<u32>,
    /// A stack with the lists of all open nodes.
    pub arena: Vec<Vertex>,
    /// Scratch space for [`Propagator::check_distinct`].
    union: Vec<Vertex>,
    /// The number of list entries read so far.
    pub steps: u64,
}

impl<'a> Propagator<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, query_graph: &'a QueryGraph) -> Self {
        let size = query_graph.size();
        let where_constraint = |test: fn(PairConstraint) -> bool| {
            std::array::from_fn(|u| {
                (0..size).filter(|&v| u < size && test(query_graph.constraint(u, v))).map(|v| 1 << v).sum()
            })
        };
        Self {
            data_graph,
            query_graph,
            neighbors: where_constraint(|constraint| constraint.is_required),
            constrained: where_constraint(|constraint| constraint != PairConstraint::FREE),
            images: Images::default(),
            owners: vec![0; data_graph.vertex_count()],
            arena: Vec::new(),
            union: Vec::new(),
            steps: 0,
        }
    }

    /// Returns the state in which nothing is matched, and only `root` has a list. Call it once, before all else.
    pub fn start(&mut self, root: usize) -> Candidates {
        self.push_viable(root, &self.data_graph.domain(self.query_graph.domains[root]).members);
        let mut lists = [CandidateList::default(); MAX_PATTERN_VERTICES];
        lists[root].end = self.arena.len() as u32;
        Candidates { matched: 0, reached: 1 << root, lists }
    }

    /// Maps the reached `vertex` to the unused `image`, and updates `candidates`. The vertices of `greater` must get
    /// greater images. Whatever the result, the caller must undo this with [`Propagator::unmatch`].
    pub fn match_vertex(
        &mut self,
        candidates: &mut Candidates,
        (vertex, image): (usize, Vertex),
        greater: u32,
    ) -> Result<(), Conflict> {
        let bit = 1 << vertex;
        self.images[vertex] = image;
        self.owners[image as usize] = bit;
        candidates.matched |= bit;
        candidates.reached &= !bit;
        for other in bit_positions(greater) {
            let list = &mut candidates.lists[other];
            list.minimum = image + 1;
            list.start += self.entries(*list).partition_point(|&candidate| candidate <= image) as u32;
            list.causes |= bit;
        }
        for other in bit_positions(self.constrained[vertex] & candidates.reached) {
            self.filter(&mut candidates.lists[other], vertex, other)?;
        }
        for other in bit_positions(self.neighbors[vertex] & !candidates.matched & !candidates.reached) {
            candidates.reached |= 1 << other;
            self.reach(&mut candidates.lists[other], [vertex, other], candidates.matched)?;
        }
        self.check_distinct(candidates)
    }

    /// Frees `image`, and the lists that were made since the arena had `arena_len` entries.
    pub fn unmatch(&mut self, image: Vertex, arena_len: usize) {
        self.owners[image as usize] = 0;
        self.arena.truncate(arena_len);
    }

    pub fn entries(&self, list: CandidateList) -> &[Vertex] {
        &self.arena[list.start as usize..list.end as usize]
    }

    /// Makes the first `list` of `vertex`, from the image of its `neighbor`. None of its other neighbours is `matched`.
    fn reach(
        &mut self,
        list: &mut CandidateList,
        [neighbor, vertex]: [usize; 2],
        matched: u32,
    ) -> Result<(), Conflict> {
        let relation = self.data_graph.relation(self.query_graph.constraint(neighbor, vertex).relation);
        let adjacent = relation.neighbors(self.images[neighbor]);
        list.start = self.arena.len() as u32;
        self.push_viable(
            vertex,
            &adjacent[adjacent.partition_point(|&candidate| candidate < list.minimum)..],
        );
        list.end = self.arena.len() as u32;
        list.causes |= 1 << neighbor;
        bit_positions(self.constrained[vertex] & matched & !(1 << neighbor))
            .try_for_each(|forbidding| self.filter(list, forbidding, vertex))
    }

    /// Pushes those of the data `vertices` that are in the domain of the query `vertex`, and have enough neighbours.
    fn push_viable(&mut self, vertex: usize, vertices: &[Vertex]) {
        let domain_id = self.query_graph.domains[vertex];
        let (domain, edges) = (self.data_graph.domain(domain_id), self.data_graph.edges());
        let min_degree = self.neighbors[vertex].count_ones() as usize;
        self.steps += vertices.len() as u64;
        self.arena.extend(vertices.iter().filter(|&&candidate| {
            (domain_id == ANY_VERTEX || domain.contains(candidate))
                && edges.entry_range(candidate).len() >= min_degree
        }));
    }

    /// Removes from the `list` of `vertex` whatever its constraint with the vertex `matched` rules out.
    fn filter(&mut self, list: &mut CandidateList, matched: usize, vertex: usize) -> Result<(), Conflict> {
        let PairConstraint { relation, is_required } = self.query_graph.constraint(matched, vertex);
        let (relation, image) = (self.data_graph.relation(relation), self.images[matched]);
        let (start, len) = (self.arena.len(), list.len());
        self.arena.extend_from_within(list.start as usize..list.end as usize);
        let copy = &mut self.arena[start..];
        let kept = match relation.hub_bitmap(image) {
            Some(bitmap) => compact(copy, |candidate| has_bit(bitmap, candidate) == is_required),
            None => {
                self.steps += EXTRA_STEPS_PER_BINARY_SEARCH * len as u64;
                compact(copy, |candidate| relation.contains(image, candidate) == is_required)
            }
        };
        self.steps += len as u64;
        if kept < len {
            self.arena.truncate(start + kept);
            (list.start, list.end) = (start as u32, (start + kept) as u32);
            list.causes |= 1 << matched;
        } else {
            self.arena.truncate(start);
        }
        if kept == 0 {
            return Err(list.causes);
        }
        Ok(())
    }

    /// Checks that the reached vertices can get distinct, unused images, as far as counting shows: the n shortest lists must
    /// have n such vertices between them (Hall's condition).
    fn check_distinct(&mut self, candidates: &Candidates) -> Result<(), Conflict> {
        // A list that is longer than the pattern always has a vertex to spare.
        let size = self.query_graph.size();
        let mut short_lists = [(0, 0); MAX_PATTERN_VERTICES];
        let mut short_count = 0;
        for vertex in bit_positions(candidates.reached) {
            short_lists[short_count] = (candidates.lists[vertex].len() as u8, vertex as u8);
            short_count += usize::from(candidates.lists[vertex].len() < size);
        }
        short_lists[..short_count].sort_unstable();
        self.union.clear();
        let mut conflict = 0;
        for (index, &(_, vertex)) in short_lists[..short_count].iter().enumerate() {
            let list = candidates.lists[usize::from(vertex)];
            conflict |= list.causes;
            self.steps += list.len() as u64;
            for &candidate in &self.arena[list.start as usize..list.end as usize] {
                let owner = self.owners[candidate as usize];
                conflict |= owner;
                if owner == 0 && !self.union.contains(&candidate) {
                    self.union.push(candidate);
                }
                if self.union.len() >= short_count {
                    return Ok(());
                }
            }
            if self.union.len() <= index {
                return Err(conflict);
            }
        }
        Ok(())
    }
}

/// Moves the entries that satisfy `is_kept` to the front, in order, and returns their number.
#[inline(always)]
fn compact(entries: &mut [Vertex], is_kept: impl Fn(Vertex) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..entries.len() {
        // There is no branch: a rejected entry is overwritten by the next one.
        let entry = entries[index];
        entries[kept] = entry;
        kept += usize::from(is_kept(entry));
    }
    kept
}
