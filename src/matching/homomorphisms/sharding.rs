//! Divides the computation of a table of homomorphism counts among *shards*, the separately run parts of a job.
//! `expansion.rs` calls this for the final table of each query that it counts.
//!
//! A *part* of a table is a table whose versions in all shards add up to the whole, cell by cell. The costly tables are
//! filled by a *pass*, a loop over the data vertices, so a shard gets a part by looping over its own vertices only.
//! Every other operation is linear, so it turns parts of its inputs into a part of its result:
//!
//! ```text
//! part(A + B) = part(A) + part(B)
//! part(A * B) = part(A) * B   or   A * part(B)
//! ```
//!
//! Only one factor of a product can be divided, and every shard computes the others in full. The cheapest choice is
//! taken, which usually divides the costliest pass.

use super::table_plan::{TableDefinition, TablePlan};
use super::weighted_query::TableId;
use crate::matching::data_graph::DataGraph;

/// Adds to `plan` the cheapest part of the table `whole`, and returns it. Returns `None` if `whole` depends on no pass
/// that could be divided.
pub fn shard_part(
    plan: &mut TablePlan,
    whole: TableId,
    shard_count: u32,
    data_graph: &DataGraph,
) -> Option<TableId> {
    let definition = plan.definition(whole).clone();
    let mut part_of = |table| shard_part(plan, table, shard_count, data_graph);
    let mut candidates = Vec::new();
    match definition {
        TableDefinition::Domain(_) | TableDefinition::Relation(_) | TableDefinition::ShardPart { .. } => {}
        // These two kinds of table are filled by a pass.
        TableDefinition::Homomorphisms { .. } | TableDefinition::Scattered { .. } => {
            candidates.push(TableDefinition::ShardPart { whole, shard_count });
        }
        TableDefinition::Sum([first, second]) => {
            candidates.push(TableDefinition::Sum([part_of(first)?, part_of(second)?]));
        }
        // A join takes each cell from one of its halves, so it behaves like a sum.
        TableDefinition::JoinedHalves([first, second]) => {
            candidates.push(TableDefinition::JoinedHalves([part_of(first)?, part_of(second)?]));
        }
        // A neighbour sum multiplies its two tables, so it behaves like a product.
        TableDefinition::NeighborSum { edge_weights, vertex_weights } => {
            if let Some(part) = part_of(edge_weights) {
                candidates.push(TableDefinition::NeighborSum { edge_weights: part, vertex_weights });
            }
            if let Some(part) = part_of(vertex_weights) {
                candidates.push(TableDefinition::NeighborSum { edge_weights, vertex_weights: part });
            }
        }
        TableDefinition::Product(factors) => {
            for (index, &factor) in factors.iter().enumerate() {
                if let Some(part) = part_of(factor) {
                    let mut with_part = factors.clone();
                    with_part[index] = part;
                    candidates.push(TableDefinition::Product(with_part));
                }
            }
        }
    }
    let with_costs = candidates.into_iter().map(|candidate| {
        let table = plan.intern(candidate, data_graph);
        (plan.total_cost(vec![table]), table)
    });
    with_costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, table)| table)
}
