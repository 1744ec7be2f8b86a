//! The directions in which cells differ, and what figures and tables call them.

use std::collections::BTreeSet;

use anyhow::Result;
use psbpg::settings::{plain, unknown};

use crate::config::{Axis, Config};
use crate::measures::Measure;
use crate::sweep::{Cell, Grid};

/// The paper's symbols.
const SYMBOLS: [(&str, &str); 5] = [
    ("xi", "ξ"),
    ("mu", "μ"),
    ("p_in", "p_{in}"),
    ("p_out", "p_{out}"),
    ("z_out", "z_{out}"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dimension {
    Network,
    Method,
    Axis(usize),
}

/// A position along each of some dimensions, or `None` where one is ignored.
pub(super) type Levels = Vec<Option<usize>>;

impl Dimension {
    pub(super) fn all(config: &Config) -> impl Iterator<Item = Self> + Clone + use<> {
        [Self::Network, Self::Method]
            .into_iter()
            .chain((0..config.axes.len()).map(Self::Axis))
    }

    pub(super) fn name(self, config: &Config) -> &str {
        match self {
            Self::Network => "network",
            Self::Method => "method",
            Self::Axis(axis) => &config.axes[axis].name,
        }
    }

    pub(super) fn level(self, cell: &Cell) -> Option<usize> {
        match self {
            Self::Network => Some(cell.network),
            Self::Method => cell.method,
            Self::Axis(axis) => cell.point[axis],
        }
    }

    /// The levels that `cells` have, in order.
    pub(super) fn levels(self, grid: &Grid, cells: &[usize]) -> Vec<usize> {
        let levels: BTreeSet<_> = cells
            .iter()
            .filter_map(|&cell| self.level(&grid.cells[cell]))
            .collect();
        levels.into_iter().collect()
    }

    /// Whether a cell belongs at `level`, as it does at every level of a dimension that it ignores.
    pub(super) fn admits(self, cell: &Cell, level: usize) -> bool {
        self.level(cell).is_none_or(|own| own == level)
    }

    pub(super) fn label(self, config: &Config) -> String {
        label_of(config, self.name(config), None)
    }

    fn given_label(self, config: &Config, level: usize) -> Option<String> {
        match self {
            Self::Network => Some(
                config.networks[level]
                    .label
                    .as_ref()
                    .unwrap_or(&config.networks[level].name)
                    .clone(),
            ),
            Self::Method => Some(config.methods[level].label.clone()),
            Self::Axis(axis) => value_names(&config.axes[axis], level)
                .find_map(|name| config.labels.get(&name).cloned()),
        }
    }

    fn value(self, config: &Config, level: usize) -> String {
        match self {
            Self::Axis(axis) => {
                let axis = &config.axes[axis];
                let show = |(column, part): (String, _)| {
                    let value = plain(axis.value(level, part));
                    match part {
                        Some(_) => format!("{} = {value}", label_of(config, &column, part)),
                        None => value,
                    }
                };
                let telling = axis.columns().into_iter().take(axis.telling_parts());
                let parts: Vec<String> = telling.map(show).collect();
                parts.join(", ")
            }
            _ => String::new(),
        }
    }

    /// A level's name where the dimension is named nearby, such as `0.6`.
    pub(super) fn short_label(self, config: &Config, level: usize) -> String {
        self.given_label(config, level)
            .unwrap_or_else(|| self.value(config, level))
    }

    /// A level's name on its own, such as `p_{in} = 0.6`.
    pub(super) fn full_label(self, config: &Config, level: usize) -> String {
        self.given_label(config, level)
            .unwrap_or_else(|| match self {
                // Its parts name themselves.
                Self::Axis(axis) if config.axes[axis].values[level].is_object() => {
                    self.value(config, level)
                }
                _ => format!("{} = {}", self.label(config), self.value(config, level)),
            })
    }
}

/// What `[labels]` may call a value of an axis, such as `mu=0.3` or `size.nodes=500`.
fn value_names(axis: &Axis, level: usize) -> impl Iterator<Item = String> {
    (axis.columns().into_iter())
        .map(move |(column, part)| format!("{column}={}", plain(axis.value(level, part))))
}

/// What figures and tables call a dimension, or the `part` of an axis whose column is `name`.
pub(super) fn label_of(config: &Config, name: &str, part: Option<&str>) -> String {
    let bare = part.unwrap_or(name);
    let symbol = SYMBOLS
        .into_iter()
        .chain([("network", "Network"), ("method", "Method")])
        .find(|(known, _)| *known == bare);
    config
        .labels
        .get(name)
        .map_or(symbol.map_or(bare, |(_, symbol)| symbol), String::as_str)
        .to_owned()
}

/// The dimensions, but for the `placed` ones, along which `cells` differ.
pub(super) fn varying(grid: &Grid, cells: &[usize], placed: &[Dimension]) -> Vec<Dimension> {
    Dimension::all(&grid.config)
        .filter(|dimension| !placed.contains(dimension) && dimension.levels(grid, cells).len() > 1)
        .collect()
}

pub(super) fn levels_of(cell: &Cell, dimensions: &[Dimension]) -> Levels {
    dimensions
        .iter()
        .map(|dimension| dimension.level(cell))
        .collect()
}

/// Splits `cells` by their levels along `dimensions`. A cell that ignores one of them joins every
/// group that it agrees with on the others, and makes its own only if there is none.
pub(super) fn groups(
    grid: &Grid,
    cells: &[usize],
    dimensions: &[Dimension],
) -> Vec<(Levels, Vec<usize>)> {
    let covers = |wide: &Levels, narrow: &Levels| {
        wide.iter()
            .zip(narrow)
            .all(|(wide, narrow)| wide.is_none() || wide == narrow)
    };
    let own: Vec<Levels> = cells
        .iter()
        .map(|&cell| levels_of(&grid.cells[cell], dimensions))
        .collect();
    let distinct: BTreeSet<&Levels> = own.iter().collect();
    let is_narrowest = |levels: &&&Levels| {
        !levels.contains(&None)
            || !distinct
                .iter()
                .any(|other| other != *levels && covers(levels, other))
    };
    let members = |levels: &Levels| {
        cells
            .iter()
            .zip(&own)
            .filter(|(_, own)| covers(own, levels))
            .map(|(&cell, _)| cell)
            .collect()
    };
    distinct
        .iter()
        .filter(is_narrowest)
        .map(|&levels| (levels.clone(), members(levels)))
        .collect()
}

/// Such as `PSB_PG, p_{in} = 0.6`.
pub(super) fn title(config: &Config, dimensions: &[Dimension], levels: &Levels) -> String {
    let parts = dimensions
        .iter()
        .zip(levels)
        .filter_map(|(dimension, level)| Some(dimension.full_label(config, (*level)?)));
    parts.collect::<Vec<_>>().join(", ")
}

pub(super) fn measure_label(config: &Config, measure: Measure) -> &str {
    config
        .labels
        .get(measure.name())
        .map_or(measure.label(), String::as_str)
}

/// Refuses a label for something that the config does not have.
pub(super) fn check_labels(config: &Config) -> Result<()> {
    let values = config.axes.iter().flat_map(|axis| {
        let columns = axis.columns().into_iter().map(|(column, _)| column);
        columns.chain((0..axis.values.len()).flat_map(|level| value_names(axis, level)))
    });
    let names = Dimension::all(config)
        .map(|dimension| dimension.name(config))
        .chain(Measure::all().map(|measure| measure.name()));
    let known: Vec<String> = names.map(str::to_owned).chain(values).collect();
    match config.labels.keys().find(|name| !known.contains(name)) {
        Some(name) => Err(config.document.error(
            &["labels".to_owned(), name.clone()],
            unknown(
                "axis, value or measure",
                name,
                known.iter().map(String::as_str),
            ),
        )),
        None => Ok(()),
    }
}
