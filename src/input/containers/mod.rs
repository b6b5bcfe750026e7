//! Reads *containers*: binary files that hold tables or arrays. These are workbooks (xlsx, xls, ods), MATLAB files,
//! and NumPy's npy and npz files.
//!
//! A container may have several *members* (sheets or variables). One is chosen, and its cells are written out as text,
//! a [`Transcript`]. The readers of text formats then parse that text, so the same rules for headers, columns and
//! matrices apply as to a CSV file. [`transcribe`] is called for the graph's file, and for the table of `--vertices`.

mod array;
mod elements;
mod matlab;
mod numpy;
#[cfg(feature = "workbooks")]
mod workbook;

use anyhow::{Context, Result, bail};

use super::attributes::AttributeOwner;
use super::options::ReadOptions;
use super::source::{Container, UnpackBudget};
use super::table::transcript::Transcript;
use super::text::{quoted, quoted_list};
use crate::diagnostic::{Message, WithMessage, message};

/// Customary names, in lower case, of the member that holds the edges.
const EDGE_MEMBER_NAMES: &[&str] =
    &["edges", "links", "edge_index", "edgelist", "edge list", "adjacency", "adj"];

/// Customary names, in lower case, of the member that holds the vertices.
const VERTEX_MEMBER_NAMES: &[&str] = &["nodes", "vertices"];

/// Returns one sheet or array of the `container` file in `bytes` as text.
///
/// `member` is the argument of `--member`: a name, or a position counted from 1. Without it, the member is chosen that
/// most likely describes the edges or the vertices, as `subject` says.
pub fn transcribe(
    (container, bytes): (Container, &[u8]),
    member: Option<&str>,
    subject: AttributeOwner,
    options: &ReadOptions,
) -> Result<Transcript> {
    let budget = &mut UnpackBudget::for_file(bytes);
    let cannot_read = || format!("cannot read the {}", container.name());
    let arrays = match container {
        #[cfg(not(feature = "workbooks"))]
        Container::Xlsx | Container::Xls | Container::Ods => {
            bail!("{}: this build lacks the cargo feature `workbooks`; save the sheet as CSV", cannot_read())
        }
        #[cfg(feature = "workbooks")]
        Container::Xlsx | Container::Xls | Container::Ods => {
            let sheets = workbook::read_sheets(container, bytes, member, budget).with_context(cannot_read)?;
            let has_cells =
                |sheet: &Transcript| u8::from(!sheet.text.is_empty() || sheet.unsaved_formula.is_some());
            let (sheet, note) = choose_member(sheets, "sheet", has_cells, member, subject)?;
            return Ok(with_note(sheet, note));
        }
        Container::Matlab => matlab::read_variables(bytes, budget),
        Container::Npy => numpy::read_npy(bytes).map(|array| vec![(String::new(), array)]),
        Container::Npz => numpy::read_npz(bytes, budget),
    };
    let arrays = arrays.with_context(cannot_read)?;
    if member.is_none()
        && let Some(table) = array::join_vectors(&arrays)
    {
        return Ok(table);
    }
    let (array, note) = choose_member(arrays, "variable", array::Array::graph_score, member, subject)?;
    Ok(with_note(array.transcribe(options, budget)?, note))
}

fn with_note(mut transcript: Transcript, note: Option<Message>) -> Transcript {
    if let Some(note) = note {
        transcript.notes.push(note);
    }
    transcript
}

/// Picks one of the named `members`. Also returns a note for the user, if the pick was a guess among several.
///
/// A `requested` member is looked up by its name, and then by its position. Otherwise the best member must be unique:
/// one with a customary name for `subject` and a positive `score` beats the rest, and then the higher score wins.
/// `score` rates how likely a member's contents are to be the table, with 0 for unlikely. `noun` is what messages call
/// a member.
fn choose_member<T>(
    mut members: Vec<(String, T)>,
    noun: &str,
    score: fn(&T) -> u8,
    requested: Option<&str>,
    subject: AttributeOwner,
) -> Result<(T, Option<Message>)> {
    let all_names = quoted_list(members.iter().map(|(name, _)| name.as_bytes()));
    if let Some(requested) = requested {
        let by_name = members.iter().position(|(name, _)| name == requested);
        let by_position =
            || requested.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < members.len());
        let index = by_name.or_else(by_position).with_message(|| {
            message!(
                "there is no {noun} {name}; give {--member} one of {all_names}",
                noun,
                name = quoted(requested),
                all_names,
            )
        })?;
        return Ok((members.swap_remove(index).1, None));
    }

    let customary_names = match subject {
        AttributeOwner::Edge => EDGE_MEMBER_NAMES,
        AttributeOwner::Vertex => VERTEX_MEMBER_NAMES,
    };
    let ranks = Vec::from_iter(members.iter().map(|(name, contents)| {
        let score = score(contents);
        (score > 0 && customary_names.contains(&name.to_lowercase().as_str()), score)
    }));
    let best_rank = ranks.iter().max();
    let best_indices = Vec::from_iter((0..ranks.len()).filter(|&index| Some(&ranks[index]) == best_rank));
    match best_indices[..] {
        [] => bail!("the file has no {noun} with cells"),
        [index] => {
            let had_alternatives = members.len() > 1;
            let (name, contents) = members.swap_remove(index);
            let note = message!(
                "read the {noun} {name} of {all_names} ({--member} to change that)",
                noun,
                name = quoted(name),
                all_names,
            );
            Ok((contents, had_alternatives.then_some(note)))
        }
        // `--member` does not apply to the table of vertices.
        _ if subject == AttributeOwner::Vertex => {
            bail!("the file has the {noun}s {all_names}; call the one with the vertices \"nodes\"")
        }
        _ => bail!(message!(
            "several {noun}s may be the graph; name one with {--member}: {all_names}",
            noun,
            all_names,
        )),
    }
}
