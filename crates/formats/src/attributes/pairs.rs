//! Attributes as `node,attribute[,count]` rows.

use crate::prelude::*;

pub(super) fn fit(table: &Table<'_>, id: usize) -> Fit {
    if is_pairs(table, id, table.text.settings()) {
        Fit::Likely
    } else {
        Fit::No
    }
}

fn is_pairs(table: &Table<'_>, id: usize, settings: &Settings) -> bool {
    let names_columns = settings.names_columns();
    let is_beside_counts =
        table.column_where(is_attribute).is_some() && table.column_where(is_weight).is_some();
    let ids: Names = table.cells(id).collect();
    let repeats = table.cells(id).count() - ids.len();
    if !names_columns
        && repeats > 0
        && (is_beside_counts
            || table
                .column_where(|name| plain(name) == "attribute")
                .is_some())
    {
        return true;
    }
    let width = table.header.as_ref().map_or_else(
        || table.sample.iter().map(Row::width).max().unwrap_or(0),
        Row::width,
    );
    if !(2..=3).contains(&width)
        || id > 1
        || !table.cells(2).all(is_number) && !is_weight(&table.column_name(2))
    {
        return false;
    }
    let name = table.column_name(1 - id);
    match &table.header {
        None => {
            !names_columns
                && (repeats > 0
                    || width == 2
                        && !table.cells(1).all(is_number)
                        && !table.cells(1).any(|cell| cell.contains([',', ';', '|'])))
        }
        Some(_) if width == 3 && !is_weight(&table.column_name(2)) => {
            !names_columns && repeats > ids.len() / 2
        }
        Some(_) if plain(&name) == "attribute" => true,
        Some(_) => {
            !names_columns && repeats > 0 && (is_attribute(&name) || repeats * 4 > ids.len())
        }
    }
}

pub(super) fn read(mut table: Table<'_>, id: usize, draft: &mut Draft<'_>) -> Result<()> {
    let attribute = table
        .column_where(is_attribute)
        .filter(|&column| column != id)
        .unwrap_or(usize::from(id == 0));
    let is_free = |column: &usize| ![id, attribute].contains(column);
    let third = (0..3)
        .find(is_free)
        .filter(|&column| table.width() <= 3 && table.cells(column).any(is_number));
    // Past the end of a row, every cell is empty.
    let count = (table.column_where(is_weight).filter(is_free).or(third)).unwrap_or(usize::MAX);
    if count < usize::MAX {
        draft.sum_attributes();
    }
    if table.column_where(is_attribute).is_none() {
        table.text.notice(notice!(
            "pairs",
            "read as pairs of node and attribute. If it has a row a node, use \
                 --attributes-format table."
        ));
    }
    table.report_unused(&[id, attribute, count], "see --attributes-format");
    let numbers = table.numbers(table.cells(count));
    table.notices(numbers.notice("the counts"));
    let check_width = table.width_check(if table.header.is_some() || count == usize::MAX {
        table.width().max(2)
    } else {
        3
    });
    table.each_row(|row| {
        check_width(row)?;
        let (id, name) = (row.get(id), row.get(attribute));
        let node = if id.is_empty() {
            None
        } else {
            draft.match_node(id)?
        };
        if name.is_empty() || (node.is_none() && !id.is_empty()) {
            return Ok(());
        }
        let attribute = draft.attribute_names.intern(name)?;
        let count = match row.get(count) {
            "" => 1.0,
            _ => row.amount(count, numbers, "count").map_err(|problem| {
                problem.and("if the file has a row a node, use --attributes-format table")
            })?,
        };
        node.map_or(Ok(()), |node| draft.add_attribute(node, attribute, count))
    })
}
