//! Which two columns of a list of links are its ends.

use std::collections::HashSet;
use std::ops::Range;

use super::header::names_ends;
use crate::dates::is_moment;
use crate::prelude::*;

/// Ends without telling names are looked for among so many columns.
const CANDIDATES: usize = 6;
/// With fewer rows, what the columns hold may be chance.
const FEWEST_ROWS: usize = 5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Ends {
    pub(super) source: usize,
    pub(super) target: usize,
    /// Whether the header or the user says so.
    pub(super) are_named: bool,
    /// The column of layers, which is no end.
    pub(super) layer: Option<usize>,
}

impl Ends {
    /// The columns that were `given`, or else named as ends, or else that hold the same ids.
    pub(super) fn choose(view: &View<'_>, given: [Option<usize>; 2], layer: Option<usize>) -> Self {
        let named = joined(view)
            .filter(|_| given == [None; 2])
            .map(|column| [column; 2]);
        let named = named.or_else(|| self::named(view)).or_else(|| twins(view));
        let given = [0, 1].map(|side| given[side].or(named.map(|ends| ends[side])));
        let other_than = |taken| {
            candidates(view, layer)
                .into_iter()
                .find(|&free| free != taken)
                .unwrap_or(0)
        };
        let [source, target] = match given {
            [Some(source), Some(target)] => [source, target],
            [Some(source), None] => [source, other_than(source)],
            [None, Some(target)] => [other_than(target), target],
            [None, None] => best_pair(view, &candidates(view, layer)),
        };
        Self {
            source,
            target,
            are_named: !given.contains(&None),
            layer,
        }
    }

    /// The share of the ids at either end that stand at both.
    pub(super) fn overlap(self, view: &View<'_>) -> f64 {
        overlap(&ids(view, self.source), &ids(view, self.target))
    }

    /// Whether both columns hold many of the same ids, as no two columns of a matrix do.
    pub(super) fn are_evident(self, view: &View<'_>) -> bool {
        let is_varied = |column| {
            ids(view, column).len() >= 10
                && view.cells(column).filter(|cell| *cell != "0").count() * 4 > view.rows.len() * 3
        };
        is_varied(self.source)
            && is_varied(self.target)
            && self.overlap(view) >= 0.5
            && has_few_loops(view, self.source, self.target)
    }

    /// Whether a column is an end or the layer.
    pub(super) fn takes(self, column: usize) -> bool {
        self.contains(column) || self.layer == Some(column)
    }

    pub(super) fn contains(self, column: usize) -> bool {
        column == self.source || column == self.target
    }
}

fn named(view: &View<'_>) -> Option<[usize; 2]> {
    view.header.as_ref().filter(|header| names_ends(header))?;
    let find = |exact: &str, test: fn(&str) -> bool| {
        (view.column_where(|name| plain(name) == exact))
            .or_else(|| view.column_where(|name| test(name) && !is_start_or_end(name)))
            .or_else(|| view.column_where(test))
    };
    let ends = [find("source", is_source)?, find("target", is_target)?];
    // `start` and `end` may be when a link held, and so may `from` and `to`.
    let follow_ends = ends[0] >= 2
        && is_start_or_end(view.name(ends[0]))
        && ((is_node_word(view.name(0)) && is_node_word(view.name(1)))
            || overlap(&ids(view, 0), &ids(view, 1)) >= 0.3);
    let are_moments = view.width() > 3 && ends.iter().all(|&column| has_dates(view, column));
    (!follow_ends && !are_moments).then_some(ends)
}

/// The first two columns that are named as twins, unless a third has such a name too.
fn twins(view: &View<'_>) -> Option<[usize; 2]> {
    let width = view.width().min(4 * CANDIDATES);
    let mut pairs = (1..width).flat_map(|j| (0..j).map(move |i| [i, j]));
    let [i, j] =
        pairs.find(|&[i, j]| are_twins(view.name(i), view.name(j)) && !has_dates(view, i))?;
    let is_series =
        view.name(j + 1).ends_with(['c', 'C', '3']) && view.name(j + 1).len() == view.name(j).len();
    let follows_ends = i >= 2 && overlap(&ids(view, 0), &ids(view, 1)) >= 0.3;
    (!is_series && !follows_ends && (i < 2 || view.name(i).len() > 1)).then_some([i, j])
}

/// The two ends in a cell such as `ann (likes) bob`, as Cytoscape names a link.
pub(super) fn split_joined(cell: &str) -> Option<(&str, &str)> {
    let (before, target) = cell.rsplit_once(") ")?;
    Some((before.rsplit_once(" (")?.0, target))
}

/// The column that holds both ends, where no others are named as ends.
fn joined(view: &View<'_>) -> Option<usize> {
    let column = view
        .column_where(|name| matches!(name, "name" | "shared name"))
        .filter(|_| named(view).is_none())?;
    let is_split = |cell| split_joined(cell).is_some();
    (!view.rows.is_empty() && view.rows.iter().all(|row| is_split(row.get(column))))
        .then_some(column)
}

/// At least two columns that may be ends, in order: not row numbers, times or arrows.
fn candidates(view: &View<'_>, layer: Option<usize>) -> Vec<usize> {
    let width = view.width().min(CANDIDATES);
    // A first column without a name holds the row numbers of pandas or R.
    let has_index = view.column_where(|name| name.is_empty() || name == "Unnamed: 0") == Some(0);
    let is_arrow = |column| {
        view.cells(column)
            .all(|cell| !cell.contains(char::is_alphanumeric))
    };
    let is_other = |column| {
        (column == 0 && has_index)
            || layer == Some(column)
            || is_arrow(column)
            || has_dates(view, column)
            || (is_time(view.name(column)) && view.name(column).len() > 1)
    };
    let free: Vec<_> = (0..width)
        .filter(|&column| width > 2 && !is_other(column))
        .collect();
    if free.len() < 2 {
        let first = usize::from(has_index && width > 2);
        return vec![first, first + 1];
    }
    free
}

/// The first two of the `free` columns, unless they have few ids in common and two others have many.
fn best_pair(view: &View<'_>, free: &[usize]) -> [usize; 2] {
    let first = [free[0], free[1]];
    if free.len() == 2 || view.rows.len() < FEWEST_ROWS {
        return first;
    }
    let ids: Vec<_> = free.iter().map(|&column| ids(view, column)).collect();
    let own = overlap(&ids[0], &ids[1]);
    let are_ends = |i: usize, j: usize, least: f64| {
        ids[i].union(&ids[j]).count() >= 4
            && overlap(&ids[i], &ids[j]) >= least
            && has_few_loops(view, free[i], free[j])
    };
    // The numbers of the links, or their times, may well equal some ids. But weights have fewer
    // values than the ends do.
    let is_counter = view.counts_rows(first[0]) && own < 0.9;
    let least = if is_counter {
        0.2
    } else {
        (own * 2.0).max(0.2)
    };
    let are_balanced = ids[1].len() < 3 * ids[2].len();
    let is_clock = rises(view, first[0]) || holds_unix_times(view, first[0]);
    // Layers and kinds are few, and their numbers equal some ids.
    let [few, many] = [0, 1].map(|at| ids[at].len());
    let has_layer = free.len() > 3 && few.min(many) * 4 < few.max(many).min(ids[2].len());
    if is_clock && are_balanced && are_ends(1, 2, least) {
        return [free[1], free[2]];
    } else if own >= 0.05 && !has_layer {
        return first;
    }
    // A relation's name has few values, and a link's id a value a row.
    let may_skip = |at: usize, end: usize| ids[at].len() < ids[end].len() || view.is_key(free[at]);
    let pairs = (1..free.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let mut pairs = pairs.filter(|&(i, j)| {
        are_ends(i, j, 0.3) && (0..j).all(|at| at == i || may_skip(at, j) || (at == 0 && is_clock))
    });
    // Between two kinds of node, a few words say what the one did to the other.
    let is_verb = has_few_words(view, free[1])
        && ids[2].len() > 2 * ids[1].len()
        && !view.cells(free[2]).all(is_number);
    let otherwise = [free[0], free[1 + usize::from(is_verb)]];
    pairs.next().map_or(otherwise, |(i, j)| [free[i], free[j]])
}

/// Whether a column repeats a few words, as a category does.
pub(super) fn has_few_words(view: &View<'_>, column: usize) -> bool {
    let words = ids(view, column);
    words.len() <= 6
        && words.len() * 8 <= view.rows.len()
        && !words.iter().any(|word| is_number(word))
}

fn ids<'t>(view: &View<'t>, column: usize) -> HashSet<&'t str> {
    let ids = view.cells(column).filter(|cell| !is_null(cell));
    ids.map(|cell| cell.strip_suffix(".0").unwrap_or(cell))
        .collect()
}

fn overlap(one: &HashSet<&str>, other: &HashSet<&str>) -> f64 {
    let shared = one.intersection(other).count();
    shared as f64 / (one.len() + other.len() - shared).max(1) as f64
}

fn has_few_loops(view: &View<'_>, one: usize, other: usize) -> bool {
    let loops = view.rows.iter().filter(|it| it.get(one) == it.get(other));
    loops.count() * 20 <= view.rows.len()
}

fn has_dates(view: &View<'_>, column: usize) -> bool {
    view.cells(column).next().is_some() && view.cells(column).take(100).all(is_moment)
}

/// Whether a column holds numbers that never fall.
pub(super) fn rises(view: &View<'_>, column: usize) -> bool {
    numbers(view, column).is_sorted() && !numbers(view, column).any(f64::is_nan)
}

/// Whether a column holds the seconds since 1970, or their thousandths and so on, of 1980 to 2040.
pub(super) fn holds_unix_times(view: &View<'_>, column: usize) -> bool {
    [1.0, 1e3, 1e6, 1e9]
        .iter()
        .any(|unit| is_within(view, column, 3e8 * unit..2.2e9 * unit))
}

pub(super) fn is_within(view: &View<'_>, column: usize, range: Range<f64>) -> bool {
    numbers(view, column).all(|number| range.contains(&number))
}

fn numbers(view: &View<'_>, column: usize) -> impl Iterator<Item = f64> {
    view.cells(column)
        .map(|cell| cell.parse().unwrap_or(f64::NAN))
}
