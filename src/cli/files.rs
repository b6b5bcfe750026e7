//! Opening the outputs of a command, without letting one destroy an input or the other.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::Handle;

use super::args::OutputArgs;
use crate::input::display_name;
use crate::output::Target;

/// The path, unless it is left out or `-`, which both mean a standard stream.
pub fn named_file(path: &Option<PathBuf>) -> Option<&Path> {
    path.as_deref().filter(|&path| path != Path::new("-"))
}

/// The result's target, and the picture's if one is wanted.
pub struct Outputs {
    pub target: Target,
    pub picture: Option<Target>,
}

impl OutputArgs {
    /// Whether the table and the picture name one place.
    pub fn shares_one_file(&self) -> bool {
        let resolve = |path: &Path| {
            let absolute = std::path::absolute(path).ok()?;
            absolute
                .canonicalize()
                .ok()
                .or_else(|| Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?)))
        };
        match (named_file(&self.output), named_file(&self.plot)) {
            (Some(table), Some(picture)) => {
                table == picture || resolve(table).is_some_and(|table| Some(table) == resolve(picture))
            }
            (table, picture) => table == picture,
        }
    }

    /// Opens the outputs, given the `inputs`, among which `None` is standard input. This comes
    /// before the work, so that a bad name does not waste it.
    pub fn open(&self, inputs: &[Option<&Path>]) -> Result<Outputs> {
        let open = |path: Option<&Path>| {
            // Only plain files can be harmed, and opening a named pipe to look would block.
            if let Some(output) =
                path.filter(|path| path.is_file()).and_then(|path| Handle::from_path(path).ok())
            {
                let is_output = |input: &Option<&Path>| match input {
                    Some(path) => {
                        path.is_file() && Handle::from_path(path).is_ok_and(|input| input == output)
                    }
                    None => Handle::stdin().is_ok_and(|input| input == output),
                };
                ensure!(
                    !inputs.iter().any(is_output),
                    "{} is also the input; write to another file",
                    display_name(path)
                );
            }
            Target::open(path)
        };
        let picture = self.plot.is_some().then(|| open(named_file(&self.plot))).transpose()?;
        Ok(Outputs { target: open(named_file(&self.output))?, picture })
    }
}

impl Outputs {
    /// Draws a picture, if one is wanted.
    pub fn draw(&self, svg: impl FnOnce() -> String) {
        if let Some(picture) = &self.picture {
            let _ = picture.write(svg().as_bytes());
        }
    }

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
