//! Two-mode matrices: the rows are one kind of node, and the columns another.

use super::ends::Ends;
use super::grid::{Cells, Grid, share_names};
use super::header::names_ends;
use crate::prelude::*;

pub(super) fn fit(table: &Table<'_>) -> Fit {
    let grid = Grid::of(table);
    if !grid.is_plausible() || !grid.is_full() {
        return Fit::No;
    }
    let is_wide = grid.columns.len() > 3;
    // Beside the rows' names, text may be the other ends of links.
    let may_be_ends = |labels: usize| {
        let (ids, next) = (grid.view.values(labels), grid.view.values(labels + 1));
        !grid.columns.contains(&(labels + 1))
            && (next.len() * 3 > ids.len() || !ids.is_disjoint(&next))
    };
    let is_named = grid.view.header.as_ref().is_some_and(names_ends);
    if grid.has_text
        && (is_named || !is_wide || !grid.is_binary() || grid.labels.is_none_or(may_be_ends))
    {
        return Fit::No;
    }
    let has_cells = grid.is_binary() || (is_wide && grid.is_sparse());
    let (Some(down), Some(across)) = (grid.down(), grid.across()) else {
        let has_names = grid.labels.is_some() || grid.view.header.is_some();
        return match is_wide && has_cells && !grid.is_square() {
            true if has_names && grid.is_binary() => Fit::Likely,
            true => Fit::Possible,
            false => Fit::No,
        };
    };
    // Both sides may be numbered from 1, but other names in common are the same nodes.
    let is_one_mode = share_names(&down, &across)
        && (grid.is_square() || !across.iter().all(|name| is_number(name)));
    let has_corner = grid.view.name(0).is_empty();
    let ends = Ends::choose(&grid.view, [None; 2], None);
    if is_one_mode || (is_named && !has_cells) || (!has_corner && ends.are_evident(&grid.view)) {
        Fit::No
    } else if has_cells && (has_corner || grid.rows.len() > 3) {
        Fit::Strong
    } else if has_corner && !down.iter().all(|name| is_number(name)) {
        // An empty corner above row numbers may as well be a list of links from pandas or R.
        Fit::Strong
    } else if is_wide {
        Fit::Possible
    } else {
        Fit::No
    }
}

pub(super) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let cells = Cells::read(&mut table)?;
    let is_renamed = add(&cells, draft)?;
    let naming = if is_renamed {
        ", which are called \"column\" and their number or name"
    } else {
        ""
    };
    table.text.notice(notice!(
        "two-mode",
        "read as a two-mode matrix, whose rows link to its columns{naming}. If it is not, use \
         --format matrix or --format edges.",
        naming
    ));
    Ok(())
}

/// Adds the nodes and links, and says whether the columns needed other names.
fn add(cells: &Cells, draft: &mut Draft<'_>) -> Step<bool> {
    let numbers =
        |first: usize, count: usize| (first..first + count).map(|at| at.to_string()).collect();
    let first = draft.settings.first_id.unwrap_or(1);
    let down: Vec<_> = (cells.down.clone()).unwrap_or_else(|| numbers(first, cells.shape.0));
    let across: Vec<_> = (cells.across.clone()).unwrap_or_else(|| numbers(1, cells.shape.1));
    let is_renamed = share_names(&down, &across);
    let prefix = if is_renamed { "column " } else { "" };
    let columns = across
        .iter()
        .map(|name| draft.nodes.declare(&format!("{prefix}{name}"), "column"));
    let columns: Vec<_> = columns.collect::<Result<_, _>>()?;
    let rows: Vec<_> = down
        .iter()
        .map(|name| draft.nodes.intern(name))
        .collect::<Result<_, _>>()?;
    cells.add_links(&rows, &columns, draft)?;
    Ok(is_renamed)
}
