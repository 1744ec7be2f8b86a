//! What surrounds a table that was made for people to read: rules, frames and notes.

use crate::delimiter::bracket_end;
use crate::text::trim;

/// A fence of Markdown, or a rule such as `|---|---|` or `+----+`.
#[inline]
pub(super) fn is_rule(line: &str) -> bool {
    match line.as_bytes().first() {
        Some(b'`') => line.starts_with("```"),
        Some(b'-' | b'=' | b'+' | b'|' | b':') => {
            let is_drawn = line.bytes().all(|byte| b"-=+|: \t".contains(&byte));
            is_drawn
                && ["---", "===", "--|", "-:", ":-"]
                    .iter()
                    .any(|stroke| line.contains(stroke))
        }
        _ => false,
    }
}

/// The inside of a line such as `| a | b |`, `(a, b)` or `[a, b],`.
pub(super) fn unframed(line: &str) -> Option<&str> {
    let line = trim(line);
    if let Some(inside) = line.strip_prefix('|') {
        return inside.strip_suffix('|');
    }
    let line = line.strip_suffix(',').unwrap_or(line);
    let is_whole = line.starts_with(['(', '[']) && bracket_end(line) == Some(line.len());
    is_whole.then(|| &line[1..line.len() - 1])
}

/// The line with a letter in place of each bracket that starts a cell, if it has any.
pub(super) fn without_brackets(line: &str) -> Option<String> {
    let (mut masked, mut rest) = (String::new(), line);
    while let Some(at) = rest.find(['(', '[', '{']) {
        masked.push_str(&rest[..at]);
        if !masked.is_empty() && !masked.ends_with([' ', '\t', ',', ';', '|']) {
            return None;
        }
        masked.push('x');
        rest = &rest[at + bracket_end(&rest[at..])?..];
    }
    (!masked.is_empty()).then(|| masked + rest)
}

/// Whether a line is worded as databases and reports end their tables.
pub(super) fn is_closing_note(line: &str) -> bool {
    const OPENINGS: &str = "Source: |Sources: |Note: |Notes: |Quelle: |Generated |Exported |\
                            Downloaded |Copyright |© ";
    let count = line.trim_start_matches(['(', '[']);
    let after = count.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_count = after.len() < count.len()
        && [" rows", " row)", " row(s)", " records"]
            .iter()
            .any(|word| after.starts_with(word));
    is_count || OPENINGS.split('|').any(|opening| line.starts_with(opening))
}
