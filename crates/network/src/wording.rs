//! Numbers as people read them, worded alike in every crate.

/// The form of `noun` that goes with `count`.
pub fn plural(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if count == 1 => noun.to_owned(),
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ => format!("{noun}s"),
    }
}

/// Such as `1 node` or `2,708 communities`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {}", whole(count), plural(count, noun))
}

/// A count with commas between thousands.
pub fn whole(count: usize) -> String {
    grouped(count.to_string())
}

fn grouped(mut digits: String) -> String {
    let end = digits.find('.').unwrap_or(digits.len());
    for at in (1..end).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// What stands for a value that is not a finite number.
pub const MISSING: &str = "–";

/// `value` to `decimals` places, with commas between thousands and a true minus sign.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return MISSING.into();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_negative = value < 0.0 && digits.bytes().any(|digit| digit > b'0');
    format!("{}{}", if is_negative { "−" } else { "" }, grouped(digits))
}

/// `value` as in `1.25e−7`, with `decimals` places before the exponent.
pub fn scientific(value: f64, decimals: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    format!("{value:.decimals$e}").replace('-', "−")
}

/// The power of ten of the leading digit of `value`, or 0 if it has none.
pub fn exponent(value: f64) -> i32 {
    // Rounding keeps a value such as 0.09999999999999998 with 0.1.
    let text = format!("{value:.8e}");
    (text.split_once('e')).map_or(0, |(_, power)| power.parse().unwrap_or(0))
}

/// `value` to about `digits` significant digits, without trailing zeros.
pub fn significant(value: f64, digits: i32) -> String {
    if !value.is_finite() {
        return MISSING.into();
    }
    if !(-4..12).contains(&exponent(value)) {
        let text = scientific(value, (digits - 1).max(0) as usize);
        let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{power}", without_trailing_zeros(mantissa));
    }
    let text = fixed(value, (digits - 1 - exponent(value)).max(0) as usize);
    without_trailing_zeros(&text).into()
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        text
    }
}

/// Two values to two significant digits, or as many more as it takes to tell them apart.
pub fn contrast(first: f64, second: f64) -> [String; 2] {
    let both = |digits| [first, second].map(|value| significant(value, digits));
    let least = exponent(first.abs().max(second.abs())) - exponent(first - second) + 1;
    let apart = (least.clamp(2, 12)..=12).map(both).find(|[a, b]| a != b);
    apart.unwrap_or_else(|| both(2))
}

/// A share as a percentage that reads 0% or 100% only if it is.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        value if !value.is_finite() => MISSING.into(),
        value if 0.0 < value && value < 0.1 => "<0.1%".into(),
        value if 0.0 < value && value < 1.0 => format!("{}%", fixed(value, 1)),
        value if 99.0 < value && value < 100.0 - 1e-9 => ">99%".into(),
        value => format!("{}%", fixed(value, 0)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_never_minus_zero() {
        assert_eq!(fixed(-1_234_567.891, 1), "−1,234,567.9");
        assert_eq!(fixed(-0.0004, 2), "0.00");
        assert_eq!(fixed(999.96, 1), "1,000.0");
        assert_eq!(fixed(f64::NAN, 2), MISSING);
    }

    #[test]
    fn significant_digits_keep_whole_zeros() {
        assert_eq!(significant(0.012_345, 3), "0.0123");
        assert_eq!(significant(100.0, 3), "100");
        assert_eq!(significant(0.0, 3), "0");
        assert_eq!(significant(-2e-7, 3), "−2e−7");
    }

    #[test]
    fn means_that_differ_read_differently() {
        assert_eq!(contrast(52.3, 34.1), ["52", "34"]);
        assert_eq!(contrast(0.0031, 0.000_02), ["0.0031", "2e−5"]);
        assert_eq!(contrast(52.5204, 52.4871), ["52.52", "52.49"]);
        assert_eq!(contrast(1.001e-9, 1.002e-9), ["1.001e−9", "1.002e−9"]);
        assert_eq!(contrast(1.0, f64::NAN), ["1", MISSING]);
    }

    #[test]
    fn counts_have_commas_and_their_nouns_agree() {
        assert_eq!(counted(1, "community"), "1 community");
        assert_eq!(counted(999, "key"), "999 keys");
        assert_eq!(counted(1000, "node"), "1,000 nodes");
        assert_eq!(counted(12_345_678, "community"), "12,345,678 communities");
    }

    #[test]
    fn rounding_never_claims_all_or_none() {
        let written = [0.0, 0.0004, 0.004, 0.5, 0.996, 1.0, f64::NAN].map(percent);
        assert_eq!(
            written,
            ["0%", "<0.1%", "0.4%", "50%", ">99%", "100%", MISSING]
        );
    }
}
