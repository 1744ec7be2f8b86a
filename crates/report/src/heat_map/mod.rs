//! Matrices as grids of colour.

mod cells;
mod panel;

pub use panel::HeatMap;

use crate::Error;
use crate::axis::{Axis, is_divisible};
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, MARGIN, Point, Rect, Text, extent};
use cells::{OUTLINE, Scale, draw_colour_bar};

const WIDTH: f64 = 440.0;
const LEAST_HEIGHT: f64 = 90.0;
const BAR_GAP: f64 = 14.0;
const BAR_WIDTH: f64 = 12.0;

/// What the values of a heat map are, which decides their colours.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Quantity {
    /// The scale takes in 0.
    #[default]
    Amount,
    /// The scale fits the values.
    Level,
    /// The scale has 0 in its middle, and a colour for each sign.
    Difference,
}

/// [`HeatMap`]s one above another, each with a colour bar. They share one scale.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HeatMaps {
    /// The name of the colour bars.
    pub value_label: Label,
    /// What the values are.
    pub quantity: Quantity,
    /// The names of what runs across each panel and up it. They may be empty.
    pub axis_labels: [Label; 2],
    /// The width to fill, in pixels, with text of the usual size.
    pub width: Option<f64>,
    /// From the top.
    pub panels: Vec<HeatMap>,
}

impl HeatMaps {
    /// Lays the figure out, in time linear in its cells.
    ///
    /// # Errors
    /// If there is no panel, labels do not match a matrix's size, or a value is too large.
    pub fn draw(&self) -> Result<Figure, Error> {
        if self.panels.is_empty() {
            return Err(Error::NoPanels);
        }
        self.panels.iter().try_for_each(HeatMap::check)?;
        Figure::check_side(LEAST_HEIGHT * self.panels.len() as f64)?;
        let scale = &self.scale();
        let rooms = self.panels.iter().map(HeatMap::room_left);
        let [below, beside] = self.axis_labels.each_ref().map(|label| {
            if label.is_empty() {
                0.0
            } else {
                Font::LABEL.line_height() + 2.0
            }
        });
        let left = MARGIN + beside + rooms.fold(0.0, f64::max);
        let bar_text = scale.axis.widest_tick(Font::TICK).ceil() + 30.0;
        let around = left + BAR_GAP + BAR_WIDTH + bar_text + MARGIN;
        let width = self
            .width
            .map_or(WIDTH, |width| (width.floor() - around).max(80.0));

        let mut figure = Figure::new(around + width);
        for (index, panel) in self.panels.iter().enumerate() {
            let top = figure.height + if index > 0 { 16.0 } else { 0.0 };
            let title = Font::LABEL.wrap(&panel.title, width, 2);
            figure.stack(&title, Font::LABEL, Point::new(left + width / 2.0, top));
            let top = top + title.len() as f64 * Font::LABEL.line_height() + 6.0;
            let height = (30.0 * panel.values.nrows() as f64)
                .min(width)
                .max(LEAST_HEIGHT);
            let area = Rect::new(left, top, width, height);
            let bar = Rect::new(area.right() + BAR_GAP, top, BAR_WIDTH, height);
            let name = Font::LABEL.elide(&self.value_label, height + 2.0 * MARGIN);

            figure.height = area.bottom() + panel.room_below(width);
            figure.plot_tiles(|root| {
                panel.draw(root, area, scale)?;
                draw_colour_bar(root, bar, bar_text, scale, name)
            })?;
            panel.write_notes(&mut figure, area, scale);
            let [x_label, y_label] = &self.axis_labels;
            let (font, middle) = (Font::LABEL, area.centre());
            figure.stack(
                &font.wrap(x_label, width, 1),
                font,
                Point::new(middle.x, figure.height),
            );
            figure.height += below;
            let at = Point::new(MARGIN + font.size - 2.0, middle.y);
            figure.text(
                Text::new(
                    font.elide(y_label, height + 2.0 * MARGIN),
                    font,
                    at,
                    Anchor::Middle,
                )
                .rotated(90.0),
            );
            figure.outline(area, OUTLINE);
            figure.outline(bar, OUTLINE);
        }
        Ok(figure.finish())
    }

    fn scale(&self) -> Scale {
        let values = self.panels.iter().flat_map(|panel| &panel.values).copied();
        let zero = (self.quantity != Quantity::Level).then_some(0.0);
        let range = extent(values.chain(zero))
            .filter(|&(low, high)| zero.is_none() || is_divisible(low, high));
        let (low, high) = range.unwrap_or((0.0, 1.0));
        let reach = high.max(-low);
        let (axis, palette): (_, fn(f64) -> Colour) = match self.quantity {
            Quantity::Difference => (Axis::covering(-reach, reach, false, 7), Colour::signed),
            _ => (Axis::covering(low, high, false, 6), Colour::ramp),
        };
        Scale { axis, palette }
    }
}
