//! Small pieces of text that the templates use. Those pass numbers by value or by reference.

use std::borrow::Borrow;

use psbpg_network::wording;

use crate::scene::Colour;

pub(super) fn whole(number: impl Borrow<usize>) -> String {
    wording::whole(*number.borrow())
}

pub(super) fn counted(number: impl Borrow<usize>, noun: &str) -> String {
    wording::counted(*number.borrow(), noun)
}

pub(super) fn percent(share: impl Borrow<f64>) -> String {
    wording::percent(*share.borrow())
}

pub(super) fn decimals(value: impl Borrow<f64>, places: usize) -> String {
    wording::fixed(*value.borrow(), places)
}

pub(super) fn chance(p_value: impl Borrow<Option<f64>>) -> String {
    match *p_value.borrow() {
        None => "not tested".into(),
        Some(..0.001) => "<0.001".into(),
        Some(p_value) => decimals(p_value, 3),
    }
}

/// Such as `5, 7 or 11`.
pub(super) fn either(numbers: &[usize]) -> String {
    let words = Vec::from_iter(numbers.iter().map(whole));
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// The percentage of its track that a bar fills.
pub(super) fn bar_length(share: impl Borrow<f64>) -> u8 {
    (100.0 * share.borrow().clamp(0.0, 1.0)).round() as u8
}

/// The colour of a community, counting from 0.
pub(super) fn colour(community: impl Borrow<usize>) -> Colour {
    Colour::community(*community.borrow())
}

/// The mean of the finite `values`, or NaN if there are none.
pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let finite: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    psbpg_metrics::mean(&finite).unwrap_or(f64::NAN)
}
