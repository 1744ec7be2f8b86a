//! How a series looks.

use plotters::element::DashedPathElement;
use plotters::prelude::{Circle, PathElement, Polygon};

use crate::scene::{Area, Colour, Marker, Plotted, Point, Stroke, units};

pub(super) const MARKER_RADIUS: f64 = 3.9;

/// The lengths of a dash and of a gap.
const DASHES: [[f64; 2]; 3] = [[6.0, 3.5], [2.0, 2.5], [12.0, 3.0]];

/// The colour, marker and dashes of a series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    /// Of its line, markers and band.
    pub colour: Colour,
    /// Which of ten shapes its markers have.
    pub marker: usize,
    /// Which of three patterns its line has, if it is not solid.
    pub dashes: Option<usize>,
    /// Whether it is a line to compare the others with, which is thin and has no markers.
    pub is_reference: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self::nth(0)
    }
}

impl Style {
    /// One of a hundred styles that have no order.
    pub fn nth(index: usize) -> Self {
        Self {
            colour: Colour::category(index),
            // When the colours start again, they meet different markers.
            marker: index + index / Colour::CATEGORY_COUNT,
            dashes: None,
            is_reference: false,
        }
    }

    /// One of the styles for references: dashed, in black or grey.
    pub fn reference(index: usize) -> Self {
        Self {
            colour: [Colour::INK, Colour::MUTED][index % 2],
            marker: index,
            dashes: Some(index),
            is_reference: true,
        }
    }

    pub(super) fn draw_line(self, root: &Area<'_>, path: Vec<(i32, i32)>) -> Plotted {
        let stroke = Stroke::solid(self.colour, if self.is_reference { 1.4 } else { 1.7 });
        match self.dashes.map(|at| DASHES[at % DASHES.len()].map(units)) {
            Some([dash, gap]) => root.draw(&DashedPathElement::new(path, dash, gap, stroke)),
            None => root.draw(&PathElement::new(path, stroke)),
        }
    }

    pub(super) fn draw_marker(self, root: &Area<'_>, at: (i32, i32), is_hollow: bool) -> Plotted {
        let (radius, fill, outline) = if is_hollow || self.is_reference {
            (
                MARKER_RADIUS - 0.6,
                Colour::WHITE,
                Stroke::solid(self.colour, 1.2),
            )
        } else {
            (
                MARKER_RADIUS,
                self.colour,
                Stroke::solid(Colour::WHITE, 0.6),
            )
        };
        let Some(corners) = Marker::nth(self.marker).corners(radius) else {
            root.draw(&Circle::new(at, units(radius), fill))?;
            return root.draw(&Circle::new(at, units(radius), outline));
        };
        let place = |corner: Point| (at.0 + units(corner.x), at.1 + units(corner.y));
        let corners: Vec<_> = corners.into_iter().map(place).collect();
        let closed = [&corners[..], &corners[..2]].concat();
        root.draw(&Polygon::new(corners, fill))?;
        root.draw(&PathElement::new(closed, outline))
    }
}
