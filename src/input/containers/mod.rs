//! Workbooks, and the files of MATLAB and NumPy. One sheet or array is chosen and written out as text, so that the same rules
//! judge its cells as those of any table or matrix.

mod array;
mod matlab;
mod numpy;
mod workbook;

use anyhow::{Context, Result, bail};

use super::options::Options;
use super::source::{Allowance, Container};
use super::table::transcript::Transcript;
use super::text::{listed, quoted};
use super::values::Of;
use array::Array;

/// What the sheet or the variable with the edges is often called, and that with the vertices.
const USUAL_NAMES: [&[&str]; 2] =
    [&["edges", "links", "edge_index", "edgelist", "edge list", "adjacency", "adj"], &["nodes", "vertices"]];

/// The cells of the `member` of a file, or of the one that is most likely to describe the edges or the vertices.
pub fn transcribe(
    (container, bytes): (Container, &[u8]),
    member: Option<&str>,
    of: Of,
    options: &Options,
) -> Result<Transcript> {
    let allowance = &mut Allowance::for_file(bytes);
    let damaged = || format!("cannot read the {}", container.name());
    let mut arrays = match container {
        Container::Xlsx | Container::Xls | Container::Ods => {
            let mut sheets = workbook::sheets(container, bytes, member, allowance).with_context(damaged)?;
            let candidates = sheets.iter().map(|(name, sheet)| (&name[..], u8::from(!sheet.text.is_empty())));
            let (place, note) = choose("sheet", &Vec::from_iter(candidates), member, of)?;
            let (_, mut sheet) = sheets.swap_remove(place);
            sheet.notes.extend(note);
            return Ok(sheet);
        }
        Container::Matlab => matlab::variables(bytes, allowance),
        Container::Npy => numpy::array(bytes).map(|array| vec![(String::new(), array)]),
        Container::Npz => numpy::arrays(bytes, allowance),
    }
    .with_context(damaged)?;
    let candidates = Vec::from_iter(arrays.iter().map(|(name, array)| (&name[..], array.promise())));
    let (place, note) = choose("variable", &candidates, member, of)?;
    let (_, array): (_, Array) = arrays.swap_remove(place);
    let mut transcript = array.transcribe(options, allowance)?;
    transcript.notes.extend(note);
    Ok(transcript)
}

/// The place of the `member`, by its name or its place from 1. Without one, that of the only of the `candidates` that has a usual
/// name or else the most promise, with a note.
fn choose(
    noun: &str,
    candidates: &[(&str, u8)],
    member: Option<&str>,
    of: Of,
) -> Result<(usize, Option<String>)> {
    let names = listed(candidates.iter().map(|(name, _)| name.as_bytes()));
    if let Some(member) = member {
        let by_place =
            || member.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < candidates.len());
        let place = candidates.iter().position(|(name, _)| *name == member).or_else(by_place);
        let unknown = || format!("there is no {noun} {}; give --member one of {names}", quoted(member));
        return Ok((place.with_context(unknown)?, None));
    }
    let rank = |&(name, promise): &(&str, u8)| {
        (promise > 0 && USUAL_NAMES[of as usize].contains(&&*name.to_lowercase()), promise)
    };
    let best = candidates.iter().map(rank).max();
    match Vec::from_iter((0..candidates.len()).filter(|&place| Some(rank(&candidates[place])) == best))[..] {
        [] => bail!("the file has no {noun} with cells"),
        [place] if candidates.len() == 1 => Ok((place, None)),
        [place] => {
            let name = quoted(candidates[place].0);
            Ok((place, Some(format!("read the {noun} {name} of {names} (--member to change that)"))))
        }
        _ if of == Of::Vertex => {
            bail!("the file has the {noun}s {names}; call the one with the vertices \"nodes\"")
        }
        _ => bail!("several {noun}s may be the graph; name one with --member: {names}"),
    }
}
