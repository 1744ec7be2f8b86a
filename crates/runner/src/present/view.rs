//! One figure or table, with the cells that it selects.

use std::collections::HashSet;
use std::fmt::Display;

use anyhow::{Error, Result};
use psbpg::methods::MethodKind;
use psbpg::output::number;
use psbpg::settings::{plain, unknown};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::dimension::{self, Dimension, Spot};
use super::keys::{FigureKeys, Metrics, Names, OneRun};
use super::labels::Labels;
use crate::config::{Axis, Config, DisplaySection, child, choose, dotted, find_column};
use crate::measures::Measure;
use crate::sweep::Grid;

/// The least and the greatest width of a figure, in inches.
const WIDTHS: std::ops::RangeInclusive<f64> = 2.0..=40.0;

/// Words in the keys that change a method's likelihood, and not only the search for its peak.
const MODEL_WORDS: [&str; 6] = [
    "weight",
    "use_",
    "_model",
    "lambda",
    "corrected",
    "communities",
];

#[derive(Debug)]
pub(super) struct View<'a> {
    pub(super) grid: &'a Grid,
    pub(super) section: &'a DisplaySection,
    pub(super) spots: Vec<Spot>,
    pub(super) labels: Labels<'a>,
    /// Whether it is made only to be checked, before any run.
    pub(super) is_rehearsal: bool,
    /// Whether a name that the sweep lacks is a mistake. Flags may have taken it away.
    pub(super) is_strict: bool,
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
            spots: (0..grid.cells.len()).map(Spot::from).collect(),
            labels: Labels::new(config),
            is_rehearsal: false,
            is_strict: false,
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
        let (grid, levels) = (self.grid, HashSet::<&usize>::from_iter(levels));
        (self.spots).retain(|&spot| {
            dimension
                .level(grid, spot)
                .is_none_or(|own| levels.contains(&own))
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
        } else if self.spots.is_empty() {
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

    /// Says so if any of these fits were told true labels.
    pub(super) fn revealed_note(&self) -> Result<Option<String>> {
        let shares = self.spots.iter().map(|spot| self.grid.revealed(spot.cell));
        let mut shares = shares.collect::<Result<Vec<_>>>()?;
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        let percents = shares
            .iter()
            .map(|share| format!("{}%", number(100.0 * share)));
        Ok(shares.last().is_some_and(|&most| most > 0.0).then(|| {
            format!(
                "The fits were told {} of the true labels, and are scored on the other nodes.",
                Vec::from_iter(percents).join(" or ")
            )
        }))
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

    /// The one or more measures under `metric`.
    pub(super) fn metrics(&self) -> Result<Vec<Measure>> {
        match self.keys::<Metrics>()?.metric.all() {
            [] => Err(self.error("metric", "this names no measure; add one, such as \"nmi\"")),
            names => self.measures("metric", names),
        }
    }

    pub(super) fn unknown_dimension_or_measure(&self, key: &str, name: &str) -> Error {
        let dimensions = Dimension::all(self.config()).map(|one| one.name(self.config()));
        let known = dimensions.chain(Measure::all().map(|measure| measure.name()));
        self.error(key, unknown("dimension or measure", name, known))
    }

    /// The level of one of the dimensions `among` that has this name.
    pub(super) fn level(
        &self,
        key: &str,
        name: &str,
        among: &[Dimension],
    ) -> Result<Option<(Dimension, usize)>> {
        let config = self.config();
        let levels = among
            .iter()
            .flat_map(|&one| (0..one.level_count(config)).map(move |at| (one, at)));
        let bare = name.replace(" = ", "=");
        let is_named = |&(one, at): &(Dimension, usize)| {
            self.labels
                .names(one, at)
                .iter()
                .any(|it| it == name || *it == bare)
        };
        match Vec::from_iter(levels.clone().filter(is_named))[..] {
            [] if self.is_strict => {
                let known = Vec::from_iter(levels.map(|(one, at)| self.labels.name(one, at)));
                let what = Vec::from_iter(among.iter().map(|one| one.name(config))).join(" or ");
                Err(self.error(key, unknown(&what, name, known.iter().map(String::as_str))))
            }
            [(first @ Dimension::Axis(_), _), _, ..] => {
                let example = format!("{}={name}", first.name(config));
                Err(self.error(
                    key,
                    format!("several settings have the value {name}; say which, as in {example:?}"),
                ))
            }
            ref found => Ok(found.first().copied()),
        }
    }

    /// A figure's `width` in pixels.
    pub(super) fn width(&self) -> Result<Option<f64>> {
        let pixels = |length: super::keys::Length| {
            let inches = length.inches().filter(|inches| WIDTHS.contains(inches));
            let message = format!(
                "expected {} to {} inches, or a length such as \"8.5cm\" or \"240pt\"",
                WIDTHS.start(),
                WIDTHS.end()
            );
            inches
                .map(|inches| 96.0 * inches)
                .ok_or_else(|| self.error("width", message))
        };
        self.keys::<FigureKeys>()?.width.map(pixels).transpose()
    }

    /// The dimensions that tell its cells apart, or else the network and the method.
    pub(super) fn telling(&self) -> Vec<Dimension> {
        match dimension::varying(self.grid, &self.spots, &[]) {
            none if none.is_empty() => vec![Dimension::Network, Dimension::Method],
            varying => varying,
        }
    }

    pub(super) fn title_of(&self, cell: usize, dimensions: &[Dimension]) -> String {
        self.labels.title(
            dimensions,
            &dimension::levels_of(self.grid, cell.into(), dimensions),
        )
    }

    /// The cell's model, if it is one of ours.
    pub(super) fn model(&self, cell: usize) -> Option<&'static MethodKind> {
        self.config().methods[self.grid.cells[cell].method?]
            .model
            .algorithm()
    }

    /// Whether the cell's method sees the truth, and so does not compete.
    pub(super) fn is_reference(&self, cell: usize) -> bool {
        self.model(cell).is_some_and(MethodKind::is_reference)
    }

    /// Whether `measure` means the same at all the `spots`. A likelihood does only under one model
    /// of the same data, however that is searched.
    pub(super) fn can_compare(&self, spots: &[Spot], measure: Measure) -> bool {
        let shapes_model = |key: &str| MODEL_WORDS.iter().any(|word| key.contains(word));
        let model = |spot: &Spot| {
            let mut settings = self
                .grid
                .method_settings(spot.cell)
                .unwrap_or_default()
                .to_vec();
            settings.retain(|(key, _)| shapes_model(key));
            (self.model(spot.cell).map(|model| model.name), settings)
        };
        measure.name() != "log_likelihood"
            || spots.windows(2).all(|two| model(&two[0]) == model(&two[1]))
    }

    /// The header of a CSV file whose rows start with a cell's key.
    pub(super) fn header(&self, columns: &[&str]) -> Vec<String> {
        self.grid
            .key_columns()
            .into_iter()
            .chain(columns.iter().map(|&name| name.to_owned()))
            .collect()
    }

    pub(super) fn row(
        &self,
        spot: impl Into<Spot>,
        values: impl IntoIterator<Item = String>,
    ) -> Vec<String> {
        let Spot { cell, baseline } = spot.into();
        let mut row = self.grid.key(cell);
        // A difference lies wherever either of its cells does.
        for (own, other) in row
            .iter_mut()
            .zip(baseline.into_iter().flat_map(|it| self.grid.key(it)))
        {
            if own.is_empty() {
                *own = other;
            }
        }
        row.extend(values);
        row
    }
}
