//! `graphlets merge`: adds up the tables that the shards (the parts of a divided job) have saved.
//!
//! A table may carry a *stamp*, which records its graph, its question and which shard it is. With stamps, a missing,
//! repeated or foreign shard is an error.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

use super::args::MergeArgs;
use super::console::Console;
use crate::input::display_name;
use crate::output::{SavedTable, ShardChecklist};
use crate::run::{Monitor, RunContext};

pub fn run(args: &MergeArgs) -> Result<()> {
    args.output.check("merge");
    let mut files = Vec::new();
    for path in &args.files {
        files.extend(expand_folder(path).with_context(|| display_name(Some(path)))?);
    }
    let inputs: Vec<_> = files.iter().map(|path| Some(path.as_path())).collect();
    let outputs = args.output.open(&inputs)?;
    let mut seen = SeenFiles::default();
    let mut stamps = ShardChecklist::default();
    let mut sum: Option<SavedTable> = None;
    for path in &files {
        let mut add = || {
            let table = SavedTable::parse(&seen.read(path)?)?;
            stamps.add(&display_name(Some(path)), table.stamp.as_ref())?;
            match &mut sum {
                Some(sum) => sum.add(table)?,
                None => sum = Some(table),
            }
            anyhow::Ok(())
        };
        add().with_context(|| display_name(Some(path)))?;
    }
    let sum = sum.context("there is no file to merge")?;
    ensure!(
        args.output.plot.is_none() || sum.has_shapes(),
        "--plot draws a census, and these files hold none"
    );
    let console = Console { quiet: args.quiet };
    // This fails if a shard is missing, and gives `false` if the tables have no stamps.
    let has_stamps = stamps.check_complete()?;
    if !has_stamps {
        console.note("these tables have no stamps, so a missing or doubled shard could not be checked for (--stamp adds them)");
    }
    if let Some(warning) = sum.mixed_runs_warning() {
        ensure!(!args.strict, "{warning} (an error under --strict)");
        console.warn(warning);
    }
    let monitor = Monitor::with_notes(move |note| console.note(note));
    sum.write(
        &outputs.target,
        outputs.picture.as_ref(),
        RunContext { monitor: Some(&monitor), ..RunContext::SERIAL },
    )?;
    outputs.finish()
}

/// Returns the files in the folder `path` that are not hidden, sorted by name. Any other path stands for itself.
fn expand_folder(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in std::fs::read_dir(path)? {
        let entry = entry?;
        if entry.path().is_file() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.push(entry.path());
        }
    }
    ensure!(!files.is_empty(), "there is no file in this folder");
    files.sort_unstable();
    Ok(files)
}

/// The files read so far, by a hash of their device and inode. A [`Handle`] itself would keep its file open, and there
/// may be thousands.
#[derive(Default)]
struct SeenFiles<'a> {
    hasher: RandomState,
    paths: HashMap<u64, &'a Path>,
}

impl<'a> SeenFiles<'a> {
    /// Reads the file at `path`. Fails if it was read before, under this name or another.
    fn read(&mut self, path: &'a Path) -> Result<Vec<u8>> {
        let mut file = Handle::from_path(path)?;
        if let Some(earlier) = self.paths.insert(self.hasher.hash_one(&file), path) {
            bail!("the file is named twice, first as {}, and would count twice", display_name(Some(earlier)));
        }
        let mut bytes = Vec::new();
        file.as_file_mut().read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
