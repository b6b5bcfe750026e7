//! Dividing a table among shards.
//!
//! A pass is a sum over the vertices that it starts from, so each shard can make a *part* of its table. A product is linear in each
//! factor: with a part in place of one, it is a part itself. So a part is handed up from the costliest pass to the term.

use super::piece::TableId;
use super::program::{Program, Table};
use crate::matching::host::Host;

/// A table whose versions in all `shards` add up to the `whole`, unless that rests on no pass.
pub fn part_of(program: &mut Program, whole: TableId, shards: u32, host: &Host) -> Option<TableId> {
    let table = program.table(whole).0.clone();
    let mut part = |table| part_of(program, table, shards, host);
    let ways: Vec<Table> = match table {
        Table::Domain(_) | Table::Relation(_) | Table::Part { .. } => Vec::new(),
        Table::Maps(..) | Table::Scattered(..) => vec![Table::Part { whole, shards }],
        Table::Sum([first, second]) => vec![Table::Sum([part(first)?, part(second)?])],
        Table::Joined([forth, back]) => vec![Table::Joined([part(forth)?, part(back)?])],
        Table::Gathered { step, of } => {
            let by_step = part(step).map(|step| Table::Gathered { step, of });
            by_step.into_iter().chain(part(of).map(|of| Table::Gathered { step, of })).collect()
        }
        Table::Product(factors) => {
            let with_part_at = |nth: usize| {
                let mut factors = factors.clone();
                factors[nth] = part(factors[nth])?;
                Some(Table::Product(factors))
            };
            (0..factors.len()).filter_map(with_part_at).collect()
        }
    };
    let priced = ways.into_iter().map(|way| {
        let id = program.id(way, host);
        (program.cost_of(vec![id]), id)
    });
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
}
