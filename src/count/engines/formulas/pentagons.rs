//! The cycles of five vertices, each found from its vertex x of highest degree, as walks x, a, y, z, b among later vertices.
//!
//! That meets far fewer paths of two edges than a count around each vertex would. The walks that repeat a vertex are taken out:
//! those with a = z or y = b at x, and those with a = b at a, whose triangles they are made of. So a vertex's count is
//! whole only when all threads have added theirs, and may wrap until then.

use std::num::Wrapping;

use super::mesh::Mesh;
use crate::graph::Vertex;
use crate::run::{Meter, Stats};

pub struct Pentagons {
    /// For each vertex, its cycles in both directions. They are fewer than the pairs of edges.
    pub counts: Vec<Wrapping<u64>>,
    /// For each vertex y, the walks of two edges and of three from x.
    walks: Vec<[u32; 2]>,
    /// For each a, its neighbours that are later than x.
    degrees: Vec<usize>,
}

impl Pentagons {
    pub fn new(vertices: usize) -> Self {
        Self { counts: vec![Wrapping(0); vertices], walks: vec![[0; 2]; vertices], degrees: Vec::new() }
    }

    /// `reached` is scratch space, with room for one more than all vertices.
    pub fn count_from(&mut self, mesh: &Mesh, x: Vertex, reached: &mut [Vertex], meter: &mut Stats) {
        let (counts, walks, degrees) = (&mut self.counts[..], &mut self.walks[..], &mut self.degrees);
        let later = &mesh.neighbors(x)[..mesh.arcs(x).len() - mesh.earlier(x).len()];
        let mut found = 0;
        degrees.clear();
        for &a in later {
            let beyond = mesh.neighbors(a).iter().take_while(|&&y| y > x);
            let step = |&y: &Vertex| {
                reached[found] = y;
                found += usize::from(walks[y as usize][0] == 0);
                walks[y as usize][0] += 1;
            };
            degrees.push(beyond.map(step).count());
        }
        meter.steps(2 * degrees.iter().sum::<usize>() + later.len());
        for &y in &reached[..found] {
            let (own, mut longer) = (walks[y as usize][0], 0);
            meter.steps(mesh.earlier(y).len());
            for &z in mesh.earlier(y).iter().take_while(|&&z| z > x) {
                let [two, three] = &mut walks[z as usize];
                longer += *two;
                *three += own * u32::from(*two != 0);
            }
            walks[y as usize][1] += longer;
        }
        for ((&a, &degree), arc) in later.iter().zip(&*degrees).zip(mesh.arcs(x)) {
            let triangles = u64::from(walks[a as usize][0]);
            let mut cycles = 0;
            for &y in &mesh.neighbors(a)[..degree] {
                cycles += u64::from(walks[y as usize][1]);
                counts[y as usize] -= 2 * triangles;
            }
            let back = triangles * degree.saturating_sub(1) as u64;
            let onward: usize =
                mesh.corners(arc).iter().map_while(|b| degrees.get(b.position as usize)).sum();
            cycles -= back + onward as u64;
            counts[a as usize] += Wrapping(2 * cycles) - Wrapping(2 * back);
            counts[x as usize] += cycles;
        }
        for &y in &reached[..found] {
            let [two, three] = std::mem::take(&mut walks[y as usize]).map(u64::from);
            counts[y as usize] += 2 * two * three;
        }
        self.take_out_triangles(mesh, x);
    }

    /// The walks from an earlier neighbour of `a`, round a triangle at `a` that is later than that one, and back.
    fn take_out_triangles(&mut self, mesh: &Mesh, a: Vertex) {
        let (neighbors, earlier, mut triangles) = (mesh.neighbors(a), mesh.earlier(a).len(), 0);
        for (nth, (arc, &next)) in mesh.arcs(a).zip(neighbors).enumerate() {
            let (mut walks, before) = (0, triangles);
            for other in mesh.corners(arc).iter().map(|corner| corner.position as usize) {
                walks += earlier.min(neighbors.len() - 1 - nth.max(other)) as u64;
                triangles += u64::from(other < nth);
            }
            self.counts[next as usize] -= 2 * (walks + if next < a { before } else { 0 });
            self.counts[a as usize] -= 2 * walks;
        }
    }
}
