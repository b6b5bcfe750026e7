//! Tables that have a weight for every pair, and so say nothing by which pairs they list.

use super::fields::Fields;
use super::text::{decoded, printable, value};
use crate::graph::{Graph, Merged};

/// A value that may be all that tells the edges from the other pairs.
pub struct Weight {
    /// As `--where` would call it.
    pub name: String,
    /// Whether pairs with the weight 0 became edges.
    pub has_zeros: bool,
}

impl Weight {
    /// That of a matrix.
    pub fn of_cells(has_zeros: bool) -> Self {
        Self { name: "weight".into(), has_zeros }
    }
}

/// What to say of a `graph` that joins nearly all the pairs that it could, though its edges have this `weight`.
pub fn remark(graph: &Graph, merged: Merged, weight: &str) -> Option<String> {
    let (vertices, edges) = (graph.stored(), graph.edge_count());
    let pairs = match graph.has_sides() || merged.are_ends_apart {
        true => Some(graph.max_degree())
            .filter(|most| most + 1 < vertices)
            .map(|most| most * (vertices - most))?,
        false => vertices * vertices.saturating_sub(1) / 2,
    };
    let is_nearly_complete = edges >= 6 && 10 * edges >= 9 * pairs && edges <= pairs;
    (is_nearly_complete && merged.repeats <= 2 * edges).then(|| {
        format!(
            "{edges} of the {pairs} possible pairs became edges, whatever their weights; keep the real ones with --where, such as '{weight}!=0' or 'abs({weight})>0.5'"
        )
    })
}

/// The first column of a table that has zeros among its numbers, or many decimals.
pub fn weight_in<'a>(
    sample: impl ExactSizeIterator<Item = &'a Fields> + Clone,
    (names, unnamed): (Option<&Fields>, usize),
    ends: [usize; 2],
) -> Option<Weight> {
    let is_weight = |&column: &usize| {
        let numbers: Vec<f64> = sample.clone().map_while(|row| value(row.cell(column))).collect();
        let has_absent = numbers.len() >= 10
            && numbers.contains(&0.0)
            && numbers.iter().any(|&number| number != 0.0)
            && !numbers.is_sorted_by(|a, b| a < b);
        numbers.len() == sample.len()
            && (has_absent || numbers.len() >= 28 && numbers.iter().any(|number| number.fract() != 0.0))
    };
    let column =
        (0..sample.clone().next()?.len().min(24)).filter(|column| !ends.contains(column)).find(is_weight)?;
    let name =
        names.and_then(|names| names.get(column.checked_sub(unnamed)?)).filter(|name| !name.is_empty());
    let name = name.map_or((column + 1).to_string(), |name| printable(&decoded(name)));
    Some(Weight { name, has_zeros: sample.into_iter().any(|row| value(row.cell(column)) == Some(0.0)) })
}
