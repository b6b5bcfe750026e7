//! Making the tables of a [program](super::program) one after another, each on all threads, and dropping each after its last use.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::pass::Pass;
use super::piece::{ONE, TableId};
use super::program::{Program, Table};
use super::terrain::Sort;
use super::totals::{Totals, Uses};
use super::vectors::{Number, Shelf, Vectors};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::Accounts;
use crate::matching::host::Host;
use crate::memory::require;
use crate::run::{Meter, RunContext, Scheduler};

const HAS_PASS: &str = "a table without a pass costs too much to be chosen";
const TABLES: &str = "the sums of a pattern";

/// A table is shared among threads if it takes this many nanoseconds, in this many pieces a thread.
const WORTH_THREADS: f64 = 3e5;
const PIECES: usize = 128;

/// Adds the table of each of the `terms` to the totals that it has uses for. Only a [`Table::Part`] heeds the runner's shard.
pub fn work_out<N: Number>(
    host: &Host,
    program: &Program,
    terms: &[(TableId, Uses)],
    totals: &mut Totals,
    context: RunContext,
) -> Result<(), RunError> {
    let (mut order, mut readers) = (Vec::new(), vec![0; program.tables.len()]);
    terms.iter().for_each(|&(table, _)| schedule(program, table, &mut order, &mut readers));
    let all: f64 = order.iter().map(|&id| program.table(id).1.cost).sum();
    let (mut shelf, mut done) = (Shelf { host, program, tables: vec![Vec::<N>::new(); readers.len()] }, 0.0);
    for id in order {
        let (recipe, own) = (program.table(id).1, || terms.iter().filter(|&&(table, _)| table == id));
        let (made, context) = match *program.table(id).0 {
            Table::Part { whole, .. } => (whole, context),
            _ => (id, context.undivided()),
        };
        let threads = if recipe.cost < WORTH_THREADS { 1 } else { context.threads };
        let context = RunContext { threads, ..context.part(done / all, (done + recipe.cost) / all) };
        done += recipe.cost;
        if let Some(pass) = recipe.pass.as_ref().filter(|_| recipe.sort == Sort::Pairs) {
            own().try_for_each(|(_, uses)| credit_pairs(&shelf, pass, uses, totals, context))?;
        } else {
            shelf.tables[id as usize] = make(&shelf, made, context)?;
            own().for_each(|(_, uses)| add(&shelf.tables[id as usize], uses, totals));
        }
        for read in recipe.needs.iter().copied().chain(own().map(|_| id)) {
            readers[read as usize] -= 1;
            if readers[read as usize] == 0 {
                shelf.tables[read as usize] = Vec::new();
            }
        }
    }
    Ok(())
}

/// Puts a `table` into the `order` after those that it needs, and counts the `readers` of each.
fn schedule(program: &Program, table: TableId, order: &mut Vec<TableId>, readers: &mut [usize]) {
    readers[table as usize] += 1;
    if readers[table as usize] == 1 {
        program.table(table).1.needs.iter().for_each(|&need| schedule(program, need, order, readers));
        order.push(table);
    }
}

fn add<N: Number>(table: &[N], uses: &Uses, totals: &mut Totals) {
    for (&output, &times) in uses {
        let add = |total: &mut u128, value: u128| *total = total.wrapping_add(times.wrapping_mul(value));
        let own = &mut totals.dense[output];
        match totals.credits[output] {
            None => add(&mut own[0], table.iter().map(|&value| value.into()).sum()),
            Some(_) => own.iter_mut().zip(table).for_each(|(total, &value)| add(total, value.into())),
        }
    }
}

fn make<N: Number>(shelf: &Shelf<N>, id: TableId, context: RunContext) -> Result<Vec<N>, RunError> {
    let (host, (table, recipe)) = (shelf.host, shelf.program.table(id));
    let (edges, vertices) = (host.edges(), 0..host.vertex_count() as Vertex);
    let length = if recipe.sort == Sort::Edges { edges.entry_count() } else { host.vertex_count() };
    require(TABLES, length * size_of::<N>()).and(context.check())?;
    let (stored, truth) = (|id: TableId| &shelf.tables[id as usize], |holds: bool| u64::from(holds).into());
    let mut cells = vec![N::zero(); length];
    context.measure(|stats| stats.steps(length));
    match *table {
        Table::Domain(domain) => {
            host.domain(domain).members.iter().for_each(|&member| cells[member as usize] = N::one());
        }
        Table::Relation(relation) => {
            let relation = host.relation(relation);
            let entries = vertices.flat_map(|u| edges.row(u).iter().map(move |&v| (u, v)));
            cells.iter_mut().zip(entries).for_each(|(cell, (u, v))| *cell = truth(relation.contains(u, v)));
        }
        Table::Product(ref factors) => {
            cells.copy_from_slice(stored(factors[0]));
            for &factor in &factors[1..] {
                cells.iter_mut().zip(stored(factor)).for_each(|(cell, &value)| *cell = *cell * value);
            }
        }
        Table::Sum([first, second]) => {
            cells =
                stored(first).iter().zip(stored(second)).map(|(&first, &second)| first + second).collect();
        }
        Table::Scattered(placed, _) => {
            let pass = recipe.pass.as_ref().expect(HAS_PASS);
            let context = context.within_memory(
                TABLES,
                0,
                Vectors::<N>::bytes(host, pass) + size_of_val(&cells[..]),
            )?;
            let scatter = |(vectors, own): &mut (Vectors<N>, Vec<N>), vertex: Vertex, _: &mut [N]| {
                vectors.for_each_placing(placed, vertex, context, |vectors, _, weight| {
                    for &(vertex, value) in vectors.last() {
                        own[vertex as usize] = own[vertex as usize] + weight * value;
                    }
                });
            };
            let begin = || (Vectors::new(shelf, pass), vec![N::zero(); length]);
            for (vectors, own) in for_each_vertex(host, (&mut [], Sort::Pairs), context, begin, scatter)? {
                cells.iter_mut().zip(own).for_each(|(cell, value)| *cell = *cell + value);
                context.measure(|stats| stats.steps(vectors.steps));
            }
        }
        Table::Joined([forth, back]) => {
            // A list begins with the greater hubs, in the order in which those have their turns.
            let mut reverse = Vec::from_iter(vertices.clone().map(|vertex| edges.span(vertex).start));
            for u in vertices {
                for (entry, &v) in
                    edges.span(u).zip(edges.row(u)).skip(reverse[u as usize] - edges.span(u).start)
                {
                    (cells[entry], cells[reverse[v as usize]]) = (stored(forth)[entry], stored(back)[entry]);
                    reverse[v as usize] += 1;
                }
            }
        }
        Table::Gathered { step, of } => {
            let step = shelf.step(step);
            let fill = |(): &mut (), vertex: Vertex, cells: &mut [N]| match of {
                ONE => step.for_each(vertex, |_, weight| cells[0] = cells[0] + weight),
                _ => cells[0] = step.gather(vertex, stored(of)),
            };
            for_each_vertex(host, (&mut cells, Sort::Vertices), context, || (), fill)?;
            context.measure(|stats| stats.steps(edges.entry_count()));
        }
        Table::Part { .. } => unreachable!("a part is made as its whole is"),
        Table::Maps(sort, _) => {
            let pass = recipe.pass.as_ref().expect(HAS_PASS);
            let context = context.within_memory(TABLES, 0, Vectors::<N>::bytes(host, pass))?;
            let placed = if sort == Sort::Edges { 2 } else { 1 };
            let fill = |vectors: &mut Vectors<N>, vertex: Vertex, cells: &mut [N]| {
                vectors.for_each_placing(placed, vertex, context, |vectors, nth, weight| {
                    cells[nth] = weight * vectors.total()
                });
            };
            let parts =
                for_each_vertex(host, (&mut cells, sort), context, || Vectors::new(shelf, pass), fill)?;
            context.measure(|stats| stats.steps(parts.iter().map(|vectors| vectors.steps).sum()));
        }
    }
    Ok(cells)
}

fn credit_pairs<N: Number>(
    shelf: &Shelf<N>,
    pass: &Pass,
    uses: &Uses,
    totals: &mut Totals,
    context: RunContext,
) -> Result<(), RunError> {
    let (host, credits) = (shelf.host, totals.credits);
    let context = context.within_memory(TABLES, 0, Vectors::<N>::bytes(host, pass))?;
    let uses = Vec::from_iter(uses.iter().filter_map(|(&output, &times)| Some((credits[output]?, times))));
    // The first thread goes on with what there is.
    let known = Mutex::new(std::mem::take(&mut totals.accounts));
    let begin = || {
        (
            Vectors::new(shelf, pass),
            std::mem::take(&mut *known.lock().unwrap_or_else(PoisonError::into_inner)),
        )
    };
    let credit = |(vectors, accounts): &mut (Vectors<N>, Accounts), u: Vertex, _: &mut [N]| {
        vectors.for_each_placing(1, u, context, |vectors, _, weight| {
            for &(v, value) in vectors.last().iter().filter(|&&(v, _)| v != u) {
                for (credit, times) in &uses {
                    accounts.add(host, credit, [u, v], times.wrapping_mul((weight * value).into()));
                }
            }
        });
    };
    for (vectors, mut accounts) in for_each_vertex(host, (&mut [], Sort::Pairs), context, begin, credit)? {
        context.measure(|stats| stats.steps(vectors.steps));
        if accounts.of_pairs.len() > totals.accounts.of_pairs.len() {
            std::mem::swap(&mut accounts, &mut totals.accounts);
        }
        totals.accounts.absorb(host, &accounts)?;
    }
    Ok(())
}

/// Calls `work` for each vertex of the shard, with its `cells` in a table of some `sort` and with what its thread has made to `begin` with.
fn for_each_vertex<N: Number, T: Send>(
    host: &Host,
    (mut cells, sort): (&mut [N], Sort),
    context: RunContext,
    begin: impl Fn() -> T + Sync,
    work: impl Fn(&mut T, Vertex, &mut [N]) + Sync,
) -> Result<Vec<T>, RunError> {
    let edges = host.edges();
    let span = |vertices: Range<Vertex>| match sort {
        Sort::Vertices => vertices.len(),
        Sort::Edges => edges.span(vertices.end - 1).end - edges.span(vertices.start).start,
        Sort::Pairs => 0,
    };
    let (size, mut pieces, mut start) = (edges.entry_count() / (PIECES * context.threads), Vec::new(), 0);
    for end in 1..=host.vertex_count() as Vertex {
        if end as usize == host.vertex_count() || edges.span(end).start - edges.span(start).start > size {
            let (own, rest) = cells.split_at_mut(span(start..end));
            pieces.push((start..end, Mutex::new(own)));
            (cells, start) = (rest, end);
        }
    }
    let scheduler = Scheduler::of_pieces(pieces.len(), context.undivided());
    scheduler.on_each_thread(|| {
        let mut own = begin();
        scheduler.join().for_each_root(|nth| {
            let (vertices, cells) = &pieces[nth as usize];
            let mut cells = &mut cells.lock().unwrap_or_else(PoisonError::into_inner)[..];
            for vertex in vertices.clone().take_while(|_| !context.is_cancelled()) {
                let (first, rest) = cells.split_at_mut(span(vertex..vertex + 1));
                if context.shard.count == 1 || context.shard.owns(vertex.into()) {
                    work(&mut own, vertex, first);
                }
                cells = rest;
            }
        });
        own
    })
}
