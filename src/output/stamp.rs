//! The *stamp* of a table: a cell that identifies the run which wrote it, and that detects damage to the file.
//!
//! A job can be divided into *shards*, each of which saves a table for `graphlets merge` to add up. With `--stamp` or
//! `--partial`, a table has a last column `stamp`. Only its last row is filled, so a truncated file loses the stamp:
//!
//! ```text
//! layout=2 version=0.4.0 graph=f8582085dc35bccf question=vertex:3..3:census division=77671e1e87e86a4d bare=false
//!     shard=0/2 rows=2 check=1f3683f010fc5493                                                   (all on one line)
//! ```
//!
//! `check` is the XXH64 of every byte of the file before its 16 digits. `TableWriter` computes it while writing.
//!
//! This is a stable file format, described in `docs/internals/saved.md`. Files of earlier releases must stay readable.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use twox_hash::XxHash64;

use crate::api::{Graph, Question, Report};
use crate::input::{printable, quoted};
use crate::run::{Monitor, Shard};

/// The values of `layout` in a stamped table and in a partial. Layout 1 is a table without a stamp.
const STAMPED_LAYOUT: &str = "2";
const PARTIAL_LAYOUT: &str = "3";

/// The seed of the checksum's XXH64.
pub const CHECKSUM_SEED: u64 = 0;

/// The text before the checksum, which is the last field of a stamp.
const CHECKSUM_KEY: &[u8] = b" check=";
const CHECKSUM_DIGITS: usize = 16;

/// The key is looked for in this many bytes at the end of a file: enough for the key, the digits and the row's end.
const CHECKSUM_SEARCH_BYTES: usize = 32;

/// Returns the range of the checksum's digits near the end of `text`, or `None` if there is no checksum.
pub fn find_checksum(text: &[u8]) -> Option<Range<usize>> {
    let search_start = text.len().saturating_sub(CHECKSUM_SEARCH_BYTES);
    let key_start = search_start + memchr::memmem::rfind(&text[search_start..], CHECKSUM_KEY)?;
    let start = key_start + CHECKSUM_KEY.len();
    (start + CHECKSUM_DIGITS <= text.len()).then_some(start..start + CHECKSUM_DIGITS)
}

/// The fields of a stamp that describe the run. The row count and the checksum describe the file, and are not kept.
#[derive(Clone, Debug)]
pub struct Stamp {
    /// The release that wrote the table.
    pub(super) version: String,
    /// A hash of the graph, in hexadecimal.
    pub(super) graph: String,
    /// Every option that affects the numbers, except the shard, as one word.
    pub(super) question: String,
    /// A hash of how the work was divided among the shards. Stamps from before release 0.4 lack this and the checksum.
    pub(super) division: Option<String>,
    /// Whether the file is a *partial*: a shard's intermediate result, which only `merge` can turn into a table.
    pub is_partial: bool,
    /// Whether an undivided run would print its count as a bare number, without a header.
    pub is_bare: bool,
    /// Which of how many shards wrote the table, counted from 0.
    pub(super) shard: Shard,
}

impl Stamp {
    /// Returns the stamp for one `shard` of a run. The run must be over, because `monitor` records how the work is
    /// divided while it runs.
    pub fn new(
        graph: &Graph,
        (question, report): (&Question, Report),
        (shard, monitor): (Shard, &Monitor),
        [is_bare, is_partial]: [bool; 2],
    ) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            graph: format!("{:016x}", graph.inner.fingerprint()),
            question: question.fingerprint(report, graph),
            division: Some(format!("{:016x}", monitor.partition_hash())),
            is_partial,
            is_bare,
            shard,
        }
    }

    /// Returns the value of the `layout` field.
    pub(super) fn layout(&self) -> &'static str {
        if self.is_partial { PARTIAL_LAYOUT } else { STAMPED_LAYOUT }
    }

    /// Formats the stamp for a table of `row_count` rows. The checksum is all zeros, for the caller to overwrite.
    pub(super) fn to_cell(&self, row_count: usize) -> String {
        let Self { version, graph, question, is_bare, shard: Shard { index, count }, .. } = self;
        let layout = self.layout();
        let division = self.division.as_deref().unwrap_or_default();
        let checksum = "0".repeat(CHECKSUM_DIGITS);
        format!(
            "layout={layout} version={version} graph={graph} question={question} division={division} \
             bare={is_bare} shard={index}/{count} rows={row_count} check={checksum}"
        )
    }

    /// Parses the stamp in `cell`, and verifies it against the table's actual `row_count` and, unless it is an old
    /// stamp without a checksum, against the bytes of its `file`.
    pub(super) fn parse(cell: &str, row_count: usize, file: &[u8]) -> Result<Self> {
        ensure!(!cell.is_empty(), "the last row has no stamp, so the file is cut off; run its shard again");
        ensure!(
            field(cell, "layout").is_none_or(|layout| [STAMPED_LAYOUT, PARTIAL_LAYOUT].contains(&layout)),
            "the stamp is of a later release; merge with that one"
        );
        let stamped_rows = field(cell, "rows").and_then(|rows| rows.parse::<usize>().ok());
        let (stamp, stamped_rows) = Self::parse_fields(cell)
            .zip(stamped_rows)
            .with_context(|| format!("{} is not a stamp", quoted(cell)))?;
        ensure!(
            stamped_rows == row_count,
            "the table had {stamped_rows} rows when it was stamped, but has {row_count}; run its shard again"
        );
        let is_intact = match find_checksum(file) {
            Some(digits) => {
                let checksum = XxHash64::oneshot(CHECKSUM_SEED, &file[..digits.start]);
                file[digits] == *format!("{checksum:016x}").as_bytes()
            }
            // Only an old stamp may lack the checksum, and then it lacks the division too.
            None => stamp.division.is_none(),
        };
        ensure!(
            is_intact,
            "the file has changed since it was stamped, for its checksum does not fit; run its shard again"
        );
        Ok(stamp)
    }

    /// Returns `None` if a required field is missing or malformed. Text fields are made safe to show in a message.
    fn parse_fields(cell: &str) -> Option<Self> {
        let text = |key: &str| field(cell, key).map(printable);
        let (index, count) = field(cell, "shard")?.split_once('/')?;
        let shard = Shard { index: index.parse().ok()?, count: count.parse().ok()? };
        if shard.index >= shard.count {
            return None;
        }
        Some(Self {
            version: text("version")?,
            graph: text("graph")?,
            question: text("question")?,
            division: text("division"),
            is_partial: field(cell, "layout") == Some(PARTIAL_LAYOUT),
            is_bare: field(cell, "bare")?.parse().ok()?,
            shard,
        })
    }
}

/// Returns the value of `key` among the space-separated `key=value` fields of `cell`.
fn field<'a>(cell: &'a str, key: &str) -> Option<&'a str> {
    cell.split(' ').find_map(|field| field.strip_prefix(key)?.strip_prefix('='))
}
