//! The library's messages in Python's words, with keywords for the command's flags.

use graphlets::{Phrase, Remark, Topic, phrases};
use pyo3::prelude::*;

/// How a table that Python has written out for the reader differs from a file.
#[derive(Clone, FromPyObject)]
pub struct Layout {
    /// How each column's name is written in Python, and the lines above the first row.
    #[pyo3(item(0))]
    names: Vec<String>,
    #[pyo3(item(1))]
    header_lines: u64,
}

/// The text, whether it is a warning, whether `strict` makes it an error, and its topic.
pub type Told = (String, bool, bool, &'static str);

pub fn told(remarks: &[Remark], table: Option<&Layout>) -> Vec<Told> {
    let topic = |remark: &Remark| match remark.topic() {
        Topic::Columns => "columns",
        Topic::Completeness => "completeness",
        Topic::MixedColors => "mixed colors",
        Topic::Sides => "sides",
        _ => "other",
    };
    let told = |remark: &Remark| {
        (translated(remark.text(), table), remark.is_warning(), remark.is_strict(), topic(remark))
    };
    remarks.iter().map(told).collect()
}

/// A `message`, which may be about a `table`.
pub fn translated(message: &str, table: Option<&Layout>) -> String {
    let spelled = |(phrase, text): (Phrase, &str)| match (phrase, table) {
        (Phrase::Setting(name, value), _) => keyword(name, value, table),
        (Phrase::Command("vertex --directed"), _) => "kind=\"vertex\" and directed=True".into(),
        (Phrase::Command(call), _) if call.starts_with("vertex") => "kind=\"vertex\"".into(),
        (Phrase::Command(call), _) if call.starts_with("match") => "graphlets.Pattern".into(),
        (Phrase::Line(line), Some(table)) => {
            line.checked_sub(1 + table.header_lines).map_or("the header".into(), |row| format!("row {row}"))
        }
        _ => text.to_owned(),
    };
    phrases(message).into_iter().map(spelled).collect()
}

fn keyword(flag: &str, value: Option<&str>, table: Option<&Layout>) -> String {
    let column = |number: &str| {
        let name = || table?.names.get(number.parse::<usize>().ok()?.checked_sub(1)?).cloned();
        name().unwrap_or(number.into())
    };
    match (flag, value) {
        ("no-header", _) => "header=False".into(),
        ("trees", _) => "kind=\"tree\"".into(),
        ("bipartite", _) => "bipartite=True".into(),
        ("partial", _) => "the command's --partial".into(),
        ("each", _) => "the command's --each".into(),
        ("columns", Some(numbers)) => {
            format!("columns=({})", Vec::from_iter(numbers.split(',').map(column)).join(", "))
        }
        (_, Some(value)) => format!("{}={value:?}", flag.replace('-', "_")),
        (_, None) => flag.replace('-', "_"),
    }
}
