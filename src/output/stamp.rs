//! What a shard's table records of its run, and the check that a set of tables is one whole run.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use twox_hash::XxHash64;

use crate::api::{Graph, Question, Report};
use crate::input::{printable, quoted};
use crate::run::{Monitor, Shard};

/// The layouts of a stamped table and of a partial. Plain tables are layout 1.
const LAYOUTS: [&str; 2] = ["2", "3"];

/// A stamp ends in this key, and the 16 digits of a hash of all that stands before them in the file.
const CHECKSUM_KEY: &[u8] = b" check=";

/// Where those digits stand at the end of a `text`, if it has any.
pub fn checksum_place(text: &[u8]) -> Option<Range<usize>> {
    let tail = text.len().saturating_sub(32);
    let start = tail + memchr::memmem::rfind(&text[tail..], CHECKSUM_KEY)? + CHECKSUM_KEY.len();
    (start + 16 <= text.len()).then_some(start..start + 16)
}

/// The most missing shards that a message names.
const NAMED_SHARDS: usize = 20;

#[derive(Clone, Debug)]
pub struct Stamp {
    version: String,
    graph: String,
    question: String,
    /// How the job was dealt out. The stamps of earlier releases do not say, and have no checksum.
    division: Option<String>,
    pub is_partial: bool,
    /// Whether the whole run's count would be a bare number.
    pub is_bare: bool,
    shard: Shard,
}

impl Stamp {
    /// That of a run which is over, and was watched by `monitor`.
    pub fn new(
        graph: &Graph,
        (question, report): (&Question, Report),
        (shard, monitor): (Shard, &Monitor),
        [is_bare, is_partial]: [bool; 2],
    ) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            graph: format!("{:016x}", graph.graph.fingerprint()),
            question: question.identity(report, graph),
            division: Some(format!("{:016x}", monitor.division())),
            is_partial,
            is_bare,
            shard,
        }
    }

    /// The cell that ends a table of this many `rows`.
    pub(super) fn cell(&self, rows: usize) -> String {
        let Self { version, graph, question, division, is_partial, is_bare, shard: Shard { index, count } } =
            self;
        let (layout, division) = (LAYOUTS[usize::from(*is_partial)], division.as_deref().unwrap_or_default());
        format!(
            "layout={layout} version={version} graph={graph} question={question} division={division} bare={is_bare} shard={index}/{count} rows={rows} check={:016x}",
            0
        )
    }

    /// The stamp in the `cell` that ends a table of this many `rows`, in a file with these `bytes`.
    pub(super) fn parse(cell: &str, rows: usize, bytes: &[u8]) -> Result<Self> {
        ensure!(!cell.is_empty(), "the last row has no stamp, so the file is cut off; run its shard again");
        let get = |key: &str| cell.split(' ').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
        ensure!(
            get("layout").is_none_or(|layout| LAYOUTS.contains(&layout)),
            "the stamp is of a later release; merge with that one"
        );
        let read = || {
            let (index, count) = get("shard")?.split_once('/')?;
            let shard = Shard { index: index.parse().ok()?, count: count.parse().ok()? };
            let [version, graph, question] =
                ["version", "graph", "question"].map(|key| get(key).map(printable));
            let stamp = Self {
                version: version?,
                graph: graph?,
                question: question?,
                division: get("division").map(printable),
                is_partial: get("layout") == Some(LAYOUTS[1]),
                is_bare: get("bare")?.parse().ok()?,
                shard,
            };
            (shard.index < shard.count).then_some((stamp, get("rows")?.parse::<usize>().ok()?))
        };
        let (stamp, written) = read().with_context(|| format!("{} is not a stamp", quoted(cell)))?;
        ensure!(
            written == rows,
            "the table had {written} rows when it was stamped, but has {rows}; run its shard again"
        );
        let is_intact = |digits: Range<usize>| {
            bytes[digits.clone()]
                == *format!("{:016x}", XxHash64::oneshot(0, &bytes[..digits.start])).as_bytes()
        };
        ensure!(
            checksum_place(bytes).map_or(stamp.division.is_none(), is_intact),
            "the file has changed since it was stamped, for its checksum does not fit; run its shard again"
        );
        Ok(stamp)
    }
}

/// The stamps of the files so far.
#[derive(Default)]
pub struct Roll {
    first: Option<(String, Option<Stamp>)>,
    /// The file of each shard.
    files: BTreeMap<u32, String>,
}

impl Roll {
    /// Takes in the stamp of the file called `name`, and fails if it is not of the same run.
    pub fn add(&mut self, name: &str, stamp: Option<&Stamp>) -> Result<()> {
        let (first_name, first) = &*self.first.get_or_insert_with(|| (name.into(), stamp.cloned()));
        let (stamp, first) = match (stamp, first) {
            (None, None) => return Ok(()),
            (Some(stamp), Some(first)) => (stamp, first),
            (None, _) => bail!("it has no stamp, unlike {first_name}; run every shard with --stamp"),
            (_, None) => bail!("it has a stamp, unlike {first_name}; run every shard with --stamp"),
        };
        let facts = |stamp: &Stamp| {
            [
                stamp.graph.clone(),
                stamp.question.clone(),
                stamp.shard.count.to_string(),
                stamp.version.clone(),
                LAYOUTS[usize::from(stamp.is_partial)].into(),
                stamp.division.clone().unwrap_or("unknown".into()),
            ]
        };
        let subjects = [
            "graph",
            "question",
            "number of shards",
            "version of graphlets",
            "layout",
            "division of the job",
        ];
        for ((subject, here), there) in subjects.into_iter().zip(facts(stamp)).zip(facts(first)) {
            ensure!(
                here == there,
                "it is from another run than {first_name}: its {subject} is {here}, not {there}"
            );
        }
        let Shard { index, count } = stamp.shard;
        match self.files.insert(index, name.into()) {
            Some(other) => bail!("shard {index}/{count} is here twice: {other} holds it too"),
            None => Ok(()),
        }
    }

    /// Fails if a shard is missing, and tells whether there were stamps to go by.
    pub fn call(&self) -> Result<bool> {
        let Some((_, Some(Stamp { shard: Shard { count, .. }, .. }))) = self.first else { return Ok(false) };
        let absent = (0..count).filter(|index| !self.files.contains_key(index));
        let named: Vec<String> = absent.take(NAMED_SHARDS).map(|index| format!("{index}/{count}")).collect();
        let missing = count as usize - self.files.len();
        let (verb, rest) =
            (if missing == 1 { "is" } else { "are" }, if missing > NAMED_SHARDS { ", ..." } else { "" });
        ensure!(missing == 0, "{missing} of {count} shards {verb} missing: {}{rest}", named.join(", "));
        Ok(true)
    }
}
