//! The phrases above `data:`.

use super::words::words;
use crate::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Layout {
    #[default]
    Full,
    UpperHalf,
    LowerHalf,
    /// A node, then its neighbours.
    NodeList,
    /// A line for each node in turn: how many neighbours, then those.
    CountedList,
    EdgeList,
}

#[derive(Default)]
pub(super) struct Header {
    /// Of rows, columns and matrices, as are `labels`.
    pub(super) sizes: [Option<usize>; 3],
    pub(super) labels: [Vec<String>; 3],
    /// Whether the data name the rows, and the columns.
    pub(super) is_embedded: [bool; 2],
    pub(super) layout: Layout,
    /// What the format's name says, if anything, of rows and columns being different nodes.
    pub(super) is_two_mode: Option<bool>,
    pub(super) lacks_diagonal: bool,
    /// What the words so far make of the next.
    awaited: Awaited,
}

#[derive(Clone, Copy, Default)]
enum Awaited {
    #[default]
    Keyword,
    Size(&'static [usize]),
    Format,
    /// The word `labels`, for these of rows, columns and matrices.
    LabelsWord(&'static [usize]),
    Labels(&'static [usize]),
}

const ROWS: &[usize] = &[0];
const COLUMNS: &[usize] = &[1];
const BOTH: &[usize] = &[0, 1];
const MATRICES: &[usize] = &[2];

impl Header {
    /// Takes a line. If the data begin in it, it gives the rest of the line.
    pub(super) fn line<'l>(&mut self, mut line: &'l str) -> Step<Option<&'l str>> {
        while let Some((phrase, rest)) = split_heading(line) {
            let (before, heading) = phrase.split_at(heading_start(phrase));
            self.words(before)?;
            if heading.trim().eq_ignore_ascii_case("data") {
                return Ok(Some(rest));
            }
            self.awaited = Awaited::Keyword;
            self.words(heading)?;
            line = rest;
        }
        if line.eq_ignore_ascii_case("data") && !self.awaits_label() {
            return Ok(Some(""));
        }
        self.words(line).map(|()| None)
    }

    fn awaits_label(&self) -> bool {
        matches!(self.awaited, Awaited::Labels(&[side, ..])
            if self.sizes[side].is_none_or(|size| self.labels[side].len() < size))
    }

    fn words(&mut self, text: &str) -> Step {
        for (word, is_quoted) in words(text) {
            let lower = word.to_lowercase();
            self.awaited = match self.awaited {
                Awaited::Size(sides) => {
                    let size = claimed(word, "rows, columns or matrices")?;
                    sides.iter().for_each(|&side| self.sizes[side] = Some(size));
                    Awaited::Keyword
                }
                Awaited::Format => self.format(&lower).map(|()| Awaited::Keyword)?,
                Awaited::LabelsWord(sides) if is_labels(&lower) => Awaited::Labels(sides),
                Awaited::Labels(sides) if lower == "embedded" && !is_quoted => {
                    for &side in sides.iter().filter(|&&side| side < 2) {
                        self.is_embedded[side] = true;
                    }
                    Awaited::Keyword
                }
                Awaited::Labels(sides) if self.awaits_label() => {
                    (sides.iter()).for_each(|&side| self.labels[side].push(word.into()));
                    Awaited::Labels(sides)
                }
                _ => self.keyword(&lower)?,
            };
        }
        Ok(())
    }

    fn keyword(&mut self, word: &str) -> Step<Awaited> {
        Ok(match word {
            "n" => Awaited::Size(BOTH),
            "nr" => Awaited::Size(ROWS),
            "nc" => Awaited::Size(COLUMNS),
            "nm" => Awaited::Size(MATRICES),
            "format" => Awaited::Format,
            "row" => Awaited::LabelsWord(ROWS),
            "col" | "column" => Awaited::LabelsWord(COLUMNS),
            "matrix" | "level" => Awaited::LabelsWord(MATRICES),
            _ if is_labels(word) => Awaited::Labels(BOTH),
            "dl" | "diagonal" | "diag" | "present" | "absent" => {
                self.lacks_diagonal |= word == "absent";
                Awaited::Keyword
            }
            "embedded" => {
                self.is_embedded = [true; 2];
                Awaited::Keyword
            }
            "datafile" => refuse!("found `datafile`, expected the data in this file"),
            _ => {
                refuse!(
                    "found {}, expected `n`, `format`, `labels:` with as many labels as nodes, or \
                     `data:`; a label with spaces needs quotes",
                    quote(word)
                );
            }
        })
    }

    fn format(&mut self, name: &str) -> Step {
        (self.layout, self.is_two_mode) = match name {
            "fullmatrix" | "full" | "fm" => (Layout::Full, None),
            "upperhalf" | "uh" => (Layout::UpperHalf, Some(false)),
            "lowerhalf" | "lh" => (Layout::LowerHalf, Some(false)),
            "nodelist1" | "nodelist" | "nl1" => (Layout::NodeList, Some(false)),
            "nodelist2" | "nl2" => (Layout::NodeList, Some(true)),
            "nodelist1b" | "nl1b" => (Layout::CountedList, Some(false)),
            "edgelist1" | "edgelist" | "el1" => (Layout::EdgeList, Some(false)),
            "edgelist2" | "el2" => (Layout::EdgeList, Some(true)),
            _ => {
                refuse!(
                    "found the format {}, expected fullmatrix, upperhalf, lowerhalf, nodelist1, \
                     nodelist1b, nodelist2, edgelist1 or edgelist2; export it from UCINET as one",
                    quote(name)
                );
            }
        };
        Ok(())
    }
}

fn is_labels(word: &str) -> bool {
    matches!(word, "labels" | "label" | "lab")
}

/// Splits at the first colon that ends a heading such as `row labels:`, not at one in a label.
fn split_heading(line: &str) -> Option<(&str, &str)> {
    let ends_heading = |&(at, _): &(usize, &str)| {
        let last = line[..at].trim_end().rsplit([' ', '\t', ',', ':']).next();
        let last = last.unwrap_or_default().to_lowercase();
        is_labels(&last) || last == "data" || last == "embedded"
    };
    let (at, _) = line.match_indices(':').find(ends_heading)?;
    Some((&line[..at], &line[at + 1..]))
}

/// Where the words of the heading start that `phrase` ends with.
fn heading_start(phrase: &str) -> usize {
    let mut start = phrase.len();
    for allowed in [
        &["embedded"][..],
        &["labels", "label", "lab"],
        &["row", "col", "column", "matrix", "level"],
    ] {
        let rest = phrase[..start].trim_end();
        let last = (rest.rsplit([' ', '\t', ',', '=']).next()).unwrap_or_default();
        if start == phrase.len() && last.eq_ignore_ascii_case("data") {
            return rest.len() - last.len();
        } else if allowed.iter().any(|word| last.eq_ignore_ascii_case(word)) {
            start = rest.len() - last.len();
        }
    }
    start
}
