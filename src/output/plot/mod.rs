//! Draws results as SVG, for `--plot` and for the public `to_svg` methods, which `census` and `heat_map` define. The
//! SVG is built as a string. Lengths are in pixels, and y grows downwards.
//!
//! | module | job |
//! | --- | --- |
//! | `census` | a bar chart with a row for each shape (isomorphism class of graphlets), on an axis from `scale` |
//! | `from_columns` | the same chart for a census that is given as the text of its table |
//! | `heat_map` | the distances between graphs, above a line chart of their significance `profiles` if they have any |
//! | `glyph` | the small drawing of one shape, whose vertices `layout` positions |
//! | `color_styles` | the markers and strokes that stand for a graph's colours, and their legend |
//! | `canvas` | the start of a document, and helpers for text |

mod canvas;
mod census;
mod color_styles;
mod from_columns;
mod glyph;
mod heat_map;
mod layout;
mod profiles;
mod scale;
