//! The baseline for edge and tree counts: a plain frontier search that adds up its last level.
//!
//! Every edge in turn is the smallest of its graphlets. The frontier is a stack that grows by the
//! edges of each new vertex. With one edge left to choose, its length is the number of graphlets; for
//! trees, the edges that would close a cycle are counted out.

use anyhow::{Context, Result};

/// Marks a run of the benchmark's program as the baseline: `FLAG edge|trees K FILE`.
pub const FLAG: &str = "--baseline";

struct Search {
    trees: bool,
    ends: Vec<[usize; 2]>,
    /// Each vertex's neighbours and the edges to them, among the edges after the root.
    incident: Vec<Vec<(usize, usize)>>,
    inside: Vec<bool>,
    frontier: Vec<usize>,
    /// Where each edge stands on the frontier.
    places: Vec<usize>,
}

impl Search {
    /// Brings `vertex` inside, and returns how many frontier edges from `start` on now close a cycle.
    fn enter(&mut self, vertex: usize, start: usize) -> usize {
        self.inside[vertex] = true;
        let mut closing = 0;
        for &(next, edge) in &self.incident[vertex] {
            if !self.inside[next] {
                self.places[edge] = self.frontier.len();
                self.frontier.push(edge);
            } else if self.trees && self.places[edge] >= start {
                closing += 1;
            }
        }
        closing
    }

    /// The ways to add `left` edges from the frontier after `start`, `dead` of which no tree can use.
    fn count(&mut self, start: usize, mut dead: usize, left: usize) -> u128 {
        let end = self.frontier.len();
        if left <= 1 {
            return if left == 0 { 1 } else { (end - start - dead) as u128 };
        }
        let mut total = 0;
        for at in start..end {
            if let Some(vertex) = self.ends[self.frontier[at]].into_iter().find(|&end| !self.inside[end]) {
                let closing = self.enter(vertex, at + 1);
                total += self.count(at + 1, dead + closing, left - 1);
                self.inside[vertex] = false;
                self.frontier.truncate(end);
            } else if self.trees {
                dead -= 1;
            } else {
                total += self.count(at + 1, 0, left - 1);
            }
        }
        total
    }
}

pub fn run(args: &[String]) -> Result<()> {
    let [kind, k, path] = args else { anyhow::bail!("expected edge|trees K FILE") };
    let numbers: Vec<usize> =
        std::fs::read_to_string(path)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let vertices = numbers.iter().max().context("the graph has no edge")? + 1;
    let (ends, k) = (numbers.as_chunks().0.to_vec(), k.parse::<usize>()?);
    let mut search = Search {
        trees: kind == "trees",
        places: vec![0; numbers.len() / 2],
        ends,
        incident: vec![Vec::new(); vertices],
        inside: vec![false; vertices],
        frontier: Vec::new(),
    };
    let mut total = 0;
    for (root, [u, v]) in search.ends.clone().into_iter().enumerate().rev() {
        search.enter(u, 0);
        search.enter(v, 0);
        total += search.count(0, 0, k - 1);
        (search.inside[u], search.inside[v]) = (false, false);
        search.frontier.clear();
        search.incident[u].push((v, root));
        search.incident[v].push((u, root));
    }
    println!("{total}");
    Ok(())
}
