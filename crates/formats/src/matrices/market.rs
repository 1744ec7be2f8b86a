//! Matrix Market, sparse or dense.

use super::shape::{add_attributes, check_square, numbered};
use super::triples;
use crate::block::{Visit, sum_repeats};
use crate::prelude::*;

pub(crate) const LINKS: Format = Format::Text("mtx", has_banner, is_named, read_links);
pub(crate) const ATTRIBUTES: Format = Format::Text("mtx", has_banner, is_named, read_attributes);

fn is_named(extension: &str, _: &str) -> bool {
    extension == "mtx"
}

/// Whether a text starts with the banner. Some collections write it with a single `%`.
fn has_banner(head: &str) -> bool {
    let start = head.trim_start().trim_start_matches('%').trim_start();
    head.trim_start().starts_with('%')
        && start
            .get(..12)
            .is_some_and(|word| word.eq_ignore_ascii_case("matrixmarket"))
}

fn read_links(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    if !has_banner(text.head()?) {
        return triples::read_links(text, draft);
    }
    let header = Header::read(&mut text)?;
    check_square(header.shape).map_err(|problem| text.error(text.line(), problem))?;
    let is_unweighted = draft.settings.unweighted;
    let value = |word: &str| match NumberFormat::PLAIN.parse(word) {
        Some(value) if is_unweighted => Ok(f64::from(value != 0.0)),
        _ => NumberFormat::PLAIN.weight(word),
    };
    header.each_entry(&mut text, value, |row, column, value| {
        match header.is_symmetric {
            true if value == 0.0 => Ok(()),
            true => draft.add_link(row, column, value),
            false => draft.add_cell(row, column, value),
        }
    })?;
    draft.session.announce(text.path(), header.shape.0)?;
    Ok(draft.number_nodes(1, header.shape.0)?)
}

fn read_attributes(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    if !has_banner(text.head()?) {
        return triples::read_attributes(text, false, draft);
    }
    let header = Header::read(&mut text)?;
    let value = |word: &str| {
        let number = vector_item(word).filter(|number| !word.is_empty() && !number.is_infinite());
        number.ok_or_else(|| format!("found {}, expected a finite number", quote(word)).into())
    };
    let mut entries = Vec::new();
    header.each_entry(&mut text, value, |row, column, value| {
        if value != 0.0 {
            entries.push((row, column, value));
            entries.extend((header.is_symmetric && row != column).then_some((column, row, value)));
        }
        Ok(())
    })?;
    sum_repeats(&mut entries);
    let each = |visit: Visit<'_>| {
        (entries.iter()).try_for_each(|&(row, column, value)| visit(row, column, value))
    };
    let name = |at| numbered(at + 1);
    Ok(add_attributes(
        header.shape,
        name,
        !header.is_dense,
        each,
        draft,
    )?)
}

struct Header {
    shape: (usize, usize),
    entries: u64,
    is_dense: bool,
    is_pattern: bool,
    is_symmetric: bool,
}

impl Header {
    fn read(text: &mut Text<'_>) -> Result<Self> {
        let mut banner = String::new();
        while let Some(line) = text.next_line()?.map(trim) {
            if banner.is_empty() && has_banner(line) {
                banner = line.to_lowercase();
            } else if !line.is_empty() && !line.starts_with('%') {
                return Self::parse(&banner, line)
                    .map_err(|problem| text.error(text.line(), problem));
            }
        }
        Err(text
            .whole_error("found the end of the file, expected a line of rows, columns and entries"))
    }

    fn parse(banner: &str, sizes: &str) -> Step<Self> {
        let says = |word: &str| banner.split_whitespace().any(|said| said == word);
        let mut others = ["complex", "hermitian", "skew-symmetric"].into_iter();
        if let Some(kind) = others.find(|kind| says(kind)) {
            refuse!("found a {kind} matrix, expected a general or symmetric one of real numbers");
        }
        let (is_dense, is_symmetric) = (says("array"), says("symmetric"));
        let sizes: Vec<_> = sizes.split_whitespace().collect();
        if sizes.len() != if is_dense { 2 } else { 3 } {
            refuse!(
                "found {}, expected the numbers of rows, columns and, if sparse, entries",
                quote(&sizes.join(" "))
            );
        }
        let shape = claimed_shape(sizes[0], sizes[1])?;
        if is_symmetric && shape.0 != shape.1 {
            refuse!("found a symmetric matrix that is not square");
        }
        let (rows, columns) = (shape.0 as u64, shape.1 as u64);
        let entries = match sizes.get(2) {
            Some(entries) => entries
                .parse()
                .map_err(|_| format!("found {}, expected the number of entries", quote(entries)))?,
            None if is_symmetric => rows * (rows + 1) / 2,
            None => rows * columns,
        };
        Ok(Self {
            shape,
            entries,
            is_dense,
            is_pattern: says("pattern"),
            is_symmetric,
        })
    }

    /// Visits each entry's row, column and value.
    fn each_entry(
        &self,
        text: &mut Text<'_>,
        value: impl Fn(&str) -> Step<f64>,
        mut visit: impl FnMut(u32, u32, f64) -> Step,
    ) -> Result<()> {
        let (mut found, mut row, mut column) = (0, 0, 0);
        let mut count = || {
            found += 1;
            if found > self.entries {
                refuse!(
                    "found more than the {} entries that the header gives",
                    self.entries
                );
            }
            Step::Ok(())
        };
        text.each_line(|line, _| {
            let mut words = line.split_ascii_whitespace();
            if line.starts_with('%') {
                Ok(())
            } else if self.is_dense {
                // Column by column; a symmetric matrix gives only its lower triangle.
                words.try_for_each(|word| {
                    count()?;
                    visit(row, column, value(word)?)?;
                    row += 1;
                    if row as usize == self.shape.0 {
                        column += 1;
                        row = if self.is_symmetric { column } else { 0 };
                    }
                    Ok(())
                })
            } else {
                count()?;
                let mut next = || words.next().unwrap_or_default();
                let row = index(next(), self.shape.0, "row")?;
                let column = index(next(), self.shape.1, "column")?;
                let given = (!self.is_pattern).then(|| value(next()));
                visit(row, column, given.unwrap_or(Ok(1.0))?)
            }
        })?;
        if found < self.entries {
            let lines = counted(found as usize, "value");
            refuse!(
                "found {lines}, expected the {} that the header gives; the file may be cut short",
                self.entries
            );
        }
        Ok(())
    }
}
