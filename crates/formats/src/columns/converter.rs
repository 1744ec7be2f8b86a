//! From one column of text to attributes, or to known communities.

use std::collections::BTreeSet;
use std::iter::repeat_n;

use super::flags::ColumnFlags;
use super::guess::{ColumnValues, Reading};
use crate::block::{Block, new_bins};
use crate::census::Holds;
use crate::prelude::*;
use crate::spellings::Spellings;

/// The conversion of one column.
pub(super) struct Converter<'j> {
    pub(super) settings: &'j Settings,
    pub(super) source: &'j NodeTable,
    pub(super) column: &'j Column,
    pub(super) profile: ColumnValues<'j>,
    /// Whether every node has a row.
    pub(super) covers_all_nodes: bool,
}

/// For each value of a column, the attributes that it gives a node, and how many times.
type AttributesByValue = Vec<Vec<(u32, f64)>>;

impl Converter<'_> {
    pub(super) fn reading(&self, asked: ColumnFlags, is_matrix: bool) -> Reading {
        let given = self.settings.list_separator.as_deref();
        let has_counts = || self.profile.zeros() > 0 && self.profile.is_amounts();
        let is_label = || self.profile.has_codes() || is_community(&self.column.name);
        let can_count = || has_counts() && !is_label();
        match asked.kind.or(self.column.kind) {
            Some(ColumnKind::Count) => Reading::Count,
            Some(ColumnKind::Number) => self.profile.vector(given).unwrap_or(Reading::Number),
            Some(ColumnKind::Category) => Reading::Category,
            Some(ColumnKind::Text) => Reading::Text,
            Some(ColumnKind::List) => self.profile.vector(given).unwrap_or_else(|| {
                Reading::List(given.or(self.profile.separator()).unwrap_or(" ").into())
            }),
            None => match self.profile.guess(given) {
                Reading::Number | Reading::Category if is_matrix && can_count() => Reading::Count,
                Reading::Name if asked.is_kept => Reading::Category,
                reading => reading,
            },
        }
    }

    fn error(&self, value: usize, problem: Problem) -> Error {
        let place = format!("it stands in the column {}", quote(&self.column.name));
        (problem.and(&place)).at(&self.source.path, self.column.line_of(value))
    }

    /// Adds the column to the draft, and gives the phrase for how it was read.
    pub(super) fn add(
        &self,
        reading: &Reading,
        is_asked: bool,
        draft: &mut Draft<'_>,
    ) -> Result<&'static str> {
        let phrase = reading.phrase(draft.settings);
        let meanings = match reading {
            _ if reading.is_left_out() => return Ok(phrase),
            Reading::Vector(length) => {
                let holds = self.add_vectors(*length, draft)?;
                return Ok(holds.phrase(draft.settings));
            }
            Reading::Number | Reading::Date => self.bin(is_asked, draft)?,
            Reading::Flag | Reading::Count | Reading::Amount => self.count(draft)?,
            _ => {
                let mut meanings = vec![Vec::new(); self.column.values.len()];
                let mut spellings = Spellings::default();
                for value in &self.profile.values {
                    let meaning = self.split(value.text, reading, &mut spellings, draft);
                    meanings[value.position] = meaning?;
                }
                let name = quote(&self.column.name);
                draft.notices(spellings.notice(notice!("column", "values of {name}", name).into()));
                meanings
            }
        };
        self.add_meanings(reading, &meanings, draft)?;
        Ok(phrase)
    }

    fn add_meanings(
        &self,
        reading: &Reading,
        meanings: &AttributesByValue,
        draft: &mut Draft<'_>,
    ) -> Step {
        let nodes = &self.source.data.nodes;
        let matters = |value: usize| meanings[value].iter().any(|meaning| meaning.1 > 0.0);
        for (row, value) in self.column.cells_where(nodes.len(), matters) {
            for &(attribute, count) in &meanings[value] {
                draft.add_attribute(nodes[row], attribute, count)?;
            }
        }
        let attributes = meanings.iter().flatten().map(|meaning| meaning.0);
        let attributes = Vec::from_iter(BTreeSet::from_iter(attributes));
        if matches!(reading, Reading::Number | Reading::Date | Reading::Amount)
            && draft.settings.bins.is_none()
        {
            draft.numbers.stand_ins.extend(attributes);
            let values = self.numbers_by_node(draft.nodes.len());
            return draft.numbers.add(&[&self.column.name], values);
        }
        let unknown = self.unknown_nodes(reading, meanings, draft.nodes.len());
        draft.numbers.add_gap(attributes, unknown);
        Ok(())
    }

    /// Each node's number: the mean if it has several rows, and NaN if it has none.
    fn numbers_by_node(&self, node_count: usize) -> Vec<f64> {
        let mut numbers = vec![None; self.column.values.len()];
        for value in &self.profile.values {
            numbers[value.position] = value.number.filter(|number| number.is_finite());
        }
        let nodes = &self.source.data.nodes;
        let (mut means, mut counts) = (vec![f64::NAN; node_count], vec![0_u32; node_count]);
        for (row, value) in self.column.cells(nodes.len()) {
            if let (node, Some(number)) = (nodes[row] as usize, numbers[value]) {
                counts[node] += 1;
                let share = 1.0 / f64::from(counts[node]);
                let earlier = if counts[node] == 1 { 0.0 } else { means[node] };
                means[node] = earlier * (1.0 - share) + number * share;
            }
        }
        means
    }

    /// The nodes of which the column says nothing.
    fn unknown_nodes(
        &self,
        reading: &Reading,
        meanings: &AttributesByValue,
        node_count: usize,
    ) -> Vec<u32> {
        // Where people only tick, or list what applies, a blank says no.
        let values = &self.profile.values;
        let is_blank_a_no = match reading {
            Reading::List(_) | Reading::Text => true,
            Reading::Flag => values.iter().all(|value| flag(value.text) == Some(true)),
            Reading::Count => self.profile.zeros() == 0,
            _ => values.len() == 1,
        };
        let is_list = matches!(reading, Reading::List(_) | Reading::Text);
        let mut says: Vec<_> = (self.column.texts())
            .map(|text| is_blank_a_no && text.is_empty())
            .collect();
        for value in values {
            says[value.position] = is_list || !meanings[value.position].is_empty();
        }
        let nodes = &self.source.data.nodes;
        let rows: usize = values.iter().map(|value| value.frequency).sum();
        let is_full = rows == nodes.len() && values.iter().all(|value| says[value.position]);
        if is_full && self.covers_all_nodes {
            return Vec::new();
        }
        let mut is_known = vec![false; node_count];
        if is_blank_a_no {
            // A field that a node of a graph file lacks is blank too.
            nodes
                .iter()
                .for_each(|&node| is_known[node as usize] = true);
        }
        for (row, value) in self.column.cells(nodes.len()) {
            let is_known = &mut is_known[nodes[row] as usize];
            *is_known = says[value] || (*is_known && !is_blank_a_no);
        }
        (0..node_count as u32)
            .filter(|&node| !is_known[node as usize])
            .collect()
    }

    fn count(&self, draft: &mut Draft<'_>) -> Result<AttributesByValue> {
        let attribute = draft.new_attribute(&self.column.name)?;
        let mut meanings = vec![Vec::new(); self.column.values.len()];
        for value in &self.profile.values {
            let flag = flag(value.text).map(|flag| Ok(f64::from(flag)));
            let count = flag.unwrap_or_else(|| self.profile.numbers.amount(value.text, "count"));
            let count = count.map_err(|problem| self.error(value.position, problem))?;
            meanings[value.position].push((attribute, count));
        }
        Ok(meanings)
    }

    fn add_vectors(&self, length: usize, draft: &mut Draft<'_>) -> Step<Holds> {
        let mut is_vector = vec![false; self.column.values.len()];
        for value in &self.profile.values {
            is_vector[value.position] = true;
        }
        let all = &self.source.data.nodes;
        let cells = self.column.cells(all.len()).filter(|it| is_vector[it.1]);
        let cell = |(row, value): (usize, _)| (Some(all[row]), self.column.values.get(value));
        let (nodes, texts): (Vec<_>, Vec<_>) = cells.map(cell).unzip();
        let (name, separator) = (&self.column.name, draft.settings.list_separator.as_deref());
        let block = Block {
            nodes: &nodes,
            names: (1..=length).map(|at| format!("{name} {at}")).collect(),
            is_saved_sparse: false,
            each: &|visit| {
                (0..).zip(&texts).try_for_each(|(row, text)| {
                    let numbers = vector_items(text, separator).filter_map(vector_item);
                    let mut entries = (0..).zip(numbers).filter(|(_, number)| *number != 0.0);
                    entries.try_for_each(|(column, number)| visit(row, column, number))
                })
            },
        };
        block.add_to(draft)
    }

    fn split(
        &self,
        text: &str,
        reading: &Reading,
        spellings: &mut Spellings,
        draft: &mut Draft<'_>,
    ) -> Step<Vec<(u32, f64)>> {
        let name = &self.column.name;
        let is_literal = draft.settings.keep_case || *reading == Reading::Text;
        let mut named = |value: &str, count| {
            let value = if is_literal {
                value
            } else {
                spellings.of(value)
            };
            let attribute = draft.attribute_names.intern(&format!("{name}={value}"))?;
            Ok((attribute, count))
        };
        match reading {
            Reading::List(separator) => items(text, separator)
                .map(|item| named(item, 1.0))
                .collect(),
            Reading::Text => {
                let mut words: Vec<_> = words(text).collect();
                words.sort_unstable();
                words
                    .chunk_by(|a, b| a == b)
                    .map(|run| named(&run[0], run.len() as f64))
                    .collect()
            }
            _ => Ok(vec![named(text, 1.0)?]),
        }
    }

    fn bin(&self, is_asked: bool, draft: &mut Draft<'_>) -> Result<AttributesByValue> {
        let (mut numbers, mut strays) = (Vec::new(), Vec::new());
        for value in &self.profile.values {
            match value.number {
                Some(number) if number.is_finite() => numbers.push((number, value)),
                None if is_number(value.text) && !self.profile.has_dates => {
                    return Err(self.error(value.position, doubt(value.text)));
                }
                _ if is_asked => {
                    let problem = format!("found {}, expected a number", quote(value.text));
                    return Err(self.error(value.position, problem.into()));
                }
                _ => strays.push(value.text),
            }
        }
        if !strays.is_empty() {
            let (values, name) = (counted(strays.len(), "value"), quote(&self.column.name));
            draft.notices([notice!(
                "stray-values",
                "took {values} among the numbers of {name} as missing: {strays}.",
                values,
                name,
                strays = examples(strays)
            )]);
        }
        let all = (numbers.iter()).flat_map(|(number, value)| repeat_n(*number, value.frequency));
        let (bins, attributes) = new_bins(&self.column.name, all, draft)?;
        let mut meanings = vec![Vec::new(); self.column.values.len()];
        for (number, value) in numbers {
            meanings[value.position].push((attributes[bins.position(number)], 1.0));
        }
        Ok(meanings)
    }

    pub(super) fn truth(&self) -> Step<Groups> {
        if self.profile.values.is_empty() {
            refuse!(
                "found no values in {}, expected known communities for --truth-column",
                quote(&self.column.name)
            );
        }
        let reading = self.profile.guess(self.settings.list_separator.as_deref());
        let mut labels = vec![Vec::new(); self.column.values.len()];
        for value in &self.profile.values {
            labels[value.position] = match &reading {
                Reading::List(separator) => items(value.text, separator).collect(),
                _ => vec![value.text],
            };
        }
        let (mut groups, nodes) = (Groups::default(), &self.source.data.nodes);
        for (row, value) in self.column.cells(nodes.len()) {
            (labels[value].iter()).try_for_each(|label| groups.add(label, nodes[row]))?;
        }
        Ok(groups)
    }
}
