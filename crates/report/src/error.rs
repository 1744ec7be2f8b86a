/// The longest side, in SVG pixels, of a figure that can become a PNG.
pub(crate) const MAX_SIDE: f64 = 6000.0;

/// The largest magnitude that an axis can show. Sums and differences of such values stay finite.
pub(crate) const MAX_MAGNITUDE: f64 = 1e100;

/// Why a figure or a report could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A figure was given no panels.
    #[error("the figure has no panels to draw")]
    NoPanels,
    /// A fixed axis range is empty, reversed or not finite.
    #[error("found the axis range {low} to {high}, expected two finite numbers, the lower first")]
    Range {
        /// The start of the range.
        low: f64,
        /// Its end.
        high: f64,
    },
    /// A logarithmic axis was given zero or a negative value.
    #[error("a logarithmic axis cannot show {0}: use a linear axis, or positive values only")]
    NotPositive(f64),
    /// A value is too large to draw.
    #[error("found the value {0:e}, and a figure can show magnitudes up to {MAX_MAGNITUDE:e}")]
    Magnitude(f64),
    /// On a categorical axis, an x is not the position of a category.
    #[error("found x = {x} on an axis of {categories} categories, which count from 0")]
    Category {
        /// The offending x.
        x: f64,
        /// How many categories there are.
        categories: usize,
    },
    /// Two parts of the data disagree in size.
    #[error("found {found} {what}, expected {expected}")]
    Mismatch {
        /// What was counted.
        what: &'static str,
        /// How many were given.
        found: usize,
        /// How many the rest of the data calls for.
        expected: usize,
    },
    /// A node or a community is named that does not exist.
    #[error("{what} {index} is not one of the {count}, which count from 0")]
    OutOfRange {
        /// What was named.
        what: &'static str,
        /// The offending index.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// The figure is too large to be made into a PNG.
    #[error("a side of it would be {0} pixels or more, and the limit is {MAX_SIDE}")]
    TooLarge(f64),
    /// The PNG encoder failed.
    #[error("the PNG could not be encoded: {0}")]
    Png(String),
    /// The conversion to PDF failed.
    #[error("the PDF could not be made: {0}")]
    Pdf(String),
    /// plotters could not draw.
    #[error("the figure could not be drawn: {0}")]
    Plot(String),
}

impl Error {
    pub(crate) fn check_count(
        what: &'static str,
        found: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if found == expected {
            return Ok(());
        }
        Err(Self::Mismatch {
            what,
            found,
            expected,
        })
    }

    pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Self> {
        if index < count {
            return Ok(());
        }
        Err(Self::OutOfRange { what, index, count })
    }

    /// Values that are not finite pass: figures leave a gap for them.
    pub(crate) fn check_magnitude(value: f64) -> Result<(), Self> {
        if value.is_finite() && value.abs() > MAX_MAGNITUDE {
            return Err(Self::Magnitude(value));
        }
        Ok(())
    }
}
