//! Where a list of links has its weights.

use std::collections::BTreeSet;

use super::ends::{Ends, holds_unix_times, is_within, rises};
use super::kinds::is_extended;
use crate::prelude::*;

pub(super) enum Weights {
    None,
    Column {
        column: usize,
        numbers: NumberFormat,
        /// Whether every pair is listed, so that a row without a weight is no link.
        lists_all_pairs: bool,
    },
    /// As NetworkX ends its rows: `{'weight': 2}`. The key is none if weights are not wanted.
    Dictionary {
        column: usize,
        key: Option<String>,
    },
}

impl Weights {
    /// Finds the weights of a table whose header has been taken, and says what it guessed.
    pub(super) fn choose(table: &Table<'_>, ends: Ends) -> Result<Self> {
        let (settings, view) = (table.text.settings(), table.body());
        let last = ends.source.max(ends.target);
        let after = last + 1 + usize::from(ends.layer == Some(last + 1));
        let is_dictionary = |cell: &str| cell.starts_with('{') && cell.ends_with('}');
        if view.cells(after).next().is_some() && view.cells(after).all(is_dictionary) {
            return Self::dictionary(table, after);
        } else if settings.unweighted {
            return Ok(Self::None);
        }
        let lists_all_pairs = lists_all_pairs(&view, ends);
        let named = (view.column_where(|name| plain(name) == "weight"))
            .or_else(|| view.column_where(is_weight))
            .filter(|&column| !ends.takes(column));
        let column = match &settings.weight_column {
            Some(name) => Some(table.column(name, "weight-column")?),
            None if named.is_some() => named,
            None if is_extended(&view, ends) => unnamed(table, &view, ends, 4),
            None if is_unnamed(&view, after) => unnamed(table, &view, ends, after),
            None if lists_all_pairs => marker(table, &view, ends)?,
            None => None,
        };
        Ok(column.map_or(Self::None, |column| {
            let numbers = table.numbers(view.cells(column));
            table.notices(numbers.notice("the weights"));
            Self::Column {
                column,
                numbers,
                lists_all_pairs,
            }
        }))
    }

    fn dictionary(table: &Table<'_>, column: usize) -> Result<Self> {
        let settings = table.text.settings();
        let key = settings.weight_column.as_deref().unwrap_or("weight");
        let keys = table.cells(column).flat_map(fields).map(|field| field.0);
        let mut keys = Vec::from_iter(BTreeSet::from_iter(keys));
        let spelled = keys.iter().find(|other| other.eq_ignore_ascii_case(key));
        let key = spelled.map_or(key, |key| key);
        if settings.weight_column.is_some() && !settings.unweighted && !keys.contains(&key) {
            refuse!(
                "found no field {} for --weight-column; the fields are {}",
                quote(key),
                listed(keys)
            );
        }
        keys.retain(|&other| other != key && settings.layer_column.as_deref() != Some(other));
        if !keys.is_empty() {
            let keys = listed(keys);
            table.text.notice(notice!(
                "unused-link-fields",
                "left out the links' fields {keys} (see --weight-column).",
                keys
            ));
        }
        let key = (!settings.unweighted).then(|| key.into());
        Ok(Self::Dictionary { column, key })
    }

    pub(super) fn column(&self) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Column { column, .. } | Self::Dictionary { column, .. } => Some(*column),
        }
    }

    /// A row's weight, unless it should have one and has not.
    #[inline]
    pub(super) fn of(&self, row: &Row) -> Step<Option<f64>> {
        let (cell, numbers) = match self {
            Self::None | Self::Dictionary { key: None, .. } => return Ok(Some(1.0)),
            Self::Dictionary {
                column,
                key: Some(key),
            } => {
                let field = fields(row.get(*column)).find(|field| field.0 == key);
                (field.map_or("", |field| field.1), NumberFormat::PLAIN)
            }
            Self::Column {
                column,
                numbers,
                lists_all_pairs,
            } => match row.get(*column) {
                cell if *lists_all_pairs && (cell.is_empty() || is_null(cell)) => {
                    return Ok(Some(0.0));
                }
                cell => (cell, *numbers),
            },
        };
        // NaN is what a failed computation leaves, rather than a missing value.
        if cell.is_empty() || (is_null(cell) && !is_number(cell)) {
            return Ok(None);
        }
        let weight = match self {
            Self::Column { column, .. } => row.weight(*column, numbers),
            _ => numbers.weight(cell),
        };
        let weight = weight.or_else(|problem| flag(cell).map(f64::from).ok_or(problem));
        weight
            .map(Some)
            .map_err(|problem| problem.and("--unweighted ignores weights"))
    }
}

/// The keys and values of `{'weight': np.float64(2.0), 'kind': 'work'}`.
pub(super) fn fields(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    dictionary.split(',').filter_map(|field| {
        let (key, value) = field.split_once(':')?;
        let value = value
            .rsplit('(')
            .next()?
            .trim_matches([' ', '}', ')', '\'', '"']);
        Some((key.trim_matches([' ', '{', '\'', '"']), value))
    })
}

fn is_unnamed(view: &View<'_>, column: usize) -> bool {
    // Beside ends that have names, `c0` is one of a series.
    let is_apart = column + 1 == view.width() || is_placeholder(view.name(column - 1));
    view.header.is_none() || is_placeholder(view.name(column)) && is_apart
}

/// The column after the ends, if it holds numbers that are not times.
fn unnamed(table: &Table<'_>, view: &View<'_>, ends: Ends, column: usize) -> Option<usize> {
    let is_flags =
        || view.cells(column).all(|cell| flag(cell).is_some()) && lists_all_pairs(view, ends);
    // Past a time or a relation's name, a number is as often a class or a place.
    let skipped = usize::from(
        ends.source == 1
            && (view.header.is_some()
                || view.counts_rows(0)
                || view.values(0).len() * 4 < view.values(1).len() && view.width() == 4),
    );
    let skipped = skipped.max(usize::from(ends.layer.is_some_and(|layer| layer < column)));
    let is_next = column == 2 + skipped || (column + 1 == view.width() && ends.source == 0);
    if !is_next
        || view.cells(column).next().is_none()
        || !(view.cells(column).any(is_number) || is_flags())
    {
        return None;
    }
    let name = column + 1;
    if holds_times(view, ends, column) {
        table.text.notice(notice!(
            "times",
            "took column {name} as times, not weights. If they are weights, use --weight-column \
             {name}.",
            name
        ));
        return None;
    }
    table.text.notice(notice!(
        "guessed-weights",
        "took column {name} as the weights. If it is not, use --unweighted.",
        name
    ));
    Some(column)
}

/// Whether numbers are years, dates or Unix times, or rise as a log's times do while pairs recur.
fn holds_times(view: &View<'_>, ends: Ends, column: usize) -> bool {
    let is_whole = view.cells(column).all(|cell| cell.parse::<u64>().is_ok());
    let is_date = |cell: &str| {
        let part = |from: usize| cell.get(from..from + 2).unwrap_or_default();
        ("01"..="12").contains(&part(4)) && ("01"..="31").contains(&part(6))
    };
    let is_calendar = (is_within(view, column, 1900.0..2100.0) && view.rows.len() >= 5)
        || (is_within(view, column, 1.9e7..2.1e7) && view.cells(column).all(is_date));
    let is_log = || {
        view.values(column).len() > 10
            && view.pairs(ends.source, ends.target) * 10 < view.rows.len() * 9
    };
    holds_unix_times(view, column) || (is_whole && is_calendar) || (rises(view, column) && is_log())
}

/// Whether the rows are a melted matrix, or the half of one.
fn lists_all_pairs(view: &View<'_>, ends: Ends) -> bool {
    let (sources, targets) = (view.values(ends.source), view.values(ends.target));
    let nodes = sources.union(&targets).count();
    let all = (nodes * nodes.saturating_sub(1) / 2).min(sources.len() * targets.len());
    sources.len().min(targets.len()) >= 3 && view.pairs(ends.source, ends.target) * 10 >= all * 9
}

/// In a list of all pairs, the column whose zeros say which are not linked, or else whose numbers
/// say how strongly.
fn marker(table: &Table<'_>, view: &View<'_>, ends: Ends) -> Result<Option<usize>> {
    let is_marker = |&column: &usize| {
        let is_none = |cell: &str| cell.is_empty() || is_null(cell) || flag(cell) == Some(false);
        let nones = (view.rows.iter().filter(|row| is_none(row.get(column)))).count();
        !ends.takes(column)
            && (view.rows.len() / 5..view.rows.len()).contains(&nones)
            && view
                .cells(column)
                .all(|cell| is_none(cell) || is_number(cell) || flag(cell).is_some())
    };
    let mut markers: Vec<_> = (0..view.width()).filter(is_marker).collect();
    let is_amount = |&column: &usize| {
        !ends.takes(column)
            && view.values(column).len() > 1
            && !is_layer(view.name(column))
            && view.cells(column).all(is_number)
            && !view.counts_rows(column)
            && !is_time(view.name(column))
            && !holds_times(view, ends, column)
    };
    // In a log, the repeats say which pairs are close.
    if markers.is_empty()
        && view.rows.len() >= FEWEST_PAIRS
        && view.pairs(ends.source, ends.target) * 10 >= view.rows.len() * 9
    {
        markers.extend((0..view.width()).filter(is_amount));
    }
    let names = listed(markers.iter().map(|&column| table.column_name(column)));
    match markers[..] {
        [] => Ok(None),
        [column] if is_distance(view.name(column)) => refuse!(
            "found every pair of nodes listed with its {names}, expected weights that are larger \
             for closer nodes; convert them, or keep only the near pairs"
        ),
        [column] => {
            table.text.notice(notice!(
                "guessed-weights",
                "lists every pair, so took {names} as the weights, with 0 for no link. If it is \
                 not, use --unweighted.",
                names
            ));
            Ok(Some(column))
        }
        _ => refuse!(
            "found every pair of nodes listed, and {names} could each say which are linked; name \
             one with --weight-column, or link all with --unweighted"
        ),
    }
}
