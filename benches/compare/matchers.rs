//! Running the peers that count one pattern. Each reports its own seconds, without reading, planning or compiling.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use graphlets::Kind::Vertex;
use tempfile::TempDir;

use crate::families::Edges;
use crate::peers::program;
use crate::process::{Line, Outcome};
use crate::workload::Workload;

/// A peer is stopped after this many seconds.
pub const PATIENCE: u32 = 40;

/// What a peer has answered.
pub struct Answer {
    pub peer: &'static str,
    pub count: u128,
    pub seconds: f64,
    /// Whether it is known to miscount in this mode.
    pub may_err: bool,
}

/// Its outcome on one thread, unless it fails or takes too long.
fn patiently(line: &Line) -> Option<Outcome> {
    // GraphMini overrides the number of OpenMP threads, but not their limit.
    Line::new("env")
        .args(format!("OMP_NUM_THREADS=1 OMP_THREAD_LIMIT=1 timeout {PATIENCE}"))
        .running(line)
        .run()
        .ok()
}

fn read_edges(path: &Path) -> Result<Edges> {
    let text = std::fs::read_to_string(path)?;
    let ends = text.split_whitespace().map(str::parse).collect::<Result<Vec<u32>, _>>()?;
    Ok(ends.as_chunks().0.to_vec())
}

fn vertex_count(edges: &[[u32; 2]]) -> usize {
    edges.as_flattened().iter().max().map_or(0, |&last| last as usize + 1)
}

/// The heads of each vertex's arcs.
fn lists(arcs: &[[u32; 2]]) -> Vec<BTreeSet<u32>> {
    let mut lists = vec![BTreeSet::new(); vertex_count(arcs)];
    arcs.iter().for_each(|&[u, v]| _ = lists[u as usize].insert(v));
    lists
}

fn both_ways(edges: &[[u32; 2]]) -> Edges {
    edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect()
}

/// A graph as GraphMini and GraphSet read it.
pub struct Prepared(TempDir);

impl Prepared {
    pub fn new(workload: &Workload) -> Result<Self> {
        let (folder, numbered) = (tempfile::tempdir()?, workload.numbered("", 0)?);
        if let Some(prepare) = program("graphmini-prep") {
            std::fs::copy(numbered.path(), folder.path().join("snap.txt"))?;
            prepare.path(folder.path().join("")).run()?;
        }
        // A header of eight words that add up to zero, the start of each list, and the lists.
        let lists = lists(&both_ways(&read_edges(numbered.path())?));
        let entries: usize = lists.iter().map(BTreeSet::len).sum();
        let widest = lists.iter().map(BTreeSet::len).max().unwrap_or(0);
        let triangles = graphlets::Question::new(Vertex, 3).shape("triangle").counts(&workload.graph)?.get(3);
        let mut header = [lists.len(), 0, entries, 0, widest, 0, triangles.unwrap_or(0) as usize, 0]
            .map(|word| word as u32);
        header[5] = header.iter().fold(0u32, |sum, &word| sum.wrapping_sub(word));
        let starts = lists.iter().scan(0, |end, list| Some(std::mem::replace(end, *end + list.len() as u64)));
        let mut file = std::fs::File::create(folder.path().join("graphset.bin"))?;
        file.write_all(bytemuck::cast_slice(&header))?;
        file.write_all(bytemuck::cast_slice(&Vec::from_iter(starts.chain([entries as u64]))))?;
        file.write_all(bytemuck::cast_slice(&Vec::from_iter(lists.into_iter().flatten())))?;
        Ok(Self(folder))
    }

    /// What the peers that finish make of the pattern with these `edges`.
    pub fn answers(&self, edges: &[[u32; 2]], induced: bool) -> Vec<Answer> {
        let (rows, folder) = (lists(&both_ways(edges)), self.0.path());
        let cell =
            |row: &BTreeSet<u32>, column: usize| if row.contains(&(column as u32)) { '1' } else { '0' };
        let matrix =
            String::from_iter(rows.iter().flat_map(|row| (0..rows.len()).map(|column| cell(row, column))));
        let answer = |peer, may_err, line: Option<Line>, [count, seconds]: [&str; 2]| {
            let outcome = patiently(&line?)?;
            Some(Answer {
                peer,
                count: outcome.number(count).ok()?,
                seconds: outcome.number(seconds).ok()?,
                may_err,
            })
        };
        // Mode 0 is induced, 1 is not, and 2 adds inclusion and exclusion. Then come its cost model, and plain threads.
        let graphmini = |mode: u8| {
            let line = program("graphmini-run")
                .map(|run| run.args("graph").path(folder).args(format!("pattern {matrix} {mode} 4 0")));
            answer("GraphMini", mode == 2, line, ["RESULT=", "CODE_EXECUTION_TIME(s)="])
        };
        if induced {
            return Vec::from_iter(graphmini(0));
        }
        let line = program("pm_test")
            .map(|run| run.path(folder.join("graphset.bin")).args(format!("{} {matrix}", rows.len())));
        let mut answers = Vec::from_iter(
            [answer("GraphSet", true, line, ["Ans: ", " time: "]), graphmini(2)].into_iter().flatten(),
        );
        // The slow and sure mode settles a quarrel.
        if !matches!(&answers[..], [first, second] if first.count == second.count) {
            answers.extend(graphmini(1));
        }
        answers
    }
}

/// The maps that VF3L finds of the pattern with these `arcs`, and its seconds. It is `None` if the peer is missing, and has no
/// maps if it was stopped.
pub fn vf3l(workload: &Workload, arcs: &[[u32; 2]]) -> Result<Option<(Option<u128>, f64)>> {
    let (Some(peer), folder) = (program("vf3l"), tempfile::tempdir()?) else { return Ok(None) };
    let graph = Vec::from_iter(
        read_edges(workload.numbered_arcs()?.path())?.iter().map(|ends| ends.map(|end| end - 1)),
    );
    let mut line = peer.args("-e -r 0");
    for (name, arcs) in [("pattern", arcs), ("graph", &graph)] {
        let lists = lists(arcs);
        let mut text = format!("{}\n", lists.len())
            + &String::from_iter((0..lists.len()).map(|vertex| format!("{vertex} 1\n")));
        for (tail, heads) in lists.iter().enumerate() {
            text += &format!(
                "{}\n{}",
                heads.len(),
                String::from_iter(heads.iter().map(|head| format!("{tail} {head}\n")))
            );
        }
        std::fs::write(folder.path().join(name), text)?;
        line = line.path(folder.path().join(name));
    }
    let Some(outcome) = patiently(&line) else { return Ok(Some((None, PATIENCE.into()))) };
    let words = Vec::from_iter(outcome.stdout.split_whitespace());
    Ok(Some((Some(words[0].parse()?), words[words.len() - 1].parse()?)))
}
