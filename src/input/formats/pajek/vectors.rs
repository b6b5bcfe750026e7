//! Turns the partitions and vectors of a Pajek project into attributes of the selected network's vertices.
//!
//! ```text
//! *Partition age      the attribute's name; `*Vector` is treated alike, and both are called vectors here
//! *Vertices 2
//! 30                  the value of vertex 1
//! 25                  the value of vertex 2
//! ```
//!
//! A project may hold several networks, and a vector does not say which it describes. It must have the network's
//! number of vertices. If several networks have that number, the order of the sections decides (N is a network, v a
//! vector):
//!
//! ```text
//! v N v N       the file opens with a vector and ends with a network: each vector belongs to the next network
//! N v N v       any other order with a vector between two networks: each belongs to the previous network
//! N N v v       no vector between two networks: each is taken to belong to all of its size, with a warning
//! ```

use anyhow::{Result, ensure};

use super::network::PajekNetwork;
use crate::diagnostic::message;
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::text::{parse_number, quoted};

/// The numbers that Pajek writes for a missing value.
const MISSING_VALUE_CODES: [f64; 4] = [9_999_998.0, 9_999_999.0, 999_999_998.0, 999_999_999.0];

/// A partition or a vector, as read from the file.
pub struct PajekVector {
    /// A vector with an empty name is never applied.
    pub name: Vec<u8>,
    /// The number on the vector's `*Vertices` line.
    pub vertex_count: u64,
    /// The text of each vertex's value. Empty if the user has asked for no attribute of the vertices.
    pub values: Vec<Vec<u8>>,
    /// The number of networks that come before the vector in the file.
    pub networks_before: usize,
}

/// Registers the `vectors` that belong to `network` as attributes, and gives its vertices the values of those that the
/// user has asked for.
///
/// `network_sizes` holds the number of vertices of every network in the file, and `network_index` is the index of
/// `network` in it.
pub fn apply(
    vectors: &[PajekVector],
    network: &PajekNetwork,
    network_index: usize,
    network_sizes: &[u64],
    collector: &mut Collector,
) -> Result<()> {
    debug_assert_eq!(network_sizes[network_index], network.vertex_count);
    // Gap `i` lies just before network `i`, and the last gap after all networks.
    let has_vector_in_gap = |gap: usize| vectors.iter().any(|vector| vector.networks_before == gap);
    let last_gap = network_sizes.len();
    let are_interleaved = (1..last_gap).any(has_vector_in_gap);
    let do_vectors_come_first = has_vector_in_gap(0) && !has_vector_in_gap(last_gap);
    let adjacent_gap = if do_vectors_come_first { network_index } else { network_index + 1 };
    let is_size_unique = network_sizes.iter().filter(|&&size| size == network.vertex_count).count() == 1;
    let belongs_to_network = |vector: &&PajekVector| {
        !vector.name.is_empty()
            && vector.vertex_count == network.vertex_count
            && (is_size_unique || !are_interleaved || vector.networks_before == adjacent_gap)
    };

    for PajekVector { name, vertex_count, values, .. } in vectors.iter().filter(belongs_to_network) {
        // An attribute has a slot only if the user has asked for it.
        let slot = collector.values.register(AttributeOwner::Vertex, name);
        if slot.is_none() {
            continue;
        }
        // The values are numbers, so `1` and `1.0` are one colour.
        collector.values.declare_numeric(AttributeOwner::Vertex, slot);
        ensure!(
            values.len() as u64 == *vertex_count,
            "{} has {} values for {vertex_count} vertices",
            quoted(name),
            values.len()
        );
        if !is_size_unique && !are_interleaved {
            // A caution is shown as a warning, but is no error under `--strict`.
            collector.remarks.caution(message!(
                "several networks have {vertex_count} vertices, and the file does not say to which {name} belongs",
                vertex_count,
                name = quoted(name),
            ));
        }
        for (number, text) in (1..).zip(values) {
            if parse_number(text).is_some_and(|value| MISSING_VALUE_CODES.contains(&value)) {
                continue;
            }
            let record = collector.make_record(AttributeOwner::Vertex, [(&name[..], &text[..])]);
            collector.set_vertex_record(network.vertices.get(number), &record)?;
        }
    }
    Ok(())
}
