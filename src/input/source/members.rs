//! Chooses which *members* (files) of a zip or tar archive to read as graphs.
//!
//! `archive` passes the members to a [`MemberSelector`] one by one, in archive order. Each gets a [`MemberRank`]: by
//! its path if the user gave `--member`, and otherwise by whether it could be a graph rather than a read-me file, a
//! licence or a picture. The members of the highest rank are the candidates. Unless all graphs are requested, there
//! must be exactly one; if not, the error lists the candidates for the user to choose from.

use anyhow::{Result, bail, ensure};

use crate::diagnostic::message;
use crate::input::text::{has_content, printable, words};

/// The most members that an archive may have, unless all graphs are requested.
const MAX_MEMBERS: usize = 100_000;

/// The most members that an error message lists.
const MAX_LISTED_MEMBERS: usize = 20;

/// Members up to this size are read in order to check whether they are prose, such as a description of the data set.
pub const MAX_PROSE_BYTES: u64 = 16 << 10;

/// Lower-case prefixes of the names of files that accompany a graph. `meta.` and `ent.` are used by the KONECT
/// collection of networks.
#[rustfmt::skip]
const COMPANION_PREFIXES: [&str; 13] = [
    ".", "readme", "read_me", "read-me", "read me", "license", "licence", "copying", "citation.cff", "changelog",
    "thumbs.db", "meta.", "ent.",
];
/// Lower-case suffixes of the names of files that accompany a graph.
#[rustfmt::skip]
const COMPANION_SUFFIXES: [&str; 15] = [
    ".md", ".rst", ".html", ".htm", ".pdf", ".bib", ".png", ".jpg", ".svg", ".md5", ".sha256", "readme.txt",
    ".xlsx", ".xls", ".docx",
];

/// Which members of an archive the caller requests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MemberChoice<'a> {
    /// The only member that looks like a graph.
    OnlyGraph,
    /// Every member that looks like a graph, as for `--each`.
    All,
    /// The member with this path or, failing that, with this file name in any folder.
    Named(&'a str),
}

/// How well a member matches the [`MemberChoice`], worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MemberRank {
    Rejected,
    /// The member has the requested file name or, if none is requested, looks like a graph.
    Plausible,
    /// The member has the requested path.
    ExactPath,
}

/// Tracks the best members of an archive while they are visited.
pub struct MemberSelector<'a> {
    choice: MemberChoice<'a>,
    member_count: usize,
    /// The highest rank so far. The members that have it are the candidates, even if it is `Rejected`.
    best_rank: MemberRank,
    candidate_count: usize,
    /// The quoted paths of the first candidates, for error messages.
    listed_candidates: Vec<String>,
}

impl<'a> MemberSelector<'a> {
    pub fn new(choice: MemberChoice<'a>) -> Self {
        Self {
            choice,
            member_count: 0,
            best_rank: MemberRank::Rejected,
            candidate_count: 0,
            listed_candidates: Vec::new(),
        }
    }

    /// Whether every graph is requested, rather than a single one.
    pub fn selects_all(&self) -> bool {
        self.choice == MemberChoice::All
    }

    /// Records the member at `path`, and returns whether it is selected. Unless all graphs are requested, it then
    /// replaces any member that was selected before.
    ///
    /// `short_text` is the member's contents if they are at most [`MAX_PROSE_BYTES`] long, and otherwise empty.
    pub fn consider(&mut self, path: &str, short_text: &[u8]) -> Result<bool> {
        self.member_count += 1;
        ensure!(
            self.member_count <= MAX_MEMBERS || self.selects_all(),
            "the archive has more than the limit of {MAX_MEMBERS} files; unpack the graph first"
        );
        let path = path.trim_start_matches("./");
        let rank = self.rank(path, short_text);
        if rank < self.best_rank {
            return Ok(false);
        }
        if rank > self.best_rank {
            self.best_rank = rank;
            self.candidate_count = 0;
            self.listed_candidates.clear();
        }
        self.candidate_count += 1;
        if self.candidate_count <= MAX_LISTED_MEMBERS {
            self.listed_candidates.push(format!("\"{}\"", printable(path)));
        }
        Ok(rank > MemberRank::Rejected && (self.candidate_count == 1 || self.selects_all()))
    }

    fn rank(&self, path: &str, short_text: &[u8]) -> MemberRank {
        let file_name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        match self.choice {
            MemberChoice::Named(requested) => match requested.trim_start_matches("./") {
                requested if requested == path => MemberRank::ExactPath,
                requested if requested == file_name => MemberRank::Plausible,
                _ => MemberRank::Rejected,
            },
            // macOS adds a folder of metadata to the archives that it makes.
            _ if path.contains("__MACOSX/") || !may_be_graph(file_name, short_text) => MemberRank::Rejected,
            _ => MemberRank::Plausible,
        }
    }

    /// Fails if no member was selected, or if several tie for a single choice. Call this after the last member.
    pub fn check_selection(&self) -> Result<()> {
        ensure!(self.candidate_count > 0, "the archive is empty");
        let mut candidates = self.listed_candidates.join(", ");
        if self.candidate_count > MAX_LISTED_MEMBERS {
            candidates += &format!(" and {} more", self.candidate_count - MAX_LISTED_MEMBERS);
        }
        match (self.best_rank, self.choice) {
            (MemberRank::Rejected, MemberChoice::Named(requested)) => bail!(message!(
                "the archive has no file \"{requested}\"; give {--member} one of {candidates}",
                requested = printable(requested),
                candidates,
            )),
            (MemberRank::Rejected, _) => bail!(message!(
                "no file in the archive looks like a graph; if one is, name it with {--member}: {candidates}",
                candidates,
            )),
            _ if self.candidate_count == 1 || self.selects_all() => Ok(()),
            (MemberRank::ExactPath, _) => {
                bail!("the archive has several files of one name, {candidates}; unpack the graph first")
            }
            (MemberRank::Plausible, _) => bail!(message!(
                "the archive has several files that may be the graph; take all with {--each}, or name one with \
                 {--member}: {candidates}",
                candidates,
            )),
        }
    }
}

/// Whether a file could be a graph. `short_text` is its contents if they are at most [`MAX_PROSE_BYTES`] long, and otherwise
/// empty.
pub fn may_be_graph(file_name: &str, short_text: &[u8]) -> bool {
    !is_companion(file_name) && !is_prose(short_text)
}

/// Whether `file_name` is typical of a file that accompanies a graph, such as a read-me file or a picture.
fn is_companion(file_name: &str) -> bool {
    let file_name = file_name.to_lowercase();
    COMPANION_PREFIXES.iter().any(|prefix| file_name.starts_with(prefix))
        || COMPANION_SUFFIXES.iter().any(|suffix| file_name.ends_with(suffix))
}

/// Whether `text` looks like English sentences: it is rich in stop words, and is neither a table nor markup. Blank
/// lines and comments are not searched for words or delimiters.
fn is_prose(text: &[u8]) -> bool {
    const STOP_WORDS: [&str; 7] = ["the", "of", "and", "is", "in", "this", "are"];
    const MIN_STOP_WORDS: usize = 3;
    const MAX_WORDS_PER_STOP_WORD: usize = 12;

    let lines = || text.split(|&byte| byte == b'\n').filter(|line| has_content(line));
    let is_stop_word =
        |word: &&[u8]| STOP_WORDS.iter().any(|stop| word.eq_ignore_ascii_case(stop.as_bytes()));
    let stop_word_count = lines().flat_map(words).filter(is_stop_word).count();
    let is_in_every_line = |delimiter: &u8| lines().all(|line| line.contains(delimiter));
    stop_word_count >= MIN_STOP_WORDS
        && MAX_WORDS_PER_STOP_WORD * stop_word_count >= lines().flat_map(words).count()
        && !b"\t,;|".iter().any(is_in_every_line)
        && !text.contains(&b'<')
}
