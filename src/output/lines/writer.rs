//! One thread's writer, which picks the quickest way to splice lines of their length.

use std::ops::ControlFlow;

use super::any_length::AnyLength;
use super::block::{BLOCK, Block};
use super::endings::{ENDING, Endings};
use super::fixed_width::{FixedWidth, ROOM};
use super::hub_rows::{HubRows, PIECE};
use super::in_order::InOrder;
use super::inspected::{Inspected, Style};
use super::pair_lines::Stenciller;
use crate::enumerate::{Fan, Item, Pairs, Query, Sink, feed_rows};
use crate::output::target::Target;

enum Splicer<'a> {
    FixedWidth(FixedWidth<'a>),
    AnyLength(AnyLength<'a>, Option<Endings<'a>>),
    Inspected(Inspected<'a>),
    InOrder(InOrder<'a>),
}

/// The sink that writes one thread's lines.
pub struct LineWriter<'a> {
    splicer: Splicer<'a>,
    block: Block<'a>,
    lines: u64,
    /// If the lines are short enough.
    stenciller: Option<Stenciller<'a>>,
    /// If they also have three items, and no shapes.
    hub_rows: Option<HubRows<'a>>,
}

impl<'a> LineWriter<'a> {
    /// A writer for the graphlets of `query`.
    pub fn new(style: Style<'a>, query: Query, target: &'a Target) -> Self {
        let (k, Style { listing, spelling, shows_shapes, missing }) = (query.k, style);
        let block = Block { target, bytes: vec![0; BLOCK + ROOM], filled: 0 };
        let by_roles = match () {
            () if !listing.patterns.is_empty() => {
                Some(Splicer::InOrder(InOrder::new(spelling, spelling.line_end(missing, None))))
            }
            () if listing.role_order || (shows_shapes && query.colored) => {
                Some(Splicer::Inspected(Inspected::new(style, query)))
            }
            () => None,
        };
        if let Some(splicer) = by_roles {
            return Self { splicer, block, lines: 0, stenciller: None, hub_rows: None };
        }
        let (line_end, mut endings) =
            (spelling.line_end(missing, None), shows_shapes.then(|| Endings::new(spelling, query, missing)));
        let are_short = endings.as_ref().is_none_or(|endings| endings.longest() < ENDING);
        let line_end_length = line_end.len();
        let splicer = match are_short.then(|| FixedWidth::new(spelling, k, &line_end, &mut endings)).flatten()
        {
            Some(splicer) => Splicer::FixedWidth(splicer),
            None => Splicer::AnyLength(AnyLength::new(spelling, line_end), endings),
        };
        let is_plain = matches!(splicer, Splicer::FixedWidth(_));
        Self {
            stenciller: is_plain.then(|| Stenciller::new(spelling, line_end_length)).flatten(),
            hub_rows: (is_plain && k == 3 && !shows_shapes)
                .then(|| HubRows::new(spelling, line_end_length))
                .flatten(),
            splicer,
            block,
            lines: 0,
        }
    }

    /// Writes what is still held back, and returns the number of lines taken in all.
    pub fn finish(mut self) -> u64 {
        let _ = self.block.flush();
        self.lines
    }
}

impl Sink for LineWriter<'_> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.lines += lasts.len() as u64;
        match &mut self.splicer {
            Splicer::FixedWidth(splicer) => {
                let (stem, first) = chosen.split_at(chosen.len() - 1);
                splicer.write_row(stem, first[0], lasts, &mut self.block)
            }
            Splicer::Inspected(splicer) => splicer.write(chosen, lasts, &mut self.block),
            Splicer::InOrder(splicer) => splicer.write(chosen, lasts, &mut self.block),
            Splicer::AnyLength(splicer, endings) => {
                endings.iter_mut().for_each(|endings| endings.of_batch(chosen, lasts));
                splicer.write(chosen, lasts, endings.as_ref(), &mut self.block)
            }
        }
    }

    fn accept_fan(&mut self, chosen: &mut Vec<Item>, fan: Fan) -> ControlFlow<()> {
        let Splicer::FixedWidth(splicer) = &mut self.splicer else {
            return feed_rows(fan.rows(), chosen, self);
        };
        self.lines += fan.lasts.len() as u64;
        match self.hub_rows.as_mut().filter(|_| fan.lasts.len() >= 4 * PIECE) {
            Some(rows) => fan
                .rows()
                .try_for_each(|(hub, lasts)| rows.write([chosen[0], hub], lasts, splicer, &mut self.block)),
            None => splicer.write(chosen, fan, &mut self.block),
        }
    }

    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        let (Some(stenciller), Splicer::FixedWidth(splicer)) = (&mut self.stenciller, &mut self.splicer)
        else {
            return feed_rows(pairs.rows(), chosen, self);
        };
        self.lines += pairs.count();
        stenciller.write(chosen, pairs, splicer, &mut self.block)
    }
}
