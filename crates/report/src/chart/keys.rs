//! A chart's legend.

use std::collections::HashMap;

use super::panel::Panel;
use super::style::{MARKER_RADIUS, Style};
use crate::Error;
use crate::label::Label;
use crate::legend::{add_legend, add_side_legend, side_legend_width};
use crate::scene::{Figure, units};

const LINE_LENGTH: f64 = 28.0;

/// Where a chart's legend stands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Legend {
    /// In rows beneath the panels.
    #[default]
    Below,
    /// In one column beside them.
    Right,
    /// Nowhere.
    Hidden,
}

/// The labels of a chart's series, in order of first appearance.
pub(super) struct Keys {
    labels: Vec<Label>,
    /// Each one's style, and whether it has a line and a marker.
    samples: Vec<(Style, bool, bool)>,
    place: Legend,
}

impl Keys {
    pub(super) fn new(panels: &[Panel], place: Legend) -> Self {
        let (mut labels, mut samples, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        for panel in panels.iter().filter(|_| place != Legend::Hidden) {
            for series in panel
                .series
                .iter()
                .filter(|series| !series.label.is_empty())
            {
                let at = *known.entry(&series.label).or_insert_with(|| {
                    labels.push(series.label.clone());
                    samples.push((series.style, false, false));
                    labels.len() - 1
                });
                samples[at].1 |= !panel.is_categorical() && series.samples.len() != 1;
                samples[at].2 |= panel.has_markers(series);
            }
        }
        Self {
            labels,
            samples,
            place,
        }
    }

    fn key_width(&self) -> f64 {
        let has_lines = self.samples.iter().any(|&(_, has_line, _)| has_line);
        if has_lines {
            LINE_LENGTH
        } else {
            3.0 * MARKER_RADIUS
        }
    }

    /// The width that it takes beside the panels.
    pub(super) fn room_right(&self) -> f64 {
        match self.place {
            Legend::Right => side_legend_width(&self.labels, self.key_width()),
            _ => 0.0,
        }
    }

    pub(super) fn draw(&self, figure: &mut Figure) -> Result<(), Error> {
        let centres = match self.place {
            Legend::Right => add_side_legend(figure, &self.labels, self.key_width()),
            _ => add_legend(figure, &self.labels, self.key_width()),
        };
        figure.plot(|root| {
            for (&(style, has_line, has_marker), centre) in self.samples.iter().zip(centres) {
                let (x, y, half) = (units(centre.x), units(centre.y), units(LINE_LENGTH / 2.0));
                if has_line {
                    style.draw_line(root, vec![(x - half, y), (x + half, y)])?;
                }
                if has_marker {
                    style.draw_marker(root, (x, y), false)?;
                }
            }
            Ok(())
        })
    }
}
