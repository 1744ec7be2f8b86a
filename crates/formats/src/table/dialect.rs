//! Guessing how a table is spelled: its delimiter and its comments.

use super::decoration::{is_rule, unframed, without_brackets};
use super::row::{Row, Splitter};
use crate::delimiter::Delimiter;
use crate::number::is_number;
use crate::text::trim;

const MARKERS: [char; 2] = ['#', '%'];
const SAMPLE_LINES: usize = 200;

#[derive(Debug, Clone, Default)]
pub(super) struct Dialect {
    pub(super) splitter: Splitter,
    /// Whether each line stands between bars or brackets.
    is_framed: bool,
    /// The user's word for what starts a comment.
    given: Option<String>,
    /// The usual number of cells.
    pub(super) width: usize,
    /// Whether ids such as `#rust` are known to occur.
    has_tags: bool,
}

impl Dialect {
    pub(super) fn guess(head: &str, delimiter: Option<Delimiter>, comment: Option<&str>) -> Self {
        let is_comment = |line: &str| match comment {
            Some(marker) => marker != "none" && trim(line).starts_with(marker),
            None => is_plain_comment(trim(line)),
        };
        let lines = head
            .lines()
            .filter(|line| !trim(line).is_empty() && !is_comment(line) && !is_rule(trim(line)));
        let mut lines: Vec<_> = lines.take(SAMPLE_LINES).collect();
        // Prose may stand above and below the bars of Markdown.
        let framed: Vec<_> = lines.iter().filter_map(|line| unframed(line)).collect();
        let has_bars = framed.iter().all(|line| line.contains('|'));
        let is_framed = framed.len() == lines.len() || (has_bars && framed.len() * 2 > lines.len());
        if is_framed {
            lines = framed;
        }
        let mut untagged = lines.clone();
        untagged.retain(|line| !line.starts_with(MARKERS));
        let sample = if untagged.is_empty() {
            &lines
        } else {
            &untagged
        };
        let masked: Vec<_> = sample.iter().map(|line| without_brackets(line)).collect();
        let has_brackets = masked.iter().flatten().count() * 4 >= sample.len().max(1) * 3;
        let plain: Vec<_> = (masked.iter().zip(sample))
            .map(|(masked, &line)| masked.as_deref().filter(|_| has_brackets).unwrap_or(line))
            .collect();
        let delimiter = delimiter.unwrap_or_else(|| guess_delimiter(&plain));
        let rows = rows(&plain, delimiter);
        let is_tag = |cell: &str| cell.starts_with('#') && cell.len() > 1;
        Self {
            splitter: Splitter {
                delimiter,
                has_brackets,
            },
            is_framed,
            given: comment.map(Into::into),
            width: usual(rows.iter().map(Row::len)).0,
            has_tags: untagged.is_empty() || rows.iter().any(|row| is_tag(row.get(1))),
        }
    }

    /// The part of a line that holds its cells.
    #[inline]
    pub(super) fn inside<'l>(&self, line: &'l str) -> &'l str {
        if self.is_framed {
            unframed(line).unwrap_or(line)
        } else {
            line
        }
    }

    /// Whether the user wants every line read as a row.
    pub(super) fn is_literal(&self) -> bool {
        self.given.as_deref() == Some("none")
    }

    /// Whether a line is a comment. `#rust,#go` is a row, and `#made by hand` is not.
    #[inline]
    pub(super) fn is_comment(&self, line: &str, is_first: bool) -> bool {
        let line = trim(line);
        match &self.given {
            Some(marker) => marker != "none" && line.starts_with(marker),
            None if !line.starts_with(['#', '%', '/']) => false,
            None if is_plain_comment(line) => true,
            None if line.starts_with('/') => false,
            None if !self.could_be_row(line) => true,
            None if self.has_tags || Row::of(line, self.splitter).get(0).len() == 1 => false,
            None => is_first || self.splitter.delimiter == Delimiter::Space,
        }
    }

    /// Whether only a guess tells this line from a comment, or from a row.
    #[inline]
    pub(super) fn is_doubtful(&self, line: &str) -> bool {
        line.starts_with(MARKERS)
            && self.given.is_none()
            && !self.has_tags
            && !is_plain_comment(line)
            && self.could_be_row(line)
    }

    fn could_be_row(&self, line: &str) -> bool {
        Row::of(line, self.splitter).len() == self.width
    }
}

fn is_plain_comment(line: &str) -> bool {
    let after = line
        .strip_prefix(MARKERS)
        .or_else(|| line.strip_prefix("//"));
    after.is_some_and(|after| after.is_empty() || after.starts_with([' ', '#', '%']))
}

fn rows(lines: &[&str], delimiter: Delimiter) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut row = Row::default();
    for line in lines {
        if row.push_line(line, delimiter.into()).is_err() || !row.is_open() {
            rows.push(std::mem::take(&mut row));
        }
    }
    rows
}

/// The most frequent of some widths, the larger on a tie, and how often it occurs.
pub(crate) fn usual(widths: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut widths: Vec<_> = widths.collect();
    widths.sort_unstable();
    let runs = widths
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], run.len()));
    runs.max_by_key(|&(_, count)| count).unwrap_or_default()
}

/// The delimiter that splits most lines, and into the same number of cells most often.
fn guess_delimiter(lines: &[&str]) -> Delimiter {
    let score = |character| {
        let rows = rows(lines, Delimiter::Character(character));
        let split = || rows.iter().map(Row::len).filter(|&width| width > 1);
        // In an adjacency list, a node without neighbours is a line of one word.
        let words = rows
            .iter()
            .filter(|row| row.len() == 1 && !row.get(0).contains([' ', '\t', ',', ';', '|']));
        let has_words = split().count() + words.count() == rows.len()
            && split().count() * 8 >= rows.len().max(1);
        let is_plausible = has_words
            || (split().count() * 2 >= rows.len().max(1)
                && rows.iter().rev().take(3).any(|row| row.len() > 1));
        is_plausible.then(|| (split().count() + usual(split()).1, character))
    };
    // On a tie the last wins: cells often hold commas, and rarely tabs.
    let best = ['|', ',', ';', '\t']
        .into_iter()
        .filter_map(score)
        .max_by_key(|&(score, _)| score);
    match best {
        Some((_, '\t')) if mixes_tabs_and_spaces(lines) => Delimiter::Space,
        Some((_, ',')) if has_only_decimal_commas(lines) => Delimiter::Space,
        Some((_, character)) => Delimiter::Character(character),
        None => Delimiter::Space,
    }
}

/// Whether the lines are even only when any white space separates.
fn mixes_tabs_and_spaces(lines: &[&str]) -> bool {
    let first = (lines.iter().position(|line| line.contains('\t'))).unwrap_or_default();
    let is_even = |from: usize, delimiter| {
        let rows = rows(&lines[from..], delimiter);
        usual(rows.iter().map(Row::len)).1 == rows.len()
    };
    // The lines above the first tab may be a title.
    [0, first]
        .into_iter()
        .any(|from| is_even(from, Delimiter::Space) && !is_even(from, Delimiter::Character('\t')))
}

/// As in `a b 0,5`.
fn has_only_decimal_commas(lines: &[&str]) -> bool {
    lines.iter().all(|line| {
        let words = || line.split_whitespace();
        let is_fraction = |(at, word): (usize, &str)| {
            at > 1 && !word.ends_with(',') && !word.starts_with(',') && is_number(word)
        };
        words().count() > 2
            && words()
                .enumerate()
                .filter(|(_, word)| word.contains(','))
                .all(is_fraction)
    })
}
