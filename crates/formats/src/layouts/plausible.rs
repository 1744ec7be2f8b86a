//! The last net: whether a list of links, as it was read, is a plausible network.

use std::collections::{BTreeMap, HashSet};

use super::ends::{Ends, has_few_words};
use crate::prelude::*;

/// With fewer rows, any of these may be chance.
const FEWEST_ROWS: usize = 12;

const REMEDY: &str =
    "name the ends with --source-column and --target-column, or the layout with --format";

/// Refuses `ends` that are more likely our reading than the table's.
pub(super) fn check(table: &Table<'_>, ends: Ends) -> Result<(), Problem> {
    let (view, settings) = (table.body(), table.text.settings());
    let name = |column| quote(&table.column_name(column));
    let [sources, targets] = [ends.source, ends.target].map(|column| view.values(column));
    let are_apart = sources.is_disjoint(&targets) && view.rows.len() >= FEWEST_ROWS;
    if are_apart
        && !settings.literal_ids
        && let Some([one, other]) = respelled(&sources, &targets)
    {
        let (one, other) = (quote(one), quote(other));
        refuse!(
            "found no id at both ends, though they have the same ones in other spellings or with \
             lost digits, such as {one} and {other}; save both alike, or go on with --literal-ids"
        );
    }
    let is_flags = |ids: &HashSet<&str>| ids.len() > 1 && ids.iter().all(|id| flag(id).is_some());
    let is_told = settings.format.is_some() || settings.target_column.is_some();
    if is_told || ends.are_named {
        return Ok(());
    } else if view.width() > 3 && view.rows.len() > 4 && is_flags(&targets) && !is_flags(&sources) {
        refuse!(
            "found only yes and no in {}, expected the ends of links; {REMEDY}",
            name(ends.target)
        );
    }
    let is_fraction = |cell: &&str| cell.parse::<f64>().is_ok_and(|it| it.fract() > 0.0);
    for (own, other) in [(ends.source, ends.target), (ends.target, ends.source)] {
        let is_apart = view.rows.len() >= FEWEST_ROWS && ends.overlap(&view) < 0.1;
        if is_apart && view.width() > 2 && view.counts_rows(own) {
            refuse!(
                "found row numbers in {}, which would each be a node with one link; {REMEDY}",
                name(own)
            );
        } else if plain(view.name(own)) == "weight"
            || view.width() > 3
                && view.cells(own).filter(is_fraction).count() * 10 > view.rows.len()
        {
            refuse!("found amounts in {}, expected nodes; {REMEDY}", name(own));
        } else if are_apart
            && has_few_words(&view, own)
            && (view.width() > 2 && thing(view.name(own)).is_none() || view.is_key(other))
        {
            let words = examples(view.cells(own).collect::<Names>().iter());
            refuse!(
                "found only the words {words} in {}, expected nodes; a table of nodes goes after \
                 --attributes; otherwise {REMEDY}",
                name(own)
            );
        }
    }
    Ok(())
}

/// An id of each end, if most are the same but for case, padding or their last digits.
fn respelled<'i>(sources: &HashSet<&'i str>, targets: &HashSet<&'i str>) -> Option<[&'i str; 2]> {
    let key = |id: &str| match id.parse::<f64>() {
        // A spreadsheet keeps 15 digits, and cuts off the rest.
        Ok(number) if number >= 1e15 => format!("{number:.0}")[..12].into(),
        Ok(number) => number.to_string(),
        Err(_) => folded(id),
    };
    let keys = |ids: &HashSet<&'i str>| {
        ids.iter()
            .map(|&id| (key(id), id))
            .collect::<BTreeMap<_, _>>()
    };
    let (one, other) = (keys(sources), keys(targets));
    let mut twins = (one.iter()).filter_map(|(key, id)| Some([*id, other.get(key)?]));
    let is_most = twins.clone().count() * 3 > sources.len().min(targets.len()).max(10);
    // `2` beside `2.0` is mended as it is read.
    twins
        .next()
        .filter(|[a, b]| is_most && (a.len() > 15 || whole_float(a).or(whole_float(b)).is_none()))
}

/// The end that is another kind of node though it is numbered alike, and what it is called.
pub(super) fn second_kind(view: &View<'_>, ends: Ends) -> Option<(usize, String)> {
    let kinds = [ends.source, ends.target].map(|column| thing(view.name(column)));
    let is_role = |column| is_relative(view.name(column));
    let is_numbered = view.cells(ends.source).all(is_number) && ends.overlap(view) > 0.0;
    match kinds {
        _ if !is_numbered || is_role(ends.source) || is_role(ends.target) => None,
        [one, Some(other)] if one.as_ref() != Some(&other) => Some((ends.target, other)),
        [Some(one), None] => Some((ends.source, one)),
        _ => None,
    }
}

/// Whether a name may be of any kind of node, such as `cited` or `opponent` beside `paper`.
fn is_relative(name: &str) -> bool {
    let words = "user customer person people author actor student member employee player viewer reader \
                 buyer reviewer director developer patient gene";
    thing(name).is_none() && !is_among(&stem(name), words)
}
