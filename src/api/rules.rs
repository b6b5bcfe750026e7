//! The one place that decides whether a question makes sense.

use super::chance::NOTHING_TO_DEAL;
use super::error::{Error, ErrorKind};
use super::manner::{ESTIMATE_NEEDS, FDR_NEEDS, Manner, SAMPLE_NEEDS, Shuffling};
use super::pattern::Pattern;
use super::question::{Question, Report};
use crate::count::largest_census;
use crate::enumerate::Kind;
use crate::input::{printable, quoted};
use crate::pattern::{Conditions, Term};
use crate::random::Null;
use crate::run::Shard;
use crate::shape::{
    LARGEST_IN_ATLAS, MAX_COLORED_VERTICES, MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Template,
    templates_spelled,
};

const NEEDS_PATTERN: &str = "this table is one of the matches of a pattern, so it needs a pattern";

impl Question {
    /// Fails if the question has no such `report`, whatever the graph. Asking checks this too.
    pub fn check(&self, report: Report) -> Result<(), Error> {
        let clash = match self.chance.manner() {
            Ok(manner) => self
                .pattern_clash(report)
                .or_else(|| self.manner_clash(manner, report))
                .or_else(|| self.clash(report)),
            Err(reason) => Some(reason),
        };
        let objection = clash.map(String::from).or_else(|| self.excess(report));
        objection.map_or(Ok(()), |reason| Err(Error::new(ErrorKind::Usage, reason)))?;
        self.pattern.iter().try_for_each(|pattern| pattern.conditions(self.directed).map(drop))?;
        let templates = self.templates(report)?.unwrap_or_default();
        self.colors.map_or(Ok(()), |colors| self.check_colors(report, &templates, colors))
    }

    /// Its pattern at each size, if it has one.
    pub(super) fn patterns(&self) -> Result<&[Conditions], Error> {
        self.pattern.as_ref().map_or(Ok(&[]), |pattern| pattern.conditions(self.directed))
    }

    /// Fails unless it has a pattern just if one is `needed`.
    pub(super) fn check_has_pattern(&self, needed: bool) -> Result<(), Error> {
        match (needed, self.pattern.is_some()) {
            (true, false) => Err(Error::new(ErrorKind::Usage, NEEDS_PATTERN)),
            (false, true) => Err(Error::new(
                ErrorKind::Usage,
                "the roles of a pattern go by its names, and are its vertex_roles",
            )),
            _ => Ok(()),
        }
    }

    /// Why a setting does not go with a pattern, or needs one.
    fn pattern_clash(&self, report: Report) -> Option<&'static str> {
        Some(match report {
            Report::EdgeRoles | Report::Pairs if self.pattern.is_none() => NEEDS_PATTERN,
            _ if self.pattern.is_none() => return None,
            Report::Census | Report::Orbits | Report::EdgeOrbits => {
                "a census and orbits cover all shapes of a size, so they take no pattern"
            }
            _ if !self.shapes.is_empty() || self.shows_shapes || self.role_order => {
                "a pattern says itself what is wanted and in which order, so it takes no --shape, --show-shape or --role-order"
            }
            _ if self.manner().draws() => {
                "the matches of a pattern are exact, and take no --estimate or --sample"
            }
            _ if self.even_delay => "--even-delay rests on the paper's bound, which does not cover a pattern",
            Report::Counts => return None,
            _ if self.manner() != Manner::Exact => {
                "--shuffles compares the number of matches with chance, so it needs --count"
            }
            Report::Listing => return None,
            _ if self.sizes.start() < self.sizes.end() => {
                "--roles, --edge-roles and --pairs are tables of one pattern, so give -k a single K"
            }
            _ => return None,
        })
    }

    /// Whether it wants just the exact numbers of cliques, which may have any size.
    pub(super) fn counts_cliques(&self, report: Report) -> bool {
        let is_plain_count =
            report == Report::Counts && self.kind == Kind::Vertex && !self.directed && !self.manner().draws();
        is_plain_count
            && !self.shapes.is_empty()
            && self.shapes.iter().all(|shape| shape.trim().eq_ignore_ascii_case("clique"))
    }

    /// Whether the answer depends on colours, if the graph has any.
    pub(super) fn heeds_colors(&self, report: Report, templates: &[Template]) -> bool {
        (matches!(report, Report::Census | Report::Roles) && self.pattern.is_none())
            || self.role_order
            || self.shows_shapes
            || templates.iter().any(|template| !template.colors.is_empty())
    }

    /// Fails if it makes no sense for a graph that has colours for its vertices and its edges, or lacks them.
    pub(super) fn check_colors(
        &self,
        report: Report,
        templates: &[Template],
        [vertices, edges]: [bool; 2],
    ) -> Result<(), Error> {
        let names_any = |of_vertex: bool| {
            templates.iter().flat_map(|template| &template.colors).any(|([u, v], _)| (u == v) == of_vertex)
        };
        for pattern in self.patterns()? {
            let lacking = |term: &Term| match term {
                Term::Color(..) if !vertices => {
                    Some((pattern.terms.spell(term), "a vertex", "--vertex-colors"))
                }
                Term::Pair { color: Some(_), .. } if !edges => {
                    Some((pattern.terms.spell(term), "an edge", "--edge-colors"))
                }
                _ => None,
            };
            if let Some((term, what, flag)) = pattern.terms.terms.iter().find_map(lacking) {
                let reason = format!("the term {} gives {what} a colour, so it needs {flag}", quoted(term));
                return Err(Error::new(ErrorKind::Usage, reason));
            }
        }
        let limit = MAX_COLORED_VERTICES - usize::from(self.kind != Kind::Vertex);
        let reason: String = match () {
            () if names_any(true) && !vertices => "--shape gives a vertex a colour, so it needs --vertex-colors".into(),
            () if names_any(false) && !edges => "--shape gives an edge a colour, so it needs --edge-colors".into(),
            () if !vertices && !edges && self.chance.null == Some(Null::Colors) => NOTHING_TO_DEAL.into(),
            () if !vertices && !edges => return Ok(()),
            () if matches!(report, Report::Orbits | Report::EdgeOrbits) && self.colors.is_some() => {
                "orbits have numbers only for shapes without colours, so they take no --vertex-colors or --edge-colors; --roles does".into()
            }
            () if self.heeds_colors(report, templates) && *self.sizes.end() > limit => {
                format!("a coloured shape has up to {MAX_COLORED_VERTICES} vertices, so the limit for -k is {limit}")
            }
            () => return Ok(()),
        };
        Err(Error::new(ErrorKind::Usage, reason))
    }

    /// Why its `manner` does not go with this `report`, or with a shard.
    fn manner_clash(&self, manner: Manner, report: Report) -> Option<&'static str> {
        let is_plain_shard = self.shard != Shard::WHOLE && !self.is_partial;
        Some(match manner {
            Manner::Shuffled(_) if report != Report::Census && self.pattern.is_none() => {
                "--shuffles compares a census with chance, so it needs --census"
            }
            Manner::Shuffled(_) if is_plain_shard => {
                "--shuffles needs whole censuses and counts: the statistics of shards would not add up, but what --partial saves does"
            }
            Manner::Shuffled(Shuffling { fdr: Some(_), .. }) if report != Report::Census => FDR_NEEDS,
            Manner::Estimated(_) if !matches!(report, Report::Counts | Report::Census) => ESTIMATE_NEEDS,
            Manner::Estimated(None) if self.is_partial => {
                "shards cannot know when they have drawn enough together, so --partial with --estimate needs --draws"
            }
            Manner::Sampled(_) if report != Report::Listing => SAMPLE_NEEDS,
            Manner::Estimated(_) | Manner::Sampled(_) if is_plain_shard => {
                "random draws come from the whole graph, so they take no --shard, but for an estimate with --draws and --partial; another --seed gives independent ones"
            }
            Manner::Sampled(_) if self.even_delay => {
                "--even-delay rests on the paper's bound, which does not cover --sample"
            }
            _ => return None,
        })
    }

    /// Why two of its settings do not go together.
    fn clash(&self, report: Report) -> Option<&'static str> {
        let (smallest, largest) = (*self.sizes.start(), *self.sizes.end());
        let has_shapes = !self.shapes.is_empty();
        Some(match report {
            _ if smallest > largest => "the range of sizes runs backwards",
            _ if self.shard.index >= self.shard.count => "--shard I/N needs I from 0 to N - 1",
            _ if self.threads == Some(0) => "--threads must be at least 1",
            _ if self.directed && self.kind != Kind::Vertex => {
                "directed edge graphlets are not defined here, so use `graphlets vertex --directed`"
            }
            Report::Listing if self.is_partial => {
                "--partial saves a piece of a table for `graphlets merge`; a listing's shards are joined with cat"
            }
            _ if self.kind != Kind::Vertex && (self.role_order || report == Report::Roles) => {
                "roles are those of the vertices of induced subgraphs, so use `graphlets vertex` for --roles and --role-order"
            }
            Report::Listing if has_shapes && self.even_delay => {
                "--even-delay rests on the paper's bound, which does not cover a selection by --shape"
            }
            Report::Listing => return None,
            _ if self.limit.is_some() => {
                "--limit cuts a listing short; a table of only some graphlets would mean nothing"
            }
            _ if self.even_delay => {
                "--even-delay paces a listing; a table is written at once when it is complete"
            }
            _ if self.shows_shapes => {
                "--show-shape tags the lines of a listing; --census is the table of shapes"
            }
            _ if self.role_order => {
                "--role-order orders the lines of a listing; --roles is the table of roles"
            }
            Report::Counts | Report::Census | Report::Roles | Report::EdgeRoles | Report::Pairs => {
                return None;
            }
            _ if self.kind != Kind::Vertex => {
                "orbits are defined for induced subgraphs, so use `graphlets vertex --orbits` or --edge-orbits"
            }
            _ if self.directed => {
                "orbits have numbers only for undirected shapes, so they cannot be --directed; --roles can"
            }
            _ if has_shapes => {
                "a table of orbits has columns for every shape already, so it takes no --shape"
            }
            Report::EdgeOrbits if !(4..=LARGEST_IN_ATLAS).contains(&largest) => {
                "--edge-orbits needs -k 4 or 5, the sizes whose orbits have numbers"
            }
            Report::EdgeOrbits if smallest != largest && !(2..=3).contains(&smallest) => {
                "--edge-orbits always covers every size from 3 to K, so give -k a single K"
            }
            Report::EdgeOrbits => return None,
            _ if !(2..=LARGEST_IN_ATLAS).contains(&largest) => {
                "--orbits needs -k from 2 to 5, the sizes whose orbits have numbers; --roles takes more"
            }
            _ if smallest != largest && smallest != 2 => {
                "--orbits always covers every size from 2 to K, so give -k a single K"
            }
            _ => return None,
        })
    }

    /// Why its graphlets are too large to have shapes.
    fn excess(&self, report: Report) -> Option<String> {
        let flag = match report {
            _ if self.counts_cliques(report) || self.pattern.is_some() => return None,
            Report::Census => "--census",
            Report::Roles => "--roles",
            _ if self.role_order => "--role-order",
            _ if self.shows_shapes => "--show-shape",
            _ if !self.shapes.is_empty() => "--shape",
            _ if matches!(self.manner(), Manner::Estimated(_)) => "--estimate",
            _ => return None,
        };
        let (shapes, vertices, limit) = match self.directed && flag != "--estimate" {
            true => ("directed shapes", MAX_DIRECTED_VERTICES, MAX_DIRECTED_VERTICES),
            false => ("shapes", MAX_SHAPE_VERTICES, largest_census(self.kind)),
        };
        (*self.sizes.end() > limit).then(|| {
            format!("{flag} takes {shapes} of up to {vertices} vertices, so the limit for -k is {limit}; a plain --count has none, nor has one of --shape clique{}", self.shapes.first().and_then(|text| self.as_match(text)).unwrap_or_default())
        })
    }

    /// The shapes that are wanted, unless all are.
    pub(super) fn templates(&self, report: Report) -> Result<Option<Vec<Template>>, Error> {
        let mut selection = Vec::new();
        for text in &self.shapes {
            let refuse =
                |reason: String| Error::new(ErrorKind::Usage, format!("--shape {} {reason}", quoted(text)));
            let shapes = templates_spelled(text, self.directed)
                .map_err(|reason| refuse(reason + &self.as_match(text).unwrap_or_default()))?;
            let fits = |template: &Template| {
                self.kind.size_of(template.shape).is_some_and(|k| self.sizes.contains(&k))
            };
            let has_larger = self.counts_cliques(report) && *self.sizes.end() > MAX_SHAPE_VERTICES;
            if !has_larger && !shapes.iter().any(fits) {
                return Err(refuse(self.misfit(&shapes)));
            }
            selection.extend(shapes.into_iter().filter(fits));
        }
        Ok((!self.shapes.is_empty()).then_some(selection))
    }

    /// The end of a message that shows the command for a `text` which is no shape, if it is a pattern.
    fn as_match(&self, text: &str) -> Option<String> {
        let pattern = Pattern::new(text).ok()?.sizes(self.sizes.clone());
        let is_family = Pattern::new(text).ok()?.conditions(true).is_err();
        let size = match (is_family, self.sizes.start(), self.sizes.end()) {
            (false, ..) => String::new(),
            _ if self.kind != Kind::Vertex || pattern.conditions(true).is_err() => return None,
            (true, smallest, largest) if smallest == largest => format!(" -k {largest}"),
            (true, smallest, largest) => format!(" -k {smallest}..{largest}"),
        };
        let (text, directed) =
            (printable(text).replace('\'', "'\\''"), if self.directed { " --directed" } else { "" });
        Some(format!(
            "; it is a pattern for `graphlets match '{text}'{size}{directed} FILE`, where --induced forbids further edges"
        ))
    }

    fn misfit(&self, shapes: &[Template]) -> String {
        let mut sizes: Vec<usize> =
            shapes.iter().filter_map(|template| self.kind.size_of(template.shape)).collect();
        sizes.sort_unstable();
        sizes.dedup();
        let sizes: Vec<String> = sizes.iter().map(usize::to_string).collect();
        match self.kind {
            Kind::Tree if sizes.is_empty() => "has a cycle, which no tree has; leave out --trees".into(),
            Kind::Vertex => format!("does not fit -k: its number of vertices is {}", sizes.join(" or ")),
            _ => format!("does not fit -k: its number of edges is {}", sizes.join(" or ")),
        }
    }
}
