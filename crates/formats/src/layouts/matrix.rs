//! Adjacency matrices: rows and columns are the same nodes.

use std::collections::HashMap;

use super::grid::{Cells, Grid, key, share_names};
use super::two_mode;
use crate::prelude::*;

/// No list of links without a header has this many columns of numbers.
const WIDE: usize = 12;

pub(super) fn fit(table: &Table<'_>) -> Fit {
    let grid = Grid::of(table);
    let size = grid.columns.len();
    // Of a large matrix, the sample holds only the first rows.
    let is_square = if table.is_whole {
        grid.is_square()
    } else {
        size >= WIDE && grid.rows.len() < size
    };
    if !grid.is_plausible() {
        return Fit::No;
    } else if let (Some(down), Some(across)) = (grid.down(), grid.across()) {
        return fit_named(&grid, &down, &across, is_square);
    } else if !is_square || grid.has_text || !grid.is_full() {
        return Fit::No;
    }
    let (is_symmetric, is_hollow) = (grid.is_symmetric(), grid.is_hollow());
    let is_bare = grid.view.header.is_none() && grid.labels.is_none();
    // Three weighted links between the nodes 0, 1 and 2 are a square of numbers too.
    match size {
        3 if (is_symmetric && is_hollow) || (is_bare && grid.is_binary()) => Fit::Strong,
        ..=3 => Fit::No,
        _ if is_symmetric || is_hollow || grid.is_binary() => Fit::Certain,
        4 => Fit::No,
        _ if size >= WIDE || grid.is_sparse() => Fit::Strong,
        _ => Fit::Likely,
    }
}

fn fit_named(grid: &Grid<'_>, down: &[&str], across: &[&str], is_square: bool) -> Fit {
    let columns = columns_of(down, across);
    let matched = columns.iter().flatten().count();
    let is_literal = share_names(down, across);
    let is_network = across.len() > 2 && (grid.is_hollow() || grid.is_symmetric());
    let are_placeholders = across
        .iter()
        .all(|name| is_placeholder(name) || plain(name).starts_with("id"));
    let is_exact = matched == down.len() && is_square;
    // Two columns, or columns beside text, show little unless their names are just the rows'.
    let is_slight = match across.len() {
        2 if grid.has_text => true,
        2 => !(grid.view.name(0).is_empty() || is_exact && grid.is_symmetric()),
        _ => grid.has_text && !(is_exact && (is_literal || are_placeholders)),
    };
    // A cross table lacks the rows of those who only receive, and the columns of those who only send.
    let mut own_cells =
        (columns.iter().enumerate()).filter_map(|(row, column)| Some((row, (*column)?)));
    let is_crossed = is_literal
        && matched >= 8
        && matched * 2 > down.len().max(across.len())
        && own_cells.all(|(row, column)| grid.is_none(row, column));
    if is_slight || !(grid.is_full() || is_exact) {
        Fit::No
    } else if is_crossed || is_exact && (is_literal || is_network || are_placeholders) {
        Fit::Certain
    } else if matched == 0 {
        // The columns may have other names for the same nodes: numbers, or initials.
        let is_mirrored = grid.is_symmetric() && (grid.is_hollow() || across.len() > 4);
        let is_same = is_network && (is_mirrored || (are_placeholders && grid.is_hollow()));
        if is_square && is_same {
            Fit::Certain
        } else {
            Fit::No
        }
    } else if !is_literal || matched * 2 < down.len() {
        Fit::No
    } else if !across.iter().all(|name| is_number(name)) {
        Fit::Certain
    } else if is_square || (matched == down.len() && across.len() > 3) {
        Fit::Strong
    } else {
        Fit::No
    }
}

/// The column of each row's node: that of its name, or of what R makes of the name (`X1`, `Ann.Lee`).
fn columns_of(down: &[impl AsRef<str>], across: &[impl AsRef<str>]) -> Vec<Option<usize>> {
    let keys: [fn(&str) -> String; 3] = [
        |name| name.into(),
        key,
        |name| key(name).trim_start_matches(char::is_alphabetic).into(),
    ];
    // R's `V1`, `V2` and so on are positions, not names.
    let are_positions =
        (across.iter().zip(1..)).all(|(name, at)| name.as_ref() == format!("V{at}"));
    let mut columns = vec![None; down.len()];
    let mut is_taken = vec![false; across.len()];
    for (round, key) in keys
        .into_iter()
        .enumerate()
        .take(3 - usize::from(are_positions))
    {
        let free = (across.iter().enumerate()).filter(|(column, _)| !is_taken[*column]);
        let mut free: HashMap<_, _> = free
            .map(|(column, name)| (key(name.as_ref()), column))
            .collect();
        free.remove("");
        for (name, column) in down
            .iter()
            .zip(&mut columns)
            .filter(|(_, column)| column.is_none())
        {
            *column = free.remove(&keys[round.min(1)](name.as_ref()));
            column.iter().for_each(|&column| is_taken[column] = true);
        }
    }
    columns
}

pub(super) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    // `--format matrix` covers a two-mode matrix that its names show to be one.
    let is_two_mode = draft.settings.format.is_some() && fit(&table) == Fit::No && {
        let grid = Grid::of(&table);
        let sides = grid.down().zip(grid.across());
        sides.is_some_and(|(down, across)| !share_names(&down, &across))
    };
    if is_two_mode {
        return two_mode::read(table, draft);
    }
    let cells = Cells::read(&mut table)?;
    add(&cells, draft)?;
    let mut across = cells.across.iter().flatten();
    let renamed = across.any(|name| draft.nodes.position(name).is_none());
    let naming = if renamed {
        ", whose columns are the nodes that name its rows"
    } else {
        ""
    };
    table.text.notice(notice!(
        "matrix",
        "read as an adjacency matrix{naming}. If it is not, use --format edges or --format \
         two-mode.",
        naming
    ));
    Ok(())
}

fn add(cells: &Cells, draft: &mut Draft<'_>) -> Step {
    let (rows, size) = cells.shape;
    let in_order: Vec<_> = (0..size as u32).collect();
    let mut names = cells.down.as_ref().or(cells.across.as_ref()).cloned();
    let mut row_nodes = in_order.clone();
    if let (Some(down), Some(across)) = (&cells.down, &cells.across)
        && let columns = columns_of(down, across)
        && (rows != size || columns.iter().any(Option::is_some))
    {
        let strangers = (down.iter().zip(&columns)).filter(|(_, column)| column.is_none());
        // A cross table lacks some rows and columns. A matrix that is in step has a slip in a name.
        let in_step = (0..rows).filter(|&row| columns[row] == Some(row)).count();
        let is_slip = columns.contains(&None) && (size < 8 || rows == size && in_step * 2 > rows);
        if rows == 0 || strangers.clone().count() * 2 > rows || is_slip {
            refuse!(
                "found the rows {} without a column of that name, expected the same names along \
                 both sides of the matrix; if they are other nodes, use --format two-mode",
                examples(strangers.map(|(name, _)| name))
            );
        }
        let names = names.insert(across.clone());
        row_nodes.clear();
        for (name, column) in down.iter().zip(columns) {
            let node = column.unwrap_or(names.len());
            names.resize(names.len().max(node + 1), String::new());
            names[node].clone_from(name);
            row_nodes.push(node as u32);
        }
    } else if rows != size {
        let (rows, size) = (counted(rows, "row"), counted(size, "column"));
        refuse!(
            "found a matrix of {rows} and {size}, expected a square one; if it is not one, use \
             --format two-mode or --format edges"
        );
    }
    match names {
        Some(names) => draft.nodes.declare_all(&names, "name")?,
        None => draft.number_nodes(1, size)?,
    }
    cells.add_links(&row_nodes, &in_order, draft)
}
