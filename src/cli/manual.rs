//! Shell completions and the man page, made from the definitions of the flags.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;

/// Returns the completion script for `shell`.
pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "graphlets", &mut script);
    script
}

/// Returns the man page in roff. All subcommands share one page, since `cargo install` cannot install any, and users
/// save this one by hand.
pub fn man_page() -> Result<Vec<u8>> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let top = Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    let mut page = String::from_utf8(page)? + &examples(&cli, ".SH");
    for command in cli.get_subcommands() {
        let (man, mut sections) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        let (name, about) = (command.get_name().to_uppercase(), command.get_about().map(ToString::to_string));
        page += &format!(".SH \"GRAPHLETS {name}\"\n{}\n", about.unwrap_or_default());
        // The sections of a subcommand become subsections.
        page += &String::from_utf8(sections)?.replace("\n.SH", "\n.SS");
        page += &examples(command, ".SS");
    }
    Ok(page.into_bytes())
}

/// Returns the examples below the help of `command` as preformatted roff. `heading` is the macro for their title: `.SH`
/// for a section, or `.SS` for a subsection.
fn examples(command: &clap::Command, heading: &str) -> String {
    let section = |text: String| {
        format!(
            "{heading} EXAMPLES\n.nf\n{}\n.fi\n",
            text.trim_start_matches("Examples:\n").replace('-', "\\-")
        )
    };
    command.get_after_help().map(ToString::to_string).map(section).unwrap_or_default()
}
