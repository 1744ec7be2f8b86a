//! Frames and matrices in place of a file of attributes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use ndarray::Array2;

use super::check_within;
use crate::attributes::{self, heading, tables, wide};
use crate::block::{Block, Triple, Visit, sum_repeats};
use crate::frame::{Cells, Field, Frame};
use crate::matrices::shape::{add_attributes, numbered};
use crate::prelude::*;

/// What messages say in place of a file's name.
const NAME: &str = "attributes";

/// So many columns of signed fractions are an embedding, whose cells need not be typed one by one.
const WIDE: usize = 32;

/// What is known of the nodes.
#[derive(Debug, Clone)]
pub enum Attributes {
    /// A file.
    File(PathBuf),
    /// A table in any layout that a file can have.
    Frame(Frame),
    /// As an `.npy` file holds it, with the names of its columns if they have any.
    Dense(Array2<f64>, Option<Vec<String>>),
    /// As an `.npz` file holds it, with its shape. Repeats of a cell add up.
    Sparse((usize, usize), Vec<Triple>, Option<Vec<String>>),
}

impl Attributes {
    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> PathBuf {
        self.path().unwrap_or(Path::new(NAME)).into()
    }

    pub(crate) fn add_to(self, draft: &mut Draft<'_>) -> Result<()> {
        // A LINQS or SNAP set has brought its own attributes along.
        let has_some = !draft.attribute_names.is_empty();
        match self {
            Self::File(path) if has_some && draft.session.has_read(&path) => Ok(()),
            Self::File(path) => attributes::read(&path, draft),
            Self::Frame(frame) => add_frame(&frame, draft),
            Self::Dense(values, names) => add_matrix(values.dim(), names, false, draft, |visit| {
                let mut cells = values.indexed_iter().filter(|(_, value)| **value != 0.0);
                cells.try_for_each(|((row, k), &value)| visit(row as u32, k as u32, value))
            }),
            Self::Sparse(shape, mut cells, names) => {
                check_within(&cells, shape)?;
                sum_repeats(&mut cells);
                cells.retain(|&(.., value)| value != 0.0);
                add_matrix(shape, names, true, draft, |visit| {
                    (cells.iter()).try_for_each(|&(row, k, value)| visit(row, k, value))
                })
            }
        }
    }
}

fn add_matrix(
    shape: (usize, usize),
    names: Option<Vec<String>>,
    is_sparse: bool,
    draft: &mut Draft<'_>,
    each: impl Fn(Visit<'_>) -> Step,
) -> Result<()> {
    draft.matching(Path::new(NAME), |draft| {
        // A file may have a column for each node, but an array's shape is its owner's word.
        if shape.1 == draft.nodes.len() {
            RowIds::InOrder.check(shape.0, &draft.nodes)?;
        }
        let own = |at| names.as_ref().and_then(|it| it.get(at).cloned());
        let name = |at| own(at).unwrap_or_else(|| numbered(at));
        let said = draft.session.notices.borrow().len();
        add_attributes(shape, name, is_sparse, each, draft)?;
        // The caller knows what an array holds, and that its rows count from 0.
        if draft.row_ids()? != RowIds::From(1) {
            draft.session.notices.borrow_mut().truncate(said);
        }
        Ok(())
    })
}

fn add_frame(frame: &Frame, draft: &mut Draft<'_>) -> Result<()> {
    draft.session.reads("+frame");
    draft.doubt_ends(true)?;
    let id = id_field(frame, draft)?;
    let labels: Vec<_> = frame.fields[id].1.texts().collect();
    let kind = match id {
        _ if draft.settings.id_column.is_some() => Labels::Keys,
        0 if frame.has_row_numbers() => Labels::RowNumbers,
        _ => Labels::Column,
    };
    let (order, first_id) = (draft.order, draft.settings.first_id);
    let join = Join::of(kind, &labels, &draft.nodes, order, first_id)?;
    if join == Join::Naming {
        (draft.nodes, draft.origins.linked_nodes) = Default::default();
        draft.nodes.declare_all(&labels, "row")?;
        draft.order = NodeOrder::Declared;
    }
    let from = usize::from(frame.has_row_numbers() && (id > 0 || matches!(join, Join::ByRow(_))));
    draft.origins.id_field = Some(id);
    let (session, columns) = (draft.session, &frame.fields[frame.levels..]);
    let table = || Table::of_fields(session, Path::new(NAME), &frame.fields[from..]);
    let is_whole = id == 0 && frame.levels == 1 && !draft.settings.names_columns();
    let is_block = is_whole && is_block(columns, frame.is_matrix);
    draft.matching(Path::new(NAME), |draft| match join {
        _ if columns.is_empty() && from > 0 => Ok(()),
        _ if is_block => Ok(add_block(columns, &join.ids(labels, &draft.nodes)?, draft)?),
        Join::ByRow(order) => wide::read_rows(table()?.below_header(), order, draft),
        _ => tables::read_by(table()?.below_header(), id - from, draft),
    })
}

/// The field that says which node a row belongs to: the index, unless a column has a better claim.
fn id_field(frame: &Frame, draft: &Draft<'_>) -> Result<usize> {
    let names: Vec<_> = frame.fields.iter().map(|field| &field.0).collect();
    let from = usize::from(frame.has_row_numbers());
    if let Some(name) = &draft.settings.id_column {
        return Ok(from + find_column(&names[from..], name, "id-column")?);
    }
    let position = |id: String| draft.nodes.position(&id);
    let known = |at: usize| frame.fields[at].1.texts().filter_map(position);
    let matches =
        |at| 2 * known(at).collect::<HashSet<_>>().len() >= frame.rows().min(draft.nodes.len());
    let is_unnamed = draft.order == NodeOrder::Positions;
    if frame.is_matrix || frame.levels == 1 && from == 0 && (is_unnamed || matches(0)) {
        return Ok(0);
    } else if let Some(named) = names.iter().position(|name| is_id(name)) {
        return Ok(named);
    }
    let fields = &frame.fields[from..frame.fields.len().min(heading::ID_CANDIDATES)];
    let table = Table::of_fields(draft.session, Path::new(NAME), fields)?.below_header();
    let best = heading::id_column(&table, &draft.nodes).map(|column| column + from);
    let Some(best) = best.filter(|&best| !is_unnamed && matches(best)) else {
        return Ok(0);
    };
    // Ranks and ages can equal numbered nodes by chance.
    let (name, cells) = &frame.fields[best];
    let is_named = is_node_word(name) || is_name_like(name) || plain(name).ends_with("id");
    let (is_first, is_key) = (best == frame.levels, table.body().is_key(best - from));
    let has_claim = is_named || is_placeholder(name) || known(0).count() < frame.rows();
    if from == 0 || cells.is_text() || has_claim && (is_key || is_first) {
        return Ok(best);
    } else if !is_key || !is_first || !frame.fields[0].1.counts_rows() {
        return Ok(0);
    } else if cells.counts_rows() {
        return Ok(best);
    }
    refuse!(
        "found that both the index and the column {} can be the nodes, in another order; name the \
         column with --id-column, or give the index a name such as \"node\"",
        quote(name)
    )
}

/// Whether the columns are one matrix of numbers, in which none can be counts, flags or shares.
fn is_block(columns: &[Field], is_matrix: bool) -> bool {
    let has =
        |cells: &Cells, test: fn(f64) -> bool| (0..cells.len()).any(|row| test(cells.number(row)));
    let mut cells = columns.iter().map(|column| &column.1);
    if is_matrix {
        return cells.all(|cells| !cells.is_text());
    }
    let is_measured = |cells| has(cells, |it| it.fract().abs() > 0.0);
    let are_measured = columns.len() >= WIDE && cells.clone().all(is_measured);
    are_measured && cells.any(|cells| has(cells, |it| it < 0.0))
}

fn add_block(columns: &[Field], ids: &[String], draft: &mut Draft<'_>) -> Step {
    let nodes = ids.iter().map(|id| draft.match_node(id));
    let block = Block {
        nodes: &nodes.collect::<Result<Vec<_>, _>>()?,
        names: columns.iter().map(|column| column.0.clone()).collect(),
        is_saved_sparse: false,
        each: &|visit| {
            for row in 0..ids.len() {
                let cells = (0..).zip(columns.iter().map(|column| column.1.number(row)));
                (cells.filter(|it| it.1 != 0.0))
                    .try_for_each(|it| visit(row as u32, it.0, it.1))?;
            }
            Ok(())
        },
    };
    block.add_to(draft).map(drop)
}
