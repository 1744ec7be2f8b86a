//! Which cells of a table are bold. Only methods and their settings compete, on one network.

use std::collections::{HashMap, HashSet};

use super::dimension::{self, Dimension, Levels, Spot};
use super::numbers::{Difference, SIGNIFICANT};
use super::pivot::Pivot;
use super::results::Results;
use super::view::View;
use crate::measures::{Direction, Measure};

/// The winners of each contest in a table of one measure.
pub(super) struct Best {
    /// The dimensions that tell contests apart.
    fixed: Vec<Dimension>,
    winners: HashMap<Levels, HashSet<usize>>,
    /// For each cell in any contest, whether it won all of them.
    always_wins: HashMap<usize, bool>,
}

impl Best {
    /// Methods compete, and so do the settings `across` the top. If neither varies, those in the
    /// rows do.
    pub(super) fn new(
        view: &View<'_>,
        results: &Results<'_>,
        across: &[Dimension],
        measure: Measure,
    ) -> Self {
        let mut spots = view.spots.clone();
        spots.retain(|spot| !view.is_reference(spot.cell));
        let mut fixed = dimension::varying(view.grid, &spots, &[]);
        let is_setting = |one: &Dimension| !one.changes_network(view.config());
        let competes = |one: &Dimension| {
            *one == Dimension::Method || (across.contains(one) && is_setting(one))
        };
        match fixed.iter().any(competes) {
            true => fixed.retain(|one| !competes(one)),
            false => fixed.retain(|one| !is_setting(one)),
        }
        let (mut winners, mut always_wins) = (HashMap::new(), HashMap::new());
        for (levels, rivals) in dimension::groups(view.grid, &spots, &fixed) {
            let best = contest(view, results, &rivals, measure);
            for Spot { cell, .. } in rivals {
                *always_wins.entry(cell).or_insert(true) &= best.contains(&cell);
            }
            winners.insert(levels, best);
        }
        Self {
            fixed,
            winners,
            always_wins,
        }
    }

    /// Whether `cell` is bold in this row and column. A row that stands for several contests, as
    /// one of a method that ignores an axis may, has to win them all.
    pub(super) fn has(&self, pivot: &Pivot, [row, column]: [&Levels; 2], cell: usize) -> bool {
        let placed = pivot
            .down
            .iter()
            .chain(&pivot.across)
            .zip(row.iter().chain(column));
        let level = |wanted: &Dimension| *placed.clone().find(|(one, _)| *one == wanted)?.1;
        match self
            .winners
            .get(&Levels::from_iter(self.fixed.iter().map(level)))
        {
            Some(winners) => winners.contains(&cell),
            None => self.always_wins.get(&cell) == Some(&true),
        }
    }
}

/// The best of the `rivals` that have all their runs, and those that tie with it.
fn contest(
    view: &View<'_>,
    results: &Results<'_>,
    rivals: &[Spot],
    measure: Measure,
) -> HashSet<usize> {
    let Some(direction) = measure
        .direction()
        .filter(|_| view.can_compare(rivals, measure))
    else {
        return HashSet::new();
    };
    let merit = |spot: &Spot| {
        let summary = results
            .summary(*spot, measure)
            .filter(|it| it.is_complete)?;
        Some((
            spot.cell,
            if direction == Direction::More {
                summary.mean
            } else {
                -summary.mean
            },
        ))
    };
    let merits: Vec<(usize, f64)> = rivals.iter().filter_map(merit).collect();
    let best = merits.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let Some(&(best, most)) = best.filter(|_| merits.len() > 1) else {
        return HashSet::new();
    };
    let ties = |&&(cell, merit): &&(usize, f64)| {
        let spot = Spot {
            cell,
            baseline: Some(best),
        };
        most - merit < 1e-12
            || Difference::of(results, spot, measure)
                .p
                .is_some_and(|p| p >= SIGNIFICANT)
    };
    merits.iter().filter(ties).map(|&(cell, _)| cell).collect()
}
