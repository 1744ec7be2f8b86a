//! Whether the first row of a list of links is a header.

use std::collections::HashMap;

use crate::dates::is_moment;
use crate::prelude::*;

/// Whether a row names both ends of a link.
pub(super) fn names_ends(row: &Row) -> bool {
    row.iter().any(is_source) && row.iter().any(is_target)
}

fn has_twins(row: &Row) -> bool {
    let mut pairs = row.iter().zip(row.iter().skip(1)).take(50);
    row.len() > 2
        && !row.iter().any(is_number)
        && pairs.any(|(one, other)| {
            plain(one).len() > 1 && are_twins(one, other) && !one.ends_with('1')
        })
}

/// As [`names_ends`], but not for `node1,node2`, which may be a link.
pub(super) fn is_surely_header(row: &Row) -> bool {
    has_twins(row)
        || names_ends(row)
            && !row
                .filled()
                .all(|cell| cell.ends_with(|c: char| c.is_ascii_digit()))
}

pub(super) fn has_header(table: &Table<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let settings = table.text.settings();
    let named = [
        &settings.source_column,
        &settings.target_column,
        &settings.weight_column,
    ];
    let is_named =
        |name: &String| !is_number(name) && first.iter().any(|cell| plain(cell) == plain(name));
    if is_surely_header(first)
        || first.iter().any(|cell| cell == "shared name")
        || named.into_iter().flatten().any(is_named)
        || (first.get(0).is_empty() && first.width() > 2)
    {
        return true;
    }
    let below = |column: usize| {
        rest.iter()
            .map(move |row| row.get(column))
            .filter(|cell| !cell.is_empty() && !is_null(cell))
    };
    let ends = [first.get(0), first.get(1)];
    let recurs = below(0).chain(below(1)).any(|cell| ends.contains(&cell));
    let lacks = |column, has| first.tops(rest, column, has);
    // A word above a column of weights is a header's, unless it is a bad weight of a known node.
    if (2..first.len().min(20)).any(|column| {
        lacks(column, is_number)
            && (is_weight(first.get(column)) || !recurs && !ends.into_iter().any(is_number))
    }) {
        return true;
    }
    let tops = |column: usize| {
        let is_apart = is_time(first.get(column)) || (rest.len() >= 5 && (!recurs || column == 0));
        is_apart && (lacks(column, is_number) || lacks(column, is_moment))
    };
    let has_names = rest.len() > 1 && !recurs && (rest.len() > 10 || !below(0).any(is_number));
    if (first.len() > 2 && (0..first.len().min(20)).any(tops))
        || (first.counts_from(0) && has_names)
    {
        return true;
    }
    let shapes: [fn(&str) -> bool; 5] = [
        is_number,
        |cell| cell.contains(|c: char| c.is_ascii_digit()),
        |cell| cell.starts_with(char::is_uppercase) && rest_is_lower(cell),
        |cell| cell.contains(' '),
        |cell| cell.contains(['@', '/', '.']),
    ];
    let stands_out = |shape| lacks(0, shape) && lacks(1, shape);
    let are_words = ends.into_iter().all(is_node_word)
        && (!has_siblings(ends[0], below(0)) || ends.into_iter().all(is_id));
    // Where every other link shares a node with some other, one that does not is no link.
    let is_lone = || {
        let mut counts = HashMap::new();
        below(0)
            .chain(below(1))
            .for_each(|id| *counts.entry(id).or_insert(0) += 1);
        let is_joined = |row: &Row| row.iter().take(2).any(|id| counts.get(id) > Some(&1));
        rest.len() >= 20
            && !first.iter().any(is_number)
            && rest.iter().all(is_joined)
            && (lacks(0, shapes[1]) || lacks(1, shapes[1]))
    };
    !recurs
        && (are_words
            || is_lone()
            || stands_out(is_number)
            || (rest.len() > 1 && shapes.into_iter().any(stands_out)))
}

fn rest_is_lower(cell: &str) -> bool {
    !cell.chars().nth(1).is_some_and(char::is_uppercase)
}

/// Whether `user1` is one of `user2`, `user3` and so on, and hence an id.
fn has_siblings<'c>(name: &str, mut others: impl Iterator<Item = &'c str>) -> bool {
    let stem = |name: &str| {
        name.trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let own = stem(name);
    others.any(|other| stem(other) == own)
}
