//! The command line: from flags to a checked job, and from its outcome to an exit code.

mod answer;
mod args;
mod compare;
mod examples;
mod files;
mod info;
mod input;
mod job;
mod manual;
mod many;
mod merge;
mod messages;
mod pattern;
mod run;
mod shuffle;
mod usage;
mod values;
mod watch;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::enumerate::Kind;
use args::{Cli, Command};
use files::print;
use job::Job;
use messages::{Messages, tell};

/// Runs the `graphlets` command with the arguments of this process.
///
/// Bad usage, `--help` and `--version` end the process, with 2 for the first.
pub fn run_command_line() -> ExitCode {
    run_command_line_with(std::env::args_os())
}

/// The same with these arguments, the first of which is the program's name.
pub fn run_command_line_with(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    match dispatch(Cli::parse_from(arguments).command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&format!("graphlets: error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(command: Command) -> Result<()> {
    match command {
        Command::Vertex(search) => run::run(&Job::of_graphlets(Kind::Vertex, search)),
        Command::Edge { trees, search } => {
            run::run(&Job::of_graphlets(if trees { Kind::Tree } else { Kind::Edge }, search))
        }
        Command::Match(args) => run::run(&Job::of_pattern(args)?),
        Command::Compare(args) => compare::run(args),
        Command::Info { file, input, quiet } => {
            info::run(input::Input::of_one("info", file, input), Messages { quiet })
        }
        Command::Shuffle(args) => shuffle::run(args),
        Command::Merge(merge) => merge::run(&merge),
        Command::Completions { shell } => print(&manual::completions(shell)),
        Command::Man => print(&manual::page()?),
    }
}
