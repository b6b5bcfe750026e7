//! Which neighbours d of a vertex c each other vertex touches, and from that, what they have in common with a.
//!
//! The neighbours of c go by their *places* in its list. A vertex that touches many has a row with a byte for each
//! place, and such rows are added up a vector at a time. Any other has only a list of places.

use wide::u8x16;

use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Meter, RunContext, Stats};

/// Something for each side.
pub type BySide = [u32; 4];

const LANES: usize = 16;

/// Rows of up to this many vectors are so quick that every vertex gets one.
const SHORT_ROW: usize = 6;

/// A longer one pays if the list has an entry for every so many vectors.
const VECTORS_PER_ENTRY: usize = 3;

/// What is known of a vertex.
#[derive(Clone, Copy, Default)]
struct VertexFacts {
    /// Where its list begins and ends.
    start: u32,
    end: u32,
    /// Its row. Row 0 is all zeros.
    row: u32,
    /// One more than its place, or 0.
    place: u32,
    side: u8,
}

/// What is known of a vertex d that closes a path.
#[derive(Clone, Copy, Default)]
pub struct End {
    pub side: usize,
    pub touches_a: bool,
    /// Those on the sides 1 to 3.
    pub neighbors: BySide,
    /// With a.
    pub common: BySide,
}

pub struct Index<'a> {
    graph: &'a DegreeOrderedGraph,
    cells: Vec<VertexFacts>,
    /// The cell of b. While it is an end of the middle edge, it is nobody's neighbour.
    hidden: VertexFacts,
    /// The neighbours of c, and the vertices that touch any.
    places: &'a [Vertex],
    reached: Vec<Vertex>,
    lists: Vec<u32>,
    rows: Vec<u8x16>,
    /// The sums of some rows on each side, and how many those are.
    sums: Vec<u8x16>,
    summed: u8,
    /// By one more than the place: its neighbours, those in common with a, and whether it touches a.
    neighbors: Vec<BySide>,
    common: Vec<BySide>,
    touches: Vec<bool>,
    /// Those places that have something with a, perhaps repeatedly. If rows were added, any may have.
    closing: Vec<u32>,
    has_rows: bool,
}

impl<'a> Index<'a> {
    /// The most that one takes.
    pub fn bytes(graph: &DegreeOrderedGraph, context: RunContext) -> usize {
        let beyond = |c: Vertex| graph.neighbors(c).iter().map(|&d| graph.neighbors(d).len()).sum::<usize>();
        80 * graph.vertex_count()
            + (8 + LANES * SHORT_ROW)
                * graph.vertices().take_while(|_| !context.is_cancelled()).map(beyond).max().unwrap_or(0)
    }

    pub fn new(graph: &'a DegreeOrderedGraph) -> Self {
        let room = 1 + LANES + graph.vertices().next().map_or(0, |hub| graph.neighbors(hub).len());
        let (cells, touches, [neighbors, common]) = (
            vec![VertexFacts::default(); graph.vertex_count()],
            vec![false; room],
            [(); 2].map(|()| vec![[0; 4]; room]),
        );
        Self {
            graph,
            cells,
            hidden: Default::default(),
            places: Default::default(),
            reached: Default::default(),
            lists: Default::default(),
            rows: Default::default(),
            sums: Default::default(),
            summed: Default::default(),
            neighbors,
            common,
            touches,
            closing: Default::default(),
            has_rows: Default::default(),
        }
    }

    /// The vectors in a row.
    #[inline(always)]
    fn width(&self) -> usize {
        self.places.len().div_ceil(LANES)
    }

    #[inline(always)]
    pub fn side(&self, vertex: Vertex) -> usize {
        usize::from(self.cells[vertex as usize].side % 4)
    }

    pub fn build(&mut self, c: Vertex, meter: &mut Stats) {
        self.places = self.graph.neighbors(c);
        let (graph, width, cells) = (self.graph, self.width(), &mut self.cells[..]);
        let beyond = |d: Vertex| graph.neighbors(d).iter().filter(move |&&x| x != c);
        for (place, &d) in (1..).zip(self.places) {
            (cells[d as usize].place, cells[d as usize].side) = (place, 2);
            for &x in beyond(d) {
                self.reached.extend((cells[x as usize].end == 0).then_some(x));
                cells[x as usize].end += 1;
            }
        }
        let (mut length, mut rows) = (0, 1);
        for &x in &self.reached {
            let cell = &mut cells[x as usize];
            if width <= SHORT_ROW || cell.end as usize * VECTORS_PER_ENTRY >= width {
                (cell.row, rows) = (rows, rows + 1);
            }
            (cell.start, cell.end, length) = (length, length, length + cell.end);
        }
        meter.steps(2 * length as usize);
        self.lists.resize(length as usize, 0);
        self.rows.resize(rows as usize * width, u8x16::ZERO);
        self.sums.resize(4 * width, u8x16::ZERO);
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.rows);
        for (place, &d) in self.places.iter().enumerate() {
            for &x in beyond(d) {
                let cell = &mut cells[x as usize];
                self.lists[cell.end as usize] = place as u32 + 1;
                bytes[cell.row as usize * width * LANES + place] = (cell.row != 0).into();
                cell.end += 1;
            }
        }
    }

    pub fn clear(&mut self, c: Vertex) {
        self.reached
            .drain(..)
            .chain(self.graph.neighbors(c).iter().copied())
            .for_each(|vertex| self.cells[vertex as usize] = VertexFacts::default());
        self.rows.clear();
    }

    /// Makes b the other end of the middle edge, and returns the vertices on each side.
    pub fn choose(&mut self, [b, c]: [Vertex; 2]) -> BySide {
        self.hidden = std::mem::take(&mut self.cells[b as usize]);
        self.toggle_side([b, c], u32::wrapping_add);
        let both = self.hidden.end - self.hidden.start;
        let others = |end: Vertex| self.graph.neighbors(end).len() as u32 - 1 - both;
        [0, others(b), others(c), both]
    }

    pub fn release(&mut self, [b, c]: [Vertex; 2]) {
        self.toggle_side([b, c], u32::wrapping_sub);
        self.cells[b as usize] = self.hidden;
    }

    fn toggle_side(&mut self, [b, c]: [Vertex; 2], step: impl Fn(u32, u32) -> u32) {
        for &x in self.graph.neighbors(b).iter().filter(|&&x| x != c) {
            let cell = &mut self.cells[x as usize];
            let side = usize::from((cell.side % 4) | 1);
            cell.side ^= 1;
            for &d in &self.lists[cell.start as usize..cell.end as usize] {
                self.neighbors[d as usize][side] = step(self.neighbors[d as usize][side], 1);
            }
        }
    }

    /// Finds what each place has in common with `a`, and returns the neighbours of `a` by side.
    #[inline(always)]
    pub fn meet(&mut self, a: Vertex, meter: &mut Stats) -> BySide {
        let (width, mut of_a) = (self.width(), [0; 4]);
        meter.steps(self.graph.neighbors(a).len());
        self.has_rows = width <= SHORT_ROW;
        for some in self.graph.neighbors(a).chunks(u8::MAX.into()) {
            self.flush();
            let (cells, rows, sums, touches) =
                (&self.cells[..], &self.rows[..], &mut self.sums[..], &mut self.touches[..]);
            let mut summed = 0;
            for cell in some.iter().map(|&x| &cells[x as usize]) {
                let side = usize::from(cell.side % 4);
                of_a[side] += 1;
                touches[cell.place as usize] = true;
                if width <= SHORT_ROW || cell.row != 0 {
                    sums[side * width..][..width]
                        .iter_mut()
                        .zip(&rows[cell.row as usize * width..][..width])
                        .for_each(|(sum, &row)| *sum += row);
                    summed += 1;
                } else {
                    let list = &self.lists[cell.start as usize..cell.end as usize];
                    meter.steps(list.len());
                    list.iter().for_each(|&d| self.common[d as usize][side] += 1);
                    self.closing.extend(list.iter().copied().chain((cell.place != 0).then_some(cell.place)));
                }
            }
            (self.summed, self.has_rows) = (summed, self.has_rows || summed > 0);
        }
        self.flush();
        of_a
    }

    /// Empties the sums of the rows, before a byte can overflow.
    #[inline(always)]
    fn flush(&mut self) {
        let width = self.width();
        for nth in (0..width).filter(|_| self.summed > 0) {
            let sums = [0, 1, 2, 3].map(|side| std::mem::take(&mut self.sums[side * width + nth]).to_array());
            for (lane, common) in self.common[1 + nth * LANES..][..LANES].iter_mut().enumerate() {
                (0..4).for_each(|side| common[side] += u32::from(sums[side][lane]));
            }
        }
        self.summed = 0;
    }

    /// Visits each d other than a and b that touches the vertex a just met, or has a neighbour in common with it.
    #[inline(always)]
    pub fn for_each_closing(&mut self, [a, b]: [Vertex; 2], mut visit: impl FnMut(End)) {
        let (common, touches) = (&mut self.common[..], &mut self.touches[..]);
        let is_closing = |common: BySide, touches: bool| (common != [0; 4]) | touches;
        if self.has_rows {
            self.closing.resize(self.places.len() + 1, 0);
            let mut count = 0;
            for place in 1..=self.places.len() {
                self.closing[count] = place as u32;
                count += usize::from(is_closing(common[place], touches[place]));
            }
            self.closing.truncate(count);
        }
        for place in self.closing.drain(..).map(|place| place as usize) {
            let (common, touches_a, d) = (
                std::mem::take(&mut common[place]),
                std::mem::take(&mut touches[place]),
                self.places[place - 1],
            );
            if is_closing(common, touches_a) && d != a && d != b {
                let (cell, mut neighbors) = (&self.cells[d as usize], self.neighbors[place]);
                neighbors[2] = cell.end - cell.start - neighbors[3] - u32::from(cell.side == 3);
                visit(End { side: usize::from(cell.side % 4), touches_a, neighbors, common });
            }
        }
    }
}
