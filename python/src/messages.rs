//! Renders the library's errors, warnings and notes for Python users.
//!
//! A [`Message`] is a sequence of [`Phrase`]s: plain text, options, calls of the command, and line numbers. Plain text,
//! which includes all labels and column names, is copied unchanged. The other phrases are written in Python's terms:
//!
//! | the command writes | Python writes |
//! | --- | --- |
//! | `--edge-colors` | `edge_colors` |
//! | `--sides auto` | `sides="auto"` |
//! | `--no-header` | `header=False` |
//! | `` `graphlets vertex` `` | `kind="vertex"` |
//! | `--columns 1,3`, about a data frame | `columns=('from', 'to')` |
//! | `line 2`, about a data frame with a header | `row 0` |
//!
//! Warnings and notes reach Python with their [`Message::kind`], by which `_messages.py` groups repeats.

use graphlets::{Message, Phrase, Remark, Topic};
use pyo3::prelude::*;

/// Describes a data frame that Python has written out as text for the library's reader, so that a message can name the
/// frame's rows and columns instead of the lines and fields of the text. Python passes a tuple of the two fields.
#[derive(Clone, FromPyObject)]
pub struct FrameLayout {
    /// The Python `repr` of each column's name.
    #[pyo3(item(0))]
    column_names: Vec<String>,
    /// The number of lines above the first row: 1 with a header, and otherwise 0.
    #[pyo3(item(1))]
    header_lines: u64,
}

impl FrameLayout {
    /// Returns the name of the column with this `number`, which counts from 1, or `None` if there is no such column.
    fn column_name(&self, number: &str) -> Option<&str> {
        let index = number.parse::<usize>().ok()?.checked_sub(1)?;
        self.column_names.get(index).map(String::as_str)
    }

    /// Names the row on this `line` of the text. Lines count from 1, and rows from 0.
    fn row_name(&self, line: u64) -> String {
        match line.checked_sub(1 + self.header_lines) {
            Some(row) => format!("row {row}"),
            None => "the header".into(),
        }
    }
}

/// A [`Remark`] (a note or a warning) for Python. It arrives as a dict of the fields of `_messages.Remark`.
#[derive(IntoPyObject)]
pub struct RenderedRemark {
    text: String,
    /// A key that is equal for remarks that differ only in their values, such as counts and labels.
    kind: String,
    is_warning: bool,
    /// Whether `strict=True` makes the remark an error.
    is_strict: bool,
    /// The name of the [`Topic`], by which the Python code selects or drops some remarks.
    topic: &'static str,
}

/// Renders `remarks`. `frame` is `Some` if they are about a data frame.
pub fn render_remarks(remarks: &[Remark], frame: Option<&FrameLayout>) -> Vec<RenderedRemark> {
    let render_remark = |remark: &Remark| RenderedRemark {
        text: render(remark.message(), frame),
        kind: remark.message().kind(),
        is_warning: remark.is_warning(),
        is_strict: remark.is_strict(),
        topic: topic_name(remark.topic()),
    };
    remarks.iter().map(render_remark).collect()
}

fn topic_name(topic: Topic) -> &'static str {
    match topic {
        Topic::Columns => "columns",
        Topic::Completeness => "completeness",
        Topic::MixedColors => "mixed colors",
        Topic::Sides => "sides",
        _ => "other",
    }
}

/// Returns the text of `message` in Python's terms. `frame` is `Some` if the message is about a data frame.
pub fn render(message: &Message, frame: Option<&FrameLayout>) -> String {
    let render_phrase = |phrase| match phrase {
        Phrase::Words(text) => text.to_owned(),
        Phrase::Setting(flag, argument) => render_option(flag, argument, frame),
        Phrase::Command(call) => render_command(call),
        Phrase::Line(line) => frame.map_or_else(|| format!("line {line}"), |frame| frame.row_name(line)),
        // `Phrase` is non-exhaustive, so the compiler will not point here when it gains a variant.
        _ => format!("{phrase:?}"),
    };
    message.phrases().into_iter().map(render_phrase).collect()
}

/// Writes an option as a keyword. `flag` has no leading dashes, and `argument` is the value that the message suggests.
///
/// A suggested argument is a word, such as `auto`, which Python writes as a string. The only exception is that of
/// `--columns`: two column numbers, which count from 1 in Python too. A flag without an arm here has a keyword of the
/// same name, with underscores for hyphens.
fn render_option(flag: &str, argument: Option<&str>, frame: Option<&FrameLayout>) -> String {
    match (flag, argument) {
        ("no-header", _) => "header=False".into(),
        ("trees", _) => "kind=\"tree\"".into(),
        ("bipartite", _) => "bipartite=True".into(),
        ("each", _) => "graphlets.read_many".into(),
        ("partial", _) => "the command's --partial".into(),
        ("columns", Some(numbers)) => {
            let name_or_number = |number| frame.and_then(|frame| frame.column_name(number)).unwrap_or(number);
            format!("columns=({})", Vec::from_iter(numbers.split(',').map(name_or_number)).join(", "))
        }
        (_, Some(argument)) => format!("{}={argument:?}", flag.replace('-', "_")),
        (_, None) => flag.replace('-', "_"),
    }
}

/// Writes the Python counterpart of the command `graphlets CALL`, or the command itself if there is none.
///
/// The library suggests three calls. `vertex`, perhaps with a flag, is the keyword `kind`; of those flags only
/// `--directed` is a keyword too, while `--orbits` is the function that the user has called already. `match ...` is a
/// `Pattern`. `merge` exists only as a command.
fn render_command(call: &str) -> String {
    match call {
        "vertex --directed" => "kind=\"vertex\" and directed=True".into(),
        _ if call.starts_with("vertex") => "kind=\"vertex\"".into(),
        _ if call.starts_with("match") => "graphlets.Pattern".into(),
        _ => format!("`graphlets {call}`"),
    }
}
