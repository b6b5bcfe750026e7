//! Opening the files of `--output` and `--plot`, without letting one overwrite an input or the other.
//!
//! A [`Target`] remembers a failed write and reports it from `finish`. That is why the results of single writes are
//! ignored throughout the command.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::Handle;

use super::args::OutputArgs;
use super::usage::usage_error;
use crate::input::display_name;
use crate::output::Target;

/// Returns the path of a file argument, or `None` if it is left out or `-`, which both mean a standard stream.
pub fn named_file(path: &Option<PathBuf>) -> Option<&Path> {
    path.as_deref().filter(|&path| path != Path::new("-"))
}

/// The open outputs of a command. A regular file appears under its name only on [`Outputs::finish`], whereas a pipe or
/// a device is written at once.
pub struct Outputs {
    /// Where the listing or the table goes.
    pub target: Target,
    /// Where the SVG goes, if `--plot` was given.
    pub picture: Option<Target>,
}

impl OutputArgs {
    /// Exits with a usage error of the subcommand `command` if `--plot` names an unsuitable file.
    pub fn check(&self, command: &str) {
        let extension = self.plot.as_ref().and_then(|plot| plot.extension());
        if extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            usage_error(
                command,
                "--plot writes SVG, so its file should end in .svg; rsvg-convert makes PDF or PNG from that",
            );
        }
        if self.plot.is_some() && self.have_same_destination() {
            usage_error(
                command,
                "the table and --plot would go to the same place; give each a file of its own",
            );
        }
    }

    /// Whether the table and the picture would both go to one file, or both to standard output.
    fn have_same_destination(&self) -> bool {
        match (named_file(&self.output), named_file(&self.plot)) {
            (Some(table), Some(picture)) => {
                table == picture || resolve(table).is_some_and(|table| Some(table) == resolve(picture))
            }
            (table, picture) => table == picture,
        }
    }

    /// Opens the outputs, and fails if one is among the `inputs`, where `None` is standard input. Call this before the
    /// work, so that a bad name does not waste it.
    pub fn open(&self, inputs: &[Option<&Path>]) -> Result<Outputs> {
        let open = |path: Option<&Path>| {
            ensure!(
                !path.is_some_and(|path| is_an_input(path, inputs)),
                "{} is also the input; write to another file",
                display_name(path)
            );
            Target::open(path)
        };
        let picture = if self.plot.is_some() { Some(open(named_file(&self.plot))?) } else { None };
        Ok(Outputs { target: open(named_file(&self.output))?, picture })
    }
}

/// Resolves the symbolic links in `path`, whose last component need not exist yet.
fn resolve(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    absolute
        .canonicalize()
        .ok()
        .or_else(|| Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?)))
}

/// Whether `output` is the same regular file as one of the `inputs`, under any name.
fn is_an_input(output: &Path, inputs: &[Option<&Path>]) -> bool {
    // Only a regular file can be overwritten, and opening a named pipe to identify it would block.
    let identify = |path: &Path| if path.is_file() { Handle::from_path(path).ok() } else { None };
    let Some(output) = identify(output) else { return false };
    inputs
        .iter()
        .filter_map(|input| input.map_or_else(|| Handle::stdin().ok(), identify))
        .any(|input| input == output)
}

impl Outputs {
    /// Writes the result of `svg` to the picture. Without `--plot`, `svg` is not called.
    pub fn draw(&self, svg: impl FnOnce() -> String) {
        if let Some(picture) = &self.picture {
            let _ = picture.write(svg().as_bytes());
        }
    }

    /// Completes the files, or reports the first write that failed. A broken pipe is no error. The table comes first,
    /// so it stays if only the picture fails.
    pub fn finish(self) -> Result<()> {
        self.target.finish()?;
        self.picture.map_or(Ok(()), Target::finish)
    }
}

/// Writes `bytes` to standard output.
pub fn print(bytes: &[u8]) -> Result<()> {
    let target = Target::open(None)?;
    let _ = target.write(bytes);
    target.finish()
}
