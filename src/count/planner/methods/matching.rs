//! The methods `matching` and `sums`, which count each wanted pattern or shape on its own: by a backtracking search, and
//! by homomorphism counting. `MatchCountPlan` plans the two together, because they share their view of the graph.
//!
//! They can also serve a task about all shapes (isomorphism classes of graphlets), by taking the shapes one by one. That
//! wins beside a hub, whose neighbours they count by binomials, while the engines for a whole table visit them.

use anyhow::Result;

use super::NOT_WORTH_PLANNING_NS;
use super::pivots::selected_clique;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::tables::census::CensusTable;
use crate::count::tables::roles::{Role, RoleTable};
use crate::enumerate::{Kind, Query};
use crate::matching::{CostLimits, MatchCountPlan, MatchTarget};
use crate::numeric::exact::add_or_overflow;
use crate::pattern::Credit;
use crate::run::RunContext;
use crate::shape::{Classifier, Growth, Selection, Shape, grow_shapes, max_generated_vertices};

const SEARCH: &str = "matching";
const HOMOMORPHISMS: &str = "sums";

/// The modelled nanoseconds that are allowed for planning one shape, when all shapes are taken one by one.
const PLANNING_NS_PER_SHAPE: f64 = 5e6;

/// A census of all shapes is taken shape by shape only if that is estimated to be this many times as fast as the best
/// other method. Planning that comes to nothing then adds at most a tenth to that method's time.
const MIN_CENSUS_GAIN: f64 = 10.0;

/// Planning is limited to a part of the best other method's cost, since it may come to nothing. For all roles of six
/// vertices it nearly always pays, as the shapes share most of their homomorphism counts. So it may cost this many times more.
const SIX_VERTEX_ROLES_PLANNING_FACTOR: f64 = 6.0;

/// The largest undirected and directed censuses whose engines for the whole table are not slowed by a hub.
const LARGEST_FAST_CENSUS: usize = 6;
const LARGEST_FAST_DIRECTED_CENSUS: usize = 4;

/// The size of the cache of the classifier that finds the roles in a few shapes.
const CLASSIFIER_BYTES: usize = 1 << 16;

pub const METHOD: Method = Method { names: &[SEARCH, HOMOMORPHISMS], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    let Query { kind, k, directed, colored, .. } = task.query;
    let can_generate_shapes = kind == Kind::Vertex && !colored && k <= max_generated_vertices(directed);
    match task.goal {
        Goal::Matches(_) | Goal::Credits(..) => true,
        Goal::Orbits => false,
        // Single vertices and edges need no search, and that for a clique would come down to the method `pivots`.
        _ if !task.is_nontrivial() || selected_clique(task).is_some() => false,
        Goal::Total(selection) => selection.is_some(),
        // The matcher cannot split its counts by the colours that a shape leaves open.
        Goal::Census(Some(_)) | Goal::Roles(Some(_)) => !colored,
        Goal::Census(None) => {
            can_generate_shapes
                && k > if directed { LARGEST_FAST_DIRECTED_CENSUS } else { LARGEST_FAST_CENSUS }
        }
        Goal::Roles(None) => can_generate_shapes,
    }
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, goal } = task;
    // Planning every shape is slow, and is wasted if an engine for the whole table wins after all. So the first attempt is limited,
    // by `MIN_CENSUS_GAIN` and `max_shapes`. A *floor* is a lower bound that the planner puts on a method's estimate: it is
    // positive once the method has been run and stopped, and infinite if it is excluded, as when the other one is forced.
    let is_first_attempt = METHOD.names.iter().all(|name| candidates.floors.get(name) == 0.0);
    let needs_large_gain = is_first_attempt && matches!(goal, Goal::Census(None));
    let cost_to_beat = candidates.cost_to_beat() / if needs_large_gain { MIN_CENSUS_GAIN } else { 1.0 };
    // A vertex that the graphlets must contain can be at any position, each of which is planned on its own.
    let searches_per_shape = if query.containing.is_some() { query.k as f64 } else { 1.0 };
    let max_shapes = if is_first_attempt {
        cost_to_beat / (PLANNING_NS_PER_SHAPE * searches_per_shape)
    } else {
        f64::INFINITY
    };
    if cost_to_beat <= NOT_WORTH_PLANNING_NS {
        return Ok(());
    }

    let (shapes, targets) = if let Goal::Matches(pattern) | Goal::Credits(pattern, _) = goal {
        (Vec::new(), vec![MatchTarget::from_pattern(pattern.clone())])
    } else {
        let Some(selection) = task.selection().cloned().or_else(|| all_shapes(query, max_shapes)) else {
            return Ok(());
        };
        // Without colours, there is one target for each shape, in the same order and with the same vertex numbers. Colours
        // come only with `Goal::Total`, which just adds up the targets' counts.
        (selection.shapes().to_vec(), MatchTarget::from_selection(graph, query, &selection))
    };
    // A graphlet that fits a selected shape's colours in two ways would be counted twice. Patterns have no alternatives.
    if targets.iter().any(MatchTarget::has_alternative_colorings) {
        return Ok(());
    }
    let (roles, credits) = match goal {
        Goal::Roles(_) => roles_and_credits(&shapes),
        Goal::Credits(_, credits) => (Vec::new(), vec![credits.to_vec()]),
        _ => Default::default(),
    };

    let is_six_vertex_roles =
        matches!(goal, Goal::Roles(None)) && task.is_plain() && query.k == 6 && query.containing.is_none();
    let limits = CostLimits {
        alternative: cost_to_beat * if is_six_vertex_roles { SIX_VERTEX_ROLES_PLANNING_FACTOR } else { 1.0 },
        search_floor: candidates.floors.get(SEARCH),
        homomorphism_floor: candidates.floors.get(HOMOMORPHISMS),
    };
    let plan = MatchCountPlan::new(graph, (&targets, &credits), query.containing, limits, context)?;
    if needs_large_gain && plan.cost >= cost_to_beat {
        return Ok(());
    }
    let (chosen, other) =
        if plan.uses_homomorphisms() { (HOMOMORPHISMS, SEARCH) } else { (SEARCH, HOMOMORPHISMS) };
    let rejected_cost = plan.rejected_cost;
    candidates.add(chosen, plan.cost, move |context| run(plan, goal, shapes, roles, context));
    if let Some(cost) = rejected_cost {
        candidates.add_rejected(other, cost);
    }
    Ok(())
}

/// Runs `plan`, whose targets are the `shapes` unless the goal has a pattern, and whose columns are the `roles`.
fn run(
    plan: MatchCountPlan,
    goal: Goal,
    shapes: Vec<Shape>,
    roles: Vec<Role>,
    context: RunContext,
) -> Result<Answer> {
    Ok(match goal {
        Goal::Total(_) | Goal::Matches(_) => {
            Answer::Total(plan.counts(context)?.into_iter().try_fold(0, add_or_overflow)?)
        }
        Goal::Census(_) => {
            Answer::Census(CensusTable::from_counts(shapes.into_iter().zip(plan.counts(context)?).collect())?)
        }
        Goal::Credits(..) => Answer::Credits(plan.credit_counts(context)?),
        Goal::Orbits => unreachable!("the method does not apply to orbits"),
        Goal::Roles(_) => {
            let rows = plan.credit_counts(context)?;
            let cells = rows.into_iter().map(|([vertex, _], role, count)| (vertex, role, count)).collect();
            // Summing one table puts its cells in their standard order.
            Answer::Roles(RoleTable::sum(vec![RoleTable { roles, cells }])?)
        }
    })
}

/// Returns all shapes with `query.k` vertices, or `None` if they are more than about `max_shapes`.
fn all_shapes(query: Query, max_shapes: f64) -> Option<Selection> {
    let mut shapes = vec![Shape::single_vertex(query.directed)];
    for k in 2..=query.k {
        // From four vertices on, each size has at least about k times as many shapes as the one before.
        if (k * shapes.len()) as f64 > max_shapes {
            return None;
        }
        shapes = grow_shapes(&shapes, Growth::Vertex);
    }
    (shapes.len() as f64 <= max_shapes).then(|| shapes[..].into())
}

/// Returns the *roles* in `shapes`, which are the orbits of their vertices. Also returns for each shape one *credit* for
/// each of its vertices: an instruction to count the vertex's image in the column of its role.
fn roles_and_credits(shapes: &[Shape]) -> (Vec<Role>, Vec<Vec<Credit>>) {
    let mut classifier = Classifier::with_memory_limit(CLASSIFIER_BYTES);
    let mut roles = Vec::new();
    let mut credits_by_shape = Vec::new();
    for &shape in shapes {
        let colored_shape = shape.into();
        let mut credits: Vec<Credit> = Vec::new();
        // A role has the number of its first vertex.
        for (vertex, number) in
            classifier.roles(&colored_shape).into_iter().take(shape.vertex_count()).enumerate()
        {
            let column = match credits.get(usize::from(number)) {
                Some(first_of_role) => first_of_role.column,
                None => {
                    roles.push(Role { colored_shape, number });
                    roles.len() as u32 - 1
                }
            };
            credits.push(Credit { endpoints: [vertex; 2], column, is_ordered: false });
        }
        credits_by_shape.push(credits);
    }
    (roles, credits_by_shape)
}
