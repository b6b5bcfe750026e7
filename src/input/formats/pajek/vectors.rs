//! Partitions and vectors, which give each vertex of a network a value, but do not say of which network.

use anyhow::{Result, ensure};

use super::network::Network;
use crate::input::collector::Collector;
use crate::input::text::{quoted, value};
use crate::input::values::Of;

/// Pajek writes these for a value that is missing.
const MISSING: [f64; 4] = [9_999_998.0, 9_999_999.0, 999_999_998.0, 999_999_999.0];

pub struct Vector {
    pub name: Vec<u8>,
    pub count: u64,
    pub cells: Vec<Vec<u8>>,
    /// How many networks stand before it.
    pub place: usize,
}

/// Gives the `network`, which is at this `place` among those with these `sizes`, the `vectors` that are its own.
///
/// One belongs to the only network of its size. Otherwise, if they alternate, it belongs to the network that it follows, or that it
/// comes before if the file opens with one and ends with a network.
pub fn apply(
    vectors: &[Vector],
    (network, place): (&Network, usize),
    sizes: &[u64],
    collector: &mut Collector,
) -> Result<()> {
    let has_place = |wanted: usize| vectors.iter().any(|vector| vector.place == wanted);
    let (do_alternate, come_first) =
        ((1..sizes.len()).any(has_place), has_place(0) && !has_place(sizes.len()));
    let is_only = sizes.iter().filter(|&&size| size == network.count).count() == 1;
    let is_own = |vector: &&Vector| {
        let is_beside = vector.place == place + usize::from(!come_first);
        !vector.name.is_empty() && vector.count == network.count && (is_only || !do_alternate || is_beside)
    };
    for Vector { name, count, cells, .. } in vectors.iter().filter(is_own) {
        let slot @ Some(_) = collector.values.offer(Of::Vertex, name) else { continue };
        collector.values.declare_type(Of::Vertex, slot);
        ensure!(
            cells.len() as u64 == *count,
            "{} has {} values for {count} vertices",
            quoted(name),
            cells.len()
        );
        if !is_only && !do_alternate {
            collector.remarks.caution(format!(
                "several networks have {count} vertices, and the file does not say to which {} belongs",
                quoted(name)
            ));
        }
        for (number, cell) in
            (1..).zip(cells).filter(|(_, cell)| value(cell).is_none_or(|value| !MISSING.contains(&value)))
        {
            let record = collector.record(Of::Vertex, [(&name[..], &cell[..])]);
            collector.describe_vertex(network.vertices.numbered(number), &record)?;
        }
    }
    Ok(())
}
