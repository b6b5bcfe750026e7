//! Ending the process for bad usage.

use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::{Cli, OutputArgs};

impl OutputArgs {
    pub fn check(&self, command: &str) {
        let extension = self.plot.as_ref().and_then(|plot| plot.extension());
        if extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            refuse(
                command,
                "--plot writes SVG, so its file should end in .svg; rsvg-convert makes PDF or PNG from that",
            );
        }
        if self.plot.is_some() && self.shares_one_file() {
            refuse(command, "the table and --plot would go to the same place; give each a file of its own");
        }
    }
}

pub fn refuse(command: &str, reason: &str) -> ! {
    let mut cli = Cli::command();
    cli.build();
    let mut command = cli.find_subcommand(command).cloned().unwrap_or(cli);
    command.error(ErrorKind::ArgumentConflict, reason).exit()
}
