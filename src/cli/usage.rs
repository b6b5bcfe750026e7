//! Reporting bad usage in the style of clap, the argument parser, which ends the process with the exit code 2.

use clap::CommandFactory;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::args::Cli;

/// Words that people try as a subcommand, each with the command that they mean. A final `s` is optional.
const COMMAND_TIPS: [(&str, &str); 9] = [
    ("census", "vertex -k 4 FILE --census"),
    ("motifs", "vertex -k 4 FILE --census --shuffles 1000"),
    ("counts", "vertex -k 4 FILE --count"),
    ("list", "vertex -k 4 FILE"),
    ("orbits", "vertex -k 4 FILE --orbits"),
    ("roles", "vertex -k 4 FILE --roles"),
    ("triads", "vertex -k 3 FILE --census --directed"),
    ("cliques", "vertex -k 4 FILE --shape clique"),
    ("estimate", "vertex -k 8 FILE --count --estimate"),
];

/// Prints `reason` with the usage of the subcommand `command`, and exits.
pub fn usage_error(command: &str, reason: &str) -> ! {
    let mut cli = Cli::command();
    cli.build();
    let mut command = cli.find_subcommand(command).cloned().unwrap_or(cli);
    command.error(ErrorKind::ArgumentConflict, reason).exit()
}

/// If `error` is about an unknown subcommand that is in [`COMMAND_TIPS`], adds the command that was meant.
pub fn with_command_tip(mut error: clap::Error) -> clap::Error {
    let Some(ContextValue::String(given)) = error.get(ContextKind::InvalidSubcommand) else { return error };
    let is_meant = |word: &str| word.trim_end_matches('s').eq_ignore_ascii_case(given.trim_end_matches('s'));
    if let Some((_, command)) = COMMAND_TIPS.iter().find(|(word, _)| is_meant(word)) {
        let tip = format!("you may mean `graphlets {command}`");
        // clap's own tip would name a subcommand that is merely spelled alike.
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
