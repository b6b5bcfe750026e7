//! Running a job: the wiring from the input through a search to the output.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::time::Instant;

use anyhow::{Context, Result};

use super::files::{Outputs, named_file};
use super::job::{Job, Report};
use super::{bar, tell};
use crate::enumerate::{EvenDelay, Listing, Metered, Plan, Progress, Query, Shard, Sink};
use crate::graph::{Graph, Vertex};
use crate::input::{display_name, quoted};
use crate::meter::{Event, Gauge, Stats};
use crate::output::{self, LineWriter, Quota, Spelling, Target};
use crate::tally;

/// A CSV listing gets columns for this many items even if the graph is smaller, so that its header
/// follows the flags, while an absurd k allocates nothing.
const COLUMNS_ON_DEMAND: usize = 1000;

pub fn run(job: &Job) -> Result<()> {
    let input = job.input.path.as_deref();
    let outputs = job.output.open(&[input])?;
    let started = Instant::now();
    let graph = job.input.read(job.quiet)?.graph;
    let find = |label: &String| {
        graph
            .labels()
            .find(label)
            .with_context(|| format!("{}: no vertex has the label {}", display_name(input), quoted(label)))
    };
    let containing = job.containing.as_ref().map(find).transpose()?;
    let loaded = Instant::now();

    let is_scrolling = job.report == Report::Listing
        && named_file(&job.output.output).is_none()
        && std::io::stdout().is_terminal();
    let progress = (!job.quiet && !is_scrolling && std::io::stderr().is_terminal()).then(Progress::default);
    let run = Run {
        job,
        graph: &graph,
        containing,
        plan: Plan { threads: job.threads, shard: job.shard, progress: progress.as_ref() },
    };
    let mut stats = Stats::default();
    let graphlets =
        if job.stats { run.report(&outputs, &mut stats)? } else { run.report(&outputs, &mut ())? };
    outputs.finish()?;
    if job.stats {
        print_stats(graphlets, &stats, (loaded - started).as_secs_f64(), loaded.elapsed().as_secs_f64());
    }
    Ok(())
}

struct Run<'a> {
    job: &'a Job,
    graph: &'a Graph,
    containing: Option<Vertex>,
    plan: Plan<'a>,
}

impl Run<'_> {
    /// The largest size asked for that the graph could hold.
    fn widest(&self) -> usize {
        self.job.sizes.largest.min(self.job.kind.largest_size(self.graph))
    }

    fn queries(&self) -> impl Iterator<Item = Query> {
        (self.job.sizes.smallest..=self.widest()).map(|k| Query {
            kind: self.job.kind,
            k,
            containing: self.containing,
        })
    }

    /// Writes the report, and returns the number of graphlets in it. Whether the writes went well is
    /// for the outputs to tell.
    fn report(&self, outputs: &Outputs, meter: &mut impl Gauge) -> Result<u128> {
        let Self { job, graph, plan, .. } = *self;
        let target = &outputs.target;
        match job.report {
            Report::Listing => Ok(bar::show_during(plan.progress, || self.list(target, meter))),
            Report::Count => {
                let count = |query| tally::count(graph, query, plan, meter);
                let counts: Vec<u128> =
                    bar::show_during(plan.progress, || self.queries().map(count).collect::<Result<_>>())?;
                let rows = (job.sizes.smallest..=job.sizes.largest)
                    .zip(counts.iter().copied().chain(std::iter::repeat(0)));
                let _ = output::write_counts(rows, !job.sizes.is_range, job.format, target);
                Ok(counts.into_iter().fold(0, u128::saturating_add))
            }
            Report::Census => {
                let census = |query: Query| Ok((query.k, tally::census(graph, query, plan, meter)?));
                let censuses: Vec<_> =
                    bar::show_during(plan.progress, || self.queries().map(census).collect::<Result<_>>())?;
                let _ = output::write_censuses(&censuses, job.shard != Shard::WHOLE, job.format, target);
                outputs.draw(&censuses);
                Ok(censuses.iter().map(|(_, census)| census.total()).fold(0, u128::saturating_add))
            }
            Report::Orbits => {
                let orbits = bar::show_during(plan.progress, || {
                    tally::orbits(graph, job.sizes.largest, self.containing, plan, meter)
                });
                let rows =
                    graph.labels().in_order().map(|vertex| (graph.labels().get(vertex), orbits.row(vertex)));
                let _ = output::write_orbits(orbits.width(), rows, job.format, target);
                Ok(orbits.graphlets())
            }
        }
    }

    fn list(&self, target: &Target, meter: &mut impl Gauge) -> u128 {
        let Self { job, graph, plan, .. } = *self;
        let quota = job.limit.map(Quota::new);
        let spelling = Spelling::new(graph, job.kind, job.format);
        let widest = self.widest().max(job.sizes.largest.min(COLUMNS_ON_DEMAND));
        let mut flow = target.write(output::listing_header(job.kind, job.format, widest).as_bytes());
        let mut lines = 0;
        for query in self.queries() {
            if flow.is_break() || quota.as_ref().is_some_and(Quota::is_used_up) {
                break;
            }
            let listing = Listing::new(graph, query, plan);
            let parts = listing.on_each_thread(meter, |meter| {
                let mut writer = LineWriter::new(&spelling, query.k, widest, target, quota.as_ref());
                let _ = self.feed(&listing, query, Metered { sink: &mut writer, meter });
                writer.finish()
            });
            lines += parts.into_iter().map(u128::from).sum::<u128>();
            flow = target.write(&[]);
        }
        lines
    }

    fn feed(&self, listing: &Listing, query: Query, sink: impl Sink) -> ControlFlow<()> {
        if !self.job.even_delay {
            return listing.feed(sink);
        }
        let mut queue = EvenDelay::new(sink, self.graph, query.kind, query.k);
        listing.feed(&mut queue)?;
        queue.drain()
    }
}

fn print_stats(graphlets: u128, stats: &Stats, load_seconds: f64, seconds: f64) {
    tell(&format!("graphlets: {graphlets}"));
    tell(&format!("seconds: {seconds:.6}"));
    tell(&format!("load_seconds: {load_seconds:.6}"));
    tell(&format!("steps: {}", stats.steps));
    tell(&format!(
        "steps_per_graphlet: {:.3}",
        if graphlets == 0 { 0.0 } else { stats.steps as f64 / graphlets as f64 }
    ));
    tell(&format!("longest_gap: {}", stats.longest_gap));
    let events = [
        ("lin_enum_v_handovers", Event::LinEnumV),
        ("far_edge_nodes", Event::FarEdges),
        ("mandatory_bridge_nodes", Event::MandatoryBridges),
        ("heavy_edge_nodes", Event::HeavyEdge),
    ];
    for (name, event) in events {
        tell(&format!("{name}: {}", stats.occurrences(event)));
    }
}
