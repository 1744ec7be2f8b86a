//! What a Pajek file says of its vertices: in their own lines, and in partitions and vectors.

use crate::links::graph::Graph;
use crate::prelude::*;

pub(super) struct Field {
    pub(super) node: u32,
    pub(super) name: String,
    pub(super) value: String,
    pub(super) line: u64,
}

/// A partition or a vector.
pub(super) struct Values {
    pub(super) name: String,
    /// How many values its own `*Vertices` promises.
    pub(super) size: Option<usize>,
    /// Each value, and its line.
    pub(super) values: Vec<(String, u64)>,
    /// The number of the network above it, or 0.
    pub(super) after: usize,
}

/// The fields from the lists that belong to the network of this `number` and `size`. A project
/// does not say which do: those right below it if there are any, and else all of its size.
pub(super) fn of_lists(
    lists: Vec<Values>,
    number: usize,
    size: usize,
    text: &Text<'_>,
) -> Vec<Field> {
    let has_own = (lists.iter()).any(|list| list.after == number && list.values.len() == size);
    let (own, others): (Vec<_>, Vec<_>) = lists.into_iter().partition(|list| {
        list.values.len() == size && (!has_own || [0, number].contains(&list.after))
    });
    if !others.is_empty() {
        let names = examples(others.iter().map(|list| &list.name));
        text.notice(notice!(
            "left-out-parts",
            "left out {names}, as they describe other networks.",
            names
        ));
    }
    let mut names = std::collections::HashSet::new();
    let mut fields = Vec::new();
    for (position, list) in own.into_iter().enumerate() {
        let (mut name, values) = (list.name, list.values);
        if !names.insert(name.clone()) {
            name = format!("{name} ({})", position + 1);
        }
        fields.extend((0..).zip(values).map(|(node, (value, line))| Field {
            node,
            name: name.clone(),
            value,
            line,
        }));
    }
    fields
}

/// Declares `size` vertices with their fields.
pub(super) fn declare(
    mut fields: Vec<Field>,
    size: usize,
    graph: &mut Graph<'_>,
    text: &Text<'_>,
) -> Result<()> {
    fields.sort_by_key(|field| field.node);
    let mut fields = fields.into_iter().peekable();
    for node in 0..size as u32 {
        (graph.node(&(node + 1).to_string()))?;
        while let Some(field) = fields.next_if(|field| field.node == node) {
            (graph.field(&field.name, &field.value, field.line))
                .map_err(|problem| text.error(field.line, problem))?;
        }
    }
    Ok(())
}
