//! Writes the SVG that plotters does not: text with subscripts, and a network's
//! thousands of links and nodes, in a third of the bytes. There are no ids and no styles, so any
//! number of figures can share an HTML page.

use std::fmt::{self, Display, Formatter};

use askama::filters::Escaper;

use super::colour::Colour;
use super::font::{SUBSCRIPT_DROP, SUBSCRIPT_SIZE};
use super::geometry::Point;
use super::shape::{Anchor, Shape, Stroke, Text};
use crate::escape::Markup;

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Lines(lines, stroke) | Shape::Dashes(lines, stroke) => {
                write!(f, "<path d=\"")?;
                lines.iter().try_for_each(|line| write_line(f, line))?;
                if matches!(self, Shape::Dashes(..)) {
                    write!(f, "\" stroke-dasharray=\"5 4")?;
                }
                close_shape(f, None, Some(*stroke))
            }
            Shape::Polygon(corners, fill, outline) => {
                write!(f, "<path d=\"")?;
                write_line(f, corners)?;
                write!(f, "z")?;
                close_shape(f, Some(*fill), *outline)
            }
            Shape::Circle(centre, radius, fill, outline) => {
                let [x, y, radius] = [centre.x, centre.y, *radius].map(Length);
                write!(f, "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}")?;
                close_shape(f, Some(*fill), *outline)
            }
            Shape::Text(text) => write_text(f, text),
        }
    }
}

/// To a hundredth of a pixel. Adding zero turns −0 into 0.
fn round(length: f64) -> f64 {
    (length * 100.0).round() / 100.0 + 0.0
}

/// A length as it is written. Most are whole, and those print in a tenth of the time.
struct Length(f64);

impl Display for Length {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 as i32 {
            whole if f64::from(whole) == self.0 => whole.fmt(f),
            _ => round(self.0).fmt(f),
        }
    }
}

/// Steps are shorter to write than positions. Taking them between rounded points avoids drift.
fn write_line(f: &mut Formatter<'_>, points: &[Point]) -> fmt::Result {
    let mut pen = Point::default();
    for (index, point) in points.iter().enumerate() {
        let point = Point::new(round(point.x), round(point.y));
        let (x, y) = (round(point.x - pen.x), round(point.y - pen.y));
        let gap = |before: f64| if before < 0.0 { "" } else { " " };
        let command = ["M", "l"].get(index).copied().unwrap_or(gap(x));
        write!(f, "{command}{}{}{}", Length(x), gap(y), Length(y))?;
        pen = point;
    }
    Ok(())
}

/// Closes the attribute that holds the geometry, then adds the paint and closes the element.
fn close_shape(f: &mut Formatter<'_>, fill: Option<Colour>, stroke: Option<Stroke>) -> fmt::Result {
    write!(f, "\"")?;
    match fill {
        Some(colour) => write_paint(f, "fill", colour)?,
        None => write!(f, " fill=\"none\"")?,
    }
    if let Some(Stroke { colour, width }) = stroke {
        write_paint(f, "stroke", colour)?;
        write!(f, " stroke-width=\"{}\"", round(width))?;
    }
    writeln!(f, "/>")
}

fn write_paint(f: &mut Formatter<'_>, property: &str, colour: Colour) -> fmt::Result {
    write!(f, " {property}=\"{colour}\"")?;
    if colour.opacity < 1.0 {
        write!(f, " {property}-opacity=\"{}\"", round(colour.opacity))?;
    }
    Ok(())
}

fn write_text(f: &mut Formatter<'_>, text: &Text) -> fmt::Result {
    let [x, y, size] = [text.at.x, text.at.y, text.font.size].map(round);
    write!(f, "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"")?;
    write_paint(f, "fill", text.colour)?;
    if text.font.bold {
        write!(f, " font-weight=\"bold\"")?;
    }
    match text.anchor {
        Anchor::Start => {}
        Anchor::Middle => write!(f, " text-anchor=\"middle\"")?,
        Anchor::End => write!(f, " text-anchor=\"end\"")?,
    }
    if text.angle != 0.0 {
        write!(f, " transform=\"rotate({} {x} {y})\"", -text.angle)?;
    }
    // Other scripts are shaped by the viewer, so the width measured here would distort them.
    if text.exact_width
        && text
            .label
            .characters()
            .all(|(character, _)| character < '\u{590}')
    {
        let width = round(text.font.width(&text.label));
        write!(
            f,
            " textLength=\"{width}\" lengthAdjust=\"spacingAndGlyphs\""
        )?;
    }
    write!(f, ">")?;
    // Firefox ignores baseline-shift, so subscripts step down and the next run steps back up.
    let (drop, small) = (round(SUBSCRIPT_DROP * size), round(SUBSCRIPT_SIZE * size));
    for (index, run) in text.label.runs().iter().enumerate() {
        match (run.subscript, index) {
            (true, _) => write!(f, "<tspan dy=\"{drop}\" font-size=\"{small}\">")?,
            (false, 0) => {}
            (false, _) => write!(f, "<tspan dy=\"-{drop}\">")?,
        }
        Markup.write_escaped_str(&mut *f, &run.text)?;
        if run.subscript || index > 0 {
            write!(f, "</tspan>")?;
        }
    }
    writeln!(f, "</text>")
}
