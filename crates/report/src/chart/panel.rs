//! The data of a line chart.

use super::style::Style;
use crate::Error;
use crate::axis::is_divisible;
use crate::label::Label;

/// One point of a [`Series`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Sample {
    /// Its place along the bottom.
    pub x: f64,
    /// One that is not finite leaves a gap in the line.
    pub mean: f64,
    /// The bottom and the top of its band.
    pub band: Option<(f64, f64)>,
    /// If there are any, they are drawn over a box of their quartiles, in place of the mean.
    pub values: Vec<f64>,
    /// How many runs it rests on, if those are too few. It is then hollow, and says so.
    pub short_of_runs: Option<usize>,
}

impl Sample {
    /// Every height at which something is drawn.
    pub(super) fn heights(&self) -> impl Iterator<Item = f64> {
        let band = self.band.into_iter().flat_map(<[f64; 2]>::from);
        band.chain([self.mean]).chain(self.values.iter().copied())
    }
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

/// One curve of a [`Panel`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Series {
    /// An empty one keeps it out of the legend.
    pub label: Label,
    /// In the order in which the line joins them. More than 30 get no markers.
    pub samples: Vec<Sample>,
    /// How it is drawn.
    pub style: Style,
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
    /// Whether x is a measurement, whose values then get no ticks of their own.
    pub is_x_measured: bool,
    /// Whether it shows differences, and so a line at 0.
    pub marks_zero: bool,
    /// Fixes the horizontal axis, which otherwise fits the data. What lies outside is cut off.
    pub x_range: Option<(f64, f64)>,
    /// The same for the vertical axis.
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

    /// How many points stand side by side in each category.
    pub(super) fn crowds(&self) -> Vec<usize> {
        let mut crowds = vec![0; self.categories.len()];
        for sample in self.samples().filter(|_| self.is_categorical()) {
            crowds[sample.x as usize] += 1;
        }
        crowds
    }

    /// Whether every point of `series` gets a marker. On a long trace they would run together.
    pub(super) fn has_markers(&self, series: &Series) -> bool {
        let count = series.samples.len();
        self.is_categorical() || count == 1 || (!series.style.is_reference && count <= 30)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        for (range, is_log) in [(self.x_range, self.log_x), (self.y_range, self.log_y)] {
            let Some((low, high)) = range else { continue };
            if !is_divisible(low, high) {
                return Err(Error::Range { low, high });
            }
            if is_log && low <= 0.0 {
                return Err(Error::NotPositive(low));
            }
            [low, high]
                .into_iter()
                .try_for_each(Error::check_magnitude)?;
        }
        let categories = self.categories.len();
        for sample @ &Sample { x, mean, .. } in self.samples() {
            if !x.is_finite() {
                return Err(Error::Magnitude(x));
            }
            sample
                .heights()
                .chain([x])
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
