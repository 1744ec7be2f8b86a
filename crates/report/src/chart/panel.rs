//! The data of a line chart.

use crate::Error;
use crate::axis::is_divisible;
use crate::label::Label;

/// One point of a [`Series`].
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sample {
    /// Its place along the bottom.
    pub x: f64,
    /// One that is not finite leaves a gap in the line.
    pub mean: f64,
    /// How far its band reaches either way.
    pub spread: f64,
}

impl From<(f64, f64)> for Sample {
    fn from((x, mean): (f64, f64)) -> Self {
        Self {
            x,
            mean,
            ..Self::default()
        }
    }
}

/// One curve of a [`Panel`]. Series with the same label look the same in every panel.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Series {
    /// An empty one keeps it out of the legend.
    pub label: Label,
    /// In the order in which the line joins them. More than 30 get no markers.
    pub samples: Vec<Sample>,
    /// Whether it is a line to compare the others with, drawn dashed in black or grey.
    pub is_reference: bool,
}

impl Series {
    /// A curve through `samples`.
    pub fn new(label: impl Into<Label>, samples: impl IntoIterator<Item: Into<Sample>>) -> Self {
        Self {
            label: label.into(),
            samples: samples.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }
}

/// One pair of axes in a [`LineChart`](crate::LineChart).
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Panel {
    /// It may be empty.
    pub title: Label,
    /// The name of the horizontal axis.
    pub x_label: Label,
    /// The name of the vertical axis.
    pub y_label: Label,
    /// Whether the horizontal axis is logarithmic.
    pub log_x: bool,
    /// Whether the vertical one is. Every mean must then be positive.
    pub log_y: bool,
    /// Fixes the vertical axis, which otherwise fits the data. What lies outside is cut off.
    pub y_range: Option<(f64, f64)>,
    /// With these, a point's x is the position of its category, from 0, and points stand side by
    /// side with error bars and no lines.
    pub categories: Vec<Label>,
    /// The curves.
    pub series: Vec<Series>,
}

impl Panel {
    pub(super) fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.series.iter().flat_map(|series| &series.samples)
    }

    pub(super) fn is_categorical(&self) -> bool {
        !self.categories.is_empty()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if let Some((low, high)) = self.y_range {
            if !is_divisible(low, high) {
                return Err(Error::Range { low, high });
            }
            if self.log_y && low <= 0.0 {
                return Err(Error::NotPositive(low));
            }
            [low, high]
                .into_iter()
                .try_for_each(Error::check_magnitude)?;
        }
        let categories = self.categories.len();
        for &Sample { x, mean, spread } in self.samples() {
            if let Some(&value) = [x, spread].iter().find(|value| !value.is_finite()) {
                return Err(Error::Magnitude(value));
            }
            [x, mean, spread]
                .into_iter()
                .try_for_each(Error::check_magnitude)?;
            if self.log_y && mean.is_finite() && mean <= 0.0 {
                return Err(Error::NotPositive(mean));
            }
            if self.is_categorical() {
                if x.fract() != 0.0 || !(0.0..categories as f64).contains(&x) {
                    return Err(Error::Category { x, categories });
                }
            } else if self.log_x && x <= 0.0 {
                return Err(Error::NotPositive(x));
            }
        }
        Ok(())
    }
}
