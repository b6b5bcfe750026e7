//! Bringing a shuffled graph back to the real counts of all connected shapes of three vertices, by simulated annealing, as
//! Milo and others did (*Network Motifs: Simple Building Blocks of Complex Networks*).
//!
//! The degrees by sort fix how many paths of each kind there are, open or closed. So it is enough to restore the triangles.

use foldhash::HashMap;

use super::chain::{Chain, Swap};
use crate::diagnostic::{Message, RunError, message};
use crate::graph::Vertex;
use crate::random::adjacent::key;
use crate::run::RunContext;

const OUT_OF_REACH: &Message = &message!(
    "{--null} triads cannot reach the graph's counts of three vertices from a shuffled graph, since they are too far from chance; take {--null} edges, or fewer colours"
);

/// The odds of a swap that takes one count one farther away: at first, after each sweep beside those before, and after a stall.
const FIRST_ODDS: f64 = 0.3;
const COOLING: f64 = 0.6;
const WARMED_ODDS: f64 = 0.01;

/// After this many sweeps, every other swap is one that closes a path. Blind ones seldom do in a large graph.
const BLIND_SWEEPS: usize = 20;

/// It warms again after this many sweeps without gain, and gives up after this many, or this many swaps if that is more.
const STALL: usize = 40;
const PATIENCE: [usize; 2] = [400, 1 << 24];

/// The sweeps that follow, whose swaps change no count.
const LAST_SWEEPS: usize = 10;

/// An edge as one of its ends sees it: twice its sort, and one more if that end is the head of an oriented one.
type Half = u32;

pub struct Annealer {
    /// The kind of triangle for the halves from a to b, from a to c and from b to c.
    kinds: HashMap<[Half; 3], usize>,
    /// How many of each kind the real graph has, how many more the chain's has, and what a swap would change.
    wanted: Vec<i64>,
    excess: Vec<i64>,
    change: Vec<(usize, i64)>,
    /// The places of each vertex's edges, and that of the edge on each pair.
    around: Vec<Vec<u32>>,
    places: HashMap<u64, u32>,
}

fn half(chain: &Chain, place: usize, is_head: bool) -> Half {
    2 * chain.sorts.number(place) + u32::from(is_head && chain.sorts.at(place).is_oriented)
}

impl Annealer {
    /// The annealer that aims for the triangles which a `chain` has now.
    pub fn for_triads_of(chain: &Chain, context: RunContext) -> Result<Self, RunError> {
        let mut annealer = Self {
            kinds: Default::default(),
            wanted: Default::default(),
            excess: Default::default(),
            change: Default::default(),
            around: vec![Vec::new(); chain.sorts.vertices],
            places: Default::default(),
        };
        annealer.take_in(chain, context)?;
        annealer.wanted.clone_from(&annealer.excess);
        Ok(annealer)
    }

    /// Lists the edges of a `chain`, and counts its triangles.
    fn take_in(&mut self, chain: &Chain, context: RunContext) -> Result<(), RunError> {
        self.around.iter_mut().for_each(Vec::clear);
        self.places.clear();
        for (place, &edge) in (0..).zip(&chain.edges) {
            edge.iter().for_each(|&end| self.around[end as usize].push(place));
            self.places.insert(key(edge), place);
        }
        self.excess.fill(0);
        for (place, &edge) in chain.edges.iter().enumerate() {
            context.check()?;
            self.change.clear();
            self.add_triangles(chain, (place, edge), [Vertex::MAX; 2], 1);
            self.change.iter().for_each(|&(kind, count)| self.excess[kind] += count);
        }
        self.excess.iter_mut().zip(&self.wanted).for_each(|(excess, wanted)| *excess = *excess / 3 - wanted);
        Ok(())
    }

    /// Notes a change by `sign` for each triangle that the edge of a `place` has on some `ends`, but with two `others`.
    #[inline(always)]
    fn add_triangles(
        &mut self,
        chain: &Chain,
        (place, ends): (usize, [Vertex; 2]),
        others: [Vertex; 2],
        sign: i64,
    ) {
        let is_turned = self.around[ends[1] as usize].len() < self.around[ends[0] as usize].len();
        let [a, b] = if is_turned { [ends[1], ends[0]] } else { ends };
        for nth in 0..self.around[a as usize].len() {
            let own = self.around[a as usize][nth] as usize;
            let c = chain.edges[own][0] ^ chain.edges[own][1] ^ a;
            if chain.adjacent.contains([b, c]) && !others.contains(&c) {
                let far = self.places[&key([b, c])] as usize;
                let sides =
                    [(place, is_turned), (own, chain.edges[own][1] == a), (far, chain.edges[far][1] == b)];
                let kind = self.kind_of(chain, sides);
                match self.change.iter_mut().find(|(known, _)| *known == kind) {
                    Some((_, count)) => *count += sign,
                    None => self.change.push((kind, sign)),
                }
            }
        }
    }

    /// The kind of the triangle with these `sides`, each as a place and whether it is seen from its head.
    fn kind_of(&mut self, chain: &Chain, sides: [(usize, bool); 3]) -> usize {
        let [ab, ac, bc] = sides.map(|(place, is_head)| half(chain, place, is_head));
        if let Some(&kind) = self.kinds.get(&[ab, ac, bc]) {
            return kind;
        }
        let [ba, ca, cb] = sides.map(|(place, is_head)| half(chain, place, !is_head));
        let orders = [[ab, ac, bc], [ac, ab, cb], [ba, bc, ac], [bc, ba, ca], [ca, cb, ab], [cb, ca, ba]];
        self.kinds.extend(orders.map(|halves| (halves, self.wanted.len())));
        self.wanted.push(0);
        self.excess.push(0);
        self.wanted.len() - 1
    }

    /// Swaps the edges of a `chain` until it has the real counts, and then for a while with those kept.
    pub fn anneal(&mut self, chain: &mut Chain, context: RunContext) -> Result<(), RunError> {
        self.take_in(chain, context)?;
        let (edges, mut distance) =
            (chain.edges.len(), self.excess.iter().map(|excess| excess.abs()).sum::<i64>());
        let (mut odds, mut least, mut sweeps, mut idle) = (FIRST_ODDS, distance, 0, 0);
        while distance > 0 {
            for nth in 0..edges {
                let closing =
                    (sweeps >= BLIND_SWEEPS && nth % 2 == 0).then(|| self.closing_swap(chain)).flatten();
                let swap = closing.unwrap_or_else(|| chain.any_swap());
                distance += self.attempt(chain, swap, odds);
                if distance == 0 || context.is_cancelled() {
                    break;
                }
            }
            context.check()?;
            (sweeps, idle, least) =
                (sweeps + 1, if distance < least { 0 } else { idle + 1 }, least.min(distance));
            odds = if idle % STALL == STALL - 1 { WARMED_ODDS } else { odds * COOLING };
            if idle > PATIENCE[0] && idle * edges > PATIENCE[1] {
                return Err(RunError::Intractable(OUT_OF_REACH));
            }
        }
        for _ in 0..LAST_SWEEPS * edges {
            context.check()?;
            let swap = chain.any_swap();
            self.attempt(chain, swap, 0.0);
        }
        Ok(())
    }

    /// A swap that joins the two ends of a random path, if their other edges allow it.
    fn closing_swap(&self, chain: &mut Chain) -> Option<Swap> {
        // The triangles that are hardest to come by have an edge of a rare sort.
        let places = if chain.random.bool() {
            chain.sorts.any(&mut chain.random).places.clone()
        } else {
            0..chain.edges.len()
        };
        let place = chain.random.u32(places.start as u32..places.end as u32) as usize;
        let turn = usize::from(chain.random.bool());
        let (a, middle) = (chain.edges[place][turn], chain.edges[place][1 - turn]);
        let mut edge_at = |vertex: Vertex| {
            let around = &self.around[vertex as usize];
            let place = around[chain.random.u32(..around.len() as u32) as usize] as usize;
            (place, chain.edges[place])
        };
        let (_, [u, v]) = edge_at(middle);
        let mut places = [edge_at(a).0, edge_at(u ^ v ^ middle).0];
        let ends = usize::from(chain.sorts.at(places[0]).is_oriented)..2;
        places.rotate_left(turn);
        let closes = |swap: &Swap| swap.outcome(&chain.edges).map(key).contains(&key([a, u ^ v ^ middle]));
        let is_possible =
            places[0] != places[1] && chain.sorts.number(places[0]) == chain.sorts.number(places[1]);
        ends.map(|end| Swap { places, end }).find(closes).filter(|_| is_possible)
    }

    /// Makes a `swap` if it takes the counts no farther away, and otherwise with these `odds` for each step. Returns those steps.
    #[inline(always)]
    fn attempt(&mut self, chain: &mut Chain, swap: Swap, odds: f64) -> i64 {
        let (before, after) = (swap.places.map(|place| chain.edges[place]), swap.outcome(&chain.edges));
        if !chain.are_free(after) {
            return 0;
        }
        // The four vertices differ, and a new edge has no triangle with the other two, since that would need an old one.
        self.change.clear();
        for nth in 0..2 {
            self.add_triangles(chain, (swap.places[nth], before[nth]), before[1 - nth], -1);
            self.add_triangles(chain, (swap.places[nth], after[nth]), after[1 - nth], 1);
        }
        let step =
            |&(kind, count): &(usize, i64)| (self.excess[kind] + count).abs() - self.excess[kind].abs();
        let steps: i64 = self.change.iter().map(step).sum();
        if !(0..steps).all(|_| chain.random.f64() < odds) {
            return 0;
        }
        self.change.iter().for_each(|&(kind, count)| self.excess[kind] += count);
        let [first, second] = swap.places.map(|place| place as u32);
        for (end, from, to) in [(before[0][1], first, second), (after[0][1], second, first)] {
            self.around[end as usize]
                .iter_mut()
                .filter(|place| **place == from)
                .take(1)
                .for_each(|place| *place = to);
        }
        before.iter().for_each(|&edge| _ = self.places.remove(&key(edge)));
        self.places.extend([(key(after[0]), first), (key(after[1]), second)]);
        chain.make(swap, after);
        steps
    }
}
