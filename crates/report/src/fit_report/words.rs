//! Small pieces of text that the templates use. Those pass numbers by value or by reference.

use std::borrow::Borrow;

use psbpg_network::wording::{self, fixed};

use crate::scene::Colour;

/// The start of a name that is too long to show whole.
pub(super) fn shortened(text: &str) -> Option<&str> {
    const LONGEST: usize = 48;
    (text.char_indices().nth(LONGEST)).map(|(end, _)| &text[..end])
}

pub(super) fn whole(number: impl Borrow<usize>) -> String {
    wording::whole(*number.borrow())
}

pub(super) fn decimals(value: impl Borrow<f64>, places: usize) -> String {
    fixed(*value.borrow(), places)
}

/// The percentage of its track that a bar fills.
pub(super) fn bar_length(share: impl Borrow<f64>) -> u8 {
    (100.0 * share.borrow().clamp(0.0, 1.0)).round() as u8
}

/// The colour of a community, counting from 1.
pub(super) fn colour(number: impl Borrow<usize>) -> Colour {
    Colour::category(number.borrow() - 1)
}

/// The mean of the finite `values`, or NaN if there are none.
pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let finite: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    psbpg_metrics::mean(&finite).unwrap_or(f64::NAN)
}
