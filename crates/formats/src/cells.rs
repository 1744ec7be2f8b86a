//! What a single cell can be: missing, true or false, a list, or words.

use crate::text::trim;

/// What spreadsheets and statistics packages write for a gap.
pub(crate) fn is_gap(cell: &str) -> bool {
    let is_error =
        cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase);
    is_error
        || ["", "n/a", "#n/a", "nan", "null", "<na>", "\\n", "?"]
            .iter()
            .any(|gap| cell.eq_ignore_ascii_case(gap))
}

/// What R, SQL and Python write for a missing value, though each could be an id too.
#[inline]
pub(crate) fn is_null(cell: &str) -> bool {
    matches!(
        cell,
        "NA" | "NULL" | "null" | "NaN" | "nan" | "None" | "N/A" | "n/a" | "#N/A" | "<NA>" | "\\N"
    )
}

/// Among codes such as EU and US, NA is North America or Namibia. Elsewhere it is R's gap.
pub(crate) fn is_na_a_gap<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    let is_code = |cell: &str| {
        (2..=5).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    let mut others = cells.filter(|cell| *cell != "NA").peekable();
    others.peek().is_none() || others.any(|cell| !is_code(cell) || flag(cell).is_some())
}

pub(crate) fn flag(cell: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is_among(&["1", "1.0", "true", "yes", "y", "wahr", "vrai"]) {
        Some(true)
    } else {
        is_among(&["0", "0.0", "false", "no", "n", "falsch", "faux"]).then_some(false)
    }
}

/// What stands between the brackets of `['a', 'b']` or `{a,b}`.
pub(crate) fn bracketed(cell: &str) -> Option<&str> {
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('{', '}'))
}

pub(crate) fn items<'c>(
    cell: &'c str,
    separator: &'c str,
) -> impl Iterator<Item = &'c str> + Clone {
    let inside = bracketed(cell);
    let unquote = move |item| {
        if inside.is_some() {
            trim(item).trim_matches(['\'', '"'])
        } else {
            trim(item)
        }
    };
    (inside.unwrap_or(cell).split(separator).map(unquote)).filter(|item| !item.is_empty())
}

/// The words of a text, in lower case.
pub(crate) fn words(cell: &str) -> impl Iterator<Item = String> {
    let is_break = |c: char| {
        c.is_whitespace() || c.is_ascii_punctuation() || "¡¿«»‘’“”„–—…、。，！？".contains(c)
    };
    cell.split(is_break)
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

/// What NumPy and PyTorch print in place of the middle of a long vector.
pub(crate) const ELLIPSIS: &str = "...";

/// The items of a vector, as Python, NumPy, PyTorch and R print one, or with any `separator`.
pub(crate) fn vector_items<'c>(
    cell: &'c str,
    separator: Option<&'c str>,
) -> impl Iterator<Item = &'c str> + Clone {
    let call = |name: &str| cell.strip_prefix(name)?.strip_suffix(')');
    let inside = match (cell.find('['), cell.rfind(']')) {
        (Some(open), Some(close)) if open < close && (open == 0 || cell[..open].ends_with('(')) => {
            cell[open..close].trim_matches(['[', ']'])
        }
        _ => (bracketed(cell).or_else(|| call("c(")).or_else(|| call("("))).unwrap_or(cell),
    };
    let separator =
        separator.or_else(|| [";", "|", ","].into_iter().find(|it| inside.contains(it)));
    let bare = |item: &'c str| {
        let typed = item
            .strip_prefix("np.")
            .and_then(|call| call.split_once('('));
        typed
            .map_or(item, |(_, rest)| rest.trim_end_matches(')'))
            .trim_matches(['\'', '"'])
    };
    (inside.split(separator.unwrap_or(" ")))
        .map(move |item| bare(trim(item)))
        .filter(|item| !item.is_empty())
}

/// An item of a vector as a number, which is NaN if it is missing.
pub(crate) fn vector_item(item: &str) -> Option<f64> {
    let is_missing = || matches!(item, "None" | "NA") || is_gap(item);
    item.parse()
        .ok()
        .or_else(|| is_missing().then_some(f64::NAN))
}
