//! The null model `Null::Triads`: uniform draws from the graphs that have the degrees of the *real* graph and its count
//! of every *triad* (connected subgraph of three vertices).
//!
//! The degrees, kept separately for each direction and colour, fix the number of two-edge paths of each kind, open and
//! closed together. So it is enough to keep the number of triangles of each type.
//!
//! Swaps that keep those numbers exactly are too few to connect the graphs. So a Metropolis chain moves through graphs
//! whose counts are only near the real ones, and is observed at its *visits*: the steps at which the counts are exact.
//! Stopping at the first visit after a fixed time would be biased toward graphs that are easy to enter. A draw therefore
//! stops after a fixed number of visits, which keeps the distribution uniform.
//!
//! A pilot run leaves *checkpoints*: graphs from two chains that have mixed. Each draw continues from a random checkpoint
//! with its own random numbers, so it depends only on the seed and on its index.
//!
//! | file | job |
//! | --- | --- |
//! | `pilot` | anneals, tunes, and runs the two chains until they agree |
//! | `ensemble` | the result of the pilot, and drawing from it |
//! | `convergence` | the statistics and tests by which the pilot judges that |
//! | `metropolis`, `proposals` | the chain, and its local swaps |
//! | `weights`, `excess` | the energy of a graph, and the triangle counts that it depends on |
//! | `triangle_types`, `adjacency` | classifying triangles, and finding those on an edge |

mod adjacency;
mod convergence;
mod ensemble;
mod excess;
mod metropolis;
mod pilot;
mod proposals;
mod triangle_types;
mod weights;

pub use ensemble::{Convergence, TriadEnsemble};
pub use metropolis::MetropolisChain;
pub use pilot::run_pilot;
