//! Line charts: means with their spread, in a grid of panels.

mod boxes;
mod clip;
mod frame;
mod grid;
mod keys;
mod marks;
mod panel;
mod style;

pub use keys::Legend;
pub use panel::{Panel, Sample, Series};
pub use style::Style;

use crate::{Error, Figure};

/// A grid of [`Panel`]s above one legend.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LineChart {
    /// In reading order.
    pub panels: Vec<Panel>,
    /// How many panels stand in a row. By default that is three, or two of four.
    pub columns: Option<usize>,
    /// Whether all panels get the first one's axes, over the data of them all. The vertical axis
    /// is then written out only at the start of a row.
    pub share_axes: bool,
    /// Whether it is small enough to read on a phone.
    pub is_compact: bool,
    /// The width to fill, in pixels, with text of the usual size.
    pub width: Option<f64>,
    /// Where the series are named.
    pub legend: Legend,
}

impl LineChart {
    /// Lays the chart out, in O(p log p) for p points on one axis.
    ///
    /// # Errors
    /// If there is no panel, a fixed range is empty, or a value has no place on its axis.
    pub fn draw(&self) -> Result<Figure, Error> {
        if self.panels.is_empty() {
            return Err(Error::NoPanels);
        }
        self.panels.iter().try_for_each(Panel::check)?;
        self.lay_out()
    }
}
