//! The counting algorithms, or *engines*. The planner picks one for each question, and the results are the types of
//! `count/tables/`. `docs/internals/counting.md` compares the engines.
//!
//! A *graphlet* is a connected subgraph of size k, its *shape* is its isomorphism class, and a *census* is the number
//! of graphlets of each shape. *Orbits* and *roles* are counts for each vertex or edge, by its position in the shape.
//!
//! These engines search the graph, and count the last few vertices of each graphlet by arithmetic:
//!
//! | module | computes |
//! | --- | --- |
//! | `totals` | the total number of graphlets, without their shapes |
//! | `census`, `roles` | censuses and roles, also with directions and colours |
//! | `triples` | censuses and roles with three vertices, instead of two, left to arithmetic |
//! | `cliques` | the number of cliques, by pivoting |
//! | `chains` | the numbers of paths or of cycles, of all sizes at once |
//!
//! These engines are for small k, and ignore directions and colours:
//!
//! | module | computes |
//! | --- | --- |
//! | `formulas` | censuses and vertex orbits for k up to 5, from non-induced counts |
//! | `six` | the census for k = 6, from one linear equation for each shape |
//! | `edge_orbits` | edge orbits for k up to 5 |
//! | `tiny` | vertex orbits in a graph of at most 64 vertices, by enumeration |
//!
//! The other modules are shared parts:
//!
//! | module | job |
//! | --- | --- |
//! | `setup` | prepares the graph and the start vertices of a search |
//! | `stems` | enumerates the connected sets of k − 2 or k − 3 vertices that `census`, `roles` and `triples` complete |
//! | `classes` | groups the vertices around such a set by how they attach to it |
//! | `induced` | converts non-induced counts to induced ones |
//! | `surjections` | counts homomorphisms between two small graphs, for the coefficients of equations |
//! | `triangle_budget` | the error for triangles that do not fit in memory |

pub mod census;
pub mod chains;
pub mod classes;
pub mod cliques;
pub mod edge_orbits;
pub mod formulas;
pub mod induced;
pub mod roles;
pub mod setup;
pub mod six;
pub mod stems;
pub mod surjections;
pub mod tiny;
pub mod totals;
pub mod triangle_budget;
pub mod triples;
