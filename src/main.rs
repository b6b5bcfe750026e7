//! The `graphlets` command.

fn main() -> std::process::ExitCode {
    graphlets::run_command_line()
}
