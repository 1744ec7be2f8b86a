//! Attributes as a long table: `node,variable,value` rows.

use std::collections::HashMap;

use crate::prelude::*;

pub(super) fn fit(table: &Table<'_>, id: usize) -> Fit {
    let view = table.body();
    let Some([variable, value]) = columns(&view, id) else {
        return Fit::No;
    };
    let (rows, nodes, variables) = (
        view.rows.len(),
        view.values(id).len(),
        view.values(variable),
    );
    let are_counts = view
        .cells(value)
        .all(|cell| table.numbers([cell]).parse(cell).is_some_and(is_amount));
    let is_named = plain(view.name(value)) == "value";
    let are_pairs =
        !is_named && (plain(view.name(variable)) == "attribute" || is_weight(view.name(value)));
    if are_pairs || nodes == rows || variables.iter().all(|name| is_number(name)) {
        return Fit::No;
    } else if is_named && is_variable(view.name(variable)) {
        return Fit::Certain;
    }
    // Without such names: each node has each variable once, and each variable its own values.
    let mut owners = HashMap::new();
    let texts = view.rows.iter().filter(|row| !is_number(row.get(value)));
    let shared = texts.filter(|row| {
        *owners.entry(row.get(value)).or_insert(row.get(variable)) != row.get(variable)
    });
    let is_tidy =
        view.pairs(id, variable) == rows && rows * 2 >= nodes * 3 && shared.count() * 5 <= rows;
    let says_variable = is_variable(view.name(variable)) || is_attribute(view.name(variable));
    // No node has every word, but each has every measurement.
    let is_complete = is_tidy && rows == nodes * variables.len() && nodes > 4;
    let are_measured = is_complete
        && !is_attribute(view.name(variable))
        && view.cells(value).any(|cell| cell.contains('.'));
    if are_measured || (!are_counts && (is_tidy || (is_named && says_variable))) {
        Fit::Strong
    } else {
        Fit::No
    }
}

/// The columns of the variables and of their values.
fn columns(view: &View<'_>, id: usize) -> Option<[usize; 2]> {
    let find = |test: &dyn Fn(&str) -> bool| {
        (0..view.width()).find(|&column| column != id && test(view.name(column)))
    };
    let variable =
        find(&|name| is_variable(name) && plain(name) != "name").or_else(|| find(&is_attribute));
    if let (Some(variable), Some(value)) = (variable, find(&|name| plain(name) == "value")) {
        return Some([variable, value]);
    }
    let is_index = |column| column == 0 && view.header.is_some() && is_row_number(view.name(0));
    let others: Vec<_> = (0..view.width())
        .filter(|&column| column != id && !is_index(column))
        .collect();
    others.try_into().ok()
}

pub(super) fn read(mut table: Table<'_>, id: usize, draft: &mut Draft<'_>) -> Result<()> {
    let Some([variable, value]) = columns(&table.body(), id) else {
        refuse!(
            "found other columns, expected three, or two that are called `variable` and `value`"
        );
    };
    table.text.notice(notice!(
        "long-table",
        "read as a long table, a row for each node and variable. If it has a row a node, use \
         --attributes-format table."
    ));
    table.report_unused(
        &[id, variable, value],
        "a long table has a node, a variable and a value",
    );
    let mut data = NodeData::new(draft.settings);
    data.likely_decimal = table.likely_decimal();
    let (check_width, mut cells) = (table.width_check(table.width()), Vec::new());
    table.each_row(|row| {
        check_width(row)?;
        if row.get(id).is_empty() || row.get(variable).is_empty() {
            refuse!("found an empty cell, expected a node and the name of a variable");
        }
        if let Some(node) = draft.match_node(row.get(id))? {
            cells.push((
                node,
                data.column(row.get(variable))?,
                row.get(value).to_owned(),
                row.line,
            ));
        }
        Ok(())
    })?;
    cells.sort_by_key(|cell| (cell.0, cell.1));
    cells.dedup_by(|a, b| (a.0, a.1, &a.2) == (b.0, b.1, &b.2));
    for row in cells.chunk_by(|a, b| a.0 == b.0) {
        data.start_row(row[0].0);
        for (_, column, text, line) in row {
            data.set(*column, text, *line)
                .map_err(|problem| table.text.error(*line, problem))?;
        }
    }
    draft.add_table(table.text.path(), data, None);
    Ok(())
}
