//! What figures and tables call dimensions, their levels and measures.

use anyhow::Result;
use psbpg::settings::{plain, unknown};

use super::dimension::Dimension;
use crate::config::{Axis, Config};
use crate::measures::Measure;

/// The paper's symbols, and the names of the dimensions that are no axes.
const SYMBOLS: [(&str, &str); 7] = [
    ("xi", "ξ"),
    ("mu", "μ"),
    ("p_in", "p_{in}"),
    ("p_out", "p_{out}"),
    ("z_out", "z_{out}"),
    ("network", "Network"),
    ("method", "Method"),
];

#[derive(Debug)]
pub(super) struct Labels<'a> {
    config: &'a Config,
    /// For each axis, how many of its parts it takes to tell its values apart.
    telling_parts: Vec<usize>,
}

impl<'a> Labels<'a> {
    pub(super) fn new(config: &'a Config) -> Self {
        let telling_parts = config.axes.iter().map(Axis::telling_parts).collect();
        Self {
            config,
            telling_parts,
        }
    }

    pub(super) fn measure(&self, measure: Measure) -> &'a str {
        (self.config.labels.get(measure.name())).map_or(measure.label(), String::as_str)
    }

    pub(super) fn dimension(&self, dimension: Dimension) -> String {
        self.column(dimension.name(self.config), None)
    }

    /// The label of an axis that is measured by the part that is `named`, or else by its first.
    pub(super) fn scale(&self, dimension: Dimension, named: &str) -> String {
        match dimension {
            Dimension::Axis(axis) if !self.config.labels.contains_key(named) => {
                let columns = self.config.axes[axis].columns();
                let (column, part) =
                    (columns.iter().find(|(column, _)| column == named)).unwrap_or(&columns[0]);
                self.column(column, *part)
            }
            _ => self.column(named, None),
        }
    }

    /// The label of a dimension, or of the `part` of an axis whose column is `name`.
    fn column(&self, name: &str, part: Option<&str>) -> String {
        let bare = part.unwrap_or(name);
        let symbol = SYMBOLS.into_iter().find(|(known, _)| *known == bare);
        let usual = symbol.map_or(bare, |(_, symbol)| symbol);
        (self.config.labels.get(name))
            .map_or(usual, String::as_str)
            .to_owned()
    }

    /// What the config itself calls a level.
    pub(super) fn name(&self, dimension: Dimension, level: usize) -> String {
        match dimension {
            Dimension::Network => self.config.networks[level].name.clone(),
            Dimension::Method => self.config.methods[level].name.clone(),
            Dimension::Axis(axis) => plain(&self.config.axes[axis].values[level]),
        }
    }

    /// Every name that picks a level out, such as `0.3` and `mu=0.3`.
    pub(super) fn names(&self, dimension: Dimension, level: usize) -> Vec<String> {
        let mut names = vec![self.name(dimension, level)];
        if let Dimension::Axis(axis) = dimension {
            names.extend(value_names(&self.config.axes[axis], level));
        }
        names
    }

    /// A level's label, and whether that says which dimension it is of.
    fn level(&self, dimension: Dimension, level: usize) -> (String, bool) {
        let config = self.config;
        let (axis, parts) = match dimension {
            Dimension::Network => {
                let network = &config.networks[level];
                return (
                    network.label.as_ref().unwrap_or(&network.name).clone(),
                    true,
                );
            }
            Dimension::Method => return (config.methods[level].label.clone(), true),
            Dimension::Axis(axis) => (&config.axes[axis], self.telling_parts[axis]),
        };
        if let Some(given) = value_names(axis, level).find_map(|name| config.labels.get(&name)) {
            return (given.clone(), true);
        }
        let show = |(column, part): (String, _)| {
            let value = plain(axis.value(level, part));
            match part {
                Some(_) => format!("{} = {value}", self.column(&column, part)),
                None => value,
            }
        };
        let parts: Vec<String> = axis.columns().into_iter().take(parts).map(show).collect();
        (parts.join(", "), axis.values[level].is_object())
    }

    /// A level's label where the dimension is named nearby, such as `0.6`.
    pub(super) fn short(&self, dimension: Dimension, level: usize) -> String {
        self.level(dimension, level).0
    }

    /// Such as `PSB_PG, p_{in} = 0.6`.
    pub(super) fn title(&self, dimensions: &[Dimension], levels: &[Option<usize>]) -> String {
        let full = |(&dimension, level): (&Dimension, &Option<usize>)| {
            Some(match self.level(dimension, (*level)?) {
                (label, true) => label,
                (value, false) => format!("{} = {value}", self.dimension(dimension)),
            })
        };
        Vec::from_iter(dimensions.iter().zip(levels).filter_map(full)).join(", ")
    }
}

/// What `[labels]` may call a value of an axis, such as `mu=0.3` or `size.nodes=500`.
fn value_names(axis: &Axis, level: usize) -> impl Iterator<Item = String> {
    (axis.columns().into_iter())
        .map(move |(column, part)| format!("{column}={}", plain(axis.value(level, part))))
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
