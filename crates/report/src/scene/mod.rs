//! A drawing in SVG, from which the PNG and the PDF are made.

mod colour;
mod convert;
mod fallback;
mod figure;
mod font;
mod geometry;
mod marker;
mod plot;
mod shape;
mod svg;

pub use colour::Colour;
pub use figure::Figure;
pub(crate) use figure::MARGIN;
pub(crate) use font::Font;
pub(crate) use geometry::{Point, Rect, extent};
pub(crate) use marker::Marker;
pub(crate) use plot::{Area, Plotted, SLANT_DEGREES, Typesetter, part, units};
pub(crate) use shape::{Anchor, Shape, Stroke, Text};
