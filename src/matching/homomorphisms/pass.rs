//! A plan for the maps of a piece that cannot be cut, but that is a tree once its marks are placed.
//!
//! Each vertex of the tree has a sparse *vector*: for each image, the maps of all that hangs below it. That is a product of its
//! weight, the lists of the marks that it touches, and its children's vectors taken one step on. A vector is made at *level* 0,
//! once for each image of the first mark, unless it depends on the second.

use super::piece::{ANY_STEP, ONE, Piece, TableId, component, neighbors};
use super::terrain::{Origin, Reach, Terrain};
use crate::numeric::CompactSort;
use crate::numeric::ones;

/// In nanoseconds: starting a product, a factor at one vertex, keeping a result, and an entry that is gathered or spread.
const START: f64 = 8.0;
const FACTOR: f64 = 0.55;
const KEEP: f64 = 1.0;
const GATHER: f64 = 0.5;
const SPREAD: f64 = 0.85;

/// What the rows of bits cost, for each entry of a product's source.
const SHARED: f64 = 2.5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The edges of the mark at a level, with the weights of a step.
    Row {
        level: usize,
        step: TableId,
    },
    Vector(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Factor {
    Vector(usize),
    Weight(TableId),
    /// The sum of a vector over the vertex's own edges.
    Gathered {
        of: usize,
        step: TableId,
    },
    /// The same for a vector of ones that lies among the first mark's neighbours, and a step without weights. That is a count of
    /// the bits that two rows share.
    Shared {
        of: usize,
        step: TableId,
    },
}

/// It is worked out only where its source is not zero.
#[derive(Clone, PartialEq, Eq)]
pub struct Product {
    pub source: Source,
    pub factors: Vec<Factor>,
}

/// A product that is kept, perhaps after it is spread along the edges of a step.
#[derive(Clone, PartialEq, Eq)]
pub struct Vector {
    pub level: usize,
    pub product: Product,
    pub step: Option<TableId>,
}

pub struct Pass {
    /// Each after those that it reads.
    pub vectors: Vec<Vector>,
    /// That of the tree's root. A single edge has none.
    pub last: Option<Product>,
    /// The weights of the marks, and of the edge between them.
    pub weights: [TableId; 3],
    /// In nanoseconds, and how many numbers the last product has in all.
    pub cost: f64,
    pub results: f64,
}

/// A product while the pass is planned.
#[derive(Clone)]
struct Draft {
    product: Product,
    level: usize,
    /// That of its source, and its own.
    start: Reach,
    reach: Reach,
}

impl Draft {
    fn of(source: Source, level: usize, reach: Reach) -> Self {
        Self { product: Product { source, factors: Vec::new() }, level, start: reach, reach }
    }
}

struct Planner<'a> {
    piece: &'a Piece,
    /// The marks that are placed before the tree.
    placed: usize,
    terrain: &'a Terrain,
    share: &'a dyn Fn(TableId) -> Option<f64>,
    vectors: Vec<Vector>,
    cost: f64,
}

impl Pass {
    /// The cheapest with this many `placed` marks, if there is one. If it `is_rooted`, its last product is that of the next vertex.
    /// A step without weights takes a `share` of the edges.
    pub fn new(
        (placed, is_rooted): (usize, bool),
        piece: &Piece,
        terrain: &Terrain,
        share: &dyn Fn(TableId) -> Option<f64>,
    ) -> Option<Self> {
        let size = piece.size();
        let weights = match placed {
            2 => [piece.label(0, 0), piece.label(1, 1), piece.label(0, 1)],
            _ => [piece.label(0, 0), ONE, ANY_STEP],
        };
        if size == placed {
            return Some(Self {
                vectors: Vec::new(),
                last: None,
                weights,
                cost: START * terrain.visits(1),
                results: 0.0,
            });
        }
        let tree = u32::MAX >> (32 - size) >> placed << placed;
        let ends: u32 = (placed..size).map(|vertex| (neighbors(piece, vertex) >> placed).count_ones()).sum();
        let rooted = |root: usize| {
            let mut planner = Planner { piece, placed, terrain, share, vectors: Vec::new(), cost: 0.0 };
            let last = planner.below(root, root);
            let cost = planner.cost + planner.cost_of(&last);
            let results = terrain.extent(last.level, last.reach).vertices;
            Self { vectors: planner.vectors, last: Some(last.product), weights, cost, results }
        };
        let roots = placed..if is_rooted { placed + 1 } else { size };
        let is_tree = ends as usize == 2 * (size - placed - 1)
            && component(|vertex| neighbors(piece, vertex), placed, tree) == tree;
        roots.filter(|_| is_tree).map(rooted).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// Whether it reads a `table`, which it does from one end of each edge only.
    pub fn reads(&self, table: TableId) -> bool {
        let is_read_by = |product: &Product| {
            let is_it = |factor: &Factor| matches!(*factor, Factor::Weight(id) | Factor::Gathered { step: id, .. } if id == table);
            matches!(product.source, Source::Row { step, .. } if step == table)
                || product.factors.iter().any(is_it)
        };
        self.weights.contains(&table)
            || self.last.iter().any(is_read_by)
            || self.vectors.iter().any(|vector| vector.step == Some(table) || is_read_by(&vector.product))
    }
}

impl Planner<'_> {
    fn share_of(&self, step: TableId) -> f64 {
        (self.share)(step).unwrap_or(1.0)
    }

    /// Whether a `vertex` is a leaf of the tree that touches both marks, and has no weights.
    fn is_plain_corner(&self, vertex: usize) -> bool {
        let joined = neighbors(self.piece, vertex);
        let is_plain = |other: usize| (self.share)(self.piece.label(other, vertex)).is_some();
        (self.placed, joined & 3, joined.count_ones(), self.piece.label(vertex, vertex)) == (2, 3, 3, ONE)
            && ones(joined).all(is_plain)
    }

    /// The product for a `vertex` and all that hangs below it.
    fn below(&mut self, vertex: usize, parent: usize) -> Draft {
        let (piece, joined) = (self.piece, neighbors(self.piece, vertex));
        let row = |level: usize| {
            let (origin, step) = ([Origin::First, Origin::Second][level], piece.label(level, vertex));
            Draft::of(
                Source::Row { level, step },
                level,
                Reach { origin, steps: 0, share: self.share_of(step) },
            )
        };
        let mut parts = Vec::from_iter(ones(joined).take_while(|&mark| mark < self.placed).map(row));
        let children = ones(joined >> self.placed << self.placed & !(1 << parent));
        let mut children = Vec::from_iter(children.map(|child| (child, self.below(child, vertex))));
        children.compact_sort_by_key(|(_, draft)| draft.reach.steps);
        let level = parts
            .iter()
            .chain(children.iter().map(|(_, draft)| draft))
            .map(|draft| draft.level)
            .fold(0, usize::max);
        let mut gathered = Vec::new();
        // A child's vector is spread from its own vertices, or gathered at those that the parts before it have left.
        for (child, draft) in children {
            let (toward, step) = (piece.label(child, vertex), piece.label(vertex, child));
            let spreading = SPREAD * self.terrain.extent(draft.level, draft.reach).entries;
            let gathering =
                self.narrowest(&parts, level).map(|reach| GATHER * self.terrain.extent(level, reach).entries);
            if self.is_plain_corner(child) && joined & 1 == 1 {
                gathered.push(Factor::Shared { of: self.kept(&draft, None), step });
            } else if gathering.is_some_and(|gathering| gathering < spreading) {
                gathered.push(Factor::Gathered { of: self.kept(&draft, None), step });
            } else {
                let reach =
                    Reach { steps: draft.reach.steps + 1, share: self.share_of(toward), ..draft.reach };
                parts.push(Draft::of(Source::Vector(self.kept(&draft, Some(toward))), draft.level, reach));
            }
        }
        let mut weight = Some(piece.label(vertex, vertex)).filter(|&weight| weight != ONE);
        // What does not depend on the second mark is multiplied beforehand.
        let early = Vec::from_iter(parts.extract_if(.., |part| part.level < level));
        if !early.is_empty() {
            let draft = self.product(early, weight.take(), 0);
            parts.push(Draft::of(Source::Vector(self.kept(&draft, None)), 0, draft.reach));
        }
        let mut draft = self.product(parts, weight, level);
        draft.product.factors.extend(gathered);
        draft
    }

    /// The reach of the product of some `parts`.
    fn narrowest(&self, parts: &[Draft], level: usize) -> Option<Reach> {
        let beside =
            |origin: Origin| parts.iter().find(|part| (part.reach.origin, part.reach.steps) == (origin, 0));
        if let Some((first, second)) = beside(Origin::First).zip(beside(Origin::Second)) {
            return Some(Reach {
                origin: Origin::Both,
                steps: 0,
                share: first.reach.share * second.reach.share,
            });
        }
        let size = |reach: &Reach| self.terrain.extent(level, *reach).vertices;
        parts.iter().map(|part| part.reach).min_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// The product of some `parts` without factors. The shortest is its source.
    fn product(&mut self, mut parts: Vec<Draft>, weight: Option<TableId>, level: usize) -> Draft {
        let size = |part: &Draft| self.terrain.extent(level, part.reach).vertices;
        parts.compact_sort_by(|a, b| size(a).total_cmp(&size(b)));
        let reach =
            self.narrowest(&parts, level).expect("a leaf of the tree touches a mark, or it would be cut off");
        let others = parts[1..].iter().map(|part| Factor::Vector(self.kept(part, None)));
        let factors = others.chain(weight.map(Factor::Weight)).collect();
        Draft {
            product: Product { source: parts[0].product.source, factors },
            level,
            start: parts[0].reach,
            reach,
        }
    }

    fn cost_of(&self, draft: &Draft) -> f64 {
        let [start, own] = [draft.start, draft.reach].map(|reach| self.terrain.extent(draft.level, reach));
        let factor = |factor: &Factor| match *factor {
            Factor::Gathered { step, .. } => {
                START * own.vertices + GATHER * self.share_of(step) * own.entries
            }
            Factor::Shared { .. } => START * own.vertices + SHARED * start.vertices,
            _ => FACTOR * own.vertices,
        };
        START * self.terrain.visits(draft.level)
            + FACTOR * start.vertices
            + draft.product.factors.iter().map(factor).sum::<f64>()
    }

    /// The vector that keeps a product, as it is or spread along a `step`.
    fn kept(&mut self, draft: &Draft, step: Option<TableId>) -> usize {
        if let (Source::Vector(known), [], None) = (draft.product.source, &draft.product.factors[..], step) {
            return known;
        }
        let vector = Vector { level: draft.level, product: draft.product.clone(), step };
        self.vectors.iter().position(|known| *known == vector).unwrap_or_else(|| {
            let own = self.terrain.extent(draft.level, draft.reach);
            let spreading =
                step.map_or(0.0, |step| START * own.vertices + SPREAD * self.share_of(step) * own.entries);
            self.cost += self.cost_of(draft) + KEEP * own.vertices + spreading;
            self.vectors.push(vector);
            self.vectors.len() - 1
        })
    }
}
