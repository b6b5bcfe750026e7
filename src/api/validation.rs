//! The rules that decide whether a question's settings go together, whatever the graph.
//!
//! [`Question::check`] is the entry point. The command calls it before reading any input, and every method that
//! answers a question calls it again. Most rules are one call of `reject_if`. The first rule that is broken gives the
//! error, so the order of the rules decides which message a user sees. The rules about colours are in
//! `color_rules.rs`, and the parsing of `--shape` is in `selected_shapes.rs`.
//!
//! A *report* is a kind of answer: a *listing* of graphlets, or else a *table*. A *census* is the table of counts by
//! *shape* (isomorphism class). A *pattern* is a small graph that the user wants matched. A *shard* is one of N parts
//! of a job, and a *partial* is a shard's intermediate result, saved for `graphlets merge`. "The paper" in the messages
//! is that of Conte and others, cited in `enumerate/mod.rs`, which bounds the time for each listed graphlet.

use super::error::{Error, reject_if};
use super::mode::{AnswerMode, FDR_NEEDS_SHUFFLED_CENSUS, RandomSource, SAMPLE_NEEDS_LISTING};
use super::question::{Question, Report};
use super::shuffle::check_null_model;
use crate::count::{max_census_k, max_disconnected_k};
use crate::diagnostic::{Message, message};
use crate::enumerate::Kind;
use crate::pattern::Conditions;
use crate::run::Shard;
use crate::shape::{LARGEST_IN_ATLAS, MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES};

const TABLE_NEEDS_PATTERN: Message =
    message!("this table is one of the matches of a pattern, so it needs a pattern");
const DRAWS_TAKE_NO_SHARD: Message = message!(
    "random draws come from the whole graph, so they take no {--shard}, but for an estimate with {--draws} \
     and {--partial}; another {--seed} gives independent ones"
);

impl Question {
    /// Checks, without a graph, that the question can be answered with the given `report`.
    ///
    /// Answering a question runs this check too. Call it yourself to fail early, before a large file is read.
    ///
    /// # Errors
    ///
    /// Returns an error of the kind [`Usage`](crate::ErrorKind::Usage) if a setting is out of range, contradicts
    /// another, or does not apply to `report`.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Kind, Question, Report};
    ///
    /// let question = Question::new(Kind::Vertex, 4).limit(10);
    /// assert!(question.check(Report::Listing).is_ok());
    /// assert!(question.check(Report::Census).is_err());
    /// ```
    pub fn check(&self, report: Report) -> Result<(), Error> {
        let mode = self.random.mode()?;
        self.check_pattern_settings(mode, report)?;
        self.check_mode(mode, report)?;
        self.check_common_settings(report)?;
        if self.disconnected {
            self.check_disconnected_settings(mode, report)?;
        }
        self.check_shape_size(report)?;
        // Compiling the pattern and parsing the shapes reports any errors in them.
        self.pattern_conditions()?;
        self.vertices_between()?;
        let templates = self.selected_templates(report)?.unwrap_or_default();
        reject_if(
            self.expects_groups
                && !matches!(mode, AnswerMode::Compared { source: RandomSource::Shuffles { .. }, .. }),
            message!("{--groups} says what a shuffle keeps, so it needs {--shuffles}"),
        )?;
        let Some(colors) = self.expected_colors else { return Ok(()) };
        self.check_colors(report, &templates, colors)?;
        check_null_model(
            self.random.null.unwrap_or_default(),
            colors.on_vertices || colors.on_edges,
            self.expects_groups,
        )
    }

    /// Returns the compiled pattern for each size, smallest first, or an empty slice if there is no pattern.
    pub(super) fn pattern_conditions(&self) -> Result<&[Conditions], Error> {
        self.pattern.as_ref().map_or(Ok(&[]), |pattern| pattern.conditions(self.directed))
    }

    /// Fails unless the question has a pattern. The tables of a pattern's matches need one.
    pub(super) fn check_has_pattern(&self) -> Result<(), Error> {
        reject_if(self.pattern.is_none(), TABLE_NEEDS_PATTERN)
    }

    /// Fails if the question has a pattern. [`Question::roles`] needs this beside [`Question::check`], because it
    /// shares [`Report::Roles`] with [`Question::vertex_roles`].
    pub(super) fn check_roles_have_no_pattern(&self) -> Result<(), Error> {
        reject_if(
            self.pattern.is_some(),
            message!("the roles of a pattern go by its names, and are its vertex_roles"),
        )
    }

    /// Fails if `report` needs a pattern and there is none, or if a setting cannot be combined with the pattern.
    fn check_pattern_settings(&self, mode: AnswerMode, report: Report) -> Result<(), Error> {
        reject_if(
            self.between.is_some() && report != Report::Pairs,
            message!("{--between} says which vertices of a match form a pair, so it needs {--pairs}"),
        )?;
        let Some(pattern) = &self.pattern else {
            return reject_if(matches!(report, Report::EdgeRoles | Report::Pairs), TABLE_NEEDS_PATTERN);
        };
        reject_if(
            matches!(report, Report::Census | Report::Orbits | Report::EdgeOrbits),
            message!("a census and orbits cover all shapes of a size, so they take no pattern"),
        )?;
        reject_if(
            !self.shapes.is_empty() || self.shows_shapes || self.role_order,
            message!(
                "a pattern says itself what is wanted and in which order, so it takes no {--shape}, \
                 {--show-shape} or {--role-order}"
            ),
        )?;
        reject_if(
            mode.draws_graphlets(),
            message!("the matches of a pattern are exact, and take no {--estimate} or {--sample}"),
        )?;
        reject_if(
            self.even_delay,
            message!("{--even-delay} rests on the paper's bound, which does not cover a pattern"),
        )?;
        if let AnswerMode::Compared { source, .. } = mode {
            reject_if(
                !pattern.tests().is_empty(),
                message!(
                    "a random graph has no values to test, so a pattern with tests takes no {option}; use colours, \
                     which shuffles keep",
                    option = source.option()
                ),
            )?;
            reject_if(
                report != Report::Counts,
                message!(
                    "{option} compares the number of matches with chance, so it needs {--count}",
                    option = source.option()
                ),
            )?;
        }
        reject_if(
            !matches!(report, Report::Counts | Report::Listing) && self.sizes.start() < self.sizes.end(),
            message!(
                "{--roles}, {--edge-roles} and {--pairs} are tables of one pattern, so give {-k} a single K"
            ),
        )
    }

    /// Fails if shuffles, an estimate or a sample cannot be combined with `report` or with sharding.
    fn check_mode(&self, mode: AnswerMode, report: Report) -> Result<(), Error> {
        // Finished statistics of shards cannot be added up; the raw sums in their partials can.
        let is_shard_without_partial = self.shard != Shard::WHOLE && !self.is_partial;
        match mode {
            AnswerMode::Exact => Ok(()),
            AnswerMode::Compared { source, fdr } => {
                reject_if(
                    report != Report::Census && self.pattern.is_none(),
                    message!(
                        "{option} compares a census with chance, so it needs {--census}",
                        option = source.option()
                    ),
                )?;
                reject_if(
                    is_shard_without_partial,
                    message!(
                        "{option} needs whole censuses and counts: the statistics of shards would not \
                         add up, but what {--partial} saves does",
                        option = source.option(),
                    ),
                )?;
                reject_if(fdr.is_some() && report != Report::Census, FDR_NEEDS_SHUFFLED_CENSUS)
            }
            AnswerMode::Estimated { draws } => {
                reject_if(
                    !matches!(report, Report::Counts | Report::Census),
                    message!(
                        "{--estimate} gives a count or a census, so it needs {--count} or {--census}; \
                         {--sample} lists random graphlets"
                    ),
                )?;
                reject_if(
                    draws.is_none() && self.is_partial,
                    message!(
                        "shards cannot know when they have drawn enough together, so {--partial} with \
                         {--estimate} needs {--draws}"
                    ),
                )?;
                reject_if(is_shard_without_partial, DRAWS_TAKE_NO_SHARD)
            }
            AnswerMode::Sampled { .. } => {
                reject_if(report != Report::Listing, SAMPLE_NEEDS_LISTING)?;
                reject_if(is_shard_without_partial, DRAWS_TAKE_NO_SHARD)?;
                reject_if(
                    self.even_delay,
                    message!("{--even-delay} rests on the paper's bound, which does not cover {--sample}"),
                )
            }
        }
    }

    /// Fails if one of the settings that involve neither a pattern nor randomness is out of range or unsuitable.
    fn check_common_settings(&self, report: Report) -> Result<(), Error> {
        reject_if(self.sizes.start() > self.sizes.end(), message!("the range of sizes runs backwards"))?;
        reject_if(self.shard.index >= self.shard.count, message!("{--shard} I/N needs I from 0 to N - 1"))?;
        reject_if(self.threads == Some(0), message!("{--threads} must be at least 1"))?;
        reject_if(
            self.directed && self.kind != Kind::Vertex,
            message!("directed edge graphlets are not defined here, so use {graphlets vertex --directed}"),
        )?;
        reject_if(
            report == Report::Listing && self.is_partial,
            message!(
                "{--partial} saves a piece of a table for {graphlets merge}; a listing's shards are joined \
                 with cat"
            ),
        )?;
        reject_if(
            self.kind != Kind::Vertex && (self.role_order || report == Report::Roles),
            message!(
                "roles are those of the vertices of induced subgraphs, so use {graphlets vertex} for \
                 {--roles} and {--role-order}"
            ),
        )?;
        match report {
            Report::Listing => reject_if(
                !self.shapes.is_empty() && self.even_delay,
                message!(
                    "{--even-delay} rests on the paper's bound, which does not cover a selection by {--shape}"
                ),
            ),
            Report::Counts | Report::Census | Report::Roles | Report::EdgeRoles | Report::Pairs => {
                self.check_no_listing_settings()
            }
            Report::Orbits | Report::EdgeOrbits => {
                self.check_no_listing_settings()?;
                self.check_orbit_settings(report)
            }
        }
    }

    /// Fails unless the question is one for which disconnected shapes can be counted.
    fn check_disconnected_settings(&self, mode: AnswerMode, report: Report) -> Result<(), Error> {
        reject_if(
            self.kind != Kind::Vertex,
            message!("{--disconnected} counts sets of vertices, so use {graphlets vertex}"),
        )?;
        reject_if(
            report != Report::Census,
            message!("{--disconnected} adds rows to a census, so it needs {--census}"),
        )?;
        reject_if(mode.draws_graphlets(), message!("{--disconnected} is exact, and takes no {--estimate}"))?;
        reject_if(
            *self.sizes.end() > max_disconnected_k(self.directed),
            message!(
                "with {--disconnected} the limit for {-k} is {undirected}, or {directed} with {--directed}",
                undirected = max_disconnected_k(false),
                directed = max_disconnected_k(true),
            ),
        )
    }

    /// Fails if a setting was given that applies only to a listing.
    fn check_no_listing_settings(&self) -> Result<(), Error> {
        reject_if(
            self.limit.is_some(),
            message!("{--limit} cuts a listing short; a table of only some graphlets would mean nothing"),
        )?;
        reject_if(
            self.even_delay,
            message!("{--even-delay} paces a listing; a table is written at once when it is complete"),
        )?;
        reject_if(
            self.shows_shapes,
            message!("{--show-shape} tags the lines of a listing; {--census} is the table of shapes"),
        )?;
        reject_if(
            self.role_order,
            message!("{--role-order} orders the lines of a listing; {--roles} is the table of roles"),
        )
    }

    /// Fails unless the question fits the standard numbering of orbits (the vertex or edge positions in a shape, up to
    /// automorphism). That numbering covers all undirected shapes of up to five vertices. `report` must be `Orbits` or
    /// `EdgeOrbits`.
    fn check_orbit_settings(&self, report: Report) -> Result<(), Error> {
        debug_assert!(matches!(report, Report::Orbits | Report::EdgeOrbits));
        reject_if(
            self.kind != Kind::Vertex,
            message!(
                "orbits are defined for induced subgraphs, so use {graphlets vertex --orbits} or \
                 {--edge-orbits}"
            ),
        )?;
        reject_if(
            self.directed,
            message!(
                "orbits have numbers only for undirected shapes, so they cannot be {--directed}; {--roles} \
                 can"
            ),
        )?;
        reject_if(
            !self.shapes.is_empty(),
            message!("a table of orbits has columns for every shape already, so it takes no {--shape}"),
        )?;

        // The table always covers every size up to the largest, so a range is accepted only if it says just that.
        let (smallest, largest) = (*self.sizes.start(), *self.sizes.end());
        if report == Report::EdgeOrbits {
            reject_if(
                !(4..=LARGEST_IN_ATLAS).contains(&largest),
                message!("{--edge-orbits} needs {-k} 4 or 5, the sizes whose orbits have numbers"),
            )?;
            reject_if(
                smallest != largest && !(2..=3).contains(&smallest),
                message!("{--edge-orbits} always covers every size from 3 to K, so give {-k} a single K"),
            )
        } else {
            reject_if(
                !(2..=LARGEST_IN_ATLAS).contains(&largest),
                message!(
                    "{--orbits} needs {-k} from 2 to 5, the sizes whose orbits have numbers; {--roles} takes \
                     more"
                ),
            )?;
            reject_if(
                smallest != largest && smallest != 2,
                message!("{--orbits} always covers every size from 2 to K, so give {-k} a single K"),
            )
        }
    }

    /// Fails if the answer needs the shapes of the graphlets, and the largest size is too large to have shapes.
    fn check_shape_size(&self, report: Report) -> Result<(), Error> {
        // Cliques and patterns are counted without classifying any shape.
        if self.is_exact_clique_count(report) || self.pattern.is_some() {
            return Ok(());
        }
        // Directed shapes have a lower limit. It does not apply to the estimate of a total, which ignores directions.
        let (option, uses_directions) = if report == Report::Census {
            (message!("{--census}"), self.directed)
        } else if report == Report::Roles {
            (message!("{--roles}"), self.directed)
        } else if self.role_order {
            (message!("{--role-order}"), self.directed)
        } else if self.shows_shapes {
            (message!("{--show-shape}"), self.directed)
        } else if !self.shapes.is_empty() {
            (message!("{--shape}"), self.directed)
        } else if matches!(self.mode(), AnswerMode::Estimated { .. }) {
            (message!("{--estimate}"), false)
        } else {
            return Ok(());
        };
        let (shapes, max_vertices, max_k) = if uses_directions {
            ("directed shapes", MAX_DIRECTED_VERTICES, MAX_DIRECTED_VERTICES)
        } else {
            ("shapes", MAX_SHAPE_VERTICES, max_census_k(self.kind))
        };
        if *self.sizes.end() <= max_k {
            return Ok(());
        }
        Err(Error::usage(message!(
            "{option} takes {shapes} of up to {max_vertices} vertices, so the limit for {-k} is {max_k}; a \
             plain {--count} has none, nor has one of {--shape} clique{hint}",
            option,
            shapes,
            max_vertices,
            max_k,
            hint = self.shapes.first().and_then(|text| self.match_command_hint(text)),
        )))
    }
}
