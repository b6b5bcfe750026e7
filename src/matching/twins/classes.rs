//! Recognises a pattern that is two fully joined classes of *twins* (interchangeable vertices), and decides which class to
//! enumerate and which to count.
//!
//! A vertex of one class needs as many neighbours that are viable for the other class as that class has members. Removing
//! the data vertices that have too few, until none is left, gives the *(p, q)-core* for classes of p and q members.

use crate::graph::Vertex;
use crate::matching::data_graph::{DataGraph, RelationId};
use crate::matching::query_graph::{PairConstraint, QueryGraph};
use crate::numeric::bit_positions;
use crate::pattern::LabelMatrix;

/// One class of twins.
#[derive(Clone)]
pub struct TwinClass {
    pub size: usize,
    /// The constraint on two of its members.
    pub within: PairConstraint,
    /// The edges that lead from a member to the members of the other class.
    pub to_other: RelationId,
    /// For each data vertex, whether it is in the core on this class's side.
    pub is_viable: Vec<bool>,
}

pub struct TwinClasses {
    /// The members of this class are never required to be adjacent.
    pub enumerated: TwinClass,
    pub counted: TwinClass,
    /// Whether an automorphism swaps the two classes.
    pub is_symmetric: bool,
    /// The number of paths of two edges in the core, with the middle on the counted side.
    pub wedges: f64,
}

/// Whether a pattern with these `labels` is exactly two classes of at least two twins each.
pub fn is_two_classes(labels: &LabelMatrix) -> bool {
    two_classes(labels).is_some()
}

/// Returns the two classes as bit sets, if the pattern has exactly two, and each has at least two members.
fn two_classes(labels: &LabelMatrix) -> Option<[u32; 2]> {
    let twins_of = |vertex| {
        (0..labels.size()).filter(|&other| labels.are_twins(vertex, other)).map(|other| 1 << other).sum()
    };
    let first: u32 = twins_of(0);
    let second: u32 = twins_of((0..labels.size()).find(|vertex| first >> vertex & 1 == 0)?);
    let [first_size, second_size] = [first, second].map(|class| class.count_ones() as usize);
    (first_size + second_size == labels.size() && first_size.min(second_size) >= 2).then_some([first, second])
}

impl TwinClasses {
    /// Returns `None` unless the connected `query_graph` is two classes of which one can be enumerated.
    pub fn new(data_graph: &DataGraph, query_graph: &QueryGraph) -> Option<Self> {
        let labels = query_graph.label_matrix();
        let members = two_classes(&labels)?.map(|class| Vec::from_iter(bit_positions(class)));
        let mut classes = [0, 1].map(|side| {
            let (own, other) = (&members[side], &members[1 - side]);
            let domain = data_graph.domain(query_graph.domains[own[0]]);
            TwinClass {
                size: own.len(),
                within: query_graph.constraint(own[0], own[1]),
                to_other: query_graph.constraint(own[0], other[0]).relation,
                is_viable: (0..data_graph.vertex_count() as Vertex)
                    .map(|vertex| domain.contains(vertex))
                    .collect(),
            }
        });
        let degrees = prune_to_core(data_graph, &mut classes);

        // Pivots keep a class of free vertices cheap at any size. Otherwise the enumerated class must be the smaller one.
        let can_enumerate = |&side: &usize| {
            let (class, other) = (&classes[side], &classes[1 - side]);
            let are_both_free = class.within == PairConstraint::FREE && other.within == PairConstraint::FREE;
            !class.within.is_required && (are_both_free || class.size <= other.size)
        };
        let wedges = |side: usize| {
            let viable_degrees = degrees[1 - side]
                .iter()
                .zip(&classes[1 - side].is_viable)
                .filter(|&(_, &is_viable)| is_viable);
            viable_degrees.map(|(&degree, _)| f64::from(degree) * f64::from(degree) / 2.0).sum::<f64>()
        };
        let side = (0..2).filter(can_enumerate).min_by(|&a, &b| wedges(a).total_cmp(&wedges(b)))?;
        let wedges = wedges(side);
        classes.swap(0, side);
        let [enumerated, counted] = classes;
        Some(Self { enumerated, counted, is_symmetric: labels.orbits(&[]).len() == 1, wedges })
    }
}

/// Clears `is_viable` outside the core. Returns, for each side, each viable vertex's number of neighbours in the core.
fn prune_to_core(data_graph: &DataGraph, classes: &mut [TwinClass; 2]) -> [Vec<u32>; 2] {
    let relations = [0, 1].map(|side| data_graph.relation(classes[side].to_other));
    let needed = [classes[1].size as u32, classes[0].size as u32];
    let mut degrees = [0, 1].map(|side| {
        let degree = |vertex| {
            relations[side]
                .neighbors(vertex)
                .iter()
                .filter(|&&other| classes[1 - side].is_viable[other as usize])
                .count()
        };
        Vec::from_iter((0..data_graph.vertex_count() as Vertex).map(|vertex| degree(vertex) as u32))
    });
    let mut to_check = Vec::from_iter(
        (0..2).flat_map(|side| (0..data_graph.vertex_count()).map(move |vertex| (side, vertex))),
    );
    while let Some((side, vertex)) = to_check.pop() {
        if !classes[side].is_viable[vertex] || degrees[side][vertex] >= needed[side] {
            continue;
        }
        classes[side].is_viable[vertex] = false;
        for &neighbor in relations[side].neighbors(vertex as Vertex) {
            let degree = &mut degrees[1 - side][neighbor as usize];
            *degree -= 1;
            if *degree + 1 == needed[1 - side] {
                to_check.push((1 - side, neighbor as usize));
            }
        }
    }
    degrees
}
