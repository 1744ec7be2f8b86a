//! Summaries of repeated runs.

use crate::Error;

/// Far more terms than the continued fraction needs, which is O(√degrees of freedom).
const MAX_TERMS: u32 = 10_000;

/// The mean, or `None` of no values. That of equal values is exactly their value. Takes O(n).
pub fn mean(values: &[f64]) -> Option<f64> {
    let first = *values.first()?;
    let offsets = values.iter().map(|value| value - first);
    Some(first + offsets.sum::<f64>() / values.len() as f64)
}

/// The standard deviation with divisor n − 1, or `None` of fewer than two values. Takes O(n).
pub fn sample_sd(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let squares = values.iter().map(|value| (value - mean) * (value - mean));
    Some((squares.sum::<f64>() / (values.len() - 1) as f64).sqrt())
}

/// The two-sided p-value of Student's t-test that the pairs `(a[i], b[i])` differ by 0 on average.
/// If all differ by the same amount, it is 1 when that is 0, and 0 otherwise. Takes O(n).
///
/// ```
/// let p = psbpg_metrics::paired_t_test(&[0.91, 0.88, 0.93], &[0.81, 0.80, 0.82])?;
/// assert!(p < 0.01);
/// # Ok::<(), psbpg_metrics::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ or are below 2, or a value or a difference is not finite.
pub fn paired_t_test(a: &[f64], b: &[f64]) -> Result<f64, Error> {
    let mut differences = differences(a, b)?;
    // The test ignores the unit, and this one keeps the squares from overflowing or vanishing.
    let unit = (differences.iter()).fold(f64::MIN_POSITIVE, |unit, value| unit.max(value.abs()));
    differences.iter_mut().for_each(|value| *value /= unit);
    let summary = mean(&differences).zip(sample_sd(&differences));
    let (mean, sd) = summary.unwrap_or_default();
    if sd == 0.0 {
        return Ok(f64::from(mean == 0.0));
    }
    let freedom = (a.len() - 1) as f64;
    let t_squared = a.len() as f64 * (mean / sd) * (mean / sd);
    Ok(student_tails(t_squared, freedom))
}

/// The 95% confidence interval of the mean, from Student's t, or `None` of fewer than two values.
/// Takes O(n).
///
/// ```
/// let (low, high) = psbpg_metrics::confidence_interval(&[1.0, 2.0, 6.0]).unwrap();
/// // As from SciPy's `ttest_1samp(values, 0).confidence_interval()`.
/// assert!((low + 3.572_410_6).abs() < 1e-6 && (high - 9.572_410_6).abs() < 1e-6);
/// ```
pub fn confidence_interval(values: &[f64]) -> Option<(f64, f64)> {
    let (mean, sd) = mean(values).zip(sample_sd(values))?;
    let freedom = (values.len() - 1) as f64;
    // The quantile lies between the normal one and that of one degree of freedom.
    let (mut below, mut above) = (1.9, 12.8);
    for _ in 0..44 {
        let t: f64 = (below + above) / 2.0;
        *(if student_tails(t * t, freedom) > 0.05 {
            &mut below
        } else {
            &mut above
        }) = t;
    }
    let reach = above * sd / (values.len() as f64).sqrt();
    Some((mean - reach, mean + reach))
}

/// Pr(T² ≥ `t_squared`).
fn student_tails(t_squared: f64, freedom: f64) -> f64 {
    let total = freedom + t_squared;
    incomplete_beta(freedom / 2.0, 0.5, [freedom / total, t_squared / total])
}

/// a − b, for samples that a paired test can take.
pub(crate) fn differences(a: &[f64], b: &[f64]) -> Result<Vec<f64>, Error> {
    let differences: Vec<f64> = a.iter().zip(b).map(|(a, b)| a - b).collect();
    if let Some(&value) = (a.iter().chain(b).chain(&differences)).find(|value| !value.is_finite()) {
        return Err(Error::NotFinite(value));
    }
    if a.len() != b.len() || a.len() < 2 {
        return Err(Error::SampleSizes(a.len(), b.len()));
    }
    Ok(differences)
}

/// The regularised incomplete beta function I_x(a, b), given x and 1 − x, by the continued
/// fraction of DLMF 8.17.22. The statistics crates would use the platform's own `exp` and `ln`.
fn incomplete_beta(a: f64, b: f64, [x, rest]: [f64; 2]) -> f64 {
    let log_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
    let front = libm::exp(a * libm::log(x) + b * libm::log(rest) - log_beta);
    // The fraction converges quickly on one side of the mean, and symmetry gives the other.
    if x < (a + 1.0) / (a + b + 2.0) {
        front / (a * continued_fraction(a, b, x))
    } else {
        1.0 - front / (b * continued_fraction(b, a, rest))
    }
}

/// 1 + d₁ / (1 + d₂ / (1 + …)), by Lentz's method.
fn continued_fraction(a: f64, b: f64, x: f64) -> f64 {
    let (mut value, mut numerators, mut denominators) = (1.0, 1.0, 0.0);
    for term in 1..MAX_TERMS {
        let (m, twice) = (f64::from(term / 2), f64::from(term / 2 * 2));
        let d = if term % 2 == 0 {
            m * (b - m) * x / ((a + twice - 1.0) * (a + twice))
        } else {
            -(a + m) * (a + b + m) * x / ((a + twice) * (a + twice + 1.0))
        };
        numerators = 1.0 + d / numerators;
        denominators = 1.0 / (1.0 + d * denominators);
        value *= numerators * denominators;
        if (numerators * denominators - 1.0).abs() <= 2.0 * f64::EPSILON {
            break;
        }
    }
    value
}
