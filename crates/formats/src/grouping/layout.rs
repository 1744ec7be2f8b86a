//! Guessing how a file lists communities.

use crate::prelude::*;

pub(super) fn is_header(row: &Row) -> bool {
    let names_node = row.iter().any(is_id) || is_node_word(row.get(0)) || row.get(0).is_empty();
    row.width() > 1
        && names_node
        && (row.iter().skip(usize::from(!row.iter().skip(1).any(is_id)))).any(is_community)
}

/// Whether the file starts as this crate writes groupings, which settles everything.
pub(super) fn is_our_own(table: &Table<'_>) -> bool {
    (table.sample.first()).is_some_and(|row| row.iter().map(plain).eq(["node", "community"]))
}

/// Whether the extension, or a colon in each row, shows that rows start with a community's name.
pub(super) fn is_marked(table: &Table<'_>, known: &Names) -> bool {
    let has_colon = |row: &Row| {
        (split_name(row.get(0)).is_some() && known.position(row.get(0)).is_none())
            || row.get(1) == ":"
    };
    extension(table.text.path()) == "circles" || table.sample.iter().all(has_colon)
}

pub(super) fn guess(table: &Table<'_>, known: &Names, names_column: bool) -> GroupingLayout {
    let rows = &table.sample;
    let is_known = |cell: &str| known.position(cell).is_some();
    let widest = rows.iter().map(Row::width).max().unwrap_or(0);
    if rows
        .first()
        .is_some_and(|row| is_header(row) || (row.width() > 1 && is_id(row.get(0))))
        || names_column
    {
        return GroupingLayout::Pairs;
    } else if is_marked(table, known) {
        return GroupingLayout::NamedLines;
    } else if widest == 1 {
        return GroupingLayout::Labels;
    }
    let firsts: Names = rows.iter().map(|row| row.get(0)).collect();
    let others = || {
        rows.iter()
            .flat_map(|row| row.iter().skip(1))
            .filter(|cell| !cell.is_empty())
    };
    let distinct: Names = others().collect();
    // `node c1 c2`, as the LFR program writes it: many rows, and few values after the first cell.
    let lists_labels = firsts.len() == rows.len()
        && distinct.len() < rows.len()
        && distinct.len() * 3 <= others().count();
    let are_members = distinct.iter().filter(|cell| is_known(cell)).count() * 2 > distinct.len();
    let are_couples = are_members
        && distinct.len() == others().count()
        && distinct.iter().all(|cell| firsts.position(cell).is_none());
    if (widest == 2 && !are_couples) || (widest > 2 && lists_labels) {
        GroupingLayout::Pairs
    } else if (are_members && !firsts.iter().any(is_known))
        || (!firsts.iter().any(is_number) && distinct.iter().all(is_number))
    {
        GroupingLayout::NamedLines
    } else {
        GroupingLayout::Lines
    }
}

/// Whether the first of the `node,community` rows is a header.
pub(super) fn pairs_have_header(table: &Table<'_>, known: &Names) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let tops_numbers = |column| first.tops(rest, column, is_number);
    let recurs = rest
        .iter()
        .any(|row| row.get(1) == first.get(1) || row.get(0) == first.get(0));
    let is_stranger = known.position(first.get(0)).is_none();
    let are_others_known = rest.iter().any(|row| known.position(row.get(0)).is_some());
    let is_word =
        is_node_word(first.get(0)) && !first.get(0).ends_with(|c: char| c.is_ascii_digit());
    is_header(first)
        || (is_stranger
            && !recurs
            && !is_number(first.get(0))
            && (is_word
                || tops_numbers(0)
                || tops_numbers(1)
                || (are_others_known && !is_number(first.get(1)))))
}

/// `party: 12` as the name and the first member.
pub(super) fn split_name(cell: &str) -> Option<(&str, &str)> {
    let (name, member) = cell.split_once(':')?;
    (member.is_empty() || member.starts_with([' ', '\t'])).then(|| (name.trim(), member.trim()))
}
