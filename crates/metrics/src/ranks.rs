//! Tests on ranks, for comparing several methods over several networks.

use ndarray::ArrayView2;

use crate::Error;
use crate::statistics::differences;

/// The most pairs whose signs are counted exactly, without and with ties or zeros. These are
/// SciPy's limits, so that the p-values are the ones that readers get there.
const MOST_EXACT_PAIRS: (usize, usize) = (50, 13);

/// Friedman's test that all methods rank alike.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Friedman {
    /// χ², corrected for ties. It has one degree of freedom fewer than there are methods.
    pub statistic: f64,
    /// The p-value from the χ² distribution, which is rough below about ten rows.
    pub p: f64,
}

/// Each method's mean rank, from `scores` with a row a network and a column a method. The largest
/// score of a row has rank 1, and equal scores share their ranks. Takes O(nk log k).
///
/// ```
/// let scores = ndarray::array![[0.9, 0.5, 0.1], [0.8, 0.8, 0.2]];
/// assert_eq!(psbpg_metrics::mean_ranks(scores.view())?, [1.25, 1.75, 3.0]);
/// # Ok::<(), psbpg_metrics::Error>(())
/// ```
///
/// # Errors
/// If there is no row or fewer than two columns, or a score is not finite.
pub fn mean_ranks(scores: ArrayView2<'_, f64>) -> Result<Vec<f64>, Error> {
    Ok(rank_rows(scores)?.0)
}

/// Friedman's test on `scores`, laid out as for [`mean_ranks`]. If every row is one tie, p is 1.
///
/// # Errors
/// As for [`mean_ranks`].
pub fn friedman_test(scores: ArrayView2<'_, f64>) -> Result<Friedman, Error> {
    let (means, variance) = rank_rows(scores)?;
    let (rows, methods) = scores.dim();
    let spread = squares_about(&means, (methods + 1) as f64 / 2.0);
    let statistic = rows as f64 * spread / variance.max(f64::MIN_POSITIVE);
    let p = chi_squared_tail(statistic, methods - 1);
    Ok(Friedman { statistic, p })
}

/// The two-sided p-value of Wilcoxon's signed-rank test on the pairs `(a[i], b[i])`. Differences are
/// rounded to 12 digits of the largest value. Equal pairs
/// are left out, and if all are equal it is 1. It is exact up to 50 pairs, or 13 if some
/// differences are tied or 0, and otherwise from the normal distribution.
///
/// ```
/// let p = psbpg_metrics::wilcoxon_test(&[2.0, 4.0, 6.0, 8.0], &[1.0, 2.0, 3.0, 4.0])?;
/// assert_eq!(p, 2.0 / 16.0);
/// # Ok::<(), psbpg_metrics::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ or are below 2, or a value or a difference is not finite.
pub fn wilcoxon_test(a: &[f64], b: &[f64]) -> Result<f64, Error> {
    let mut differences = differences(a, b)?;
    // 0.3 − 0.2 and 0.2 − 0.1 are a tie, which roundoff would break.
    let largest = (a.iter().chain(b)).fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let unit = libm::pow(10.0, libm::log10(largest).ceil() - 12.0);
    differences
        .iter_mut()
        .for_each(|value| *value = (*value / unit).round());
    differences.retain(|&difference| difference != 0.0);
    let mut sizes: Vec<f64> = differences.iter().map(|value| value.abs()).collect();
    let ranks = rising_ranks(&sizes);
    let gains = ranks.iter().zip(&differences).filter(|(_, x)| **x > 0.0);
    let (gained, total): (f64, f64) = (gains.map(|(rank, _)| rank).sum(), ranks.iter().sum());
    let smaller = gained.min(total - gained);

    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    let (distinct, tied) = MOST_EXACT_PAIRS;
    let limit = if sizes.len() == a.len() {
        distinct
    } else {
        tied
    };
    if a.len() <= limit || ranks.is_empty() {
        return Ok((2.0 * signed_rank_tail(&ranks, smaller)).min(1.0));
    }
    let variance = squares_about(&ranks, 0.0) / 4.0;
    Ok(libm::erfc(
        (total / 2.0 - smaller) / (2.0 * variance).sqrt(),
    ))
}

/// Holm's correction of `p_values` for being tested together, in their own order.
///
/// ```
/// assert_eq!(psbpg_metrics::holm(&[0.25, 0.01, 0.2]), [0.4, 0.03, 0.4]);
/// ```
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut corrected = p_values.to_vec();
    let mut least: f64 = 0.0;
    for (place, at) in rising_order(p_values).into_iter().enumerate() {
        least = least.max((p_values.len() - place) as f64 * p_values[at]);
        corrected[at] = least.min(1.0);
    }
    corrected
}

/// The mean rank of each column, and the mean over the rows of their ranks' sample variance.
fn rank_rows(scores: ArrayView2<'_, f64>) -> Result<(Vec<f64>, f64), Error> {
    let (rows, methods) = scores.dim();
    if rows == 0 || methods < 2 {
        return Err(Error::TooFewToRank { rows, methods });
    }
    if let Some(&score) = scores.iter().find(|score| !score.is_finite()) {
        return Err(Error::NotFinite(score));
    }
    let (mut sums, mut squares) = (vec![0.0; methods], 0.0);
    for row in scores.rows() {
        let ranks = rising_ranks(&row.iter().map(|score| -score).collect::<Vec<_>>());
        squares += squares_about(&ranks, (methods + 1) as f64 / 2.0);
        for (sum, rank) in sums.iter_mut().zip(ranks) {
            *sum += rank;
        }
    }
    let means = sums.iter().map(|sum| sum / rows as f64).collect();
    Ok((means, squares / (rows * (methods - 1)) as f64))
}

fn rising_order(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    order
}

/// The smallest value has rank 1, and equal values have the mean of their ranks.
fn rising_ranks(values: &[f64]) -> Vec<f64> {
    let mut ranks = vec![0.0; values.len()];
    let mut below = 0;
    for tie in rising_order(values).chunk_by(|&a, &b| values[a] == values[b]) {
        for &at in tie {
            ranks[at] = below as f64 + (tie.len() + 1) as f64 / 2.0;
        }
        below += tie.len();
    }
    ranks
}

fn squares_about(values: &[f64], centre: f64) -> f64 {
    values.iter().map(|x| (x - centre) * (x - centre)).sum()
}

/// The probability that a random subset of `ranks` sums to at most `limit`.
fn signed_rank_tail(ranks: &[f64], limit: f64) -> f64 {
    // Ranks are multiples of ½, so doubled sums index a table.
    let mut chances = vec![0.0; (2.0 * limit) as usize + 1];
    chances[0] = 1.0;
    for rank in ranks {
        for sum in (0..chances.len()).rev() {
            let without = sum.checked_sub((2.0 * rank) as usize);
            chances[sum] = (chances[sum] + without.map_or(0.0, |at| chances[at])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Pr(χ² ≥ x), by the finite sum that whole degrees of `freedom` allow.
fn chi_squared_tail(x: f64, freedom: usize) -> f64 {
    if x <= 0.0 {
        return 1.0;
    }
    let (half, is_odd) = (x / 2.0, freedom % 2 == 1);
    let mut tail = if is_odd { libm::erfc(half.sqrt()) } else { 0.0 };
    for twice in (usize::from(is_odd)..freedom).step_by(2) {
        let power = twice as f64 / 2.0;
        tail += libm::exp(power * libm::log(half) - half - libm::lgamma(power + 1.0));
    }
    tail.min(1.0)
}

#[test]
fn roundoff_breaks_no_tie() {
    let (a, b) = ([3.0, 1.0, 7.0, 9.0, 3.0], [2.0, 2.0, 6.0, 7.0, 4.0]);
    let [tenths_a, tenths_b] = [a, b].map(|values| values.map(|value| value / 10.0));
    // From SciPy, on the whole numbers.
    assert_eq!(wilcoxon_test(&tenths_a, &tenths_b), Ok(0.75));
}
