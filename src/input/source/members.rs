//! Choosing the file in an archive that holds the graph.

use anyhow::{Result, bail, ensure};

use crate::input::text::{has_content, printable, words};

/// The most files in an archive, and the most that a message names.
const MAX_FILES: usize = 100_000;
const NAMED_FILES: usize = 20;

/// A file may be a description without saying so in its name, if it is no longer than this.
pub const MAX_PROSE: u64 = 16 << 10;

/// How the names of the files that come with a graph start or end. `meta.` and `ent.` are KONECT's.
#[rustfmt::skip]
const COMPANION_STARTS: [&str; 13] = [
    ".", "readme", "read_me", "read-me", "read me", "license", "licence", "copying", "citation.cff", "changelog",
    "thumbs.db", "meta.", "ent.",
];
#[rustfmt::skip]
const COMPANION_ENDS: [&str; 15] = [
    ".md", ".rst", ".html", ".htm", ".pdf", ".bib", ".png", ".jpg", ".svg", ".md5", ".sha256", "readme.txt",
    ".xlsx", ".xls", ".docx",
];

/// How well a file answers to what is wanted, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    Maybe,
    Exactly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted<'a> {
    /// The only file that looks like a graph, or all that do.
    Only,
    All,
    /// By its path or its name.
    Named(&'a str),
}

/// The files of an archive, as they come.
pub struct Members<'a> {
    wanted: Option<&'a str>,
    pub takes_all: bool,
    seen: usize,
    best: Fit,
    /// How many fit that well, and the names of the first.
    count: usize,
    names: Vec<String>,
}

impl<'a> Members<'a> {
    pub fn new(wanted: Wanted<'a>) -> Self {
        let name = if let Wanted::Named(name) = wanted { Some(name) } else { None };
        Self {
            wanted: name,
            takes_all: wanted == Wanted::All,
            seen: 0,
            best: Fit::No,
            count: 0,
            names: Vec::new(),
        }
    }

    /// Takes in a file, with its `text` if that is short, and tells whether it is the choice so far.
    pub fn weigh(&mut self, path: &str, text: &[u8]) -> Result<bool> {
        self.seen += 1;
        ensure!(
            self.seen <= MAX_FILES || self.takes_all,
            "the archive has more than the limit of {MAX_FILES} files; unpack the graph first"
        );
        let (path, name) = (path.trim_start_matches("./"), path.rsplit(['/', '\\']).next().unwrap_or(path));
        let fit = match self.wanted.map(|wanted| wanted.trim_start_matches("./")) {
            Some(wanted) if wanted == path => Fit::Exactly,
            Some(wanted) if wanted == name => Fit::Maybe,
            None if !path.contains("__MACOSX/") && !is_companion(&name.to_lowercase()) && !is_prose(text) => {
                Fit::Maybe
            }
            _ => Fit::No,
        };
        if fit > self.best {
            (self.best, self.count, self.names) = (fit, 0, Vec::new());
        }
        if fit == self.best {
            self.count += 1;
            self.names.extend((self.count <= NAMED_FILES).then(|| format!("\"{}\"", printable(path))));
        }
        Ok(fit == self.best && fit > Fit::No && (self.count == 1 || self.takes_all))
    }

    /// Fails unless one file was the choice.
    pub fn settle(&self) -> Result<()> {
        let more = self.count.checked_sub(NAMED_FILES + 1).map(|more| format!(" and {} more", more + 1));
        let names = self.names.join(", ") + &more.unwrap_or_default();
        match (self.best, self.count, self.wanted) {
            (_, 0, _) => bail!("the archive is empty"),
            (Fit::No, _, Some(wanted)) => {
                bail!("the archive has no file \"{}\"; give --member one of {names}", printable(wanted))
            }
            (Fit::No, ..) => {
                bail!("no file in the archive looks like a graph; if one is, name it with --member: {names}")
            }
            (_, count, _) if count == 1 || self.takes_all => Ok(()),
            (Fit::Exactly, ..) => {
                bail!("the archive has several files of one name, {names}; unpack the graph first")
            }
            _ => {
                bail!(
                    "the archive has several files that may be the graph; take all with --each, or name one with --member: {names}"
                )
            }
        }
    }
}

fn is_companion(name: &str) -> bool {
    COMPANION_STARTS.iter().any(|start| name.starts_with(start))
        || COMPANION_ENDS.iter().any(|end| name.ends_with(end))
}

/// Whether `text` is sentences: thick with English's commonest words, and with nothing of a table or
/// of markup about it.
fn is_prose(text: &[u8]) -> bool {
    let is_common = |word: &&[u8]| {
        ["the", "of", "and", "is", "in", "this", "are"]
            .iter()
            .any(|common| word.eq_ignore_ascii_case(common.as_bytes()))
    };
    let lines = || text.split(|&byte| byte == b'\n').filter(|line| has_content(line));
    let common = lines().flat_map(words).filter(is_common).count();
    let separates_all = |byte: &u8| lines().all(|line| line.contains(byte));
    common >= 3
        && 12 * common >= lines().flat_map(words).count()
        && !b"\t,;|".iter().any(separates_all)
        && !text.contains(&b'<')
}
