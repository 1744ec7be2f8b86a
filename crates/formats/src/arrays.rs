//! Links and attributes that a program holds, which are read by the rules for files.

use std::path::{Path, PathBuf};

use ndarray::Array2;

pub use crate::block::Triple;
use crate::block::{Block, Visit, sum_repeats};
use crate::column_names::{find_column, is_source, is_target, is_weight, plain};
use crate::draft::{Draft, NodeData, NodeTable, RowIds};
use crate::error::{Problem, Result};
use crate::settings::{ColumnKind, Decimal, Settings};
use crate::text::trim;
use crate::wording::{counted, quote};

/// What messages call the links and the attributes, in place of a file's name.
const LINKS: &str = "network";
const ATTRIBUTES: &str = "attributes";

/// A file, or arrays in its place.
#[derive(Debug, Clone)]
pub enum Input<Arrays> {
    File(PathBuf),
    Arrays(Arrays),
}

/// A column of node data, with a cell for each row. `None` and NaN are missing.
#[derive(Debug, Clone, PartialEq)]
pub enum Cells {
    /// Text, which is read as it would be in a file: as categories, lists, dates or names.
    Text(Vec<Option<String>>),
    /// Categories, however many there are.
    Category(Vec<Option<String>>),
    /// Yes or no.
    Flag(Vec<Option<bool>>),
    /// Numbers, which are read as they would be in a file: as measurements, counts or codes.
    Number(Vec<f64>),
}

/// Which kind of file the links stand for.
#[derive(Debug, Clone)]
pub enum Layout {
    /// An adjacency matrix, whose direction shows in its asymmetry.
    Matrix,
    /// An edge list, which puts its nodes in no order that other rows could follow.
    List,
    /// A graph that declares its nodes, with their fields.
    Graph {
        is_directed: bool,
        fields: Vec<(String, Cells)>,
    },
}

#[derive(Debug, Clone)]
pub struct LinkArrays {
    pub layout: Layout,
    pub node_count: usize,
    /// By default the positions, from 0.
    pub ids: Option<Vec<String>>,
    pub links: Vec<Triple>,
}

#[derive(Debug, Clone)]
pub enum AttributeValues {
    /// A table.
    Columns(Vec<(String, Cells)>),
    /// As an `.npy` file holds it, with the names of its columns if it has any.
    Dense(Array2<f64>, Option<Vec<String>>),
    /// As an `.npz` file holds it, with its shape. Repeats of a cell add up.
    Sparse((usize, usize), Vec<Triple>),
}

#[derive(Debug, Clone)]
pub struct AttributeArrays {
    /// The node of each row. Without them, rows are matched as those of a file without ids.
    pub ids: Option<Vec<String>>,
    pub values: AttributeValues,
}

impl Input<LinkArrays> {
    pub(crate) fn name(&self) -> PathBuf {
        match self {
            Self::File(path) => path.clone(),
            Self::Arrays(_) => LINKS.into(),
        }
    }
}

impl Input<AttributeArrays> {
    pub(crate) fn name(&self) -> PathBuf {
        self.path().unwrap_or(Path::new(ATTRIBUTES)).into()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Arrays(_) => None,
        }
    }
}

impl LinkArrays {
    pub(crate) fn add_to(self, draft: &mut Draft<'_>) -> Result<()> {
        self.add(draft)
            .map_err(|problem| problem.at(Path::new(LINKS), None))
    }

    fn add(self, draft: &mut Draft<'_>) -> Result<(), Problem> {
        match &self.ids {
            None => draft.nodes.number(0, self.node_count)?,
            Some(ids) => {
                check_length("ids", ids.len(), self.node_count)?;
                (ids.iter()).try_for_each(|id| draft.nodes.declare(id, "node").map(drop))?;
            }
        }
        check_within(&self.links, (self.node_count, self.node_count))?;
        for &(source, target, weight) in &self.links {
            let added = match self.layout {
                Layout::Matrix => draft.add_cell(source, target, weight),
                _ if draft.settings.unweighted => draft.add_link(source, target, 1.0),
                _ => draft.add_link(source, target, weight),
            };
            added.map_err(|problem| {
                let id = |node: u32| quote(draft.nodes.get(node as usize).unwrap_or_default());
                format!("the link from {} to {}: {problem}", id(source), id(target))
            })?;
        }
        draft.has_node_order = !matches!(self.layout, Layout::List);
        if let Layout::Graph {
            is_directed,
            fields,
        } = self.layout
        {
            draft.is_directed |= is_directed;
            let nodes: Vec<_> = (0..self.node_count as u32).map(Some).collect();
            let mut table = node_table(LINKS, &fields, &nodes)?;
            table.data.mark_cosmetic();
            draft.node_tables.push(table);
        }
        Ok(())
    }
}

impl AttributeArrays {
    pub(crate) fn add_to(self, draft: &mut Draft<'_>) -> Result<()> {
        let origin = Path::new(ATTRIBUTES);
        draft.matching(origin, |draft| {
            self.add(draft).map_err(|problem| problem.at(origin, None))
        })
    }

    fn add(self, draft: &mut Draft<'_>) -> Result<(), Problem> {
        let numbered = |width: usize| (0..width).map(|k| format!("attribute {k}")).collect();
        let nodes =
            |rows: usize, draft: &mut Draft<'_>| row_nodes(self.ids.as_deref(), rows, draft);
        match self.values {
            AttributeValues::Columns(columns) => {
                if let Some((_, first)) = columns.first() {
                    let table = node_table(ATTRIBUTES, &columns, &nodes(first.len(), draft)?)?;
                    draft.node_tables.push(table);
                }
                Ok(())
            }
            AttributeValues::Dense(values, names) => {
                let names = names.unwrap_or_else(|| numbered(values.ncols()));
                check_length("names of columns", names.len(), values.ncols())?;
                let each = |visit: Visit<'_>| {
                    let mut cells = values.indexed_iter().filter(|(_, value)| **value != 0.0);
                    cells.try_for_each(|((row, k), &value)| visit(row as u32, k as u32, value))
                };
                let block = Block {
                    nodes: &nodes(values.nrows(), draft)?,
                    names,
                    is_saved_sparse: false,
                    each: &each,
                };
                block.add_to(draft).map(drop)
            }
            AttributeValues::Sparse(shape, mut cells) => {
                check_within(&cells, shape)?;
                sum_repeats(&mut cells);
                cells.retain(|&(.., value)| value != 0.0);
                let block = Block {
                    nodes: &nodes(shape.0, draft)?,
                    names: numbered(shape.1),
                    is_saved_sparse: true,
                    each: &|visit| {
                        (cells.iter()).try_for_each(|&(row, k, value)| visit(row, k, value))
                    },
                };
                block.add_to(draft).map(drop)
            }
        }
    }
}

/// The node of each of so many `rows`, unless the row is to be left out.
fn row_nodes(
    ids: Option<&[String]>,
    rows: usize,
    draft: &mut Draft<'_>,
) -> Result<Vec<Option<u32>>, Problem> {
    if let Some(ids) = ids {
        check_length("ids", ids.len(), rows)?;
        return ids.iter().map(|id| draft.match_node(id)).collect();
    }
    let order = draft.row_ids()?;
    // An edge list cannot name the nodes that have no links, so it may have more rows.
    if rows < draft.nodes.len() || matches!(order, RowIds::InOrder) {
        RowIds::InOrder.check(rows, &draft.nodes)?;
    }
    if let RowIds::From(1..) = order {
        order
            .notice()
            .into_iter()
            .for_each(|notice| draft.session.notice(Path::new(ATTRIBUTES), notice));
    }
    (0..rows)
        .map(|row| draft.match_node(&order.id(row, &draft.nodes)?))
        .collect()
}

fn node_table(
    origin: &str,
    columns: &[(String, Cells)],
    nodes: &[Option<u32>],
) -> Result<NodeTable, Problem> {
    let mut data = NodeData::default();
    data.likely_decimal = Some(Decimal::Point);
    for (at, (name, cells)) in columns.iter().enumerate() {
        check_length(&format!("cells in {name:?}"), cells.len(), nodes.len())?;
        if data.column(name)? != at {
            return Err(format!("found two columns named {}; rename one", quote(name)).into());
        }
        data.columns[at].kind = matches!(cells, Cells::Category(_)).then_some(ColumnKind::Category);
    }
    for (row, &node) in nodes.iter().enumerate() {
        let Some(node) = node else { continue };
        data.start_row(node);
        for (at, (_, cells)) in columns.iter().enumerate() {
            // Wide tables are mostly zeros, which are then not stored.
            match cells.text(row).as_str() {
                "0" => data.set_default(at, "0", 0)?,
                text => data.set(at, text, 0)?,
            }
        }
    }
    Ok(NodeTable {
        path: origin.into(),
        data,
        id_column: None,
    })
}

impl Cells {
    fn len(&self) -> usize {
        match self {
            Self::Text(cells) | Self::Category(cells) => cells.len(),
            Self::Flag(cells) => cells.len(),
            Self::Number(cells) => cells.len(),
        }
    }

    fn text(&self, row: usize) -> String {
        match self {
            Self::Text(cells) | Self::Category(cells) => {
                cells[row].as_deref().map(trim).map(Into::into)
            }
            Self::Flag(cells) => cells[row].map(|flag| flag.to_string()),
            Self::Number(cells) => (!cells[row].is_nan()).then(|| cells[row].to_string()),
        }
        .unwrap_or_default()
    }
}

/// Which of the columns with these `names` hold the source, the target and the weight of a link.
pub(crate) fn link_columns(
    names: &[String],
    settings: &Settings,
) -> Result<(usize, usize, Option<usize>)> {
    let place = |problem: Problem| problem.at(Path::new(LINKS), None);
    let named = |exact: &str, test: fn(&str) -> bool| {
        (names.iter().position(|name| plain(name) == exact))
            .or_else(|| names.iter().position(|name| test(name)))
    };
    let given = |name: &Option<String>, flag| {
        let found = name.as_deref().map(|name| find_column(names, name, flag));
        found.transpose().map_err(place)
    };
    let ends = named("source", is_source).zip(named("target", is_target));
    let source = given(&settings.source_column, "source-column")?.or(ends.map(|ends| ends.0));
    let target = given(&settings.target_column, "target-column")?.or(ends.map(|ends| ends.1));
    let first = usize::from(names.len() > 2 && names[0] == "Unnamed: 0");
    let source = source.unwrap_or(first + usize::from(target == Some(first)));
    let target = target.unwrap_or(first + usize::from(source == first));
    if source == target || source.max(target) >= names.len() {
        let found = counted(names.len(), "column");
        return Err(place(
            format!("found {found}, expected one for each end of a link (see --source-column)")
                .into(),
        ));
    }
    // A table with no header has its positions for names.
    let third = (names.len() == 3 && names[2] == "2").then_some(2);
    let guessed = (named("weight", is_weight).or(third)).filter(|k| ![source, target].contains(k));
    let weight = given(&settings.weight_column, "weight-column")?.or(guessed);
    Ok((source, target, weight.filter(|_| !settings.unweighted)))
}

fn check_length(what: &str, found: usize, expected: usize) -> Result<(), Problem> {
    if found == expected {
        return Ok(());
    }
    Err(format!("found {found} {what}, expected {expected}").into())
}

fn check_within(cells: &[Triple], (rows, columns): (usize, usize)) -> Result<(), Problem> {
    let is_outside = |cell: &&Triple| cell.0 as usize >= rows || cell.1 as usize >= columns;
    cells
        .iter()
        .find(is_outside)
        .map_or(Ok(()), |(row, column, _)| {
            Err(format!("found row {row}, column {column} in a {rows} by {columns} matrix").into())
        })
}
