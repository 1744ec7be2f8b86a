//! What is known of the nodes, as columns of text, before it is clear what each column holds.

use std::path::PathBuf;

use psbpg_network::Names;

use super::texts::Texts;
use crate::error::Step;
use crate::guard::Growth;
use crate::limits::COLUMNS;
use crate::settings::{ColumnKind, Decimal, Settings};

const LONGEST_JOINED: usize = 1 << 14;

/// The cells of one column.
#[derive(Debug, Default)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) values: Texts,
    /// A row, and the position of its text in `values`.
    cells: Vec<(u32, u32)>,
    /// The line on which each value first stands, or 0 if that is not known.
    lines: Vec<u32>,
    /// The value of the rows that `cells` leaves out.
    default: Option<u32>,
    /// Whether the column is about drawing or row order, and so left out unless asked for.
    pub(crate) is_cosmetic: bool,
    /// What the column is declared to hold, where its source has types.
    pub(crate) kind: Option<ColumnKind>,
}

impl Column {
    fn intern(&mut self, value: &str, line: u64) -> u32 {
        let position = self.values.intern(value);
        (self.lines).resize(self.values.len(), line.try_into().unwrap_or(0));
        position
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter()
    }

    pub(crate) fn line_of(&self, value: usize) -> Option<u64> {
        Some(self.lines[value].into()).filter(|&line| line > 0)
    }

    /// How many of `rows` rows have each value.
    pub(crate) fn frequencies(&self, rows: usize) -> Vec<usize> {
        let mut frequencies = vec![0; self.values.len()];
        for &(_, value) in &self.cells {
            frequencies[value as usize] += 1;
        }
        if let Some(default) = self.default {
            frequencies[default as usize] += rows - self.cells.len();
        }
        frequencies
    }

    /// Each of so many `rows` that has a value, and the position of that value. The rows of the
    /// default are skipped unless it `matters`.
    pub(crate) fn cells_where(
        &self,
        rows: usize,
        matters: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = (usize, usize)> {
        let default = self.default.filter(|&default| matters(default as usize));
        let (mut cells, mut row) = (self.cells.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let Some(default) = default else {
                return cells.next().copied();
            };
            row += 1;
            let cell = cells.next_if(|cell| cell.0 == row - 1).copied();
            (row as usize <= rows).then(|| cell.unwrap_or((row - 1, default)))
        })
        .map(|(row, value)| (row as usize, value as usize))
    }

    pub(crate) fn cells(&self, rows: usize) -> impl Iterator<Item = (usize, usize)> {
        self.cells_where(rows, |_| true)
    }
}

/// A table with a row a node, filled row by row.
#[derive(Debug, Default)]
pub(crate) struct NodeData {
    /// Each row's node.
    pub(crate) nodes: Vec<u32>,
    pub(crate) columns: Vec<Column>,
    pub(crate) likely_decimal: Option<Decimal>,
    names: Names,
    growth: Growth,
}

impl NodeData {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            growth: Growth::new(settings.guard),
            ..Self::default()
        }
    }

    /// Adds a column, even if another has its name.
    pub(crate) fn add_column(&mut self, name: String) {
        self.columns.push(Column {
            name,
            ..Column::default()
        });
    }

    /// The column of that name, which is added if it is new.
    pub(crate) fn column(&mut self, name: &str) -> Step<usize> {
        let column = self.names.intern(name)? as usize;
        if column >= COLUMNS {
            refuse!("found more than the limit of {COLUMNS} fields");
        } else if column == self.columns.len() {
            self.add_column(name.into());
        }
        Ok(column)
    }

    /// Gives a column a value for the rows that do not set one.
    pub(crate) fn set_default(&mut self, column: usize, value: &str, line: u64) {
        let column = &mut self.columns[column];
        column.default = Some(column.intern(value, line));
    }

    pub(crate) fn start_row(&mut self, node: u32) {
        self.nodes.push(node);
    }

    /// Sets a cell of the last row. If it is set again, the two values become a list.
    pub(crate) fn set(&mut self, column: usize, value: &str, line: u64) -> Step {
        let row = self.nodes.len().saturating_sub(1) as u32;
        let column = &mut self.columns[column];
        let known = column.values.len();
        let position = match column.cells.pop_if(|cell| cell.0 == row) {
            None => column.intern(value, line),
            Some((_, earlier)) => {
                let list = format!("{}; {value}", column.values.get(earlier as usize));
                if list.len() > LONGEST_JOINED {
                    refuse!(
                        "found one node's field repeated past the limit of {LONGEST_JOINED} bytes"
                    );
                }
                column.intern(&list, line)
            }
        };
        column.cells.push((row, position));
        // A new text is kept twice: in a list, and in the table that finds it.
        let is_new = column.values.len() > known;
        self.growth
            .add(24 + if is_new { 100 + 2 * value.len() } else { 0 })
    }

    pub(crate) fn column_names(&self) -> Vec<&str> {
        self.columns.iter().map(|it| it.name.as_str()).collect()
    }

    /// A column's text for each of `count` nodes, empty where there is none.
    pub(crate) fn by_node(&self, column: usize, count: usize) -> Vec<&str> {
        let (column, mut texts) = (&self.columns[column], vec![""; count]);
        for (row, value) in column.cells(self.nodes.len()) {
            texts[self.nodes[row] as usize] = column.values.get(value);
        }
        texts
    }

    /// Marks the columns that say how to draw a node, as Gephi, yEd and VOSviewer write them.
    pub(crate) fn mark_cosmetic(&mut self) {
        let has = |name: &str| {
            self.columns
                .iter()
                .any(|column| column.name.eq_ignore_ascii_case(name))
        };
        if has("x") && has("y") {
            for column in &mut self.columns {
                let name = column.name.to_lowercase();
                column.is_cosmetic |=
                    ["x", "y", "z", "r", "g", "b", "size"].contains(&name.as_str());
            }
        }
    }
}

/// The node data of one file.
pub(crate) struct NodeTable {
    pub(crate) path: PathBuf,
    pub(crate) data: NodeData,
    /// The column of ids, which keeps its place so that columns can be named by number.
    pub(crate) id_column: Option<usize>,
}
