//! [`Reader`], the public builder for reading graphs from files and streams.
//!
//! Each builder method sets one field of `input::ReadOptions`, and most correspond to a flag of the command. Detecting
//! and parsing formats is the job of `input`; this file only converts its results and errors into the public types.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::error::{Error, reject_if};
use super::graph::Graph;
use super::pattern::Pattern;
use crate::diagnostic::message;
use crate::input::{self, Column, Combine, Delimiter, Format, LoadedGraph, ReadOptions};

/// Options for reading a graph. The format, delimiter, header and columns are detected from the content unless they
/// are set.
///
/// An *attribute* is a value that the file gives to its edges or vertices, such as a column of weights. Attributes can
/// filter the edges, and can become *colours*: categories that distinguish the shapes of graphlets.
///
/// # Examples
///
/// ```
/// use graphlets::{Column, Delimiter, Reader};
///
/// let reader = Reader::new()
///     .delimiter(Delimiter::Byte(b':'))
///     .header(false)
///     .columns(Column::Index(1), Column::Index(2));
/// let graph = reader.read_from(&b"x:a:b\ny:b:c\n"[..], "my table")?;
/// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 2));
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader(pub(super) ReadOptions);

impl Reader {
    /// Creates a reader that detects the format and layout, and reads an undirected graph.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the file format.
    pub fn format(self, format: Format) -> Self {
        Self(ReadOptions { format: Some(format), ..self.0 })
    }

    /// Sets the two columns of an edge list that hold the endpoints. An arc goes from `first` to `second`.
    pub fn columns(self, first: Column, second: Column) -> Self {
        Self(ReadOptions { columns: Some([first, second]), ..self.0 })
    }

    /// Sets the delimiter between columns.
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self(ReadOptions { delimiter: Some(delimiter), ..self.0 })
    }

    /// Sets whether the first row is a header, with column names or counts, rather than an edge.
    pub fn header(self, has_header: bool) -> Self {
        Self(ReadOptions { header: Some(has_header), ..self.0 })
    }

    /// Selects one part of a file that has several.
    ///
    /// `name` is a file in a zip or tar archive (its path there, or its file name alone), a network in a Pajek project,
    /// a sheet of a workbook, or a variable in a MATLAB or NumPy file.
    pub fn member(self, name: impl Into<String>) -> Self {
        Self(ReadOptions { member: Some(name.into()), ..self.0 })
    }

    /// Sets whether the graph keeps its edge directions, as a [directed](crate::Question::directed) question requires.
    pub fn directed(self, directed: bool) -> Self {
        Self(ReadOptions { directed, ..self.0 })
    }

    /// Sets whether the graph is bipartite, with the first endpoints on one side and the second endpoints on the other.
    /// In a matrix, the sides are the rows and the columns.
    ///
    /// A label that occurs on both sides stands for two different vertices. [Shuffles](Graph::shuffled) preserve the
    /// sides.
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self(ReadOptions { bipartite, ..self.0 })
    }

    /// Marks the graph as bipartite. `value` names a vertex attribute whose two values are the sides, or is `"auto"` to
    /// derive the sides from the edges.
    ///
    /// Unlike [`bipartite`](Reader::bipartite), this changes no label, and reading fails if an edge has both endpoints
    /// on one side. [Shuffles](Graph::shuffled) preserve the sides.
    pub fn sides(self, value: impl Into<String>) -> Self {
        Self(ReadOptions { sides: Some(value.into()), ..self.0 })
    }

    /// Keeps only the edges that pass `test`, a filter on an attribute written as for the command's `--where`. Call it
    /// repeatedly to require several filters.
    ///
    /// # Examples
    ///
    /// ```
    /// let table = b"from,to,score\nann,bo,900\nbo,cy,150\n";
    /// let graph = graphlets::Reader::new().only_where("score>=700").read_from(&table[..], "scores")?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 1));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn only_where(mut self, test: impl Into<String>) -> Self {
        self.0.edge_filters.push(test.into());
        self
    }

    /// Sets how the numbers in the repeated rows of one edge are combined into one.
    ///
    /// Numeric [filters](Reader::only_where) and [edge colours](Reader::edge_colors) see the combined number. Filters
    /// on text apply earlier, and select the rows to combine.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Combine, Reader};
    ///
    /// let table = b"from,to,n\na,b,2\nb,a,4\nb,c,3\n";
    /// let graph = Reader::new().combine(Combine::Sum).only_where("n>=5").read_from(&table[..], "synapses")?;
    /// assert!(graph.edges().eq([["a", "b"]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn combine(self, rule: Combine) -> Self {
        Self(ReadOptions { combine: Some(rule), ..self.0 })
    }

    /// Colours the edges by an attribute. `value` is written as for the command's `--edge-colors`: the name or number
    /// of a column, the name of an attribute, or the sign of one of these, as in `sign(3)`.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Kind, Question, Reader};
    ///
    /// let graph = Reader::new().edge_colors("sign(weight)").read_from(&b"a b 2\nb c -1\na c 5\n"[..], "trust")?;
    /// let census = Question::new(Kind::Vertex, 3).census(&graph)?;
    /// assert_eq!(census.rows().next().unwrap().edge_colors().unwrap(), ["neg", "pos", "pos"]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn edge_colors(self, value: impl Into<String>) -> Self {
        Self(ReadOptions { edge_colors: Some(value.into()), ..self.0 })
    }

    /// Colours the vertices by an attribute. `value` names a vertex attribute, or two columns `A,B` of an edge list
    /// that hold the colours of the first and the second endpoint.
    pub fn vertex_colors(self, value: impl Into<String>) -> Self {
        Self(ReadOptions { vertex_colors: Some(value.into()), ..self.0 })
    }

    /// Puts the vertices into [groups](Graph::with_groups) by an attribute, which is given as for
    /// [`vertex_colors`](Reader::vertex_colors).
    pub fn groups(self, value: impl Into<String>) -> Self {
        Self(ReadOptions { groups: Some(value.into()), ..self.0 })
    }

    /// Sets whether to leave out the vertices that have no edge, after [filtering](Reader::only_where) and the dropping of
    /// loops.
    pub fn drop_isolated(self, drop_isolated: bool) -> Self {
        Self(ReadOptions { drops_isolated: drop_isolated, ..self.0 })
    }

    /// Evaluates the tests in `pattern`, such as the `w>=5` in `a>b[w>=5]`, while the graph is read. A graph does not store
    /// its attributes, so a pattern with tests matches only in a graph that was read in this way. Call it repeatedly for
    /// several patterns.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Pattern, Question, Reader};
    ///
    /// let pattern = Pattern::new("a-b[w>=5] b-c[w<5]")?;
    /// let table = b"from,to,w\nann,bo,9\nbo,cy,1\ncy,di,2\n";
    /// let graph = Reader::new().tests_of(&pattern).read_from(&table[..], "calls")?;
    /// assert_eq!(Question::matching(pattern).counts(&graph)?.get(3), Some(1));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn tests_of(mut self, pattern: &Pattern) -> Self {
        self.0.tests.add(pattern.tests());
        self
    }

    /// Makes [`Reader::split`] give one graph for each value of the edge attribute `value`, in order of first appearance.
    /// Each graph has only the vertices that its own rows mention. Such a reader cannot [read](Reader::read) a single graph.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let reader = graphlets::Reader::new().split_by("year");
    /// let mut parts = Vec::new();
    /// reader.split_from(&b"from,to,year\nann,bo,2020\nbo,cy,2021\ncy,di,2021\n"[..], "calls", |part| {
    ///     parts.push(part);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(parts[1].name(), "calls:2021");
    /// assert_eq!(reader.read_part(&parts[1])?.vertex_count(), 3);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn split_by(self, value: impl Into<String>) -> Self {
        Self(ReadOptions { split: Some(value.into()), ..self.0 })
    }

    /// Sets the path of a second file: a table with one row for each vertex, whose columns are vertex attributes.
    pub fn vertices(self, table: impl AsRef<Path>) -> Self {
        Self(ReadOptions { vertex_table: Some(table.as_ref().into()), ..self.0 })
    }

    /// Makes reading record the names of all attributes in the file, which `graphlets info` prints.
    pub(crate) fn collecting_attribute_names(self) -> Self {
        Self(ReadOptions { lists_attribute_names: true, ..self.0 })
    }

    /// Sets whether [warnings](Graph::warnings) make reading fail. Mild ones, for which the graph is exactly what the
    /// file says, still pass: see [`Remark::is_strict`](crate::Remark::is_strict).
    pub fn strict(self, strict: bool) -> Self {
        Self(ReadOptions { strict, ..self.0 })
    }

    /// Sets the number of threads, at least 1. The default is every core. The graph does not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self(ReadOptions { threads: Some(threads), ..self.0 })
    }

    /// Checks the options without reading anything. Every method that reads runs this check too.
    ///
    /// # Errors
    ///
    /// Returns an error of the kind [`Usage`](crate::ErrorKind::Usage) if an option is malformed or contradicts
    /// another.
    pub fn check(&self) -> Result<(), Error> {
        match self.0.usage_error() {
            Some(reason) => Err(Error::usage(reason)),
            None => Ok(()),
        }
    }

    fn check_single_graph(&self) -> Result<(), Error> {
        reject_if(
            self.0.split.is_some(),
            message!("{--split} gives several graphs, and only one is read here"),
        )?;
        self.check()
    }

    /// Reads the graph in the file at `path`. Check [`Graph::warnings`] afterwards, in case a guess was wrong.
    ///
    /// # Errors
    ///
    /// Fails if the options fail the [check](Reader::check), if the file cannot be read or is malformed, or if a
    /// [strict](Reader::strict) reader finds a warning.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Graph, Error> {
        self.check_single_graph()?;
        into_graph(input::read_file(path.as_ref(), &self.0))
    }

    /// Reads a graph from `stream`, up to its end. `name` takes the place of a file name: messages quote it, and its
    /// extension helps to detect the format.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Reader::read`].
    pub fn read_from(&self, mut stream: impl Read, name: &str) -> Result<Graph, Error> {
        self.check_single_graph()?;
        into_graph(input::read_stream(&mut stream, name, &self.0))
    }

    /// Calls `visit` for each graph in the file at `path`, until `visit` returns `Break`. Pass each [`Part`] to
    /// [`Reader::read_part`] to parse it.
    ///
    /// The parts are the lines of graph6, the blocks of the t/v/e format, the members of an archive, the networks of a
    /// Pajek project, or the graphs of a TU data set. Any other folder stands for the graph files in it, sorted by
    /// name. See [`Reader::split_from`] for an example.
    ///
    /// # Errors
    ///
    /// Fails if the options fail the [check](Reader::check), or if the file cannot be read or split.
    pub fn split(
        &self,
        path: impl AsRef<Path>,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.check()?;
        input::split_file(path.as_ref(), &self.0, &mut |part| visit(Part(part)))
            .map_err(Error::from_input_failure)
    }

    /// Calls `visit` for each graph in `stream`, as [`Reader::split`] does for a file. `name` takes the place of the
    /// file name.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Reader::split`].
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let reader = graphlets::Reader::new();
    /// let mut parts = Vec::new();
    /// reader.split_from(&b"C~\nCr\n"[..], "four", |part| {
    ///     parts.push(part);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(parts[1].name(), "four:2");
    /// assert_eq!(reader.read_part(&parts[1])?.edge_count(), 4);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn split_from(
        &self,
        mut stream: impl Read,
        name: &str,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.check()?;
        input::split_stream(&mut stream, name, &self.0, &mut |part| visit(Part(part)))
            .map_err(Error::from_input_failure)
    }

    /// Parses one of the graphs that [`Reader::split`] or [`Reader::split_from`] found.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Reader::read`].
    pub fn read_part(&self, part: &Part) -> Result<Graph, Error> {
        self.check()?;
        into_graph(input::read_part(&part.0, &self.0))
    }
}

/// One of the graphs in a file, not yet parsed. [`Reader::split`] finds parts, and [`Reader::read_part`] parses them.
#[derive(Clone, Debug)]
pub struct Part(pub(crate) input::GraphPart);

impl Part {
    /// Returns the file's path, a colon, and the part's own name or else its position from 1, as in `graphs.g6:2`.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// Returns the bytes that the part occupies, as a measure of how long it takes to read.
    #[doc(hidden)]
    pub fn size_hint(&self) -> usize {
        self.0.bytes()
    }
}

/// Converts the result of reading into the public types.
fn into_graph(reading: anyhow::Result<LoadedGraph>) -> Result<Graph, Error> {
    let LoadedGraph { graph, provenance, .. } = reading.map_err(Error::from_input_failure)?;
    Ok(Graph::new(graph, Some(provenance)))
}
