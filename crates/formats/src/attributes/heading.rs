//! Finding the header and the column of ids in a table of attributes.

use std::collections::HashSet;

use crate::delimiter::Delimiter;
use crate::prelude::*;

/// The column of ids is looked for among so many.
pub(crate) const ID_CANDIDATES: usize = 64;
/// A factor by which one candidate outweighs any other, if it has any known id.
const SURE: usize = 1000;

/// Takes the table's title and header, and gives its column of ids if it has one.
pub(super) fn take(table: &mut Table<'_>, draft: &Draft<'_>) -> Result<Option<usize>> {
    let settings = draft.settings;
    let is_known = |cell: &str| position(&draft.nodes, cell).is_some();
    skip_sizes(table);
    let is_header = |row: &Row| {
        let is_named =
            |(at, cell)| (is_id(cell) || (at == 0 && is_node_word(cell))) && !is_known(cell);
        row.width() > 1 && row.iter().enumerate().any(is_named)
    };
    // R's header is one cell short, and so looks like a title.
    let is_r_header = matches!(&table.sample[..], [first, second, ..] if first.len() > 1 && first.len() + 1 == second.len() && is_known(second.get(0)));
    if !is_r_header {
        table.skip_title(is_header, |row| is_known(row.get(0)));
    }
    let id = id_column(table, &draft.nodes);
    let has_ids = settings
        .attributes_format
        .as_ref()
        .map_or_else(|| has_ids(table, id, draft), |format| format != "rows");
    let is_names = |row: &Row| {
        row.iter()
            .all(|name| !is_number(name) && name.split(' ').count() <= 3)
    };
    let may_hide = table.settings.header.is_none() && table.delimiter() != Delimiter::Space;
    let guess = has_header(table, id.filter(|_| has_ids), draft)
        || (may_hide && table.restore_comment(is_names));
    table.take_header(guess);
    if table.sample.is_empty() && table.header.is_none() {
        refuse!("found no rows, expected attributes of nodes");
    }
    let id = match &settings.id_column {
        Some(name) => table.column(name, "id-column")?,
        None if has_ids => {
            let id = id_column(table, &draft.nodes).or(table.column_where(is_id));
            past_row_numbers(table, id.unwrap_or(0), &draft.nodes)?
        }
        None => 0,
    };
    Ok(has_ids.then_some(id))
}

/// Drops the line `rows columns` that word2vec and node2vec write above their vectors.
fn skip_sizes(table: &mut Table<'_>) {
    if let [first, second, ..] = &table.sample[..]
        && table.settings.skip_lines.is_none()
        && first.len() == 2
        && second.width() > 2
        && first.get(0).parse::<usize>().is_ok()
        && first.get(1).parse() == Ok(second.width() - 1)
    {
        let line = table.sample.remove(0).line;
        table.text.notice(notice!(
            "skipped-sizes",
            "skipped line {line}, which gives the table's size (see --attributes-skip-lines).",
            line
        ));
    }
}

/// The node that a cell names, even as `2.0`.
fn position(nodes: &Names, cell: &str) -> Option<u32> {
    nodes
        .position(cell)
        .or_else(|| nodes.position(&whole_float(cell)?))
}

/// Row numbers match numbered nodes by chance. If `id` holds such, another column that matches
/// too has the ids.
fn past_row_numbers(table: &Table<'_>, id: usize, nodes: &Names) -> Result<usize> {
    let view = table.body();
    if view.header.is_none() || !is_row_number(view.name(id)) || !view.counts_rows(id) {
        return Ok(id);
    }
    let is_named = |column| is_node_word(view.name(column)) || is_name_like(view.name(column));
    let is_rival = |&column: &usize| {
        let known = view
            .cells(column)
            .filter(|cell| position(nodes, cell).is_some());
        let (known, most) = (known.count(), view.rows.len().min(nodes.len()));
        let matches = if is_named(column) {
            known * 2 >= most
        } else {
            most > 5 && known * 10 >= most * 9
        };
        column != id && matches && view.is_key(column)
    };
    let rivals: Vec<_> = (0..view.width().min(ID_CANDIDATES))
        .filter(is_rival)
        .collect();
    let named = rivals.iter().find(|&&column| is_named(column));
    let Some(&rival) = named.or(rivals.first()) else {
        return Ok(id);
    };
    let (numbers, name) = (
        quote(&table.column_name(id)),
        quote(&table.column_name(rival)),
    );
    if view.cells(id).ne(view.cells(rival)) {
        if !is_named(rival) && rival != id + 1 {
            refuse!(
                "found that the row numbers in {numbers} and the column {name} both match the \
                 nodes; name the ids with --id-column"
            );
        }
        table.text.notice(notice!(
            "guessed-ids",
            "took {name} as the ids, not the row numbers in {numbers} (see --id-column).",
            name,
            numbers
        ));
    }
    Ok(rival)
}

/// The column with most of the known ids. One that is named for ids needs only half as many.
pub(crate) fn id_column(table: &Table<'_>, nodes: &Names) -> Option<usize> {
    let view = table.body();
    let score = |column| {
        let known = table.cells(column).filter_map(|cell| position(nodes, cell));
        let favour = match view.name(column) {
            // Without a header, ids come first; an attribute's number may well equal some id.
            _ if column == 0 && view.header.is_none() => 4 * SURE,
            name if is_id(name) => 5,
            name if column == 0 && is_node_word(name) => 4,
            _ => 2,
        };
        favour * known.collect::<HashSet<_>>().len()
    };
    let is_pairs = table.width() <= 3 && table.column_where(is_attribute).is_some();
    let named = table
        .column_where(is_id)
        .filter(|&column| is_pairs || score(column) > 0 && table.width() <= 3 && column == 0);
    let scores = (0..table.width().min(ID_CANDIDATES)).map(|column| (score(column), column));
    let best = scores.rev().max_by_key(|&(score, _)| score);
    named.or(best.filter(|best| best.0 > 0).map(|best| best.1))
}

/// A table of nothing but numbers has no ids if its first column cannot be ids.
fn has_ids(table: &Table<'_>, id: Option<usize>, draft: &Draft<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return true;
    };
    if draft.settings.id_column.is_some()
        || first.iter().any(is_id)
        || rest.is_empty()
        || !rest.iter().all(|row| row.filled().all(is_number))
    {
        return true;
    }
    let firsts: Names = rest.iter().map(|row| row.get(0)).collect();
    let is_fraction =
        |cell: &str| cell.contains(['.', ',', 'e', 'E']) && position(&draft.nodes, cell).is_none();
    let is_binary = firsts.iter().all(|cell| matches!(cell, "0" | "1")) && rest.len() > 2;
    let repeats = firsts.len() * 2 <= rest.len()
        && (table.width() > 3
            || (is_binary && table.sample.len() >= draft.nodes.len() && table.is_whole));
    let is_elsewhere = id.is_some_and(|id| {
        id > 0
            && table.cells(id).collect::<Names>().len() == table.sample.len()
            && !first.filled().all(is_number)
    });
    is_elsewhere || !(firsts.iter().any(is_fraction) || repeats)
}

fn has_header(table: &Table<'_>, id: Option<usize>, draft: &Draft<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let is_known = |cell: &str| position(&draft.nodes, cell).is_some();
    let tops_numbers = |column| first.tops(rest, column, is_number);
    let is_fraction = |cell: &str| cell.contains('.');
    if first.len() > 2 && first.counts_from(0) && rest.iter().any(|row| row.iter().any(is_fraction))
    {
        return true;
    }
    let Some(id) = id else {
        return !first.filled().all(is_number)
            || (first.counts_from(0) && rest.len() == draft.nodes.len());
    };
    let cell = first.get(id);
    if is_known(cell) {
        return is_id(cell)
            && rest
                .iter()
                .any(|row| row.get(id) == cell || is_attribute(first.get(1)));
    }
    // What is left is a header, or a node without links, whose values then recur below it.
    let recurs = |column: usize| {
        !first.get(column).is_empty() && rest.iter().any(|row| row.get(column) == first.get(column))
    };
    let is_like_data = (0..first.len().min(ID_CANDIDATES)).any(recurs)
        || is_number(cell)
        || (first.len() > 1 && first.filled().skip(1).all(is_number));
    cell.is_empty()
        || is_node_word(cell)
        || (0..first.len().min(ID_CANDIDATES)).any(tops_numbers)
        || !is_like_data
}
