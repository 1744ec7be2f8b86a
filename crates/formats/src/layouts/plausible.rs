//! The last net: whether a list of links, as it was read, is a plausible network.

use std::collections::{BTreeMap, HashSet};

use super::ends::{Ends, has_few_words};
use crate::prelude::*;

/// With fewer rows, any of these may be chance.
const FEWEST_ROWS: usize = 12;

const REMEDY: &str = "name --source-column and --target-column; for a matrix, use --format matrix \
                      or --format two-mode; a table of nodes goes after --attributes";

/// Refuses `ends` that are more likely our reading than the table's.
pub(super) fn check(table: &Table<'_>, ends: Ends) -> Step {
    let (view, settings) = (table.body(), table.text.settings());
    let name = |column| quote(&table.column_name(column));
    let [sources, targets] = [ends.source, ends.target].map(|column| view.values(column));
    let are_apart = sources.is_disjoint(&targets) && view.rows.len() >= FEWEST_ROWS;
    let twins = (are_apart && !settings.literal_ids).then(|| respelled(&sources, &targets));
    if let Some([one, other]) = twins.flatten().map(|ids| ids.map(quote)) {
        refuse!(
            "found no id at both ends, though they have the same ones in other spellings or with \
             lost digits, such as {one} and {other}; save both alike, or go on with --literal-ids"
        );
    }
    let is_flags = |ids: &HashSet<&str>| ids.len() > 1 && ids.iter().all(|id| flag(id).is_some());
    let has_flags = is_flags(&targets) && !is_flags(&sources);
    if is_told(settings) || ends.are_named {
        return Ok(());
    }
    let (rows, width) = (view.rows.len(), view.width());
    let is_apart = rows >= FEWEST_ROWS && ends.overlap(&view) < 0.1;
    let is_fraction = |cell: &&str| cell.parse::<f64>().is_ok_and(|it| it.fract() > 0.0);
    for (own, other) in [(ends.source, ends.target), (ends.target, ends.source)] {
        let are_amounts = width > 3 && view.cells(own).filter(is_fraction).count() * 10 > rows;
        let is_kind = width > 2 && thing(view.name(own)).is_none() || view.is_key(other);
        let found = if width > 3 && rows > 4 && own == ends.target && has_flags {
            "only yes and no".into()
        } else if is_apart && width > 2 && view.counts_rows(own) {
            "row numbers".into()
        } else if are_amounts || plain(view.name(own)) == "weight" {
            "amounts".into()
        } else if are_apart && is_kind && has_few_words(&view, own) {
            format!(
                "only {}",
                examples(Names::from_iter(view.cells(own)).iter())
            )
        } else {
            continue;
        };
        refuse!("found {found} in {}, expected nodes; {REMEDY}", name(own));
    }
    Ok(())
}

/// Refuses the two or three nodes that the cells of a matrix give.
pub(super) fn check_size(table: &Table<'_>, ends: Ends, width: usize, draft: &Draft<'_>) -> Step {
    let (nodes, rows) = (&draft.nodes, draft.links.lines());
    let are_cells = !ends.are_named || nodes.iter().all(|id| flag(id).is_some());
    if !is_told(table.text.settings()) && nodes.len() <= 3 && width > 3 && rows > 4 && are_cells {
        let nodes = examples(nodes.iter());
        refuse!("found only the nodes {nodes} in {rows} rows of {width} columns; {REMEDY}");
    }
    Ok(())
}

fn is_told(settings: &Settings) -> bool {
    settings.format.is_some() || settings.target_column.is_some()
}

/// An id of each end, if most are the same but for case, padding or their last digits.
fn respelled<'i>(sources: &HashSet<&'i str>, targets: &HashSet<&'i str>) -> Option<[&'i str; 2]> {
    let key = |id: &str| match id.parse::<f64>() {
        // A spreadsheet keeps 15 digits, and cuts off the rest.
        Ok(number) if number >= 1e15 => format!("{number:.0}")[..12].into(),
        Ok(number) => number.to_string(),
        Err(_) => folded(id),
    };
    let keys = |ids: &HashSet<&'i str>| BTreeMap::from_iter(ids.iter().map(|&id| (key(id), id)));
    let (one, other) = (keys(sources), keys(targets));
    let mut twins = (one.iter()).filter_map(|(key, id)| Some([*id, other.get(key)?]));
    let is_most = twins.clone().count() * 3 > sources.len().min(targets.len()).max(10);
    // `2` beside `2.0` is mended as it is read.
    let is_float = |id: &&str| id.len() <= 15 && whole_float(id).is_some();
    twins
        .next()
        .filter(|it| is_most && !it.iter().any(is_float))
}

/// The end that is another kind of node though it is numbered alike, and what it is called.
pub(super) fn second_kind(table: &Table<'_>, ends: Ends) -> Option<(usize, String)> {
    // Other names may be of any kind of node, such as `cited` beside `paper`.
    const PEOPLE: &str = "user customer person people author actor student member employee player \
                          viewer reader buyer reviewer director developer patient gene";
    let view = table.body();
    let is_person = |column| is_among(&stem(view.name(column)), PEOPLE);
    let (column, kind) = match [ends.source, ends.target].map(|at| thing(view.name(at))) {
        [Some(one), Some(other)] if one != other => (ends.target, other),
        [None, Some(other)] if is_person(ends.source) => (ends.target, other),
        [Some(one), None] if is_person(ends.target) => (ends.source, one),
        _ => return None,
    };
    let is_numbered = view.cells(ends.source).all(is_number) && ends.overlap(&view) > 0.0;
    (is_numbered && !table.text.settings().literal_ids).then_some(())?;
    table.text.notice(notice!(
        "two-mode",
        "numbers two kinds of node, so one has ids such as {id} (see --literal-ids).",
        id = quote(&format!("{kind} 1"))
    ));
    Some((column, kind))
}
