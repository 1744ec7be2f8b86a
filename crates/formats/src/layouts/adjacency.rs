//! Adjacency lists: a node, then its neighbours, a row.

use std::collections::HashSet;

use super::header::{self, is_surely_header};
use super::id_cells::IdCells;
use crate::prelude::*;

/// What may stand between a node and its neighbours.
const ARROWS: [&str; 4] = [":", "->", "--", "=>"];

pub(super) fn fit(table: &Table<'_>) -> Fit {
    if table.sample.first().is_none_or(is_surely_header) {
        return Fit::No;
    }
    let rows = table.view(has_header(table)).rows;
    let has_arrows = has_arrows(rows);
    let lists: Vec<Vec<_>> = rows
        .iter()
        .map(|row| ids(row, has_arrows).filter(|id| !is_null(id)).collect())
        .collect();
    let heads: HashSet<_> = lists.iter().filter_map(|list| list.first()).collect();
    let is_fraction =
        |id: &&str| id.contains(['.', ',']) && is_number(id) && whole_float(id).is_none();
    let is_odd = |list: &&Vec<&str>| {
        let neighbours = list.get(1..).unwrap_or_default();
        list.iter().any(|id| is_fraction(id) || id.starts_with('{'))
            || neighbours.iter().collect::<HashSet<_>>().len() < neighbours.len()
    };
    if heads.len() < rows.len() || lists.iter().filter(is_odd).count() * 20 > rows.len() {
        return Fit::No;
    } else if has_arrows || ["adjlist", "adj"].contains(&extension(table.text.path()).as_str()) {
        return Fit::Certain;
    }
    // Past the second cell, a list of links has weights, where this has more ids.
    let seconds: HashSet<_> = lists.iter().filter_map(|list| list.get(1)).collect();
    let later: Vec<_> = lists.iter().flat_map(|list| list.iter().skip(2)).collect();
    let known = later
        .iter()
        .filter(|id| heads.contains(*id) || seconds.contains(*id));
    let are_ids =
        !later.is_empty() && known.count() * 10 >= later.len() * if table.is_whole { 9 } else { 1 };
    let widths: HashSet<_> = lists.iter().map(Vec::len).collect();
    let widest = widths.iter().copied().max().unwrap_or(0);
    let is_ragged = widths.len() > 2 || (widths.len() == 2 && widest > 3);
    let lasts: HashSet<_> = (lists.iter().filter_map(|list| list.get(2..)?.last())).collect();
    let is_varied = lasts.len() * 5 >= rows.len() * 2;
    let has_links = seconds.iter().any(|id| heads.contains(id));
    if rows.len() < 3
        || (!has_links
            && seconds.len() * 3 < rows.len()
            && !are_ids
            && widths.contains(&3)
            && !widths.contains(&2))
    {
        // A relation's name may stand second in every row.
        Fit::No
    } else if is_ragged {
        if are_ids { Fit::Strong } else { Fit::Likely }
    } else if !are_ids || !has_links || !is_varied || rows.len() < 5 || header::has_header(table) {
        Fit::No
    } else if widest > 3 || !later.iter().all(|id| is_number(id)) {
        Fit::Strong
    } else {
        Fit::Likely
    }
}

/// Whether the first row is such as `node,neighbours`.
fn has_header(table: &Table<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let is_word = |cell: &str| is_node_word(cell.trim_end_matches('s'));
    let recurs = rest.iter().any(|row| {
        row.iter()
            .any(|cell| first.filled().any(|name| name == cell))
    });
    first.width() == 2 && first.filled().all(is_word) && !recurs
}

/// Whether each row is such as `ann: bob, cy`, and not each has just one neighbour.
fn has_arrows(rows: &[Row]) -> bool {
    let is_marked = |row: &Row| {
        row.get(0).ends_with(':') || row.get(0).contains(": ") || ARROWS.contains(&row.get(1))
    };
    let has_arrow_only = |row: &Row| row.len() == 3 && ARROWS[1..].contains(&row.get(1));
    rows.iter().all(is_marked) && !rows.iter().all(has_arrow_only)
}

/// The cells of a row that hold ids, the node's own first.
fn ids(row: &Row, has_arrows: bool) -> impl Iterator<Item = &str> {
    let first = row.get(0);
    let split = first
        .split_once(": ")
        .or(first.strip_suffix(':').map(|node| (node, "")));
    let (node, neighbour) = split.filter(|_| has_arrows).unwrap_or((first, ""));
    let others = (row.iter().skip(1)).filter(move |cell| !(has_arrows && ARROWS.contains(cell)));
    let cells = [node, neighbour].into_iter().chain(others);
    // After an arrow, a cell may be a whole list, as Python prints it.
    let pieces = cells.flat_map(move |cell| cell.split(move |c| has_arrows && c == ','));
    let marks: &[char] = if has_arrows {
        &['[', ']', '{', '}', '\'', ' ']
    } else {
        &[]
    };
    pieces
        .map(move |id| id.trim_matches(marks))
        .filter(|id| !id.is_empty())
}

pub(super) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let named: HashSet<_> = (table.sample.iter().flat_map(|row| row.iter().skip(1))).collect();
    let is_title = |row: &&Row| {
        row.width() == 1 && row.get(0).matches(' ').count() > 1 && !named.contains(row.get(0))
    };
    let title_end = (table.sample.iter().take_while(is_title).last()).map_or(0, |row| row.line);
    table.skip_title(|_| false, |row| row.line > title_end);
    table.take_header(has_header(&table));
    if table.sample.is_empty() {
        refuse!("found no rows, expected a node and its neighbours a line");
    }
    let has_arrows = has_arrows(&table.sample);
    let widest = table.sample.iter().map(Row::len).max().unwrap_or(0);
    let columns: Vec<_> = (0..widest.min(64)).collect();
    let mut cells = IdCells::new(&table.body(), &columns, draft.settings);
    table.each_row(|row| {
        let ids: Vec<_> = if has_arrows {
            ids(row, true).map(Into::into).collect()
        } else if row.get(0).is_empty() {
            refuse!("found a row without a node in its first cell");
        } else {
            (0..row.len())
                .filter_map(|column| cells.get(row, column))
                .collect()
        };
        let Some((node, neighbours)) = ids.split_first() else {
            return Ok(());
        };
        let node = draft.nodes.intern(node)?;
        neighbours.iter().try_for_each(|id| {
            let neighbour = draft.nodes.intern(id)?;
            draft.add_link(node, neighbour, 1.0)
        })
    })?;
    cells.finish(&table, draft)?;
    table.text.notice(notice!(
        "adjacency-list",
        "read as an adjacency list, a node and its neighbours a line. If it is not, use \
             --format edges."
    ));
    Ok(())
}
