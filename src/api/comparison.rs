//! How far apart graphs are, by their graphlets.

use std::collections::BTreeMap;

use super::error::{Error, ErrorKind};
use super::graph::Graph;
use super::manner::ChanceSettings;
use super::question::{Question, Report};
use crate::count::correlations;
use crate::enumerate::Kind;
use crate::input::Remark;
use crate::random::Null;
use crate::run::Monitor;
use crate::shape::{ATLAS, Shape};

/// The orbits of up to four vertices that do not follow from the others.
const INDEPENDENT_ORBITS: [usize; 11] = [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11];

/// What a profile takes unless it is told otherwise.
const PROFILE_SIZE: usize = 3;
const PROFILE_SHUFFLES: u64 = 100;

/// A distance between graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The graphlet correlation distance of Yaveroğlu and others: Euclidean, between the Spearman correlations of 11 orbits.
    #[default]
    Gcd11,
    /// The same with all 73 orbits of up to five vertices.
    Gcd73,
    /// That of Pržulj and others: the sum of the differences between the logarithms of the shares of G1 to G29.
    Frequency,
    /// That of Milo and others: Euclidean, between the vectors of z at length one.
    Profile,
}

/// How graphs are to be compared.
///
/// ```
/// use graphlets::{Comparison, Distances, Graph, Measure};
///
/// let comparison = Comparison::new(Measure::Gcd11);
/// let signature = |path: &str| Ok((path.to_owned(), comparison.signature(&Graph::read(path)?)?));
/// let all = ["data/karate.txt", "data/florentine.csv"].map(signature).into_iter().collect::<Result<_, graphlets::Error>>()?;
/// let distances = Distances::between(all)?;
/// assert!(distances.get(0, 0) == 0.0 && distances.get(0, 1) > 1.0);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparison {
    measure: Measure,
    /// For a profile.
    question: Question,
    /// Whether anything was set that only that has.
    needs_profile: bool,
}

/// A shape with the names of the colours of its vertices and its edges, which mean the same in every graph.
pub type NamedShape = (Shape, [Vec<String>; 2]);

/// All that a [`Comparison`] needs to know of a graph.
#[derive(Clone, Debug)]
pub struct Signature {
    measure: Measure,
    values: Vec<f64>,
    /// For a profile, the shape of each value.
    shapes: Vec<NamedShape>,
}

impl Comparison {
    /// By this `measure`.
    pub fn new(measure: Measure) -> Self {
        let question = Question::new(Kind::Vertex, PROFILE_SIZE).shuffles(PROFILE_SHUFFLES);
        Self { measure, question, needs_profile: false }
    }

    fn for_profile(self, change: impl FnOnce(Question) -> Question) -> Self {
        Self { question: change(self.question), needs_profile: true, ..self }
    }

    /// Has a profile take the shapes of `k` vertices, and not of 3.
    pub fn size(self, k: usize) -> Self {
        self.for_profile(|question| Question { sizes: k..=k, ..question })
    }

    /// Has a profile take this many shuffles, and not 100.
    pub fn shuffles(self, shuffles: u64) -> Self {
        self.for_profile(|question| question.shuffles(shuffles))
    }

    /// Sets what those move.
    pub fn null(self, null: Null) -> Self {
        self.for_profile(|question| question.null(null))
    }

    /// Sets their seed, which is the same for every graph.
    pub fn seed(self, seed: u64) -> Self {
        self.for_profile(|question| question.seed(seed))
    }

    /// Has a profile heed directions. It heeds colours wherever a graph has them.
    pub fn directed(self, directed: bool) -> Self {
        if directed { self.for_profile(|question| question.directed(true)) } else { self }
    }

    /// Says whether the graphs will have colours for their vertices and their edges, so that the check can heed that.
    pub(crate) fn with_colors(self, colors: [bool; 2]) -> Self {
        let needs_profile = self.needs_profile || colors != [false; 2];
        Self { question: self.question.with_colors(colors), needs_profile, ..self }
    }

    /// Uses this many threads for one graph, and not every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { question: self.question.threads(threads), ..self }
    }

    /// Reports to `monitor`, and stops if that is cancelled.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { question: self.question.monitor(monitor), ..self }
    }

    /// Fails if it makes no sense, whatever the graphs.
    pub fn check(&self) -> Result<(), Error> {
        if self.needs_profile && self.measure != Measure::Profile {
            let reason = "this measure has fixed sizes and knows no chance, directions or colours; -k, --shuffles, --null, --seed, --directed and colours are for --by profile";
            return Err(Error::new(ErrorKind::Usage, reason));
        }
        self.question.check(Report::Census)
    }

    /// Why the signature of this `graph` could mislead.
    pub fn remarks(&self, graph: &Graph) -> Vec<Remark> {
        self.profile().map(|question| question.remarks(graph)).unwrap_or_default()
    }

    /// The question that it puts to each graph, if it is by profile.
    pub(crate) fn profile(&self) -> Option<&Question> {
        (self.measure == Measure::Profile).then_some(&self.question)
    }

    /// That of a `graph`.
    pub fn signature(&self, graph: &Graph) -> Result<Signature, Error> {
        self.check()?;
        let plain = |sizes| Question { sizes, chance: ChanceSettings::default(), ..self.question.clone() };
        let (values, shapes) = match self.measure {
            Measure::Gcd11 => (
                correlations(&plain(4..=4).orbits(graph)?.table, &graph.graph, &INDEPENDENT_ORBITS),
                Vec::new(),
            ),
            Measure::Gcd73 => (
                correlations(&plain(5..=5).orbits(graph)?.table, &graph.graph, &Vec::from_iter(0..73)),
                Vec::new(),
            ),
            Measure::Frequency => (log_shares(&plain(3..=5), graph)?, Vec::new()),
            Measure::Profile => profile(&self.question, graph)?,
        };
        Ok(Signature { measure: self.measure, values, shapes })
    }
}

fn log_shares(question: &Question, graph: &Graph) -> Result<Vec<f64>, Error> {
    let mut counts = vec![1.0; ATLAS.len()];
    for row in question.census(graph)?.rows() {
        row.shape().przulj_number().into_iter().for_each(|number| counts[number] += row.count() as f64);
    }
    let total: f64 = counts[1..].iter().sum();
    Ok(counts[1..].iter().map(|count| (count / total).ln()).collect())
}

fn profile(question: &Question, graph: &Graph) -> Result<(Vec<f64>, Vec<NamedShape>), Error> {
    let (mut values, mut shapes) = (Vec::new(), Vec::new());
    for row in question.census(graph)?.rows() {
        let names = [row.vertex_colors(), row.edge_colors()]
            .map(|names| names.into_iter().flatten().map(String::from).collect());
        values.push(row.significance().and_then(|chance| chance.z()).unwrap_or(0.0));
        shapes.push((row.shape(), names));
    }
    let length = values.iter().map(|z| z * z).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    Ok((values.into_iter().map(|z| z / length).collect(), shapes))
}

/// The distance between each two of some graphs.
#[derive(Clone, Debug)]
pub struct Distances {
    pub(crate) measure: Measure,
    names: Vec<String>,
    /// Each graph's numbers, and for profiles the shapes that those are of.
    pub(crate) vectors: Vec<Vec<f64>>,
    pub(crate) shapes: Vec<NamedShape>,
}

impl Distances {
    /// Those between the graphs with these names and signatures. Fails if they are of different measures.
    pub fn between(graphs: Vec<(String, Signature)>) -> Result<Self, Error> {
        let measure = graphs.first().map(|(_, first)| first.measure).unwrap_or_default();
        if graphs.iter().any(|(_, signature)| signature.measure != measure) {
            return Err(Error::new(ErrorKind::Usage, "these signatures are of different measures"));
        }
        let key = |(shape, names): &NamedShape| (shape.sort_key(), names.clone());
        let all = graphs.iter().flat_map(|(_, signature)| &signature.shapes);
        let (keys, shapes): (Vec<_>, Vec<_>) =
            BTreeMap::from_iter(all.map(|shape| (key(shape), shape.clone()))).into_iter().unzip();
        let aligned = |Signature { values, shapes: own, .. }: Signature| {
            if measure != Measure::Profile {
                return values;
            }
            let mut vector = vec![0.0; keys.len()];
            own.iter()
                .map(key)
                .zip(values)
                .for_each(|(own, z)| vector[keys.partition_point(|other| *other < own)] = z);
            vector
        };
        let (names, vectors) = graphs.into_iter().map(|(name, signature)| (name, aligned(signature))).unzip();
        Ok(Self { measure, names, vectors, shapes })
    }

    /// The names of the graphs, in their order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The distance between the graphs at two places. It panics if there is no such place.
    pub fn get(&self, first: usize, second: usize) -> f64 {
        let gaps = self.vectors[first].iter().zip(&self.vectors[second]).map(|(a, b)| (a - b).abs());
        match self.measure {
            Measure::Frequency => gaps.sum(),
            _ => gaps.fold(0.0, |sum, gap| sum + gap * gap).sqrt(),
        }
    }
}
