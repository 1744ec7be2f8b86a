//! A matrix of attributes, whatever file it came from, as counts or numbers of the draft.

use std::collections::BTreeMap;

use crate::bins::Bins;
use crate::census::{Census, Holds};
use crate::draft::Draft;
use crate::error::Step;
use crate::limits::{NUMBERS, SPARSE_NUMBERS};
use crate::wording::quote;

const DEFAULT_BINS: usize = 4;

/// The row, column and value of a cell.
pub type Triple = (u32, u32, f64);

/// Takes the row, column and value of an entry.
pub(crate) type Visit<'v> = &'v mut dyn FnMut(u32, u32, f64) -> Step;

/// A matrix with a row a node and a column an attribute.
pub(crate) struct Block<'b> {
    /// Each row's node, unless the row is to be left out.
    pub(crate) nodes: &'b [Option<u32>],
    pub(crate) names: Vec<String>,
    pub(crate) is_saved_sparse: bool,
    /// Visits each entry that is not 0, once. NaN is unknown.
    pub(crate) each: &'b dyn Fn(Visit<'_>) -> Step,
}

impl Block<'_> {
    pub(crate) fn add_to(&self, draft: &mut Draft<'_>) -> Step<Holds> {
        let mut census = Census::default();
        (self.each)(&mut |_, column, value| {
            if value.is_infinite() {
                let name = quote(&self.names[column as usize]);
                refuse!(
                    "found {value} in {name}, expected a finite number, or NaN for an unknown one"
                );
            }
            census.add(value, 1);
            Ok(())
        })?;
        let cells = self.nodes.len() as u64 * self.names.len() as u64;
        let holds = census.holds(cells, self.is_saved_sparse);
        if holds == Holds::Numbers {
            add_numbers(&self.names, self.values(draft)?, draft)?;
            return Ok(holds);
        }
        if holds == Holds::Amounts {
            draft.session.reads("numbers");
        }
        let attributes = self.add_counts(draft)?;
        if holds == Holds::Amounts && draft.settings.bins.is_none() {
            let values = self.values(draft)?;
            draft.numbers.add(&self.names, values)?;
            draft.numbers.stand_ins.extend(attributes);
        }
        Ok(holds)
    }

    fn add_counts(&self, draft: &mut Draft<'_>) -> Step<Vec<u32>> {
        let attributes = self.names.iter().map(|name| draft.new_attribute(name));
        let attributes: Vec<_> = attributes.collect::<Result<_, _>>()?;
        let mut unknown = BTreeMap::<u32, Vec<u32>>::new();
        (self.each)(&mut |row, column, value| {
            let attribute = attributes[column as usize];
            match self.nodes[row as usize] {
                Some(node) if value.is_nan() => unknown.entry(attribute).or_default().push(node),
                Some(node) => draft.add_attribute(node, attribute, value)?,
                None => {}
            }
            Ok(())
        })?;
        for (attribute, mut nodes) in unknown {
            nodes.sort_unstable();
            draft.numbers.add_gap(vec![attribute], nodes);
        }
        Ok(attributes)
    }

    /// Every value, node by node. A node without a row is unknown.
    fn values(&self, draft: &Draft<'_>) -> Step<Vec<f64>> {
        let (node_count, width) = (draft.nodes.len(), self.names.len());
        let limit = match self.is_saved_sparse {
            true => SPARSE_NUMBERS,
            false => NUMBERS,
        };
        if node_count as u64 * width as u64 > limit {
            refuse!(
                "found {width} columns of numbers for {node_count} nodes, and the limit is \
                 {limit} cells; reduce the columns first, as by a truncated SVD"
            );
        }
        draft.settings.guard.check(8 * node_count * width)?;
        let mut values = vec![f64::NAN; node_count * width];
        for &node in self.nodes.iter().flatten() {
            values[node as usize * width..][..width].fill(0.0);
        }
        (self.each)(&mut |row, column, value| {
            if let Some(node) = self.nodes[row as usize] {
                values[node as usize * width + column as usize] = value;
            }
            Ok(())
        })?;
        Ok(values)
    }
}

/// A [`Block`] that is collected entry by entry.
#[derive(Debug, Default)]
pub(crate) struct Entries {
    pub(crate) nodes: Vec<Option<u32>>,
    entries: Vec<(u32, u32, f64)>,
}

impl Entries {
    /// Sets a cell of the last row.
    #[inline]
    pub(crate) fn push(&mut self, column: usize, value: f64) {
        if value != 0.0 {
            let row = self.nodes.len().saturating_sub(1);
            self.entries.push((row as u32, column as u32, value));
        }
    }

    pub(crate) fn add_to(self, names: Vec<String>, draft: &mut Draft<'_>) -> Step<Holds> {
        let block = Block {
            nodes: &self.nodes,
            names,
            is_saved_sparse: false,
            each: &|visit| {
                (self.entries.iter())
                    .try_for_each(|&(row, column, value)| visit(row, column, value))
            },
        };
        block.add_to(draft)
    }
}

/// Adds columns of numbers, whose `values` stand node by node, and their bins.
pub(crate) fn add_numbers(
    names: &[impl AsRef<str>],
    values: Vec<f64>,
    draft: &mut Draft<'_>,
) -> Step {
    let width = names.len().max(1);
    let mut columns = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let column = values.iter().copied().skip(at).step_by(width);
        let (bins, attributes) = new_bins(name.as_ref(), column.clone(), draft)?;
        if draft.settings.bins.is_some() {
            let unknown = (0..).zip(column).filter(|(_, value)| value.is_nan());
            let nodes = unknown.map(|(node, _)| node).collect();
            draft.numbers.add_gap(attributes.clone(), nodes);
        } else {
            draft.numbers.stand_ins.extend(&attributes);
        }
        columns.push((bins, attributes));
    }
    for (node, row) in (0..).zip(values.chunks_exact(width)) {
        for (&value, (bins, attributes)) in row.iter().zip(&columns) {
            if !value.is_nan() {
                draft.add_attribute(node, attributes[bins.position(value)], 1.0)?;
            }
        }
    }
    if draft.settings.bins.is_none() {
        draft.numbers.add(names, values)?;
    }
    Ok(())
}

/// The bins for a column of numbers, and a new attribute for each.
pub(crate) fn new_bins(
    name: &str,
    values: impl Iterator<Item = f64>,
    draft: &mut Draft<'_>,
) -> Step<(Bins, Vec<u32>)> {
    draft.session.reads("numbers");
    let bins = Bins::new(values, draft.settings.bins.unwrap_or(DEFAULT_BINS));
    let labels = bins.labels().into_iter();
    let attributes = labels.map(|label| draft.new_attribute(&format!("{name}={label}")));
    Ok((bins, attributes.collect::<Result<_, _>>()?))
}

/// Sorts entries, and makes one of those that share a cell.
pub(crate) fn sum_repeats(entries: &mut Vec<(u32, u32, f64)>) {
    entries.sort_by_key(|&(row, column, _)| (row, column));
    entries.dedup_by(|next, kept| {
        let is_repeat = (next.0, next.1) == (kept.0, kept.1);
        if is_repeat {
            kept.2 += next.2;
        }
        is_repeat
    });
}
