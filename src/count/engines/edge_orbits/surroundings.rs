//! Counting what lies around an edge b-c, by sides. Its end c is the one of higher degree.
//!
//! A leaf lies on no path or triangle, so leaves are never visited, and count only in their neighbour's degree.

use wide::u32x4;

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Meter, RunContext, Stats};

/// Sequences of different vertices other than b and c, by their sides. One that is all on side 0 is not
/// counted. None reaches 2^64, since the graph has fewer pairs of arcs.
#[derive(Default)]
pub struct Counts {
    pub vertices: [u64; 4],
    pub edges: [[u64; 4]; 4],
    /// The middle vertex comes first, and the ends' sides ascend.
    pub paths: [[[u64; 4]; 4]; 4],
    pub triangles: [[[u64; 4]; 4]; 4],
}

/// What all edges need to know of the graph.
pub struct Terrain {
    pub graph: DegreeOrderedGraph,
    /// The leaves at the start of each vertex's list.
    leaves: Vec<u32>,
    /// The triangles on each arc to an earlier vertex, and at each vertex.
    on_arc: Vec<u32>,
    at_vertex: Vec<u64>,
}

impl Terrain {
    pub fn new(graph: DegreeOrderedGraph, context: RunContext) -> Result<Self, RunError> {
        let first_leaf = graph.first_leaf();
        let leaves = graph
            .vertices()
            .map(|vertex| graph.neighbors(vertex).partition_point(|&next| next >= first_leaf) as u32)
            .collect();
        let (mut on_arc, mut at_vertex) = (vec![0; graph.entries().len()], vec![0; graph.vertex_count()]);
        let earlier =
            |vertex: Vertex| graph.span(vertex).skip(graph.later(vertex).len()).zip(graph.earlier(vertex));
        // One more than the arc from x to each of its earlier neighbours.
        let mut arcs = vec![0u32; graph.vertex_count()];
        for x in graph.vertices() {
            context.check()?;
            earlier(x).for_each(|(arc, &y)| arcs[y as usize] = arc as u32 + 1);
            for (first, &y) in earlier(x) {
                for (second, &z) in earlier(y).filter(|&(_, &z)| arcs[z as usize] != 0) {
                    [first, second, arcs[z as usize] as usize - 1]
                        .into_iter()
                        .for_each(|arc| on_arc[arc] += 1);
                    [x, y, z].into_iter().for_each(|corner| at_vertex[corner as usize] += 1);
                }
            }
            graph.earlier(x).iter().for_each(|&y| arcs[y as usize] = 0);
        }
        Ok(Self { graph, leaves, on_arc, at_vertex })
    }

    /// The neighbours of `vertex` that are no leaves.
    #[inline(always)]
    fn inner(&self, vertex: Vertex) -> &[Vertex] {
        &self.graph.neighbors(vertex)[self.leaves[vertex as usize] as usize..]
    }

    #[inline(always)]
    fn degree(&self, vertex: Vertex) -> u64 {
        self.graph.neighbors(vertex).len() as u64
    }
}

/// The side of b and c themselves.
const END: u8 = 4;

/// Three small counts, for the sides from 1, share a word at this distance.
const FIELD: usize = 21;

pub struct Surroundings<'a> {
    terrain: &'a Terrain,
    sides: Vec<u8>,
    /// The arcs that leave the neighbours of c, other than those back to it.
    arcs_beyond: u64,
    /// The vertices on the sides 1 to 3.
    near: Vec<Vertex>,
    /// Each vertex's degree less one, and then its neighbours on the sides 1 to 3.
    degrees: Vec<u32x4>,
    /// For each vertex on the sides 1 to 3, where its earlier neighbours on those begin and end in `lists`.
    spans: Vec<[u32; 2]>,
    lists: Vec<Vertex>,
    /// For the members of one such list, a 1 in the field of their side.
    marks: Vec<u64>,
}

impl<'a> Surroundings<'a> {
    pub const BYTES_PER_VERTEX: usize = 40;

    pub fn new(terrain: &'a Terrain) -> Self {
        let vertices = terrain.graph.vertex_count();
        Self {
            terrain,
            sides: vec![0; vertices],
            arcs_beyond: 0,
            near: Vec::new(),
            degrees: terrain
                .graph
                .vertices()
                .map(|vertex| u32x4::new([terrain.degree(vertex) as u32 - 1, 0, 0, 0]))
                .collect(),
            spans: vec![[0; 2]; vertices],
            lists: Vec::new(),
            marks: vec![0; vertices],
        }
    }

    /// Turns to the edges of `c`, or away from them again.
    pub fn toggle_end(&mut self, c: Vertex) {
        let neighbors = self.terrain.graph.neighbors(c);
        neighbors.iter().for_each(|&next| self.sides[next as usize] ^= 2);
        self.arcs_beyond = neighbors.iter().map(|&next| self.terrain.degree(next) - 1).sum();
    }

    /// What the graphlets with up to `k` vertices need.
    pub fn count(&mut self, [b, c]: [Vertex; 2], k: usize, meter: &mut Stats) -> Counts {
        let (neighbors, mut counts) = (self.terrain.graph.neighbors(b), Counts::default());
        neighbors.iter().for_each(|&next| self.sides[next as usize] ^= 1);
        let hidden = [b, c].map(|end| std::mem::replace(&mut self.sides[end as usize], END));
        self.count_edges([b, c], &mut counts, meter);
        if k == 5 {
            let (terrain, sides) = (self.terrain, &self.sides);
            self.near.clear();
            self.near.extend(terrain.inner(b).iter().filter(|&&x| x != c));
            self.near.extend(terrain.inner(c).iter().filter(|&&x| sides[x as usize] == 2));
            self.count_paths([b, c], &mut counts, meter);
            self.list_edges(&mut counts);
            self.count_triangles(&mut counts, meter);
            let degrees = &mut self.degrees[..];
            for &x in &self.near {
                terrain.inner(x).iter().for_each(|&y| degrees[y as usize] &= u32x4::new([u32::MAX, 0, 0, 0]));
            }
        }
        [self.sides[b as usize], self.sides[c as usize]] = hidden;
        neighbors.iter().for_each(|&next| self.sides[next as usize] ^= 1);
        counts
    }

    /// Only the neighbours of b are looked at. What concerns c alone follows from its totals.
    fn count_edges(
        &self,
        [b, c]: [Vertex; 2],
        Counts { vertices, edges, .. }: &mut Counts,
        meter: &mut Stats,
    ) {
        let (terrain, mut beyond_both) = (self.terrain, 0);
        for &x in terrain.inner(b).iter().filter(|&&x| x != c) {
            meter.steps(terrain.inner(x).len() + 1);
            // Adding up the bits of the sides needs no store.
            let [mut on_b, mut on_c, mut on_both] = [0u64; 3];
            for side in terrain.inner(x).iter().map(|&y| u64::from(self.sides[y as usize])) {
                (on_b, on_c, on_both) =
                    (on_b + (side & 1), on_c + (side >> 1 & 1), on_both + (side >> 1 & side));
            }
            let side = usize::from(self.sides[x as usize] % 4);
            let far = terrain.degree(x) - u64::from(side.count_ones()) + on_both - on_b - on_c;
            edges[side]
                .iter_mut()
                .zip([far, on_b - on_both, on_c - on_both, on_both])
                .for_each(|(sum, count)| *sum += count);
            vertices[3] += u64::from(side == 3);
            beyond_both += if side == 3 { terrain.degree(x) - 1 } else { 0 };
        }
        [vertices[1], vertices[2]] = [b, c].map(|end| terrain.degree(end) - 1 - vertices[3]);
        (edges[2][1], edges[2][3]) = (edges[1][2], edges[3][2]);
        edges[2][2] = 2 * (terrain.at_vertex[c as usize] - vertices[3] - edges[3][2]) - edges[3][3];
        edges[2][0] =
            self.arcs_beyond - (terrain.degree(b) - 1) - beyond_both - edges[2][1..].iter().sum::<u64>();
        (1..4).for_each(|side| edges[0][side] = edges[side][0]);
    }

    /// Any two neighbours of a vertex make a path. They are counted while the degrees are filled in, as if every
    /// middle vertex were on side 0, and the others are then moved to their own.
    fn count_paths(&mut self, ends: [Vertex; 2], Counts { paths, .. }: &mut Counts, meter: &mut Stats) {
        let (terrain, degrees, mut before) = (self.terrain, &mut self.degrees[..], [[0; 4]; 4]);
        for &x in &self.near {
            meter.steps(terrain.inner(x).len() + 1);
            let side = usize::from(self.sides[x as usize] % 4);
            let (one, mut sums) =
                (u32x4::new([0, 1, 2, 3].map(|lane| (lane == side).into())), u32x4::splat(0));
            for &y in terrain.inner(x) {
                sums += degrees[y as usize];
                degrees[y as usize] += one;
            }
            before[side].iter_mut().zip(sums.to_array()).for_each(|(total, sum)| *total += u64::from(sum));
        }
        // With side 0, this has the paths that end anywhere.
        let mut far: [[u64; 4]; 4] =
            std::array::from_fn(|x| std::array::from_fn(|z| before[x][z] + before[z][x]));
        for &y in self.near.iter().chain(&ends) {
            let (side, mut of_y) = (self.sides[y as usize], degrees[y as usize].to_array().map(u64::from));
            let pairs = |of_y: [u64; 4], x: usize, z: usize| of_y[x] * of_y[z].wrapping_sub((x == z).into());
            for (x, far) in far.iter_mut().enumerate().skip(1) {
                (0..4).for_each(|z| far[z] -= pairs(of_y, x, z));
            }
            if side != END {
                of_y[0] = of_y[0] + 1 - u64::from(side.div_ceil(2)) - of_y[1] - of_y[2] - of_y[3];
                for (x, paths) in paths[usize::from(side % 4)].iter_mut().enumerate() {
                    (0..4).for_each(|z| paths[z] += pairs(of_y, x, z));
                }
            }
        }
        (1..4).for_each(|x| far[0][x] = far[x][0] - far[x][1] - far[x][2] - far[x][3]);
        paths[0] = far;
    }

    /// Fills in the lists. For each of their edges, all triangles that avoid b and c are counted as if on side 0.
    fn list_edges(&mut self, counts: &mut Counts) {
        let (terrain, sides, mut length) = (self.terrain, &self.sides[..], 0);
        for &x in &self.near {
            let side = sides[x as usize];
            let (earlier, start) = (terrain.graph.earlier(x), length);
            self.lists.resize(self.lists.len().max(length + earlier.len()), 0);
            let (end, mut thirds) = (terrain.graph.span(x).end, [0; 4]);
            for (&y, &triangles) in earlier.iter().zip(&terrain.on_arc[end - earlier.len()..end]) {
                let other = sides[y as usize] % 4;
                self.lists[length] = y;
                length += usize::from(other != 0);
                thirds[usize::from(other)] += u64::from(triangles - u32::from((side & other).div_ceil(2)));
            }
            self.spans[x as usize] = [start as u32, length as u32];
            for (other, thirds) in thirds.into_iter().enumerate().skip(1) {
                counts.triangles[usize::from(side)][other][0] += thirds;
                counts.triangles[other][usize::from(side)][0] += thirds;
            }
        }
    }

    /// Those with three corners on the sides 1 to 3 are listed. The others are what is left of the triangles on an
    /// edge, or at a vertex.
    fn count_triangles(&mut self, Counts { triangles, .. }: &mut Counts, meter: &mut Stats) {
        let list =
            |x: Vertex| &self.lists[self.spans[x as usize][0] as usize..self.spans[x as usize][1] as usize];
        let side = |x: Vertex| usize::from(self.sides[x as usize] % 4);
        let (marks, mut listed) = (&mut self.marks[..], [[[0; 4]; 4]; 4]);
        for &x in &self.near {
            let [_, on_b, on_c, on_both] = self.degrees[x as usize].to_array().map(u64::from);
            let with_ends = [0, on_b + on_both, on_c + on_both, on_b + on_c + 2 * on_both + 1][side(x)];
            triangles[side(x)][0][0] += 2 * (self.terrain.at_vertex[x as usize] - with_ends);
            if list(x).len() < 2 {
                continue;
            }
            list(x).iter().for_each(|&z| marks[z as usize] = 1 << (FIELD * (side(z) - 1)));
            for &y in list(x) {
                meter.steps(list(y).len() + 1);
                let fields: u64 = list(y).iter().map(|&z| marks[z as usize]).sum();
                (1..4).for_each(|z| {
                    listed[side(x)][side(y)][z] += (fields >> (FIELD * (z - 1))) % (1 << FIELD)
                });
            }
            list(x).iter().for_each(|&z| marks[z as usize] = 0);
        }
        for (x, y) in (1..4).flat_map(|x| (1..4).map(move |y| (x, y))) {
            for z in 1..4 {
                triangles[x][y][z] = listed[x][y][z]
                    + listed[x][z][y]
                    + listed[y][x][z]
                    + listed[y][z][x]
                    + listed[z][x][y]
                    + listed[z][y][x];
                triangles[x][y][0] -= triangles[x][y][z];
                triangles[x][0][0] -= triangles[x][y][z];
            }
            (triangles[x][0][y], triangles[0][x][y]) = (triangles[x][y][0], triangles[x][y][0]);
            triangles[x][0][0] -= 2 * triangles[x][y][0];
        }
        (1..4).for_each(|x| {
            (triangles[0][x][0], triangles[0][0][x]) = (triangles[x][0][0], triangles[x][0][0])
        });
    }
}
