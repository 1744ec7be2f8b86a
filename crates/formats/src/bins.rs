//! Cutting a column of numbers into bins of about equal size.

/// A number of so many characters is not rounded.
const SHORT: usize = 6;

pub(crate) struct Bins {
    /// The least and the greatest value in each bin.
    ranges: Vec<(f64, f64)>,
}

impl Bins {
    /// At most `count` bins for the values that are not NaN. Equal values share a bin.
    pub(crate) fn new(values: impl Iterator<Item = f64>, count: usize) -> Self {
        let mut values: Vec<_> = values.filter(|value| !value.is_nan()).collect();
        values.sort_unstable_by(f64::total_cmp);
        let runs: Vec<_> = (values.chunk_by(|a, b| a == b))
            .map(|run| (run[0], run.len()))
            .collect();
        let mut left: usize = runs.iter().map(|run| run.1).sum();
        let mut ranges: Vec<(f64, f64)> = Vec::new();
        let mut size = 0;
        for (at, &(value, frequency)) in runs.iter().enumerate() {
            let to_open = count - ranges.len();
            // A bin closes when the next value would take it further from an even share.
            let is_full = (2 * size + frequency) * (to_open + 1) > 2 * (left + size)
                || runs.len() - at <= to_open;
            match ranges.last_mut() {
                Some(range) if to_open == 0 || !is_full => range.1 = value,
                _ => {
                    ranges.push((value, value));
                    size = 0;
                }
            }
            size += frequency;
            left -= frequency;
        }
        Self { ranges }
    }

    pub(crate) fn position(&self, value: f64) -> usize {
        self.ranges.partition_point(|range| range.1 < value)
    }

    /// Such as `18 to 25`, with as few digits as tell the bins apart.
    pub(crate) fn labels(&self) -> Vec<String> {
        let is_enough = |&digits: &usize| {
            self.ranges
                .windows(2)
                .all(|pair| rounded(pair[0].1, digits) != rounded(pair[1].0, digits))
        };
        let digits = (3..17).find(is_enough).unwrap_or(17);
        let label = |range: &(f64, f64)| match [range.0, range.1].map(|it| rounded(it, digits)) {
            [least, greatest] if least == greatest => least,
            [least, greatest] => format!("{least} to {greatest}"),
        };
        self.ranges.iter().map(label).collect()
    }
}

/// A number to so many significant digits, but never rounded past the decimal mark.
fn rounded(value: f64, digits: usize) -> String {
    let short: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".into(),
        _ if value.to_string().len() <= SHORT => value.to_string(),
        size if !(1e-5..1e15).contains(&size) => format!("{short:e}"),
        _ if short.fract() == 0.0 => format!("{value:.0}"),
        _ => short.to_string(),
    }
}
