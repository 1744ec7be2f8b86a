//! What both kinds of matrix share: a grid of values, with or without names along its sides.

use std::collections::HashSet;

use crate::prelude::*;

/// The value of a cell that holds a mark rather than a number.
#[inline]
fn mark(cell: &str) -> Option<f64> {
    match cell {
        "0" | "" | "-" | "." | "–" | "—" => Some(0.0),
        "1" | "x" | "X" | "✓" | "T" => Some(1.0),
        "F" => Some(0.0),
        _ if is_null(cell) => Some(0.0),
        _ if cell.parse() == Ok(0.0) => Some(0.0),
        _ => flag(cell).map(f64::from),
    }
}

fn is_value(cell: &str) -> bool {
    mark(cell).is_some() || is_number(cell)
}

/// The first rows of a table, seen as a matrix.
pub(super) struct Grid<'t> {
    pub(super) view: View<'t>,
    /// The column that names the rows.
    pub(super) labels: Option<usize>,
    /// The columns of values. Totals and text are not among them.
    pub(super) columns: Vec<usize>,
    /// The rows of values. Totals are not among them.
    pub(super) rows: Vec<&'t Row>,
    /// Whether some columns beside the labels hold text.
    pub(super) has_text: bool,
}

impl<'t> Grid<'t> {
    pub(super) fn of(table: &'t Table<'_>) -> Self {
        let view = table.view(has_header(table));
        let width = match &view.header {
            Some(header)
                if header.get(header.len().saturating_sub(1)).is_empty()
                    && view.is_key(header.len().saturating_sub(1)) =>
            {
                header.len()
            }
            Some(header) => header.width(),
            None => view.rows.iter().map(Row::width).max().unwrap_or(0),
        };
        let is_text = |column: usize| {
            let cells = view.cells(column).take(200);
            cells.clone().filter(|cell| !is_value(cell)).count() * 2 > cells.count()
        };
        let has_corner = view.header.is_some() && view.name(0).is_empty();
        let has_room = view.rows.len() != width
            && (view.header.is_some() || (width > 4 && view.rows.len() + 1 == width));
        let is_numbered = view.header.is_some() && view.rows.len() > 4 && view.counts_rows(0);
        let ends_in_total = view.rows.last().is_some_and(|row| is_total(row.get(0)));
        let labels = if width > 3 && view.counts_rows(0) && is_text(1) && view.is_key(1) {
            Some(1)
        } else if has_corner
            || is_text(0)
            || is_numbered
            || ends_in_total
            || (has_room && view.is_key(0))
        {
            Some(0)
        } else {
            (width.checked_sub(1)).filter(|&last| last > 2 && is_text(last) && view.is_key(last))
        };
        let has_totals = labels.is_some() && !table.text.settings().literal_ids;
        let others = match labels {
            Some(labels @ 2..) => 0..labels,
            _ => labels.map_or(0, |labels| labels + 1)..width,
        };
        let (texts, mut columns): (Vec<_>, Vec<_>) =
            others.partition(|&column| view.header.is_some() && is_text(column));
        columns.pop_if(|column| has_totals && is_total(view.name(*column)));
        let mut rows: Vec<_> = view.rows.iter().collect();
        rows.pop_if(|row| has_totals && is_total(row.get(labels.unwrap_or(0))));
        Self {
            view,
            labels,
            columns,
            rows,
            has_text: !texts.is_empty(),
        }
    }

    /// The names of the columns, if they have any.
    pub(super) fn across(&self) -> Option<Vec<&str>> {
        let header = self.view.header.as_ref()?;
        Some(self.columns.iter().map(|&at| header.get(at)).collect())
    }

    /// The names of the rows, if they have any.
    pub(super) fn down(&self) -> Option<Vec<&'t str>> {
        let labels = self.labels?;
        Some(self.rows.iter().map(|row| row.get(labels)).collect())
    }

    fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (self.rows.iter()).flat_map(|row| self.columns.iter().map(|&column| row.get(column)))
    }

    /// Whether it can be a matrix at all: names that differ, around cells that nearly all hold values.
    pub(super) fn is_plausible(&self) -> bool {
        let differ = |names: Vec<&str>| names.iter().collect::<HashSet<_>>().len() == names.len();
        let strays = || {
            self.cells()
                .take(100_000)
                .filter(|cell| !is_value(cell))
                .count()
        };
        self.columns.len() > 1
            && !self.rows.is_empty()
            && self.across().is_none_or(differ)
            && self.down().is_none_or(differ)
            && strays() * 20 <= (self.rows.len() * self.columns.len()).min(100_000)
    }

    pub(super) fn is_square(&self) -> bool {
        self.rows.len() == self.columns.len()
    }

    /// Whether each row has a cell for each column.
    pub(super) fn is_full(&self) -> bool {
        let last = self.columns.last().copied().unwrap_or(0);
        self.rows.iter().all(|row| row.len() > last)
    }

    /// Whether all cells say yes or no.
    pub(super) fn is_binary(&self) -> bool {
        self.cells().all(|cell| mark(cell).is_some())
    }

    /// Whether a fifth of the cells say no, which ids and weights do not.
    pub(super) fn is_sparse(&self) -> bool {
        self.cells().filter(|cell| mark(cell) == Some(0.0)).count() * 5 >= self.cells().count()
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.rows[row].get(self.columns[column])
    }

    fn diagonal(&self) -> std::ops::Range<usize> {
        0..self.rows.len().min(self.columns.len())
    }

    pub(super) fn is_none(&self, row: usize, column: usize) -> bool {
        mark(self.cell(row, column)) == Some(0.0)
    }

    /// Whether no node links to itself.
    pub(super) fn is_hollow(&self) -> bool {
        self.diagonal().all(|at| self.is_none(at, at))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.diagonal()
            .all(|i| (0..i).all(|j| self.cell(i, j) == self.cell(j, i)))
    }
}

fn has_header(table: &Table<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let across: HashSet<_> = first.filled().collect();
    let differ = across.len() == first.filled().count();
    let is_short = !rest.is_empty() && rest.iter().all(|row| row.len() == first.len() + 1);

    let names_rows = || {
        rest.iter()
            .all(|row| across.contains(row.get(0)) || is_total(row.get(0)))
    };
    // A word in the corner stands above ids that are numbers, or beside the names of the columns.
    let has_corner = first.get(0).is_empty()
        || (!is_value(first.get(0))
            && (rest.iter().all(|row| is_number(row.get(0))) || (first.len() > 3 && names_rows())));
    let has_names = first.len() > 2
        && (rest.len() == first.width()
            || first.counts_from(0)
            || first.counts_from(1)
            || (first.len() > 4 && names_rows()))
        && (table.sample.len() != first.width() || (first.len() > 4 && names_rows()));
    !first.iter().skip(1).all(is_value) || (differ && (is_short || has_corner || has_names))
}

/// A whole matrix as it was read.
#[derive(Default)]
pub(super) struct Cells {
    /// The names of the rows and of the columns, where they have any.
    pub(super) down: Option<Vec<String>>,
    pub(super) across: Option<Vec<String>>,
    pub(super) shape: (usize, usize),
    labels: Option<usize>,
    entries: Vec<(u32, u32, f64)>,
}

impl Cells {
    pub(super) fn read(table: &mut Table<'_>) -> Result<Self> {
        if table.sample.is_empty() {
            refuse!("found no rows, expected a matrix");
        }
        let grid = Grid::of(table);
        let numbers = table.numbers(grid.cells());
        let mut cells = Self {
            across: grid
                .across()
                .map(|names| names.into_iter().map(Into::into).collect()),
            down: grid.labels.map(|_| Vec::new()),
            shape: (0, grid.columns.len()),
            labels: grid.labels,
            entries: Vec::new(),
        };
        let (has_header, width) = (grid.view.header.is_some(), grid.view.width());
        let (labels, columns) = (grid.labels, grid.columns);
        table.take_header(has_header);
        table.read_as_amounts(&columns);
        table.notices(numbers.notice("the matrix"));
        table.report_unused(
            &[&columns[..], labels.as_slice()].concat(),
            "they stand beside the matrix",
        );
        let check_width = table.width_check(width.max(columns.last().map_or(0, |last| last + 1)));
        let is_literal = table.text.settings().literal_ids;
        let names = cells.across.clone().unwrap_or_default();
        let (mut totals, mut unknown) = (Lines::default(), Lines::default());
        table.each_row(|row| {
            check_width(row)?;
            let label = labels.map(|labels| row.get(labels));
            let is_node = |label: &str| names.iter().any(|name| name == label);
            if label.is_some_and(|label| !is_literal && is_total(label) && !is_node(label)) {
                totals.add(row.line);
                return Ok(());
            }
            cells.add_row(row, label, &columns, numbers, &mut unknown)
        })?;
        table.notices(totals.as_totals());
        table.notices(unknown.as_no_links("missing value"));
        Ok(cells)
    }

    fn add_row(
        &mut self,
        row: &Row,
        label: Option<&str>,
        columns: &[usize],
        numbers: NumberFormat,
        unknown: &mut Lines,
    ) -> Step {
        let at = self.shape.0;
        let given = columns.partition_point(|&column| column < row.len());
        // A lower triangle ends each row at the diagonal, or just before it.
        if given < columns.len() && !(label.is_some() && (at..=at + 1).contains(&given)) {
            let (found, expected) = (counted(given, "value"), columns.len());
            refuse!("found {found}, expected {expected} as in the first row");
        } else if label == Some("") {
            refuse!("found a row of the matrix without a name");
        }
        for (&column, position) in columns.iter().zip(0..) {
            let cell = row.get(column);
            let value = mark(cell).map_or_else(|| row.weight(column, numbers), Ok)?;
            if value != 0.0 {
                self.entries.push((at as u32, position, value));
            } else if is_null(cell) {
                unknown.add(row.line);
            }
        }
        self.down.iter_mut().for_each(|down| {
            down.extend(label.map(|label| whole_float(label).unwrap_or_else(|| label.into())));
        });
        self.shape.0 += 1;
        Ok(())
    }

    /// Adds the links, given the node of each row and of each column.
    pub(super) fn add_links(&self, rows: &[u32], columns: &[u32], draft: &mut Draft<'_>) -> Step {
        draft.order = NodeOrder::Declared;
        draft.origins.link_fields.extend(self.labels);
        self.entries.iter().try_for_each(|&(row, column, value)| {
            draft.add_cell(rows[row as usize], columns[column as usize], value)
        })
    }
}

/// What is left of a name when R or pandas has been at it.
pub(super) fn key(name: &str) -> String {
    whole_float(name).unwrap_or_else(|| plain(&folded(name)))
}

/// Whether rows and columns have a name in common.
pub(super) fn share_names(down: &[impl AsRef<str>], across: &[impl AsRef<str>]) -> bool {
    let across: HashSet<_> = across.iter().map(|name| key(name.as_ref())).collect();
    down.iter().any(|name| across.contains(&key(name.as_ref())))
}
