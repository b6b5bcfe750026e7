//! The subcommands and flags, as clap parses them.
//!
//! The doc comments in this file are the text that users see: the help, the completions and the man page are all made
//! from them. Nothing is checked here but single values. `job.rs` and `input.rs` check the combinations and hand them
//! to the library, so a new flag is added there too.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::examples;
use super::value_parsers::{self as parse, Sizes};
use crate::api::Measure;
use crate::input::{self, Column, Combine, Delimiter};
use crate::output;
use crate::random::Null;
use crate::run::Shard;

/// List, count and classify the connected subgraphs of a graph
#[derive(Parser)]
#[command(name = "graphlets", version, propagate_version = true, after_help = examples::ALL, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Connected induced subgraphs on K vertices
    #[command(after_help = examples::VERTEX)]
    Vertex(SearchArgs),
    /// Connected subgraphs with K edges, or only the trees among them
    #[command(after_help = examples::EDGE, mut_arg("orbits", |arg| arg.hide(true)), mut_arg("edge_orbits", |arg| arg.hide(true)), mut_arg("roles", |arg| arg.hide(true)), mut_arg("role_order", |arg| arg.hide(true)), mut_arg("directed", |arg| arg.hide(true)), mut_arg("disconnected", |arg| arg.hide(true)))]
    Edge {
        /// Only the subgraphs without a cycle
        #[arg(long, help_heading = "Which graphlets")]
        trees: bool,
        #[command(flatten)]
        search: SearchArgs,
    },
    /// The matches of one pattern, which need not be induced
    #[command(after_help = examples::MATCH, mut_arg("plot", |arg| arg.hide(true)))]
    Match(MatchArgs),
    /// The distance between each two graphs
    #[command(after_help = examples::COMPARE, mut_arg("plot", |arg| arg.help("Also draw the distances, and any profiles")))]
    Compare(CompareArgs),
    /// How a file is read, and the size of its graph
    #[command(after_help = examples::INFO)]
    Info {
        #[command(flatten)]
        graphs: GraphsArgs,
        #[command(flatten)]
        input: InputArgs,
        /// Write a table with a row for each graph in this format [default for several graphs: text]
        #[arg(long, value_name = "FORMAT", value_parser = parse::output_format(), ignore_case = true)]
        output_format: Option<output::Format>,
        /// Leave out the notes and warnings
        #[arg(short, long)]
        quiet: bool,
    },
    /// Print a random graph with the same degrees
    #[command(after_help = examples::SHUFFLE)]
    Shuffle(ShuffleArgs),
    /// Add up the tables or the partials of shards
    #[command(after_help = examples::MERGE)]
    Merge(MergeArgs),
    /// Print the completion script for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = examples::MAN)]
    Man,
}

// The flags of `vertex` and `edge`. The help of `edge` hides those that it refuses.
#[derive(Args)]
pub struct SearchArgs {
    /// The size, or a range of sizes such as 3..5 with both ends included
    #[arg(short, value_name = "K", value_parser = parse::sizes, allow_negative_numbers = true, help_heading = "Which graphlets")]
    pub k: Sizes,
    /// Only the graphlets of this shape, such as cycle, G15, 030T, M5 or "0-1 1-2"; may be repeated
    #[arg(long, value_name = "SHAPE", help_heading = "Which graphlets")]
    pub shape: Vec<String>,

    /// The census also counts the sets of K vertices that are not connected, for K up to 5, or 4 with directions
    #[arg(long, help_heading = "Which graphlets")]
    pub disconnected: bool,

    /// How many graphlets there are
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub count: bool,
    /// How many there are of each shape
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub census: bool,
    /// How often each vertex is at each orbit, or kind of place, in the shapes of 2 to K vertices, for K up to 5
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub orbits: bool,

    /// Each edge's counts by orbit over the sizes 3 to K, for K of 4 or 5
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub edge_orbits: bool,

    /// How often each vertex plays each role in each shape
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub roles: bool,

    /// Add the column q to a census with shuffles, and keep the rows within this false discovery rate
    #[arg(long, value_name = "Q", allow_negative_numbers = true, help_heading = "Chance")]
    pub fdr: Option<f64>,

    /// Estimate the count or the census from random draws, with 95% intervals; exact if that is quicker
    #[arg(long, help_heading = "Chance")]
    pub estimate: bool,

    /// How many draws an estimate takes [default: until the total is known within 1%]
    #[arg(long, value_name = "N", help_heading = "Chance")]
    pub draws: Option<u64>,

    /// List N graphlets of each size, drawn uniformly and independently
    #[arg(long, value_name = "N", help_heading = "Chance")]
    pub sample: Option<u64>,

    /// End each line of the listing in its graphlet's shape
    #[arg(long, help_heading = "Where and how")]
    pub show_shape: bool,
    /// Give each line's vertices in the order of its shape's numbering
    #[arg(long, help_heading = "Where and how")]
    pub role_order: bool,
    #[command(flatten)]
    pub shared: SharedArgs,
    /// Queue the listing so that the work between two graphlets depends on K alone
    #[arg(long, help_heading = "Running")]
    pub even_delay: bool,
}

#[derive(Args)]
pub struct MatchArgs {
    /// Terms such as "a>b[w>=5] b>c a!>c", or a shape such as cycle, bi-fan or G15; left out with -f
    #[arg(value_name = "PATTERN", required_unless_present = "pattern_file")]
    pub pattern: Option<OsString>,
    /// Read the pattern from a file: terms with # comments, or a graph in any format
    #[arg(short = 'f', long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Which graphlets")]
    pub pattern_file: Option<PathBuf>,
    /// The vertices of a pattern such as cycle, or a range such as 3..5 with both ends included
    #[arg(short, value_name = "K", value_parser = parse::sizes, allow_negative_numbers = true, help_heading = "Which graphlets")]
    pub k: Option<Sizes>,
    /// Forbid every edge or arc that no term allows
    #[arg(long, help_heading = "Which graphlets")]
    pub induced: bool,

    /// How many matches there are
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub count: bool,
    /// In how many matches each vertex stands for each name
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub roles: bool,
    /// In how many matches each edge stands for each wanted edge
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub edge_roles: bool,
    /// In how many matches each two vertices both are
    #[arg(long, help_heading = "What to report, in place of the listing")]
    pub pairs: bool,
    /// With --pairs, count only the vertices that stand for these two names
    #[arg(long, value_name = "A,B", value_parser = parse::two_names, help_heading = "What to report, in place of the listing")]
    pub between: Option<[String; 2]>,

    #[command(flatten)]
    pub shared: SharedArgs,
}

// The flags that `vertex`, `edge` and `match` share.
#[derive(Args)]
pub struct SharedArgs {
    /// Only the graphlets that hold or touch this vertex
    #[arg(long, value_name = "LABEL", allow_negative_numbers = true, help_heading = "Which graphlets")]
    pub containing: Option<String>,
    /// Stop the listing after N graphlets
    #[arg(long, value_name = "N", help_heading = "Which graphlets")]
    pub limit: Option<u64>,
    /// Do part I of N disjoint parts, counted from 0
    #[arg(long, value_name = "I/N", value_parser = parse::shard, help_heading = "Which graphlets")]
    pub shard: Option<Shard>,
    /// Record the graph, the question and I/N in the table, for merge to check
    #[arg(long, help_heading = "Which graphlets")]
    pub stamp: bool,
    /// Save the shard as a piece that only merge reads; it is never slower than the whole, and may have shuffles or draws
    #[arg(long, requires = "shard", help_heading = "Which graphlets")]
    pub partial: bool,
    /// Compare the census, or the count of a pattern, with those of N random graphs that have the same degrees
    #[arg(long, value_name = "N", help_heading = "Chance")]
    pub shuffles: Option<u64>,
    /// What the shuffles move: the edges, the edges with the counts of all triads kept, or only the colours [default: edges]
    #[arg(long, value_name = "WHAT", value_parser = parse::null(), ignore_case = true, help_heading = "Chance")]
    pub null: Option<Null>,
    /// The shuffles also keep each vertex's edges to each group: a value of the vertices, which does not colour the shapes
    #[arg(long, value_name = "VALUE", help_heading = "Chance")]
    pub groups: Option<String>,
    /// Compare with your own random graphs in place of shuffles: those in a file, a folder or an archive; may be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = "Chance")]
    pub against: Vec<PathBuf>,
    /// The seed of all that is random [default: 0]
    #[arg(long, value_name = "S", help_heading = "Chance")]
    pub seed: Option<u64>,
    /// How to write the result
    #[arg(long, value_name = "FORMAT", value_parser = parse::output_format(), default_value = "text", ignore_case = true, help_heading = "Where and how")]
    pub output_format: output::Format,
    #[command(flatten)]
    pub output: OutputArgs,

    #[command(flatten)]
    pub graphs: GraphsArgs,
    #[command(flatten)]
    pub input: InputArgs,

    /// How many threads to use [default: 1 for a listing, otherwise every core]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Running")]
    pub threads: Option<NonZero<usize>>,
    /// Print the time and the steps taken on standard error
    #[arg(long, help_heading = "Running")]
    pub stats: bool,
    /// No notes, warnings or progress bar; errors are still shown
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}

#[derive(Args, Default)]
pub struct GraphsArgs {
    /// The graphs, perhaps compressed, in an archive or in a folder; standard input if left out or -
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Take every graph in a file: lines of graph6, blocks of t/v/e, an archive, a Pajek project or a TU data set
    #[arg(long, help_heading = "Reading")]
    pub each: bool,
    /// Make one graph of the edges that agree in this column or attribute, such as a year
    #[arg(long, value_name = "VALUE", conflicts_with = "each", help_heading = "Reading")]
    pub split: Option<String>,
}

#[derive(Args)]
pub struct CompareArgs {
    /// The distance: correlations of 11 or 73 orbits, the distributions of the orbits, the shares of the shapes, or their z
    #[arg(long, value_name = "MEASURE", value_parser = parse::measure(), default_value = "gcd11", ignore_case = true)]
    pub by: Measure,
    /// The vertices of the shapes [default: 5 for netemd; for a profile 4, or 3 with directions or colours]
    #[arg(short, value_name = "K")]
    pub k: Option<NonZero<usize>>,
    /// The random graphs for each profile [default: 100]
    #[arg(long, value_name = "N", help_heading = "Chance")]
    pub shuffles: Option<u64>,
    /// What the shuffles move: the edges, the edges with the counts of all triads kept, or only the colours [default: edges]
    #[arg(long, value_name = "WHAT", value_parser = parse::null(), ignore_case = true, help_heading = "Chance")]
    pub null: Option<Null>,
    /// The shuffles also keep each vertex's edges to each group: a value of the vertices, which does not colour the shapes
    #[arg(long, value_name = "VALUE", help_heading = "Chance")]
    pub groups: Option<String>,
    /// Compare with your own random graphs in place of shuffles: those in a file, a folder or an archive; may be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = "Chance")]
    pub against: Vec<PathBuf>,
    /// The seed of the shuffles [default: 0]
    #[arg(long, value_name = "S", help_heading = "Chance")]
    pub seed: Option<u64>,
    /// How to write the result
    #[arg(long, value_name = "FORMAT", value_parser = parse::output_format(), default_value = "text", ignore_case = true, help_heading = "Where and how")]
    pub output_format: output::Format,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub graphs: GraphsArgs,
    #[command(flatten)]
    pub input: InputArgs,
    /// How many threads to use [default: every core]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Running")]
    pub threads: Option<NonZero<usize>>,
    /// No notes, warnings or progress bar; errors are still shown
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}

#[derive(Args)]
pub struct OutputArgs {
    /// Write to FILE, which appears only once it is complete
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Where and how")]
    pub output: Option<PathBuf>,
    /// Also draw the census, or the roles
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = "Where and how")]
    pub plot: Option<PathBuf>,
}

// The flags that say how to read a graph.
#[derive(Args)]
pub struct InputArgs {
    /// Keep directions: a row is an arc from its first end to its second
    #[arg(long, overrides_with = "directed", help_heading = "Reading")]
    pub directed: bool,
    /// The format of the file [default: told from its content]
    #[arg(long, value_name = "FORMAT", value_parser = parse::input_format(), ignore_case = true, help_heading = "Reading")]
    pub input_format: Option<input::Format>,
    /// The two columns with the ends of an edge: numbers from 1, or names in the header
    #[arg(long, value_name = "A,B", value_parser = parse::columns, help_heading = "Reading")]
    pub columns: Option<[Column; 2]>,
    /// What separates the columns: one character, tab or space
    #[arg(long, value_name = "C", value_parser = parse::delimiter, help_heading = "Reading")]
    pub delimiter: Option<Delimiter>,
    /// The first row holds names or counts
    #[arg(long, help_heading = "Reading")]
    pub header: bool,
    /// The first row is an edge
    #[arg(long, help_heading = "Reading")]
    pub no_header: bool,
    /// Only the edges that pass, such as 'score>=700', 'abs(weight)>0.3' or 'Type in a,b'; may be repeated
    #[arg(long = "where", value_name = "TEST", help_heading = "Reading")]
    pub tests: Vec<String>,
    /// Make one number of those in an edge's repeated rows, for --where and --edge-colors; count gives the value 'count'
    #[arg(long, value_name = "RULE", value_parser = parse::combine(), ignore_case = true, help_heading = "Reading")]
    pub combine: Option<Combine>,
    /// Leave out the vertices that have no edge
    #[arg(long, help_heading = "Reading")]
    pub drop_isolated: bool,
    /// The first ends and the second ends, or the rows and the columns, are different vertices
    #[arg(long, help_heading = "Reading")]
    pub bipartite: bool,
    /// Two sides are told by this value of the vertices, or with auto by the edges
    #[arg(long, value_name = "VALUE", help_heading = "Reading")]
    pub sides: Option<String>,
    /// The file in an archive, the sheet, the key in JSON, the MATLAB or NumPy variable, or the network in a Pajek project
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub member: Option<String>,
    /// Make a warning an error, unless it is only advice
    #[arg(long, help_heading = "Reading")]
    pub strict: bool,
    /// Tell shapes apart by this value of the edges: a column, an attribute, or 'sign(VALUE)'
    #[arg(long, alias = "edge-colours", value_name = "VALUE", help_heading = "Colours")]
    pub edge_colors: Option<String>,
    /// Tell shapes apart by this value of the vertices; A,B names the columns for the two ends of an edge
    #[arg(long, alias = "vertex-colours", value_name = "VALUE", help_heading = "Colours")]
    pub vertex_colors: Option<String>,
    /// A table with a row for each vertex, whose columns are values of the vertices
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Colours")]
    pub vertices: Option<PathBuf>,
}

#[derive(Args)]
pub struct ShuffleArgs {
    /// The graph, perhaps compressed or in an archive; standard input if left out or -
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
    /// What moves: the edges, the edges with the counts of all triads kept, or only the colours
    #[arg(long, value_name = "WHAT", value_parser = parse::null(), ignore_case = true, default_value = "edges", help_heading = "Chance")]
    pub null: Null,
    /// The shuffles also keep each vertex's edges to each group: a value of the vertices, which does not colour the shapes
    #[arg(long, value_name = "VALUE", help_heading = "Chance")]
    pub groups: Option<String>,
    /// The seed, which decides the graph
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = "Chance")]
    pub seed: u64,
    /// Write to FILE, which appears only once it is complete
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Leave out the notes and warnings
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct MergeArgs {
    /// The saved results, all of one kind and format, or a folder of them
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Leave out the notes and warnings
    #[arg(short, long)]
    pub quiet: bool,
    /// Make a warning an error, unless it is only advice
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub output: OutputArgs,
}
