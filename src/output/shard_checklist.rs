//! Checks that the files given to `graphlets merge` are the *shards* (the N parts) of one run, each exactly once.
//!
//! The check relies on the files' *stamps*: the cell in which a table records its graph, its options and its shard I/N.
//! Either every file has a stamp or none has, and without stamps nothing can be checked.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::stamp::Stamp;
use crate::run::Shard;

/// The most missing shards that an error lists.
const MAX_LISTED_SHARDS: usize = 20;

/// The shards seen so far. Call `add` for each file, and then `check_complete`.
#[derive(Default)]
pub struct ShardChecklist {
    /// The name and the stamp of the first file, with which all others must agree.
    first_file: Option<(String, Option<Stamp>)>,
    /// The name of the file for each shard index.
    file_names: BTreeMap<u32, String>,
}

impl ShardChecklist {
    /// Records the `stamp` of the file called `name`. Fails if the file is from another run than the first, or repeats
    /// a shard. The caller puts the file's name in front of the error.
    pub fn add(&mut self, name: &str, stamp: Option<&Stamp>) -> Result<()> {
        let (first_name, first_stamp) =
            &*self.first_file.get_or_insert_with(|| (name.into(), stamp.cloned()));
        let (stamp, first_stamp) = match (stamp, first_stamp) {
            (None, None) => return Ok(()),
            (Some(stamp), Some(first_stamp)) => (stamp, first_stamp),
            (None, _) => bail!("it has no stamp, unlike {first_name}; run every shard with --stamp"),
            (_, None) => bail!("it has a stamp, unlike {first_name}; run every shard with --stamp"),
        };
        for ((subject, actual), (_, expected)) in
            run_identity(stamp).into_iter().zip(run_identity(first_stamp))
        {
            ensure!(
                actual == expected,
                "it is from another run than {first_name}: its {subject} is {actual}, not {expected}"
            );
        }
        let Shard { index, count } = stamp.shard;
        if let Some(other) = self.file_names.insert(index, name.into()) {
            bail!("shard {index}/{count} is here twice: {other} holds it too");
        }
        Ok(())
    }

    /// Fails if a shard is missing. Returns `true` if all are present, and `false` if the files have no stamps.
    pub fn check_complete(&self) -> Result<bool> {
        let Some((_, Some(first_stamp))) = &self.first_file else { return Ok(false) };
        let count = first_stamp.shard.count;
        let missing = count as usize - self.file_names.len();
        if missing == 0 {
            return Ok(true);
        }
        let listed: Vec<String> = (0..count)
            .filter(|index| !self.file_names.contains_key(index))
            .take(MAX_LISTED_SHARDS)
            .map(|index| format!("{index}/{count}"))
            .collect();
        let verb = if missing == 1 { "is" } else { "are" };
        let ellipsis = if missing > MAX_LISTED_SHARDS { ", ..." } else { "" };
        bail!("{missing} of {count} shards {verb} missing: {}{ellipsis}", listed.join(", "))
    }
}

/// Returns the values that all shards of a run have in common, each after its name for error messages.
fn run_identity(stamp: &Stamp) -> [(&'static str, String); 6] {
    [
        ("graph", stamp.graph.clone()),
        ("question", stamp.question.clone()),
        ("number of shards", stamp.shard.count.to_string()),
        ("version of graphlets", stamp.version.clone()),
        ("layout", stamp.layout().into()),
        ("division of the job", stamp.division.clone().unwrap_or("unknown".into())),
    ]
}
