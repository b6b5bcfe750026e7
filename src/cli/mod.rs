//! The `graphlets` command, a thin client of the library in `api/`.
//!
//! | step | files |
//! | --- | --- |
//! | defining the flags and the help | `args`, `value_parsers`, `examples`, `manual` |
//! | checking the flags; bad usage exits with 2 | `job`, `input`, `pattern_file`, `usage` |
//! | `vertex`, `edge` and `match` | `search`, `answer`, `stats` |
//! | the other subcommands | `compare`, `info`, `shuffle`, `merge` |
//! | running one question on many graphs | `batch`, `repeats` |
//! | output files, standard error, the progress bar | `outputs`, `console`, `progress` |
//!
//! Any other failure is returned as an error, printed here, and exits with 1.

mod answer;
mod args;
mod batch;
mod compare;
mod console;
mod examples;
mod info;
mod input;
mod job;
mod manual;
mod merge;
mod outputs;
mod pattern_file;
mod progress;
mod repeats;
mod search;
mod shuffle;
mod stats;
mod usage;
mod value_parsers;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::enumerate::Kind;
use args::{Cli, Command};
use console::{Console, print_to_stderr};
use input::Input;
use job::Job;
use outputs::print;

/// Runs the `graphlets` command with the arguments of this process.
///
/// Bad usage ends the process with the exit code 2. `--help` and `--version` end it with 0.
pub fn run_command_line() -> ExitCode {
    run_command_line_with(std::env::args_os())
}

/// Runs the `graphlets` command with these `arguments`, the first of which is the program's name.
///
/// It can end the process, as [`run_command_line`] does.
#[doc(hidden)]
pub fn run_command_line_with(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = Cli::try_parse_from(arguments).unwrap_or_else(|error| usage::with_command_tip(error).exit());
    match dispatch(cli.command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            print_to_stderr(&format!("graphlets: error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(command: Command) -> Result<()> {
    match command {
        Command::Vertex(args) => search::run(&Job::for_graphlets(Kind::Vertex, args)),
        Command::Edge { trees, search: args } => {
            search::run(&Job::for_graphlets(if trees { Kind::Tree } else { Kind::Edge }, args))
        }
        Command::Match(args) => search::run(&Job::for_pattern(args)?),
        Command::Compare(args) => compare::run(args),
        Command::Info { graphs, input, output_format, quiet } => {
            info::run(Input::new("info", graphs, input), output_format, Console { quiet })
        }
        Command::Shuffle(args) => shuffle::run(args),
        Command::Merge(args) => merge::run(&args),
        Command::Completions { shell } => print(&manual::completions(shell)),
        Command::Man => print(&manual::man_page()?),
    }
}
