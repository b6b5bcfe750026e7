//! One thread's vectors along a [pass](super::pass).

use num_traits::PrimInt;

use super::bits::Neighborhood;
use super::pass::{Factor, Pass, Product, Source};
use super::piece::{ANY_STEP, ONE, TableId};
use super::program::Program;
use crate::graph::Vertex;
use crate::matching::host::{ANY_EDGE, Host};
use crate::matching::relation::Relation;
use crate::run::RunContext;

/// A type that is known to hold the maps of every term.
pub trait Number: PrimInt + Into<u128> + From<u64> + Send + Sync {}
impl Number for u64 {}
impl Number for u128 {}

/// The tables that are made and still needed.
pub struct Shelf<'a, N> {
    pub host: &'a Host<'a>,
    pub program: &'a Program,
    pub tables: Vec<Vec<N>>,
}

/// Some edges, with a weight for each entry unless all have one.
#[derive(Clone, Copy)]
pub struct Step<'a, N> {
    pub relation: &'a Relation,
    weights: Option<&'a [N]>,
}

impl<N: Number> Shelf<'_, N> {
    #[inline(always)]
    pub fn step(&self, id: TableId) -> Step<'_, N> {
        let relation = if id == ANY_STEP { Some(ANY_EDGE) } else { self.program.relation_of(id) };
        let weights = relation.is_none().then(|| &self.tables[id as usize][..]);
        Step { relation: self.host.relation(relation.unwrap_or(ANY_EDGE)), weights }
    }

    #[inline(always)]
    pub fn weight(&self, id: TableId, vertex: Vertex) -> N {
        if id == ONE { N::one() } else { self.tables[id as usize][vertex as usize] }
    }
}

impl<N: Number> Step<'_, N> {
    /// Shows `visit` each edge of a `vertex`, as its other end and its weight.
    #[inline(always)]
    pub fn for_each(self, vertex: Vertex, mut visit: impl FnMut(Vertex, N)) {
        let row = self.relation.row(vertex);
        match self.weights {
            None => row.iter().for_each(|&next| visit(next, N::one())),
            Some(all) => row
                .iter()
                .zip(&all[self.relation.span(vertex)])
                .for_each(|(&next, &weight)| visit(next, weight)),
        }
    }

    /// The weighted sum of some `values` over the edges of a `vertex`.
    #[inline(always)]
    pub fn gather(self, vertex: Vertex, values: &[N]) -> N {
        let mut sum = N::zero();
        self.for_each(vertex, |next, weight| sum = sum + weight * values[next as usize]);
        sum
    }

    /// The weight of the edge that is this `entry` of the host's, between these `ends`.
    #[inline(always)]
    pub fn weight(self, entry: usize, ends: [Vertex; 2]) -> N {
        self.weights
            .map_or_else(|| u64::from(self.relation.contains(ends[0], ends[1])).into(), |all| all[entry])
    }
}

/// A value for every vertex, and a list of those where it is not zero.
struct Sparse<N> {
    values: Vec<N>,
    support: Vec<Vertex>,
    length: usize,
}

impl<N> Sparse<N> {
    fn listed(&self) -> &[Vertex] {
        &self.support[..self.length]
    }
}

pub struct Vectors<'a, N> {
    shelf: &'a Shelf<'a, N>,
    pass: &'a Pass,
    marks: [Vertex; 2],
    vectors: Vec<Sparse<N>>,
    /// That of the first mark.
    neighborhood: Neighborhood<'a>,
    /// The latest product, from the start.
    product: Vec<(Vertex, N)>,
    pub steps: usize,
}

impl<'a, N: Number> Vectors<'a, N> {
    pub fn bytes(host: &Host, pass: &Pass) -> usize {
        (pass.vectors.len() + 2) * (4 + size_of::<N>()) * host.vertex_count()
    }

    pub fn new(shelf: &'a Shelf<'a, N>, pass: &'a Pass) -> Self {
        let vertices = shelf.host.vertex_count();
        let sparse =
            |_| Sparse { values: vec![N::zero(); vertices], support: vec![0; vertices + 1], length: 0 };
        let product = vec![(0, N::zero()); vertices + 1];
        Self {
            shelf,
            pass,
            marks: [0; 2],
            vectors: pass.vectors.iter().map(sparse).collect(),
            neighborhood: Neighborhood::default(),
            product,
            steps: 0,
        }
    }

    /// Places this many `marks` in each way that begins with `first`: itself, or its edge to a lesser hub. Shows `visit` those
    /// whose weight is not zero, with the place of the edge in its list.
    #[inline(always)]
    pub fn for_each_placing(
        &mut self,
        marks: usize,
        first: Vertex,
        context: RunContext,
        mut visit: impl FnMut(&mut Self, usize, N),
    ) {
        let (shelf, [of_first, of_second, of_edge]) = (self.shelf, self.pass.weights);
        let (row, start) = (shelf.host.edges().row(first), shelf.host.edges().span(first).start);
        let (own, lesser) = (shelf.weight(of_first, first), row.partition_point(|&next| next < first));
        if own.is_zero() || (marks == 2 && lesser == row.len()) {
            return;
        }
        self.place(0, first);
        if marks == 1 {
            return visit(self, 0, own);
        }
        for nth in (lesser..row.len()).take_while(|_| !context.is_cancelled()) {
            let mut weight = own * shelf.weight(of_second, row[nth]);
            if of_edge != ANY_STEP {
                weight = weight * shelf.step(of_edge).weight(start + nth, [first, row[nth]]);
            }
            if !weight.is_zero() {
                self.place(1, row[nth]);
                visit(self, nth, weight);
            }
        }
    }

    /// Places the mark of a `level`, and makes that level's vectors.
    #[inline(always)]
    fn place(&mut self, level: usize, vertex: Vertex) {
        self.marks[level] = vertex;
        if level == 0 {
            self.neighborhood.move_to(self.shelf.host, vertex);
        }
        for (nth, vector) in self.pass.vectors.iter().enumerate().filter(|(_, vector)| vector.level == level)
        {
            self.make(nth, &vector.product, vector.step);
        }
    }

    fn make(&mut self, nth: usize, product: &Product, step: Option<TableId>) {
        let count = self.multiply(product).len();
        let (own, product) = (&mut self.vectors[nth], &self.product[..count]);
        let (values, support) = (&mut own.values[..], &mut own.support[..]);
        match own.length > values.len() / 8 {
            true => values.fill(N::zero()),
            false => support[..own.length].iter().for_each(|&vertex| values[vertex as usize] = N::zero()),
        }
        let Some(step) = step.map(|step| self.shelf.step(step)) else {
            for (&(vertex, value), place) in product.iter().zip(support) {
                (values[vertex as usize], *place) = (value, vertex);
            }
            own.length = count;
            return;
        };
        let (entries, mut length) =
            (product.iter().map(|&(vertex, _)| step.relation.span(vertex).len()).sum::<usize>(), 0);
        self.steps += entries;
        // Where most vertices are reached, it is quicker to look for them afterwards.
        if entries > 2 * values.len() {
            for &(vertex, value) in product {
                step.for_each(vertex, |next, weight| {
                    values[next as usize] = values[next as usize] + weight * value
                });
            }
            for (vertex, value) in (0..).zip(values) {
                support[length] = vertex;
                length += usize::from(!value.is_zero());
            }
        } else {
            for &(vertex, value) in product {
                step.for_each(vertex, |next, weight| {
                    let before = values[next as usize];
                    values[next as usize] = before + weight * value;
                    support[length] = next;
                    length += usize::from(before.is_zero() & !weight.is_zero());
                });
            }
        }
        own.length = length;
    }

    /// The vertices at which a `product` is not zero, with its values.
    fn multiply(&mut self, product: &Product) -> &[(Vertex, N)] {
        let (vectors, found, mut count) = (&self.vectors, &mut self.product[..], 0);
        let (first, rest) = match product.factors[..] {
            [Factor::Vector(first), ref rest @ ..] => (Some(&vectors[first].values[..]), rest),
            ref all => (None, all),
        };
        let mut add = |vertex: Vertex, value: N| {
            let value = first.map_or(value, |first| value * first[vertex as usize]);
            found[count] = (vertex, value);
            count += usize::from(!value.is_zero());
        };
        match product.source {
            Source::Row { level, step } => {
                let step = self.shelf.step(step);
                self.steps += step.relation.span(self.marks[level]).len();
                step.for_each(self.marks[level], add);
            }
            Source::Vector(nth) => {
                let Sparse { values, support, length } = &vectors[nth];
                self.steps += length;
                support[..*length].iter().for_each(|&vertex| add(vertex, values[vertex as usize]));
            }
        }
        for factor in rest {
            let some = &mut found[..count];
            if some.is_empty() {
                break;
            }
            if let Factor::Shared { of, step } = *factor
                && let Some(relation) = self.shelf.program.relation_of(step)
                && let Some(mut shared) =
                    self.neighborhood.counter(self.shelf.host, vectors[of].listed(), relation)
            {
                self.steps += count;
                count = times(some, |vertex| shared(vertex).into());
                continue;
            }
            count = match *factor {
                Factor::Vector(nth) => times(some, |vertex| vectors[nth].values[vertex as usize]),
                Factor::Weight(id) => times(some, |vertex| self.shelf.tables[id as usize][vertex as usize]),
                Factor::Gathered { of, step } | Factor::Shared { of, step } => {
                    let step = self.shelf.step(step);
                    times(some, |vertex| {
                        self.steps += step.relation.span(vertex).len();
                        step.gather(vertex, &vectors[of].values)
                    })
                }
            };
        }
        &self.product[..count]
    }

    /// The last product.
    pub fn last(&mut self) -> &[(Vertex, N)] {
        self.pass.last.as_ref().map_or(&[], |last| self.multiply(last))
    }

    /// Its sum.
    #[inline(always)]
    pub fn total(&mut self) -> N {
        let Some(last) = &self.pass.last else { return N::one() };
        if let (Source::Row { level, step }, &[Factor::Vector(only)]) = (last.source, &last.factors[..]) {
            let step = self.shelf.step(step);
            self.steps += step.relation.span(self.marks[level]).len();
            return step.gather(self.marks[level], &self.vectors[only].values);
        }
        self.multiply(last).iter().fold(N::zero(), |sum, &(_, value)| sum + value)
    }
}

/// Multiplies a `product` by a `factor`, moves what is not zero to the front, and returns its length.
#[inline(always)]
fn times<N: Number>(product: &mut [(Vertex, N)], mut factor: impl FnMut(Vertex) -> N) -> usize {
    let mut count = 0;
    for nth in 0..product.len() {
        let (vertex, value) = product[nth];
        let value = value * factor(vertex);
        product[count] = (vertex, value);
        count += usize::from(!value.is_zero());
    }
    count
}
