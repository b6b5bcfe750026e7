//! The command line: from flags to a checked job, and from its outcome to an exit code.

mod args;
mod bar;
mod files;
mod info;
mod job;
mod manual;
mod merge;
mod run;
mod values;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::enumerate::Kind;
use crate::output::Target;
use args::{Cli, Command};
use job::Job;

/// Runs the `graphlets` command with the arguments of this process.
///
/// Bad usage, `--help` and `--version` end the process, with 2 for the first.
pub fn run_command_line() -> ExitCode {
    match dispatch(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&format!("graphlets: error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(command: Command) -> Result<()> {
    match command {
        Command::Vertex(search) => run::run(&Job::new(Kind::Vertex, search)),
        Command::Edge { trees, search } => {
            run::run(&Job::new(if trees { Kind::Tree } else { Kind::Edge }, search))
        }
        Command::Info { input, quiet } => info::run(&job::Input::new("info", input), quiet),
        Command::Merge(merge) => merge::run(&merge),
        Command::Completions { shell } => print(&manual::completions(shell)),
        Command::Man => print(&manual::page()?),
    }
}

fn print(bytes: &[u8]) -> Result<()> {
    let target = Target::open(None)?;
    let _ = target.write(bytes);
    target.finish()
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
fn tell(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
