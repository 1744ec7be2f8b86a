//! A figure, and the formats that it comes in.

use std::fmt::Write;

use super::colour::Colour;
use super::convert;
use super::fallback::fonts_for;
use super::font::Font;
use super::geometry::{Point, Rect};
use super::shape::{Anchor, Shape, Stroke, Text};
use crate::error::{Error, MAX_SIDE};
use crate::label::Label;

/// The blank border of every figure.
pub(crate) const MARGIN: f64 = 12.0;

/// A finished figure, which gives the same SVG, PNG and PDF on every machine, unless it needs
/// fonts of the system's.
#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// How much larger it is shown than it was laid out.
    scale: f64,
    /// The elements of the SVG.
    pub(super) body: String,
}

impl Figure {
    /// Starts a figure. `height` is where drawing goes on.
    pub(crate) fn new(width: f64) -> Self {
        Self {
            width: width.ceil(),
            height: MARGIN,
            scale: 1.0,
            body: String::new(),
        }
    }

    /// Adds centred text at the bottom, and grows to hold it.
    pub(crate) fn paragraph(&mut self, label: &Label, font: Font, colour: Colour) {
        for line in font.wrap(label, self.width - 2.0 * MARGIN, 3) {
            let at = Point::new(self.width / 2.0, self.height + font.size);
            self.text(Text::new(line, font, at, Anchor::Middle).coloured(colour));
            self.height += font.line_height();
        }
    }

    /// Writes centred lines downwards from `top`.
    pub(crate) fn stack(&mut self, lines: &[Label], font: Font, top: Point) {
        for (index, line) in lines.iter().enumerate() {
            let at = top + Point::new(0.0, font.size + index as f64 * font.line_height());
            self.text(Text::new(line.clone(), font, at, Anchor::Middle));
        }
    }

    /// Closes the figure with its bottom margin.
    pub(crate) fn finish(mut self) -> Self {
        self.height = (self.height + MARGIN).ceil();
        self
    }

    pub(crate) fn add(&mut self, shape: Shape) {
        // Writing to a string cannot fail.
        let _ = write!(self.body, "{shape}");
    }

    /// Puts what `draw` adds in one element, which a page finds by its `class`.
    pub(crate) fn group(&mut self, class: &'static str, draw: impl FnOnce(&mut Self)) {
        self.body += &format!("<g class=\"{class}\">");
        draw(self);
        self.body += "</g>\n";
    }

    pub(crate) fn text(&mut self, text: Text) {
        if !text.label.is_empty() {
            self.add(Shape::Text(text));
        }
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, stroke: Stroke) {
        self.add(Shape::Lines(vec![vec![from, to]], stroke));
    }

    pub(crate) fn outline(&mut self, rect: Rect, stroke: Stroke) {
        let clear = Colour::WHITE.with_opacity(0.0);
        self.add(Shape::Polygon(rect.corners().to_vec(), clear, Some(stroke)));
    }

    /// The figure, enlarged or reduced to be `width` pixels wide, at 96 to the inch.
    pub fn scaled_to(self, width: f64) -> Self {
        Self {
            scale: width / self.width,
            ..self
        }
    }

    pub(crate) fn size(&self) -> [f64; 2] {
        [self.width, self.height].map(|side| (100.0 * side * self.scale).round() / 100.0)
    }

    /// Whether it can become a PNG.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the figure is over 6,000 pixels wide or high.
    pub fn check_size(&self) -> Result<(), Error> {
        self.size().into_iter().try_for_each(Self::check_side)
    }

    pub(crate) fn check_side(pixels: f64) -> Result<(), Error> {
        if pixels > MAX_SIDE {
            return Err(Error::TooLarge(pixels.floor()));
        }
        Ok(())
    }

    /// The letters that no font of this system has, which the PNG and the PDF show as boxes.
    pub fn missing_letters(&self) -> String {
        fonts_for(&self.body).1.into_iter().collect()
    }

    /// The figure as an SVG document, which can also stand inside HTML. Text stays text, set in
    /// DejaVu Sans where the viewer has it. Takes time linear in what is drawn.
    pub fn to_svg(&self) -> String {
        let (width, height, body) = (self.width, self.height, &self.body);
        let [wide, high] = self.size();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{wide}\" height=\"{high}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"'DejaVu Sans',Verdana,sans-serif\" \
             stroke-linejoin=\"round\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }

    /// The SVG as a PNG of twice its size. Takes time linear in its pixels and in what is drawn.
    ///
    /// Text is set in the bundled DejaVu Sans, and letters that it lacks in a font of the system's.
    ///
    /// # Errors
    /// As for [`check_size`](Self::check_size).
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        self.check_size()?;
        convert::to_png(&self.to_svg())
    }

    /// The SVG as one page of PDF, at 96 pixels to the inch. Text is set as in the PNG and kept as
    /// outlines, so the file needs no font. Takes time linear in what is drawn.
    ///
    /// # Errors
    /// [`Error::Pdf`] if the figure holds over a million shapes.
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        convert::to_pdf(&self.to_svg())
    }
}
