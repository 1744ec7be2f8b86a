//! Pieces of messages.

use psbpg_network::{Figure, Notice};

const MOST_EXAMPLES: usize = 5;
const MOST_LISTED: usize = 40;

/// A file's own text, in quotes.
pub(crate) fn quote(text: &str) -> Figure {
    Figure::Text(text.chars().take(200).collect())
}

/// The first few of `texts`, quoted, and how many more there are.
pub(crate) fn examples(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Figure {
    first_of(texts, MOST_EXAMPLES)
}

/// As [`examples`], for things that are lost unless the user hears of each.
pub(crate) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Figure {
    first_of(texts, MOST_LISTED)
}

fn first_of(texts: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> Figure {
    let mut texts = texts.into_iter().map(|text| text.as_ref().to_owned());
    Figure::Texts(texts.by_ref().take(most).collect(), texts.count())
}

/// "1 link", "2 links".
pub(crate) fn counted(count: usize, noun: &str) -> Figure {
    Figure::count(count, noun)
}

/// Lines of one kind that a notice will name. It never quotes them: notices are handed on with
/// the results, and a line may hold a column that the user left out.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    count: usize,
    first: u64,
}

impl Lines {
    pub(crate) fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    /// Takes back the line that was added last.
    pub(crate) fn pop(&mut self) {
        self.count = self.count.saturating_sub(1);
    }

    /// Such as `2 rows from line 7`, if there are any.
    pub(crate) fn phrase(&self, noun: &str) -> Option<Figure> {
        let (count, line) = (counted(self.count, noun), self.first);
        let from = if self.count == 1 { "at" } else { "from" };
        (self.count > 0)
            .then(|| notice!("lines", "{count} {from} line {line}", count, from, line).into())
    }

    /// Says that these gave no links, if there are any.
    pub(crate) fn as_no_links(&self, noun: &str) -> Option<Notice> {
        let gaps = self.phrase(noun)?;
        Some(notice!("no-links", "made no link of {gaps}.", gaps))
    }

    /// Says that these rows linked a node in one layer to itself in another, if there are any.
    pub(crate) fn as_couplings(&self) -> Option<Notice> {
        let rows = self.phrase("row")?;
        Some(notice!(
            "skipped-couplings",
            "skipped {rows} that tie a node to itself in another layer: it is one node in all.",
            rows
        ))
    }

    /// Says that these rows were sums, if there are any.
    pub(crate) fn as_totals(&self) -> Option<Notice> {
        let rows = self.phrase("row")?;
        Some(notice!(
            "skipped-totals",
            "skipped {rows} as totals (see --literal-ids).",
            rows
        ))
    }
}

/// Says that so many links had no weight.
pub(crate) fn unweighed(count: usize) -> Notice {
    let links = counted(count, "link");
    notice!(
        "missing-weights",
        "gave the weight 1 to {links} without one.",
        links
    )
}
