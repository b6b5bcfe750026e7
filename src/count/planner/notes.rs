//! The notes that tell the user, before the wait, why a run will be slow and what would be quicker.
//!
//! In a message, `{--flag}` is spelled as an option of the command or of the library. A sentence that suggests an option
//! is left out if that option would not help.

use super::task::{Goal, Task};
use crate::diagnostic::{Message, message};
use crate::run::RunContext;

/// A search that is estimated at more modelled nanoseconds than this is announced.
const LONG_SEARCH_NS: f64 = 2e10;

/// At six vertices, the formulas gain little on a search that costs less than this.
const SHORT_SIX_VERTEX_SEARCH_NS: f64 = 1e8;

const SLOW_LISTING: &[Message] =
    &[message!("past k = 64 a count visits every graphlet, so it takes about as long as the listing")];
const SLOW_SHARD: &[Message] = &[message!(
    "a shard cannot use the whole-graph formulas for 4 to 6 vertices, and searches instead, which may be slower than the whole without {--shard}; with {--partial} it can"
)];
const SLOW_WITHOUT_ROOM: &[Message] = &[
    message!(
        "the tables that the whole-graph formulas keep do not fit, so this takes a search that may be far slower"
    ),
    message!("{--estimate} is quick"),
];
const SLOW_CENSUS: &[Message] = &[
    message!("no formula covers this census, so it takes a search that may be long"),
    message!("{--estimate} gives the counts with intervals in seconds"),
    message!("{--shape} gives a rare shape exactly"),
];
const SLOW_ROLES: &[Message] = &[
    message!("no formula covers these roles, so they take a search that may be long"),
    message!("{--shape} makes those of a rare shape quick"),
];

/// Announces a search for the census or the roles of all shapes, whose estimated `cost` is in modelled nanoseconds, if
/// it is long or if only sharding has ruled out the formulas.
pub fn announce_search(task: Task, cost: f64, context: RunContext) {
    let is_for_roles = matches!(task.goal, Goal::Roles(_));
    let has_formulas = match task.query.k {
        4 | 5 => true,
        6 => !is_for_roles && cost > SHORT_SIX_VERTEX_SEARCH_NS,
        _ => false,
    };
    if has_formulas
        && task.is_plain()
        && task.query.containing.is_none()
        && !context.allows_whole_graph_methods()
    {
        announce(SLOW_SHARD, context);
    }
    if cost > LONG_SEARCH_NS && context.concurrent_subruns.is_none() {
        announce(if is_for_roles { SLOW_ROLES } else { SLOW_CENSUS }, context);
    }
}

/// Announces that a count with a very large k visits every graphlet.
pub fn announce_listing(context: RunContext) {
    announce(SLOW_LISTING, context);
}

/// Announces that the formulas cannot store the graph's triangles.
pub fn announce_lack_of_room(context: RunContext) {
    announce(SLOW_WITHOUT_ROOM, context);
}

fn announce(sentences: &[Message], context: RunContext) {
    context.note(context.unhelpful_options.join_helpful(sentences));
}
