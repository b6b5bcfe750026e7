//! Pictures, as SVG: a `census`, and the `heat_map` and the `profiles` of many graphs.

mod canvas;
mod census;
mod drawing;
mod glyph;
mod heat_map;
mod profiles;
mod scale;
mod styles;
