//! Several frames, matrices or graphs as the layers of one network.

use std::collections::HashSet;

use crate::prelude::*;

/// Adds each layer by its name, as `read` gives it to a draft of its own.
pub(super) fn add<T>(
    layers: Vec<(String, T)>,
    read: fn(T, &mut Draft<'_>) -> Result<()>,
    draft: &mut Draft<'_>,
) -> Result<()> {
    let (mut orders, mut tables, mut sizes) = (Vec::new(), Vec::new(), HashSet::new());
    for (name, links) in layers {
        let about = format!("this is about the layer {}", quote(&name));
        let mut own = Draft::new(draft.session);
        own.file.clone_from(&draft.file);
        read(links, &mut own).map_err(|error| error.and(&about))?;
        (own.links.relations.finish()).map_err(|problem| problem.and(&about))?;
        if own.order == NodeOrder::Positions && sizes.insert(own.nodes.len()) && sizes.len() > 1 {
            refuse!("found matrices of different sizes, expected the same nodes in each; {about}");
        }
        let places = own.nodes.iter().map(|id| draft.nodes.intern(id));
        let places = places.collect::<Step<Vec<_>>>()?;
        let place = |node: u32| places[node as usize];
        own.links
            .change(|link| (link.0, link.1) = (place(link.0), place(link.1)));
        draft.links.enter(&name, "")?;
        draft
            .links
            .absorb(own.links)
            .map_err(|problem| problem.and(&about))?;
        orders.push(own.order);
        draft.origins.layer_fields.push(own.origins.link_fields);
        tables.extend(
            own.node_tables
                .into_iter()
                .map(|table| (table, places.clone())),
        );
    }
    draft.order = match orders.first() {
        Some(&first) if orders.iter().all(|&order| order == first) => first,
        _ if orders.contains(&NodeOrder::Unordered) => NodeOrder::Unordered,
        _ => NodeOrder::Declared,
    };
    Ok(add_fields(&tables, draft)?)
}

/// Joins what the graphs say of their nodes. Where two differ, the earlier holds.
fn add_fields(tables: &[(NodeTable, Vec<u32>)], draft: &mut Draft<'_>) -> Step {
    let (mut data, mut columns) = (NodeData::new(draft.settings), Vec::<Vec<&str>>::new());
    let mut id_column = None;
    for (table, places) in tables {
        for (at, own) in table.data.columns.iter().enumerate() {
            let column = data.column(&own.name)?;
            data.columns[column].is_cosmetic |= own.is_cosmetic;
            id_column = id_column.or((table.id_column == Some(at)).then_some(column));
            columns.resize_with(data.columns.len(), || vec![""; draft.nodes.len()]);
            for (value, &node) in table.data.by_node(at, places.len()).into_iter().zip(places) {
                let cell = &mut columns[column][node as usize];
                *cell = if cell.is_empty() { value } else { cell };
            }
        }
    }
    if columns.is_empty() {
        return Ok(());
    }
    for node in 0..draft.nodes.len() {
        data.start_row(node as u32);
        for (column, cells) in columns.iter().enumerate() {
            data.set(column, cells[node], 0)?;
        }
    }
    draft.add_table(&draft.file.clone(), data, id_column);
    Ok(())
}
