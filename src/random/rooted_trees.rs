//! Generates all unlabelled rooted trees up to a given size. Graphlets are drawn by drawing copies of these trees.
//!
//! The trees form one list, ordered by size, and refer to their subtrees by index in that list. A child of the root is
//! either a *leaf* or the root of a *branch*, a subtree with at least two vertices. The list starts as follows, with
//! the roots on top:
//!
//! ```text
//! index      0     1     2      3
//!            o     o     o      o
//!                  |     |     / \
//!                  o     o    o   o
//!                        |
//!                        o
//! branches   []    []    [1]    []
//! leaves     0     1     0      2
//! ```

/// A rooted tree. Its subtrees are indices into the list that [`rooted_trees`] returns.
#[derive(Clone)]
pub struct RootedTree {
    pub vertex_count: usize,
    /// The subtrees of the root that have at least two vertices, by descending index and so by descending size.
    pub branches: Vec<usize>,
    /// The number of children of the root that are leaves. They come after the branches in the order of the children.
    pub leaves: usize,
    /// `[rest, child]`: this tree without the subtree of the root's last child, and that subtree. `None` for the single
    /// vertex.
    pub decomposition: Option<[usize; 2]>,
    /// The number of automorphisms that fix the root.
    pub automorphisms: f64,
}

/// The index of the tree that is a single vertex.
pub const LEAF: usize = 0;

/// Returns every rooted tree with up to `max_vertices` vertices, by ascending size.
///
/// Each tree is built by giving the root of a smaller tree one more child. Children are added in non-increasing order
/// of index, so each multiset of subtrees, and hence each tree, arises exactly once.
pub fn rooted_trees(max_vertices: usize) -> Vec<RootedTree> {
    let single_vertex = RootedTree {
        vertex_count: 1,
        branches: Vec::new(),
        leaves: 0,
        decomposition: None,
        automorphisms: 1.0,
    };
    let mut trees = vec![single_vertex];
    for vertex_count in 2..=max_vertices {
        let mut new_trees = Vec::new();
        for (rest, rest_tree) in trees.iter().enumerate() {
            let previous_child = rest_tree.decomposition.map_or(usize::MAX, |[_, child]| child);
            let child_size = vertex_count - rest_tree.vertex_count;
            let first_of_size = trees.partition_point(|tree| tree.vertex_count < child_size);
            let children = (first_of_size..trees.len())
                .take_while(|&child| child <= previous_child && trees[child].vertex_count == child_size);
            new_trees.extend(children.map(|child| attach_child(&trees, rest, child)));
        }
        trees.append(&mut new_trees);
    }
    trees
}

/// Returns `trees[rest]` with `trees[child]` as one more subtree of its root. `child` must not exceed the index of any
/// subtree that the root has already.
fn attach_child(trees: &[RootedTree], rest: usize, child: usize) -> RootedTree {
    let mut tree = trees[rest].clone();
    tree.vertex_count += trees[child].vertex_count;
    tree.decomposition = Some([rest, child]);
    let equal_subtrees = if child == LEAF {
        tree.leaves += 1;
        tree.leaves
    } else {
        tree.branches.push(child);
        tree.branches.iter().filter(|&&branch| branch == child).count()
    };
    // m equal subtrees can be permuted in m! ways, and the m-th of them contributes the factor m.
    tree.automorphisms *= trees[child].automorphisms * equal_subtrees as f64;
    tree
}

impl RootedTree {
    /// Returns the tree's number of centroids, 1 or 2, if the root is one of them, and 0 otherwise. `trees` is the
    /// whole list. The tree must have at least two vertices.
    ///
    /// A centroid is a vertex none of whose subtrees has more than half of all vertices. If a subtree has exactly half,
    /// its root is the second centroid.
    pub fn centroid_count(&self, trees: &[Self]) -> usize {
        let largest_subtree = self.branches.first().map_or(1, |&branch| trees[branch].vertex_count);
        match (2 * largest_subtree).cmp(&self.vertex_count) {
            std::cmp::Ordering::Less => 1,
            std::cmp::Ordering::Equal => 2,
            std::cmp::Ordering::Greater => 0,
        }
    }
}
