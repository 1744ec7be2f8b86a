//! One figure or table, with the cells that it selects.

use std::fmt::Display;

use anyhow::{Error, Result};
use psbpg::settings::plain;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::dimension::{self, Dimension};
use super::keys::{Names, OneRun};
use crate::config::{Axis, Config, DisplaySection, child, choose, dotted, find_column};
use crate::measures::Measure;
use crate::sweep::Grid;

#[derive(Debug)]
pub(super) struct View<'a> {
    pub(super) grid: &'a Grid,
    pub(super) section: &'a DisplaySection,
    pub(super) cells: Vec<usize>,
    /// The seed of the run that it shows, if it shows one.
    pub(super) seed: u32,
    /// A value in `where` that its axis does not have.
    stray_value: Option<(String, String)>,
}

impl<'a> View<'a> {
    pub(super) fn new(grid: &'a Grid, section: &'a DisplaySection) -> Result<Self> {
        let config = &grid.config;
        let mut view = Self {
            grid,
            section,
            cells: (0..grid.cells.len()).collect(),
            seed: (section.settings.parse::<OneRun>()?.seed).unwrap_or(config.seed_range().start),
            stray_value: None,
        };
        let networks = config.networks.iter().map(|network| network.name.as_str());
        view.narrow(
            "networks",
            &section.shared.networks,
            Dimension::Network,
            networks.zip(0..),
        )?;
        let methods = config.methods.iter().map(|method| method.name.as_str());
        view.narrow(
            "methods",
            &section.shared.methods,
            Dimension::Method,
            methods.zip(0..),
        )?;
        let wishes = section.shared.r#where.clone();
        for (name, wanted) in wishes.unwrap_or_default().into_iter().flat_map(dotted) {
            let columns: Vec<_> = config.axes.iter().flat_map(Axis::columns).collect();
            let known = columns.iter().map(|(column, _)| column.as_str());
            let known =
                known.filter_map(|column| Some((column, find_column(&config.axes, column)?)));
            let (axis, part) = view.choose("where", "axis", &name, known)?;
            let positions = |wanted: &Value| -> Vec<usize> {
                let axis = &config.axes[axis];
                (0..axis.values.len())
                    .filter(|&at| plain(axis.value(at, part)) == plain(wanted))
                    .collect()
            };
            // A list is several values, unless the axis has that very list as one.
            let wanted = match wanted {
                Value::Array(values) if positions(&wanted).is_empty() => values,
                single => vec![single],
            };
            if let Some(stray) = wanted.iter().find(|value| positions(value).is_empty()) {
                view.stray_value = Some((name, plain(stray)));
            }
            view.keep(
                Dimension::Axis(axis),
                &wanted.iter().flat_map(positions).collect::<Vec<_>>(),
            );
        }
        Ok(view)
    }

    fn narrow<'n>(
        &mut self,
        key: &str,
        names: &Option<Vec<String>>,
        dimension: Dimension,
        known: impl Iterator<Item = (&'n str, usize)> + Clone,
    ) -> Result<()> {
        if let Some(names) = names {
            let levels = names
                .iter()
                .map(|name| self.choose(key, dimension.name(self.config()), name, known.clone()));
            self.keep(dimension, &levels.collect::<Result<Vec<_>>>()?);
        }
        Ok(())
    }

    fn keep(&mut self, dimension: Dimension, levels: &[usize]) {
        self.cells.retain(|&cell| {
            levels
                .iter()
                .any(|&level| dimension.admits(&self.grid.cells[cell], level))
        });
    }

    /// Refuses a selection that asks for runs which the sweep does not have.
    pub(super) fn check_selection(&self) -> Result<()> {
        let (seed, seeds) = (self.seed, self.config().seed_range());
        if let Some((axis, value)) = &self.stray_value {
            Err(self.error(
                "where",
                format!("the axis `{axis}` has no value {value}; add it there, or choose another"),
            ))
        } else if self.cells.is_empty() {
            Err(self.error(
                "kind",
                "this selects no run; widen its `networks`, `methods` or `where`",
            ))
        } else if !seeds.contains(&seed) {
            Err(self.error(
                "seed",
                format!(
                    "found seed = {seed}, expected one from {} to {}",
                    seeds.start,
                    seeds.end - 1
                ),
            ))
        } else {
            Ok(())
        }
    }

    pub(super) fn config(&self) -> &'a Config {
        &self.grid.config
    }

    /// Those of its keys that `T` declares.
    pub(super) fn keys<T: DeserializeOwned>(&self) -> Result<T> {
        Ok(self.section.settings.parse()?)
    }

    pub(super) fn caption(&self) -> &'a str {
        (self.section.shared.caption.as_ref()).unwrap_or(&self.config().title)
    }

    pub(super) fn error(&self, key: &str, message: impl Display) -> Error {
        self.config()
            .document
            .error(&child(&self.section.address, key), message)
    }

    fn choose<'n, T>(
        &self,
        key: &str,
        what: &str,
        name: &str,
        known: impl Iterator<Item = (&'n str, T)> + Clone,
    ) -> Result<T> {
        choose(
            &self.config().document,
            &child(&self.section.address, key),
            what,
            &name.into(),
            known,
        )
    }

    pub(super) fn dimension(&self, key: &str, name: &str) -> Result<Dimension> {
        let axes = &self.config().axes;
        let columns: Vec<_> = axes.iter().flat_map(Axis::columns).collect();
        // A part of an axis stands for the whole of it.
        let parts = columns.iter().filter_map(|(column, part)| {
            let (axis, _) = part.and(find_column(axes, column))?;
            Some((column.as_str(), Dimension::Axis(axis)))
        });
        let known = Dimension::all(self.config())
            .map(|dimension| (dimension.name(self.config()), dimension))
            .chain(parts);
        self.choose(key, "dimension", name, known)
    }

    pub(super) fn dimensions(&self, key: &str, names: Option<&Names>) -> Result<Vec<Dimension>> {
        let names = names.into_iter().flat_map(Names::all);
        names.map(|name| self.dimension(key, name)).collect()
    }

    pub(super) fn measure(&self, key: &str, name: &str) -> Result<Measure> {
        let known = Measure::all().map(|measure| (measure.name(), measure));
        self.choose(key, "measure", name, known)
    }

    pub(super) fn measures(&self, key: &str, names: &[String]) -> Result<Vec<Measure>> {
        names.iter().map(|name| self.measure(key, name)).collect()
    }

    /// What tells `cell` from the view's other cells, or else its network and method.
    pub(super) fn title_of(&self, cell: usize) -> String {
        let mut dimensions = dimension::varying(self.grid, &self.cells, &[]);
        if dimensions.is_empty() {
            dimensions = vec![Dimension::Network, Dimension::Method];
        }
        dimension::title(
            self.config(),
            &dimensions,
            &dimension::levels_of(&self.grid.cells[cell], &dimensions),
        )
    }

    /// Whether the cell's method sees the truth, and so does not compete.
    pub(super) fn is_reference(&self, cell: usize) -> bool {
        self.grid.cells[cell]
            .method
            .is_some_and(|method| self.config().methods[method].model.is_reference())
    }

    /// The header of a CSV file whose rows start with a cell's key.
    pub(super) fn header(&self, columns: &[&str]) -> Vec<String> {
        self.grid
            .key_columns()
            .into_iter()
            .chain(columns.iter().map(|&name| name.to_owned()))
            .collect()
    }

    pub(super) fn row(&self, cell: usize, values: impl IntoIterator<Item = String>) -> Vec<String> {
        self.grid.key(cell).into_iter().chain(values).collect()
    }
}
