//! The directions in which cells differ, and the groups that they make.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::Config;
use crate::sweep::{Cell, Grid};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dimension {
    Network,
    Method,
    Axis(usize),
}

/// What one number of a figure or table is about: a cell, or its difference from another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    pub(super) cell: usize,
    pub(super) baseline: Option<usize>,
}

impl From<usize> for Spot {
    fn from(cell: usize) -> Self {
        Self {
            cell,
            baseline: None,
        }
    }
}

/// A position along each of some dimensions, or `None` where one is ignored.
pub(super) type Levels = Vec<Option<usize>>;

impl Dimension {
    pub(super) fn all(config: &Config) -> impl Iterator<Item = Self> + Clone + use<> {
        let axes = (0..config.axes.len()).map(Self::Axis);
        [Self::Network, Self::Method].into_iter().chain(axes)
    }

    pub(super) fn name(self, config: &Config) -> &str {
        match self {
            Self::Network => "network",
            Self::Method => "method",
            Self::Axis(axis) => &config.axes[axis].name,
        }
    }

    pub(super) fn level_count(self, config: &Config) -> usize {
        match self {
            Self::Network => config.networks.len(),
            Self::Method => config.methods.len(),
            Self::Axis(axis) => config.axes[axis].values.len(),
        }
    }

    /// Whether the network changes along it, and not only the method or its settings.
    pub(super) fn changes_network(self, config: &Config) -> bool {
        let Self::Axis(axis) = self else {
            return self == Self::Network;
        };
        config.networks.iter().any(|network| {
            let mut templates =
                (network.planting.iter().chain(&network.damage)).chain([&network.settings]);
            templates.any(|template| template.axes.contains(&axis))
        })
    }

    /// A difference lies wherever either of its cells does.
    pub(super) fn level(self, grid: &Grid, spot: Spot) -> Option<usize> {
        let of = |cell: &Cell| match self {
            Self::Network => Some(cell.network),
            Self::Method => cell.method,
            Self::Axis(axis) => cell.point[axis],
        };
        of(&grid.cells[spot.cell]).or_else(|| of(&grid.cells[spot.baseline?]))
    }

    /// The levels that `spots` have, in order.
    pub(super) fn levels(self, grid: &Grid, spots: &[Spot]) -> Vec<usize> {
        let levels = spots.iter().filter_map(|&spot| self.level(grid, spot));
        BTreeSet::from_iter(levels).into_iter().collect()
    }

    /// A number for each of `levels`, if they are distinct numbers. An axis of tables is measured
    /// by the part that is `named`, or else by its first.
    pub(super) fn numbers(
        self,
        config: &Config,
        named: &str,
        levels: &[usize],
    ) -> Option<Vec<f64>> {
        let Self::Axis(axis) = self else {
            return None;
        };
        let (axis, columns) = (&config.axes[axis], config.axes[axis].columns());
        let (_, part) = (columns.iter().find(|(column, _)| column == named)).unwrap_or(&columns[0]);
        let numbers = levels
            .iter()
            .map(|&level| axis.value(level, *part).as_f64());
        let numbers: Vec<f64> = numbers.collect::<Option<_>>()?;
        let distinct: BTreeSet<u64> = numbers.iter().map(|number| number.to_bits()).collect();
        (distinct.len() == numbers.len()).then_some(numbers)
    }

    /// The levels that `spots` have, in the order of their [numbers](Self::numbers) if they have
    /// any, and then those numbers.
    pub(super) fn scale(
        self,
        grid: &Grid,
        named: &str,
        spots: &[Spot],
    ) -> (Vec<usize>, Option<Vec<f64>>) {
        let levels = self.levels(grid, spots);
        let Some(numbers) = self.numbers(&grid.config, named, &levels) else {
            return (levels, None);
        };
        let mut both: Vec<_> = levels.into_iter().zip(numbers).collect();
        both.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (levels, numbers) = both.into_iter().unzip();
        (levels, Some(numbers))
    }
}

/// The dimensions, but for the `placed` ones, along which `spots` differ.
pub(super) fn varying(grid: &Grid, spots: &[Spot], placed: &[Dimension]) -> Vec<Dimension> {
    Dimension::all(&grid.config)
        .filter(|dimension| !placed.contains(dimension) && dimension.levels(grid, spots).len() > 1)
        .collect()
}

pub(super) fn levels_of(grid: &Grid, spot: Spot, dimensions: &[Dimension]) -> Levels {
    dimensions.iter().map(|one| one.level(grid, spot)).collect()
}

/// Splits `spots` by exactly their levels along `dimensions`.
pub(super) fn split(
    grid: &Grid,
    spots: &[Spot],
    dimensions: &[Dimension],
) -> BTreeMap<Levels, Vec<Spot>> {
    let mut parts: BTreeMap<_, Vec<Spot>> = BTreeMap::new();
    for &spot in spots {
        parts
            .entry(levels_of(grid, spot, dimensions))
            .or_default()
            .push(spot);
    }
    parts
}

/// As [`split`], but a spot that ignores a dimension joins every group that it agrees with on the
/// others, and makes its own only if there is none. Takes about the time of what it returns.
pub(super) fn groups(
    grid: &Grid,
    spots: &[Spot],
    dimensions: &[Dimension],
) -> Vec<(Levels, Vec<Spot>)> {
    let parts = split(grid, spots, dimensions);
    let pattern = |levels: &Levels| levels.iter().map(Option::is_some).collect();
    let patterns: BTreeSet<Vec<bool>> = parts.keys().map(pattern).collect();
    let (mut groups, mut joined) = (Vec::new(), BTreeSet::new());
    for levels in parts.keys() {
        let widen = |kept: &Vec<bool>| {
            let both = levels.iter().zip(kept);
            Levels::from_iter(both.map(|(level, &is_kept)| level.filter(|_| is_kept)))
        };
        let mut members = Vec::new();
        for wider in BTreeSet::from_iter(patterns.iter().map(widen)) {
            members.extend(parts.get(&wider).into_iter().flatten());
            if wider != *levels {
                joined.insert(wider);
            }
        }
        members.sort_by_key(|spot: &Spot| (spot.cell, spot.baseline));
        groups.push((levels.clone(), members));
    }
    groups.retain(|(levels, _)| !joined.contains(levels));
    groups
}
