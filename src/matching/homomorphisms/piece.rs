//! The parts of a term, and where they can be cut.

use crate::numeric::ones;
use crate::pattern::LabelMatrix;

/// A table's place in its program.
pub type TableId = u64;

/// The weight of a vertex that has none, and that of an edge.
pub const ONE: TableId = 0;
pub const ANY_STEP: TableId = 1;

/// A part of a term, with its marks first. Each vertex and each edge has the table of its weights, and other pairs have 0.
pub type Piece = LabelMatrix;

pub fn neighbors(piece: &Piece, vertex: usize) -> u32 {
    (0..piece.size())
        .filter(|&other| other != vertex && piece.label(vertex, other) != 0)
        .map(|other| 1 << other)
        .sum()
}

/// The vertices that `start` reaches within a set, given the neighbours of each.
pub fn component(rows: impl Fn(usize) -> u32, start: usize, within: u32) -> u32 {
    let (mut reached, mut open) = (0, 1u32 << start);
    while open != 0 {
        reached |= open;
        open = ones(open).fold(0, |next, vertex| next | rows(vertex)) & within & !reached;
    }
    reached
}

/// The smallest part of a `piece` without marks that hangs on a vertex or on an edge, with the one or two that it hangs on. An
/// edge counts only if something else holds its ends together, or they are the marks.
pub fn smallest_part(piece: &Piece, marks: usize) -> Option<(u32, u32)> {
    let rows = Vec::from_iter((0..piece.size()).map(|vertex| neighbors(piece, vertex)));
    let (all, marked, mut found) = (u32::MAX >> (32 - piece.size()), (1u32 << marks) - 1, Vec::new());
    for u in 0..piece.size() {
        for cut in ones(rows[u] | 1 << u).filter(|&v| v <= u).map(|v| 1u32 << u | 1 << v) {
            let (mut rest, mut parts) = (all ^ cut, Vec::new());
            while rest != 0 {
                let part = component(|vertex| rows[vertex], rest.trailing_zeros() as usize, rest);
                parts.extend(ones(cut).all(|end| rows[end] & part != 0).then_some(part));
                rest ^= part;
            }
            if parts.len() > 1 || cut == marked {
                found.extend(parts.into_iter().filter(|part| part & marked == 0).map(|part| (part, cut)));
            }
        }
    }
    found.into_iter().min_by_key(|&(part, cut)| (part | cut).count_ones())
}

/// The `part` of a piece with the vertices that it `hangs_on` as its marks, whose own weights are left out.
pub fn cut_out(piece: &Piece, part: u32, hangs_on: &[usize]) -> Piece {
    let mut own = piece.among(&Vec::from_iter(hangs_on.iter().copied().chain(ones(part))));
    for u in 0..hangs_on.len() {
        (0..hangs_on.len()).for_each(|v| own.set(u, v, if u == v { ONE } else { ANY_STEP }));
    }
    own.among(&own.standard_order(&[0, 1][..hangs_on.len()]))
}
