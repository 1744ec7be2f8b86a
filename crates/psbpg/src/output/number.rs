//! Numbers as CSV cells.

/// Smaller numbers get an exponent.
const SMALL: f64 = 1e-3;

const MILLION: u64 = 1_000_000;

/// A number for a CSV cell: six decimals without trailing zeros, or six significant digits if it
/// is small, or nothing if there is none.
pub fn number(value: impl Into<Option<f64>>) -> String {
    match value.into().filter(|value| value.is_finite()) {
        None => String::new(),
        // Rounding noise about zero, as in the mutual information of independent groupings.
        Some(value) if value.abs() < 1e-12 => "0".to_owned(),
        Some(value) => quickly(value).unwrap_or_else(|| exactly(value)),
    }
}

fn exactly(value: f64) -> String {
    if value.abs() < SMALL {
        return format!("{value:.5e}");
    }
    let text = format!("{value:.6}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// The same text, several times sooner, unless one product cannot settle the last digit.
fn quickly(value: f64) -> Option<String> {
    let (size, mut text) = (value.abs(), String::with_capacity(16));
    if value < 0.0 {
        text.push('-');
    }
    if size >= SMALL {
        let millionths = rounded(size * 1e6)?;
        push_digits(&mut text, millionths / MILLION, 1);
        let (mut decimals, mut places) = (millionths % MILLION, 6);
        if decimals > 0 {
            while decimals % 10 == 0 {
                (decimals, places) = (decimals / 10, places - 1);
            }
            text.push('.');
            push_digits(&mut text, decimals, places);
        }
        return Some(text);
    }
    // These powers of ten are exact.
    let (mut scale, mut exponent) = (1e9, 4);
    while size * scale < 1e5 {
        (scale, exponent) = (scale * 10.0, exponent + 1);
    }
    let digits = rounded(size * scale).filter(|&digits| digits < MILLION)?;
    push_digits(&mut text, digits / 100_000, 1);
    text.push('.');
    push_digits(&mut text, digits % 100_000, 5);
    text.push_str("e-");
    push_digits(&mut text, exponent, 1);
    Some(text)
}

/// The nearest whole number, if the rounding of `product` cannot have changed it.
fn rounded(product: f64) -> Option<u64> {
    let nearest = (product + 0.5) as u64;
    (product < 1e12 && (product - nearest as f64).abs() < 0.499).then_some(nearest)
}

/// Appends `whole`, with zeros before it if it has fewer than so many `places`.
fn push_digits(text: &mut String, whole: u64, places: usize) {
    if whole >= 10 || places > 1 {
        push_digits(text, whole / 10, places.saturating_sub(1));
    }
    text.push(char::from(b'0' + (whole % 10) as u8));
}

#[test]
fn the_quick_way_gives_the_standard_library_s_digits() {
    use rand::RngExt;
    let mut random = psbpg_network::stream(0, 0);
    let mut quick = 0;
    for power in -12..9 {
        let edges = [
            1.0,
            1.000_000_1,
            1.000_005,
            1.5,
            2.5,
            9.999_994_9,
            9.999_995,
            9.999_999_9,
        ];
        let drawn = Vec::from_iter((0..2000).map(|_| random.random_range(1.0..10.0)));
        for mantissa in edges.into_iter().chain(drawn) {
            let size: f64 = format!("{mantissa}e{power}").parse().expect("a number");
            for value in [size, -size] {
                assert_eq!(number(value), exactly(value));
                quick += usize::from(quickly(value).is_some());
            }
        }
    }
    assert!(quick > 70_000, "{quick}");
}

#[test]
fn numbers_are_short_and_keep_small_values() {
    let written = [100.0, 0.25, -1.0 / 3.0, -1e-17, 1.234_567_8e-5, f64::NAN].map(number);
    assert_eq!(written, ["100", "0.25", "-0.333333", "0", "1.23457e-5", ""]);
}
