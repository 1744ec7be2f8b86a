//! Recognising columns that are the parts of a whole, such as a node's shares of topics.
//!
//! Bins would hide which part leads, so such columns are read as counts.

use super::guess::ColumnValues;
use crate::draft::Column;

/// Two parts are one number and its complement, which bins describe well.
const FEWEST_PARTS: usize = 3;

/// How far rounding may take a sum from the whole, as a share of it.
const ROUNDING: f64 = 0.03;

/// Whether the `columns` of amounts add up to 1, or to 100, in nine of ten rows that have any.
pub(super) fn are_shares<'c>(
    columns: impl Iterator<Item = (&'c Column, ColumnValues<'c>)>,
    rows: usize,
) -> bool {
    let (mut sums, mut parts) = (vec![0.0; rows], 0);
    for (column, profile) in columns {
        let mut amounts = vec![0.0; column.values.len()];
        for value in &profile.values {
            amounts[value.position] = value.number.unwrap_or(0.0);
        }
        for (row, value) in column.cells(rows) {
            sums[row] += amounts[value];
        }
        parts += 1;
    }
    sums.retain(|&sum| sum > 0.0);
    let add_up_to = |whole: f64| {
        let strays = sums
            .iter()
            .filter(|&sum| (sum / whole - 1.0).abs() > ROUNDING);
        strays.count() * 10 <= sums.len()
    };
    parts >= FEWEST_PARTS && (add_up_to(1.0) || add_up_to(100.0))
}
