//! The words of a Pajek line, and which of them are data.

use crate::prelude::*;

const SHAPES: &str = "ellipse box diamond triangle cross empty house man woman";
const DRAWING_KEYS: &str =
    "x_fact y_fact s_size phi r q ic bc bw lc la lr lphi fos font url sh shape";

/// Splits at white space, but not inside quotes. Times such as `[1-5, 7]` are dropped, and `true`
/// says that there were some.
pub(super) fn words(mut text: &str) -> (Vec<&str>, bool) {
    let (mut words, mut has_times) = (Vec::new(), false);
    while !text.is_empty() {
        let times = text.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        if let Some((_, rest)) = times.filter(|_| words.len() > 1) {
            (text, has_times) = (rest.trim_start(), true);
            continue;
        }
        let (word, rest) = match text.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => text.split_once(char::is_whitespace).unwrap_or((text, "")),
        };
        words.push(word);
        text = rest.trim_start();
    }
    (words, has_times)
}

/// The names and values of a vertex's fields, from the words after its number.
pub(super) fn vertex_fields<'w>(words: &[&'w str]) -> Vec<(&'w str, &'w str)> {
    let Some((label, rest)) = words.split_first() else {
        return Vec::new();
    };
    let is_layout = |word: &&&str| is_number(word) || is_among(&word.to_lowercase(), SHAPES);
    let rest = &rest[rest.iter().take_while(is_layout).count()..];
    let pairs = rest.chunks_exact(2).map(|pair| (pair[0], pair[1]));
    let data = pairs.filter(|(name, _)| !is_among(&name.to_lowercase(), DRAWING_KEYS));
    [("label", *label)].into_iter().chain(data).collect()
}
