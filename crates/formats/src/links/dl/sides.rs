//! The rows and columns of a DL file, and the nodes that they stand for.

use std::collections::hash_map::{Entry, HashMap};

use super::header::Header;
use crate::links::graph::Graph;
use crate::prelude::*;

const NOUNS: [&str; 2] = ["row", "column"];

pub(super) struct Sides {
    /// The labels of the rows and of the columns. Where the two are one set, only the first is used.
    labels: [Ids; 2],
    pub(super) sizes: [Option<usize>; 2],
    is_embedded: [bool; 2],
    /// Unknown for a full matrix, until its labels have been read.
    is_two_mode: Option<bool>,
    /// UCINET reads labels in capitals, so in lists `Ann` and `ANN` are one.
    by_capitals: Option<HashMap<(usize, String), u32>>,
}

impl Sides {
    pub(super) fn new(header: &Header, keep_case: bool) -> Step<Self> {
        let listed = |side: usize| Some(header.labels[side].len()).filter(|&count| count > 0);
        let size = |side: usize| header.sizes[side].or(listed(side));
        let mut sides = Self {
            labels: Default::default(),
            sizes: [size(0), size(1)],
            is_embedded: header.is_embedded,
            is_two_mode: header.is_two_mode,
            by_capitals: (header.is_two_mode.is_some() && !keep_case).then(HashMap::new),
        };
        if header.is_two_mode == Some(false) {
            sides.sizes = [size(0).or(size(1)); 2];
        }
        for side in 0..2 {
            let own = sides.own(side);
            if sides.labels[own].is_empty() {
                for label in &header.labels[side] {
                    sides.labels[own].declare(label, "label")?;
                }
            }
        }
        Ok(sides)
    }

    fn own(&self, side: usize) -> usize {
        side * usize::from(self.is_two_mode != Some(false))
    }

    /// The position of the row or column that a word of the data means.
    pub(super) fn position(&mut self, side: usize, word: &str) -> Step<u32> {
        let (size, own) = (self.sizes[side], self.own(side));
        let labels = &mut self.labels[own];
        if self.is_embedded[side] {
            let position = match &mut self.by_capitals {
                Some(known) => match known.entry((own, word.to_uppercase())) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => *entry.insert(labels.intern(word)?),
                },
                None => labels.intern(word)?,
            };
            return match size.filter(|&size| position as usize >= size) {
                None => Ok(position),
                Some(size) => refuse!(
                    "found the label {}, which is one more than the header's {size}",
                    quote(word)
                ),
            };
        }
        let size = size.ok_or("found no `n=` in the header, expected the number of nodes")?;
        index(word, size, NOUNS[side]).or_else(|problem| {
            (labels.position(word)).ok_or_else(|| problem.and("names need `labels embedded`"))
        })
    }

    /// Declares the nodes and joins the links to them. Gives whether there are two modes.
    pub(super) fn declare(&self, graph: &mut Graph<'_>) -> Step<bool> {
        let [rows, columns] = &self.labels;
        let is_a_row = |label| rows.position(label).is_some();
        let is_two_mode = self.is_two_mode.unwrap_or_else(|| {
            self.sizes[0] != self.sizes[1] || !rows.is_empty() && !columns.iter().all(is_a_row)
        });
        let count = |side: usize| self.sizes[side].unwrap_or(self.labels[side].len());
        if !is_two_mode {
            let labels = if rows.is_empty() { columns } else { rows };
            for at in 0..count(0) {
                let number = (at + 1).to_string();
                match labels.get(at) {
                    Some(label) => graph.declare(label)?,
                    None if labels.is_empty() => graph.declare(&number)?,
                    None => graph.declare(&format!("node {number}"))?,
                };
            }
            // The columns may stand in another order than the rows.
            let moved = |end: u32| rows.position(columns.get(end as usize)?);
            graph.resolve_ends(|side, end| moved(end).filter(|_| side == 1).unwrap_or(end));
            return Ok(false);
        }
        let do_clash = columns.iter().any(is_a_row);
        for (side, noun) in NOUNS.iter().enumerate() {
            for at in 0..count(side) {
                match self.labels[side].get(at) {
                    Some(label) if !do_clash => graph.declare(label)?,
                    Some(label) => graph.declare(&format!("{noun} {label}"))?,
                    None => graph.declare(&format!("{noun} {}", at + 1))?,
                };
            }
        }
        graph.resolve_ends(|side, end| end + (side * count(0)) as u32);
        Ok(true)
    }
}
