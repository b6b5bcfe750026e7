//! Which vertex each row and each column of a matrix is.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::frame::counts_up;
use crate::graph::Key;
use crate::input::collector::Collector;
use crate::input::sides;

/// Gives the rows and the columns their `names`, or numbers where there are none.
pub fn label(
    names: [&[&[u8]]; 2],
    [height, width]: [usize; 2],
    is_guess: bool,
    collector: &mut Collector,
) -> Result<()> {
    let [rows, columns] = names.map(|names| names.iter().copied().collect::<HashSet<_>>());
    ensure!(
        rows.len() == names[0].len()
            && columns.len() == names[1].len()
            && !rows.contains(&b""[..])
            && !columns.contains(&b""[..]),
        "a row or a column has no name, or the name of another"
    );
    // A small matrix of two sides can be symmetric by chance, but seldom with an empty diagonal.
    let is_symmetric = || {
        let pairs: HashSet<&[Key; 2]> = collector.builder.pairs().iter().collect();
        pairs.iter().all(|&&[a, b]| pairs.contains(&[b, a]) && (a != b || height > 5))
    };
    // R and pandas make up or mend the names of columns: V1, X1, 0, or `a.b` for `a-b`.
    let letters = |name: &[u8]| {
        name.strip_prefix(b"X")
            .unwrap_or(name)
            .iter()
            .copied()
            .filter(u8::is_ascii_alphanumeric)
            .collect::<Vec<u8>>()
    };
    let are_made_up = counts_up(
        names[1].iter().map(|name| name.strip_prefix(b"V").or(name.strip_prefix(b"X")).unwrap_or(name)),
    ) || names[0].iter().zip(names[1]).all(|(row, column)| letters(row) == letters(column));
    let is_square = height == width && !collector.is_bipartite;
    let is_one_mode = is_square
        && rows != columns
        && (are_made_up
            || (rows.is_disjoint(&columns) && is_symmetric())
            || counts_up(names[0].iter().copied()));
    // pandas numbers both the rows and the columns of a matrix from 0.
    let are_numbered = names.iter().all(|names| names.is_empty() || counts_up(names.iter().copied()));
    let are_two_sides = collector.is_bipartite || (height != width && are_numbered);
    let mut keys = |names: &[&[u8]], first: usize, count: usize| match names {
        [] => Ok((first..first + count).map(|number| Key::from_number(number as u32)).collect::<Vec<_>>()),
        _ => names.iter().map(|name| collector.key(name)).collect::<Result<_>>(),
    };
    if is_one_mode || (is_square && rows.is_empty()) {
        let prefers_columns = rows.is_empty() || (!are_made_up && counts_up(names[0].iter().copied()));
        let keys = keys(names[usize::from(prefers_columns)], 1, height)?;
        collector.relabel(&keys, &keys);
        return Ok(());
    }
    let (firsts, mut seconds) = (keys(names[0], 1, height)?, keys(names[1], height + 1, width)?);
    let left: HashSet<Key> = firsts.iter().copied().collect();
    if are_two_sides {
        sides::rename(&mut seconds, |key| left.contains(&key), collector)?;
    }
    collector.relabel(&firsts, &seconds);
    if seconds.iter().any(|key| left.contains(key)) {
        if rows != columns || height != width {
            collector.remarks.warn("the rows and the columns share only some names, and those were read as the same vertices; if none are, pass --bipartite");
        }
        return Ok(());
    }
    match columns.is_empty() {
        true => collector.number_sides(height as u64),
        false if is_guess && is_square => collector.remarks.warn("the rows and the columns have different names, so the matrix was read as bipartite (--input-format matrix confirms that)"),
        false => collector.remarks.note("bipartite: the rows and the columns are different vertices"),
    }
    collector.builder.set_second_side(seconds, u32::MAX);
    collector.lists_both_ends = false;
    Ok(())
}
