//! The double-edge swaps that the Metropolis chain proposes. A uniformly random swap in a clustered graph nearly always
//! destroys triangles and is rejected, so most proposals are local.
//!
//! | proposal | what it does | why it is often accepted |
//! | --- | --- | --- |
//! | uniform | swaps two random edges of one class | edges outside triangles move freely |
//! | trade | two vertices that are one or two steps apart exchange a neighbour | triangles move instead of vanishing |
//! | closing or opening | makes a path into a triangle, or the reverse | it proposes triangles, which a uniform swap seldom does |
//!
//! A *class* is a set of edges that can exchange endpoints (`edge_classes.rs`). In an *oriented* class, tails are
//! exchanged only with tails.

use std::ops::Range;

use super::adjacency::{Adjacency, Entry};
use crate::graph::Vertex;
use crate::random::shuffle::chain::{Swap, SwapChain};

/// A trade tries this many random edges at each of its two vertices, until it finds one that can be traded.
const TRADE_ATTEMPTS: usize = 4;

/// The number of steps of the random walk from one vertex of a trade to the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TradeDistance {
    One,
    Two,
}

/// A swap, and its Hastings ratio: the probability of proposing the swap back, divided by that of proposing the swap.
///
/// The swap may make a loop or repeat an edge, and the caller must then reject it. An attempt that yields no proposal still
/// counts as a step of the chain.
pub struct Proposal {
    pub swap: Swap,
    pub hastings_ratio: f64,
}

impl Proposal {
    #[inline(always)]
    fn symmetric(swap: Swap) -> Self {
        Self { swap, hastings_ratio: 1.0 }
    }

    #[inline(always)]
    pub fn uniform(chain: &mut SwapChain) -> Self {
        Self::symmetric(chain.propose_swap())
    }

    /// Picks vertices a and c by a random walk of one or two steps, and proposes that they exchange a neighbour.
    ///
    /// ```text
    /// b   d        b   d
    /// |   |   =>     X
    /// a ~ c        a ~ c
    /// ```
    ///
    /// The proposal is symmetric, because a trade changes neither the degrees, nor the common neighbours of a and c, nor
    /// the number of edges of any class that either could trade.
    #[inline(always)]
    pub fn trade(chain: &mut SwapChain, adjacency: &Adjacency, distance: TradeDistance) -> Option<Self> {
        let [a, mut c] = random_half_edge(chain, 0..chain.edges.len());
        if distance == TradeDistance::Two {
            c = adjacency.random_entry(c, &mut chain.random).neighbor;
        }
        if a == c {
            return None;
        }
        let at_a = find_tradable_edge(chain, adjacency, [a, c], None)?;
        let at_c = find_tradable_edge(chain, adjacency, [c, a], Some(at_a))?;
        let moved_endpoint = usize::from(at_a.end() == at_c.end());
        Some(Self::symmetric(Swap { indices: [at_a.index(), at_c.index()], moved_endpoint }))
    }

    /// Picks a random path a – w – c, and proposes to close it into a triangle, or to open it if it is one.
    ///
    /// ```text
    /// b   w   d     closing      b -------- d
    /// | /   \ |       =>              w
    /// a       c       <=            /   \
    ///               opening        a --- c
    /// ```
    ///
    /// Both directions pick the path with the same probability. Closing then picks b and d among the neighbours of a and
    /// c, and opening picks them among all edges of the class. The Hastings ratio compares these numbers of choices.
    #[inline(always)]
    pub fn close_or_open(chain: &mut SwapChain, adjacency: &Adjacency) -> Option<Self> {
        // The triangles that are hardest to make have an edge of a small class, so half of the paths start in a uniformly
        // random class.
        let classes = chain.classes;
        let first_edges = if chain.random.bool() {
            classes.random_class(&mut chain.random).indices.clone()
        } else {
            0..chain.edges.len()
        };
        let [a, w] = random_half_edge(chain, first_edges);
        let c = adjacency.random_entry(w, &mut chain.random).neighbor;
        if a == c {
            return None;
        }
        let closing_choices = (adjacency.degree(a) * adjacency.degree(c)) as f64;
        // `Swap::propose` picks any edge of the class, and either of its orientations if the class has none.
        let opening_choices = |index: usize| {
            let class = classes.class_of(index);
            (class.indices.len() * if class.is_oriented { 1 } else { 2 }) as f64
        };

        if chain.edge_set.contains([a, c]) {
            let index = adjacency.find_edge([a, c])?;
            let swap = Swap::propose(index, classes, &mut chain.random);
            return Some(Self { swap, hastings_ratio: opening_choices(index) / closing_choices });
        }
        let at_a = adjacency.random_entry(a, &mut chain.random);
        let at_c = adjacency.random_entry(c, &mut chain.random);
        // The new edge a – c needs a tail and a head.
        let ends_fit = at_a.end() != at_c.end() || !classes.class_of(at_a.index()).is_oriented;
        let is_one_class = classes.class_id(at_a.index()) == classes.class_id(at_c.index());
        if at_a.neighbor == w || at_c.neighbor == w || !is_one_class || !ends_fit {
            return None;
        }
        // Closing joins a – c and b – d, whereas a trade joins a – d and c – b. Hence the opposite test of the ends.
        let moved_endpoint = usize::from(at_a.end() != at_c.end());
        let swap = Swap { indices: [at_a.index(), at_c.index()], moved_endpoint };
        Some(Self { swap, hastings_ratio: closing_choices / opening_choices(at_a.index()) })
    }
}

/// Returns the endpoints of a uniformly random edge among those at `indices`, in random order.
#[inline(always)]
fn random_half_edge(chain: &mut SwapChain, indices: Range<usize>) -> [Vertex; 2] {
    let half_edge = chain.random.u32(2 * indices.start as u32..2 * indices.end as u32) as usize;
    let edge = chain.edges[half_edge / 2];
    [edge[half_edge % 2], edge[1 - half_edge % 2]]
}

/// Looks for a random edge at `giver` whose other endpoint could be joined to `receiver` instead. If there is a
/// `counterpart`, the edge must be of its class, and in an oriented class have `giver` at the same end.
#[inline(always)]
fn find_tradable_edge(
    chain: &mut SwapChain,
    adjacency: &Adjacency,
    [giver, receiver]: [Vertex; 2],
    counterpart: Option<Entry>,
) -> Option<Entry> {
    let classes = chain.classes;
    for _ in 0..TRADE_ATTEMPTS {
        let entry = adjacency.random_entry(giver, &mut chain.random);
        let fits_counterpart = counterpart.is_none_or(|other| {
            classes.class_id(other.index()) == classes.class_id(entry.index())
                && (other.end() == entry.end() || !classes.class_of(entry.index()).is_oriented)
        });
        if fits_counterpart
            && entry.neighbor != receiver
            && !chain.edge_set.contains([entry.neighbor, receiver])
        {
            return Some(entry);
        }
    }
    None
}
