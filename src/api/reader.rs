//! Reading a graph, with the options that the command has.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::error::{Error, ErrorKind};
use super::graph::Graph;
use crate::input::{self, Column, Combine, Delimiter, Format, Options, Reading};

/// How to read a graph. Whatever is not set is told from the content.
///
/// ```
/// use graphlets::{Column, Delimiter, Reader};
///
/// let reader = Reader::new().delimiter(Delimiter::Byte(b':')).header(false);
/// let graph = reader.columns(Column::Index(1), Column::Index(2)).read_from(&b"x:a:b\ny:b:c\n"[..], "my table")?;
/// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 2));
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader(Options);

impl Reader {
    /// The reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format.
    pub fn format(self, format: Format) -> Self {
        Self(Options { format: Some(format), ..self.0 })
    }

    /// Sets the two columns of an edge list that hold the ends.
    pub fn columns(self, first: Column, second: Column) -> Self {
        Self(Options { columns: Some([first, second]), ..self.0 })
    }

    /// Sets what separates the columns.
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self(Options { delimiter: Some(delimiter), ..self.0 })
    }

    /// Sets whether the first row holds names or counts, and not an edge.
    pub fn header(self, has_header: bool) -> Self {
        Self(Options { header: Some(has_header), ..self.0 })
    }

    /// Sets the file to read in a zip or tar archive, by its path there or its name alone; or the network in a Pajek
    /// project, the sheet of a workbook, or the variable of a MATLAB or NumPy file.
    pub fn member(self, name: impl Into<String>) -> Self {
        Self(Options { member: Some(name.into()), ..self.0 })
    }

    /// Sets whether the graph keeps its directions, for a [directed](crate::Question::directed) question.
    pub fn directed(self, directed: bool) -> Self {
        Self(Options { directed, ..self.0 })
    }

    /// Sets whether the first ends and the second ends, or the rows and the columns, are different vertices
    /// even where their labels agree. [Shuffles](Graph::shuffled) keep such sides.
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self(Options { bipartite, ..self.0 })
    }

    /// Has two sides, which [shuffles](Graph::shuffled) keep, told by the two texts of a `value` of the vertices; or with `"auto"`
    /// by the edges. No label changes, and an edge within a side is an error.
    pub fn sides(self, value: impl Into<String>) -> Self {
        Self(Options { sides: Some(value.into()), ..self.0 })
    }

    /// Keeps only the edges that pass this `test`, and any others that are added so. It is written as for `--where`.
    ///
    /// ```
    /// let table = b"from,to,score\nann,bo,900\nbo,cy,150\n";
    /// let graph = graphlets::Reader::new().only_where("score>=700").read_from(&table[..], "scores")?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 1));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn only_where(mut self, test: impl Into<String>) -> Self {
        self.0.tests.push(test.into());
        self
    }

    /// Makes one number of those in an edge's repeated rows, for tests of numbers and for colours. Tests of text pick the rows first.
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
        Self(Options { combine: Some(rule), ..self.0 })
    }

    /// Colours the edges by a `value`, which is written as for `--edge-colors`: a column, an attribute, or `sign(3)`.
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
        Self(Options { edge_colors: Some(value.into()), ..self.0 })
    }

    /// Colours the vertices by a `value`, or by two columns of an edge list, `A,B`, for its two ends.
    pub fn vertex_colors(self, value: impl Into<String>) -> Self {
        Self(Options { vertex_colors: Some(value.into()), ..self.0 })
    }

    /// Also reads a table with a row for each vertex, whose columns are values of the vertices.
    pub fn vertices(self, table: impl AsRef<Path>) -> Self {
        Self(Options { vertices: Some(table.as_ref().into()), ..self.0 })
    }

    /// Has the names of all values gathered.
    pub(crate) fn listing_values(self) -> Self {
        Self(Options { lists_values: true, ..self.0 })
    }

    /// Sets whether a [warning](Graph::warnings) makes the reading fail, unless the graph is just what the file says.
    pub fn strict(self, strict: bool) -> Self {
        Self(Options { strict, ..self.0 })
    }

    /// Uses this many threads, and not every core. The graph is the same.
    pub fn threads(self, threads: usize) -> Self {
        Self(Options { threads: Some(threads), ..self.0 })
    }

    /// Fails if the options contradict each other. Reading checks this too.
    pub fn check(&self) -> Result<(), Error> {
        self.0.objection().map_or(Ok(()), |reason| Err(Error::new(ErrorKind::Usage, reason)))
    }

    /// Reads the file at `path`. Look at [`Graph::warnings`] afterwards.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Graph, Error> {
        self.check()?;
        graph_of(input::read_file(path.as_ref(), &self.0))
    }

    /// Reads a `stream` to its end. Messages call it by `name`, whose extension counts like a file's.
    pub fn read_from(&self, mut stream: impl Read, name: &str) -> Result<Graph, Error> {
        self.check()?;
        graph_of(input::read_stream(&mut stream, name, &self.0))
    }

    /// Shows `visit` every graph in the file at `path`, until that breaks: the lines of graph6, the blocks of t/v/e, the
    /// members of an archive, the networks of a Pajek project, and the graphs of a TU data set.
    ///
    /// ```
    /// use std::ops::ControlFlow::Continue;
    ///
    /// let (reader, mut edges) = (graphlets::Reader::new(), Vec::new());
    /// reader.split_from(&b"C~\nCr\n"[..], "four", |part| Continue(edges.push((part.name().to_owned(), reader.read_part(&part)))))?;
    /// assert_eq!((&edges[1].0[..], edges[1].1.as_ref().unwrap().edge_count()), ("four:2", 4));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn split(
        &self,
        path: impl AsRef<Path>,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.check()?;
        input::split_file(path.as_ref(), &self.0, &mut |part| visit(Part(part))).map_err(Error::of_input)
    }

    /// The same for a `stream` with this `name`.
    pub fn split_from(
        &self,
        mut stream: impl Read,
        name: &str,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.check()?;
        input::split_stream(&mut stream, name, &self.0, &mut |part| visit(Part(part)))
            .map_err(Error::of_input)
    }

    /// Reads one of those graphs.
    pub fn read_part(&self, part: &Part) -> Result<Graph, Error> {
        self.check()?;
        graph_of(input::read_part(&part.0, &self.0))
    }
}

/// One of the graphs in a file, before it is [read](Reader::read_part).
#[derive(Clone, Debug)]
pub struct Part(pub(crate) input::Part);

impl Part {
    /// The file's path, a colon, and its own name or its place from 1.
    pub fn name(&self) -> &str {
        &self.0.name
    }
}

fn graph_of(reading: anyhow::Result<Reading>) -> Result<Graph, Error> {
    let Reading { graph, provenance } = reading.map_err(Error::of_input)?;
    Ok(Graph::new(graph, Some(provenance)))
}
