//! What a figure holds besides plots.

use super::colour::Colour;
use super::font::Font;
use super::geometry::Point;
use crate::label::Label;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stroke {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
}

impl Stroke {
    pub(crate) const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width }
    }
}

/// Which part of a text stands at its position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Text {
    pub(crate) label: Label,
    pub(crate) font: Font,
    /// The anchor's place on the baseline.
    pub(crate) at: Point,
    pub(crate) anchor: Anchor,
    pub(crate) colour: Colour,
    /// Degrees anticlockwise about `at`.
    pub(crate) angle: f64,
    /// Whether a viewer that substitutes another font must keep the width that was measured.
    pub(crate) exact_width: bool,
}

impl Text {
    pub(crate) fn new(label: Label, font: Font, at: Point, anchor: Anchor) -> Self {
        Self {
            label,
            font,
            at,
            anchor,
            colour: Colour::INK,
            angle: 0.0,
            exact_width: false,
        }
    }

    /// Moves the text down so that its position is half way up its digits.
    pub(crate) fn centred_vertically(mut self) -> Self {
        self.at.y += 0.36 * self.font.size;
        self
    }

    pub(crate) fn rotated(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    pub(crate) fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    Lines(Vec<Vec<Point>>, Stroke),
    Dashes(Vec<Vec<Point>>, Stroke),
    Polygon(Vec<Point>, Colour, Option<Stroke>),
    Circle(Point, f64, Colour, Option<Stroke>),
    Text(Text),
}
