//! Matrices as grids of colour.

mod cells;
mod panel;

pub use panel::HeatMap;

use crate::Error;
use crate::axis::{Axis, is_divisible};
use crate::label::Label;
use crate::scene::{Figure, Font, MARGIN, Point, Rect, extent};
use cells::{OUTLINE, draw_colour_bar};

const WIDTH: f64 = 440.0;
const BAR_GAP: f64 = 14.0;
const BAR_WIDTH: f64 = 12.0;

/// [`HeatMap`]s one above another, each with a colour bar. They share one scale, which takes in 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HeatMaps {
    /// The name of the colour bars.
    pub value_label: Label,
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
        let scale = &self.scale();
        let rooms = self.panels.iter().map(HeatMap::room_left);
        let left = MARGIN + rooms.fold(0.0, f64::max);
        let bar_text = scale.widest_tick(Font::TICK).ceil() + 30.0;

        let right = left + WIDTH + BAR_GAP + BAR_WIDTH + bar_text;
        let mut figure = Figure::new(right + MARGIN);
        for (index, panel) in self.panels.iter().enumerate() {
            let top = figure.height + if index > 0 { 16.0 } else { 0.0 };
            let title = Font::LABEL.wrap(&panel.title, WIDTH, 2);
            figure.stack(&title, Font::LABEL, Point::new(left + WIDTH / 2.0, top));
            let top = top + title.len() as f64 * Font::LABEL.line_height() + 6.0;
            let height = (30.0 * panel.values.nrows() as f64).clamp(90.0, WIDTH);
            let area = Rect::new(left, top, WIDTH, height);
            let bar = Rect::new(area.right() + BAR_GAP, top, BAR_WIDTH, height);
            let name = Font::LABEL.elide(&self.value_label, height + 2.0 * MARGIN);

            figure.height = area.bottom() + panel.room_below(WIDTH);
            figure.plot_tiles(|root| {
                panel.draw(root, area, scale)?;
                draw_colour_bar(root, bar, bar_text, scale, name)
            })?;
            figure.outline(area, OUTLINE);
            figure.outline(bar, OUTLINE);
        }
        Ok(figure.finish())
    }

    fn scale(&self) -> Axis {
        let values = self.panels.iter().flat_map(|panel| &panel.values).copied();
        let range = extent(values.chain([0.0])).filter(|&(low, high)| is_divisible(low, high));
        let (low, high) = range.unwrap_or((0.0, 1.0));
        Axis::linear(low, high, 6)
    }
}
