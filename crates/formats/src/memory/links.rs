//! Frames, matrices and graphs in place of a file of links.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::check_within;
use crate::block::Triple;
use crate::frame::{Field, Frame};
use crate::links::graph::Graph;
use crate::prelude::*;
use crate::table::check_lengths;
use crate::{layouts, links};

/// What messages say in place of a file's name.
const NAME: &str = "network";

/// The links of a network.
#[derive(Debug, Clone)]
pub enum Links {
    /// A file.
    File(PathBuf),
    /// A table in any layout that a file can have.
    Frame(Frame),
    /// The size of an adjacency matrix, its cells, and the ids of its nodes if it has any.
    Matrix(usize, Vec<Triple>, Option<Vec<String>>),
    /// A graph that declares its nodes.
    Graph(GraphArrays),
    /// Layers by their names, over the nodes that any of them has.
    Layers(Vec<(String, Links)>),
}

/// A graph that a program holds.
#[derive(Debug, Clone)]
pub struct GraphArrays {
    /// Each node's id, and what is known of the nodes.
    pub nodes: (Vec<String>, Vec<Field>),
    /// The positions of each link's two nodes, and what is known of the links.
    pub links: (Vec<[u32; 2]>, Vec<Field>),
    /// Whether links have a direction.
    pub is_directed: bool,
}

impl Links {
    pub(crate) fn name(&self) -> PathBuf {
        match self {
            Self::File(path) => path.clone(),
            _ => NAME.into(),
        }
    }

    pub(crate) fn add_to(self, draft: &mut Draft<'_>) -> Result<()> {
        match self {
            Self::File(path) => links::read(&path, draft),
            Self::Frame(frame) => add_frame(frame, draft),
            Self::Matrix(size, cells, ids) => Ok(add_matrix(size, &cells, ids.as_deref(), draft)?),
            Self::Layers(layers) => super::layers::add(layers, Self::add_to, draft),
            Self::Graph(arrays) => {
                draft.session.reads("graph");
                let mut graph = Graph::new(draft.settings);
                graph.is_directed = arrays.is_directed;
                add_nodes(&arrays.nodes.0, &arrays.nodes.1, &mut graph)?;
                add_links(&arrays.links.0, &arrays.links.1, &mut graph)?;
                graph.finish(&Text::none(draft.session, Path::new(NAME))?, &[], draft)
            }
        }
    }
}

/// A frame is read as its file is, with an unnamed index only where a layout has a use for it.
fn add_frame(mut frame: Frame, draft: &mut Draft<'_>) -> Result<()> {
    frame.is_matrix &= frame.levels == 1 && !frame.fields[0].1.counts_rows();
    if frame.is_matrix {
        // An empty corner says that the columns are named as the rows are.
        frame.fields[0].0.clear();
    }
    if frame.fields.len() < 2 + usize::from(frame.has_row_numbers()) {
        refuse!("found 1 column at most, expected one for each end of a link");
    }
    let session = draft.session;
    let table = |from: usize| Table::of_fields(session, Path::new(NAME), &frame.fields[from..]);
    let rate = |from| table(from).map(|table| layouts::rate(&table));
    let keeps_index = match &frame.fields[..] {
        [(name, index), columns @ ..] if frame.levels == 1 && name.is_empty() => {
            let names: HashSet<_> = columns.iter().map(|column| &column.0).collect();
            let is_square =
                index.len() == names.len() && index.texts().all(|label| names.contains(&label));
            // Two or three links without a header have the labels of a matrix too.
            let is_small = columns.len() <= 3 && index.counts_rows();
            if is_square || frame.is_matrix {
                !is_small || rate(1)?.best.0 == "matrix"
            } else if frame.has_row_numbers() {
                let without = rate(1)?;
                let is_list = without.best.0 == "edges" && without.fit >= Fit::Likely;
                !is_list && matches!(rate(0)?.best.0, "matrix" | "two-mode")
            } else {
                rate(0)?.best.0 != "edges"
            }
        }
        _ => true,
    };
    let from = usize::from(!keeps_index);
    layouts::read(table(from)?, draft)?;
    (draft.origins.link_fields.iter_mut()).for_each(|field| *field += from);
    Ok(())
}

fn add_matrix(
    size: usize,
    cells: &[Triple],
    ids: Option<&[String]>,
    draft: &mut Draft<'_>,
) -> Step {
    draft.order = ids.map_or(NodeOrder::Positions, |_| NodeOrder::Declared);
    match ids {
        Some(ids) => draft.nodes.declare_all(ids, "node")?,
        None => draft.nodes.number(0, size)?,
    }
    check_within(cells, (draft.nodes.len(), draft.nodes.len()))?;
    for &(row, column, value) in cells {
        let added = draft.add_cell(row, column, value);
        added.map_err(|problem| problem.and(&about_link(&draft.nodes, row, column)))?;
    }
    Ok(())
}

fn about_link(ids: &Ids, source: u32, target: u32) -> String {
    let [from, to] = [source, target].map(|it| quote(ids.get(it as usize).unwrap_or_default()));
    format!("this is about the link from {from} to {to}")
}

fn add_nodes(ids: &[String], fields: &[Field], graph: &mut Graph<'_>) -> Step {
    check_lengths(fields, ids.len())?;
    let mut columns: Vec<_> = fields.iter().map(|it| (&it.0, it.1.texts())).collect();
    for id in ids {
        graph.node(id)?;
        for (name, cells) in &mut columns {
            graph.field(name, &cells.next().unwrap_or_default(), 0)?;
        }
    }
    Ok(())
}

fn add_links(ends: &[[u32; 2]], fields: &[Field], graph: &mut Graph<'_>) -> Step {
    check_lengths(fields, ends.len())?;
    let is_like =
        |field: &&Field| graph.is_weight("weight") && is_weight(&field.0) && !field.1.is_text();
    let weights = (fields.iter().find(|field| graph.is_weight(&field.0)))
        .or_else(|| fields.iter().find(is_like));
    let is_other = |field: &&Field| weights.is_none_or(|weights| weights.0 != field.0);
    let mut kinds = Vec::new();
    for (name, cells) in fields.iter().filter(is_other) {
        match graph.says_kind(name) {
            true => kinds.push((name, cells.texts())),
            false => graph.skip_link_field(name)?,
        }
    }
    for (link, &[source, target]) in ends.iter().enumerate() {
        for (name, cells) in &mut kinds {
            graph.link_field(name, &cells.next().unwrap_or_default())?;
        }
        let count = graph.keys.len();
        check_within(&[(source, target, 0.0)], (count, count))?;
        let added = match weights.map(|field| &field.1) {
            Some(cells) if cells.is_text() => {
                let mut text = String::new();
                cells.spell(link, &mut text);
                graph.link(source, target, Some(&text))
            }
            cells => graph.weighed_link(source, target, cells.map(|cells| cells.number(link))),
        };
        added.map_err(|problem| problem.and(&about_link(&graph.keys, source, target)))?;
    }
    Ok(())
}
