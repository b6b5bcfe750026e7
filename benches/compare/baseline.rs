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
}

impl Search {
    fn enter(&mut self, vertex: usize) {
        self.inside[vertex] = true;
        for &(next, edge) in &self.incident[vertex] {
            if !self.inside[next] {
                self.frontier.push(edge);
            }
        }
    }

    fn outer_end(&self, edge: usize) -> Option<usize> {
        self.ends[edge].into_iter().find(|&end| !self.inside[end])
    }

    fn count(&mut self, start: usize, left: usize) -> u128 {
        let end = self.frontier.len();
        match (left, self.trees) {
            (0, _) => return 1,
            (1, false) => return (end - start) as u128,
            (1, true) => {
                return self.frontier[start..].iter().filter_map(|&edge| self.outer_end(edge)).count() as u128;
            }
            _ => {}
        }
        let mut total = 0;
        for at in start..end {
            if let Some(vertex) = self.outer_end(self.frontier[at]) {
                self.enter(vertex);
                total += self.count(at + 1, left - 1);
                self.inside[vertex] = false;
                self.frontier.truncate(end);
            } else if !self.trees {
                total += self.count(at + 1, left - 1);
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
        ends,
        incident: vec![Vec::new(); vertices],
        inside: vec![false; vertices],
        frontier: Vec::new(),
    };
    let mut total = 0;
    for (root, [u, v]) in search.ends.clone().into_iter().enumerate().rev() {
        search.enter(u);
        search.enter(v);
        total += search.count(0, k - 1);
        (search.inside[u], search.inside[v]) = (false, false);
        search.frontier.clear();
        search.incident[u].push((v, root));
        search.incident[v].push((u, root));
    }
    println!("{total}");
    Ok(())
}
