//! Reading the rows of an edge list whose layout is known.

use anyhow::{Context, Result, bail, ensure};

use super::counts_line::CountsLine;
use super::judge::{Case, Verdict};
use super::konect::Preamble;
use super::lane::Lane;
use super::layout::Layout;
use super::watch::{self, Runs, Watch, character};
use crate::graph::{Graph, Merged};
use crate::input::collector::Collector;
use crate::input::completeness::weight_in;
use crate::input::fields::{BadQuote, Delimiter, Fields};
use crate::input::options::Options;
use crate::input::remarks::{Severity, Topic};
use crate::input::sides;
use crate::input::skipped::Skipped;
use crate::input::source::{Head, Lines};
use crate::input::table::row::Row;
use crate::input::text::{counted, is_tag, quoted};
use crate::input::values::{Of, ValueColumns};

/// A quoted field may run over several lines, up to this many bytes.
const MAX_RECORD: usize = 1 << 20;

/// An edge list that has been read.
pub struct Table {
    pub layout: Layout,
    /// What to warn of once the graph is known.
    pub doubt: Option<Box<Doubt>>,
}

type Doubt = dyn Fn(&Graph, Merged) -> Option<String>;

pub fn read(
    lines: &mut Lines,
    head: &Head,
    options: &Options,
    collector: &mut Collector,
    skipped: &mut Skipped,
) -> Result<Table> {
    let (mut layout, sample) = Layout::detect(head, options, &mut collector.remarks)?;
    while lines.number() < layout.skipped_lines && lines.next()?.is_some() {}
    let konect = Preamble::find(head);
    let may_count =
        konect.is_none() && !layout.has_tags && options.header != Some(false) && layout.header_line.is_none();
    // Under the mark of two sides every row is an edge, and must keep its place.
    let counts_line =
        if may_count && sides::marked(head).is_none() { CountsLine::take(lines)? } else { None };
    // A first line of counts would blur the columns, and one row less does no harm.
    let counts_rows = counts_line.as_ref().map_or(0, |counts| 1 + usize::from(counts.is_split));
    let sample = &sample[if sample.len() > 3 { counts_rows } else { 0 }..];
    let fields = sample.iter().map(|row| &row.fields);
    let cells = ValueColumns::offer(
        (Of::Edge, &mut collector.values),
        layout.names(),
        fields,
        (&layout.columns, layout.delimiter),
    )?;
    let is_guess = options.columns.is_none() && konect.is_none() && !sample.is_empty();
    let case = is_guess.then(|| Case::new(sample, &layout));
    let rival = case.as_ref().and_then(|case| case.rival).map(|columns| (columns, collector.sibling()));
    let mut reader = Reader {
        head,
        layout: &layout,
        collector,
        cells,
        rival,
        konect,
        skipped,
        fields: Default::default(),
        watch: Default::default(),
    };
    head.tagged.iter().for_each(|(number, line)| reader.skip_comment(line, *number));
    reader.read_rows(lines, sample.get(sample.len() / 2))?;
    let mut header_line = None;
    if let Some(counts) = counts_line {
        let is_header = counts.settle(reader.collector, reader.watch.narrowest(), options.header);
        match is_header.with_context(|| format!("line {}", counts.number))? {
            true => header_line = Some(counts.number),
            false => reader
                .add_line(&counts.line, counts.number)
                .with_context(|| format!("line {}", counts.number))?,
        }
    }
    let Reader { rival, konect, watch, cells, .. } = reader;
    let verdict = case
        .as_ref()
        .map(|case| case.weigh(&collector.builder, rival.as_ref().map(|(_, rival)| &rival.builder)));
    let mut doubt = case.map(|case| Box::new(case.merging()) as Box<Doubt>);
    layout.header_line = layout.header_line.or(header_line);
    match (verdict.transpose()?, rival) {
        (Some(Verdict::Switch(reason)), Some((columns @ [a, b], rival))) => {
            ensure!(
                cells.weight.is_none(),
                "{reason}, so which is the weight? Pass --columns {},{}",
                a + 1,
                b + 1
            );
            collector.take_edges(rival);
            collector.remarks.note(reason);
            layout.columns = columns;
            doubt = Some(Box::new(Case::new(sample, &layout).merging()));
            collector.values.forget_offer(Of::Edge);
            ValueColumns::offer(
                (Of::Edge, &mut collector.values),
                layout.names(),
                sample.iter().map(|row| &row.fields),
                (&columns, layout.delimiter),
            )?;
        }
        (Some(Verdict::Doubt(severity, warning)), _) => {
            collector.remarks.say(severity, Topic::Columns, warning);
            doubt = None;
        }
        _ => {}
    }
    collector.weight = weight_in(sample.iter().map(|row| &row.fields), layout.names(), layout.columns);
    if options.directed && options.columns.is_none() && layout.points_left() {
        layout.columns.reverse();
        collector.builder.pairs_mut().iter_mut().for_each(|pair| pair.reverse());
    }
    if options.columns.is_none() && layout.columns != [0, 1] {
        let [a, b] = layout.columns.map(|column| column + 1);
        let note = format!("took the ends from columns {a} and {b} (--columns to change that)");
        collector.remarks.say(Severity::Note, Topic::Columns, note);
    }
    watch.report((head, sample), &layout, options, &collector.builder, &mut collector.remarks);
    match konect {
        Some(preamble) => preamble.apply(collector)?,
        // As SNAP's files say it.
        None => collector
            .mark_all(head.comments.first().is_some_and(|first| first.starts_with(b"# Undirected graph"))),
    }
    Ok(Table { layout, doubt })
}

/// Whether the ends are found in the first two of tab-separated columns, and a header just if the table `has_header`. Only
/// a first row that could be counts needs the other `edges`.
pub fn opens_plainly<'a>(
    lines: &mut Lines,
    head: &Head,
    (has_header, edges): (bool, impl Iterator<Item = [&'a str; 2]>),
    collector: &mut Collector,
) -> Result<bool> {
    let (layout, _) = Layout::detect(head, &Options::default(), &mut collector.remarks)?;
    if let Some(counts) = CountsLine::take(lines)?.filter(|_| sides::marked(head).is_none()) {
        edges.skip(1).try_for_each(|[a, b]| collector.edge(a.as_bytes(), b.as_bytes()))?;
        if counts.settle(collector, 2, None)? {
            return Ok(false);
        }
    }
    let is_split = matches!(layout.delimiter, Delimiter::TAB | Delimiter::WhiteSpace);
    Ok(is_split && layout.columns == [0, 1] && layout.header_line == has_header.then_some(head.first_number))
}

struct Reader<'a> {
    head: &'a Head,
    layout: &'a Layout,
    collector: &'a mut Collector,
    cells: ValueColumns,
    /// The other columns that may be the ends, as long as every row has them.
    rival: Option<([usize; 2], Collector)>,
    konect: Option<Preamble>,
    skipped: &'a mut Skipped,
    fields: Fields,
    watch: Watch,
}

impl Reader<'_> {
    /// Rows like the `model` take the fast lane.
    fn read_rows(&mut self, lines: &mut Lines, model: Option<&Row>) -> Result<()> {
        let model = model.filter(|_| !self.konect.as_ref().is_some_and(Preamble::is_dynamic));
        let lane_for = |columns, values| Lane::new(self.layout, columns, values?, model?);
        let (mut lane, mut rival_lane) = (
            lane_for(self.layout.columns, self.cells.plain()),
            self.rival.as_ref().and_then(|(columns, _)| lane_for(*columns, Some(Vec::new()))),
        );
        let width = model.map_or(0, |model| self.layout.width(&model.fields));
        // Where the lane keeps failing, it is tried less and less often.
        let (mut record, mut failures, mut pause) = (Vec::new(), 0, 0);
        loop {
            if pause > 0 {
                pause -= 1;
            } else if let Some(lane) = &mut lane {
                let (bytes, runs) = lane.read(lines.unparsed(), self.collector)?;
                let text = &lines.unparsed()[..bytes];
                self.rival.take_if(|(_, rival)| {
                    !rival_lane
                        .as_mut()
                        .is_some_and(|lane| lane.read(text, rival).is_ok_and(|(read, _)| read == bytes))
                });
                if runs.rows > 0 {
                    self.watch.rows(&runs, width, lines.number() + 1);
                    lines.skip(runs.rows, bytes);
                }
                failures = if runs.rows > 2 { 0 } else { (failures + 1).min(8) };
                pause = (1 << failures) / 4;
            }
            lines.skip_blank_lines();
            let number = lines.number() + 1;
            let Some(line) = lines.next()? else { return Ok(()) };
            if self.layout.is_comment(line) {
                self.skip_comment(line, number);
                continue;
            }
            let split = self.split(line);
            if split != Err(BadQuote::NotClosed) || self.layout.delimiter == Delimiter::WhiteSpace {
                self.add_row(line, number, split)?;
                continue;
            }
            record.clear();
            record.extend_from_slice(line);
            let split = self.split_across_lines(&mut record, lines, number)?;
            self.add_row(&record, number, split)?;
        }
    }

    /// Remembers a comment that has the fields of a row.
    fn skip_comment(&mut self, line: &[u8], number: usize) {
        if !is_tag(line) || self.skipped.is_full() {
            return;
        }
        let Self { head, layout, .. } = *self;
        // Without any row, there is no telling the delimiter but from this line.
        let first = head
            .rows()
            .find(|&(number, _)| number > layout.skipped_lines)
            .map(|(_, row)| Fields::of(row, layout.delimiter));
        let own = b"\t,;".iter().find(|byte| first.is_none() && line.contains(byte));
        let delimiter = own.map_or(layout.delimiter, |&byte| Delimiter::Byte(byte));
        let mut fields = Fields::for_names();
        if fields.split(line, delimiter).is_ok()
            && fields.len() == first.map_or(fields.len().max(2), |first| first.len())
        {
            let is_among_rows = number > head.first_number && delimiter != Delimiter::WhiteSpace;
            self.skipped.add(number, [fields.cell(0), fields.cell(layout.columns[1].max(1))], is_among_rows);
        }
    }

    /// Appends lines to `record`, which began on line `number`, until its open quote is closed.
    fn split_across_lines(
        &mut self,
        record: &mut Vec<u8>,
        lines: &mut Lines,
        number: usize,
    ) -> Result<Result<(), BadQuote>> {
        let mut open = true;
        while open {
            let line = lines.next()?.filter(|line| record.len() + line.len() < MAX_RECORD);
            let line = line.with_context(|| {
                format!("the quote opened on line {number} is never closed, in {}", quoted(&record))
            })?;
            record.push(b'\n');
            record.extend_from_slice(line);
            open ^= memchr::memchr_iter(b'"', line).count() % 2 == 1;
        }
        Ok(self.split(record))
    }

    fn add_line(&mut self, line: &[u8], number: usize) -> Result<()> {
        let split = self.split(line);
        self.add_row(line, number, split)
    }

    #[inline]
    fn split(&mut self, line: &[u8]) -> Result<(), BadQuote> {
        let spaced = self.layout.spaces_too && !line.contains(&b'\t');
        self.fields.split(line, if spaced { Delimiter::WhiteSpace } else { self.layout.delimiter })
    }

    /// Adds the edge in the fields, which were split from `line`.
    #[inline]
    fn add_row(&mut self, line: &[u8], number: usize, split: Result<(), BadQuote>) -> Result<()> {
        let (fields, layout) = (&self.fields, self.layout);
        let [a, b] = layout.columns.map(|column| fields.get(column));
        // Beyond the ends, a stray quote harms nothing unless it has swallowed the lines after it, or a value.
        if let Err(fault) = split {
            let harmless = a.is_some()
                && b.is_some()
                && !line.contains(&b'\n')
                && !self.collector.values.are_wanted(Of::Edge);
            let fault =
                if fault == BadQuote::NotClosed { "is never closed" } else { "is followed by more text" };
            ensure!(
                harmless,
                "a quoted field {fault} in {}; quote the whole label, and double the quotes within it",
                quoted(line)
            );
        }
        if fields.is_blank() {
            return Ok(());
        }
        let (Some(a), Some(b)) = (a, b) else {
            let (found, [first, second]) =
                (counted(fields.len(), "field"), layout.columns.map(|column| column + 1));
            bail!(
                "found only {found} in {}, but an edge needs columns {first} and {second}, separated by {}; {}",
                quoted(line),
                layout.delimiter,
                watch::advice_on_short_row(line, self.head, layout)
            );
        };
        ensure!(
            !a.is_empty() && !b.is_empty(),
            "an end of the edge is empty in {}; fill it in or remove the row",
            quoted(line)
        );
        if layout.repeats_header(a, b) {
            self.watch.repeated_headers += 1;
            return Ok(());
        }
        let mut runs = Runs::default();
        runs.push(character(b), 1);
        self.watch.rows(&runs, layout.width(fields), number);
        if fields.lost_a_number && layout.columns.contains(&(fields.len() - 1)) {
            self.watch.cut_label.get_or_insert(number);
        }
        self.konect.iter_mut().for_each(|preamble| preamble.row(fields));
        self.rival.take_if(|(columns, rival)| {
            let [a, b] = columns.map(|column| fields.cell(column));
            a.is_empty() || b.is_empty() || rival.edge(a, b).is_err()
        });
        self.collector.builder.marks.extend(self.cells.mark(fields, &mut self.collector.values)?);
        self.collector.edge(a, b)
    }
}
