//! Spots laid out in rows and columns.

use std::collections::HashMap;

use psbpg_report::{Cell, Table};

use super::dimension::{self, Dimension, Levels, Spot};
use super::labels::Labels;
use crate::sweep::Grid;

#[derive(Debug)]
pub(super) struct Pivot {
    /// The dimensions that label the rows, and those that label the columns.
    pub(super) down: Vec<Dimension>,
    pub(super) across: Vec<Dimension>,
    pub(super) columns: Vec<Levels>,
    pub(super) rows: Vec<Row>,
}

#[derive(Debug)]
pub(super) struct Row {
    pub(super) levels: Levels,
    pub(super) cells: Vec<Option<usize>>,
}

impl Pivot {
    /// A column for each combination of `across`, and a row for each of whatever else varies, up
    /// to the `most` rows.
    pub(super) fn new(
        grid: &Grid,
        spots: &[Spot],
        across: &[Dimension],
        most: usize,
    ) -> (Self, usize) {
        let mut down = dimension::varying(grid, spots, across);
        if down.is_empty() {
            let fixed = [Dimension::Network, Dimension::Method].into_iter();
            down.extend(fixed.filter(|one| !across.contains(one)).take(1));
        }
        let columns = dimension::groups(grid, spots, across);
        let mut places: HashMap<usize, Vec<usize>> = HashMap::new();
        for (place, (_, members)) in columns.iter().enumerate() {
            for spot in members {
                places.entry(spot.cell).or_default().push(place);
            }
        }
        let row = |(levels, members): (Levels, Vec<Spot>)| {
            let mut cells = vec![None; columns.len()];
            for spot in members {
                for &place in &places[&spot.cell] {
                    cells[place].get_or_insert(spot.cell);
                }
            }
            Row { levels, cells }
        };
        let groups = dimension::groups(grid, spots, &down);
        let left_out = groups.len().saturating_sub(most);
        let pivot = Self {
            rows: groups.into_iter().take(most).map(row).collect(),
            columns: columns.into_iter().map(|(levels, _)| levels).collect(),
            across: across.to_vec(),
            down,
        };
        (pivot, left_out)
    }

    /// A table with only its headings. A column that no dimension names gets the `last` resort.
    pub(super) fn table(&self, labels: &Labels<'_>, last: &str) -> Table {
        let heading = |levels: &Levels| match labels.title(&self.across, levels) {
            title if title.is_empty() => last.to_owned(),
            title => title,
        };
        Table::new(
            self.down.iter().map(|&one| labels.dimension(one)),
            self.columns.iter().map(heading),
        )
    }
}

/// The cells that name a row.
pub(super) fn row_names(labels: &Labels<'_>, down: &[Dimension], levels: &Levels) -> Vec<Cell> {
    let name = |(&dimension, level): (&Dimension, &Option<usize>)| {
        level.map_or_else(Cell::default, |level| {
            Cell::text(labels.short(dimension, level))
        })
    };
    down.iter().zip(levels).map(name).collect()
}
