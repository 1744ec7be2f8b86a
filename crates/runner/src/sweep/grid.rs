//! The cells of a sweep: each network, at each point of the axes, under each method.

use std::collections::BTreeSet;

use anyhow::Result;
use psbpg::settings::{Settings, plain};
use psbpg_network::wording::counted;
use serde_json::Value;

use crate::config::{Axis, Config, NetworkSection, Point, Template, describe, points};
use crate::degrade::{does_damage, revealed};

const MOST_CELLS: usize = 100_000;
const MOST_RUNS: usize = 1_000_000;

/// One setting, which is run once a seed.
#[derive(Debug, Clone)]
pub(crate) struct Cell {
    pub(crate) network: usize,
    pub(crate) point: Point,
    /// `None` in a config that only measures its networks.
    pub(crate) method: Option<usize>,
}

/// The checked values of one cell.
#[derive(Debug)]
pub(super) struct Settled {
    pub(super) network: Settings,
    pub(super) planting: Option<Settings>,
    /// The shares of `degrade`, if any is above 0.
    pub(super) damage: Option<Settings>,
    pub(super) method: Settings,
}

#[derive(Debug)]
pub(crate) struct Grid {
    pub(crate) config: Config,
    /// In the order of the rows of the outputs.
    pub(crate) cells: Vec<Cell>,
}

impl Grid {
    pub(crate) fn new(config: Config) -> Result<Self> {
        let refuse = |settings: String| {
            let message = format!(
                "this sweep has {settings}, and the limit is {} and {}; use fewer seeds or \
                 values, or split it",
                counted(MOST_CELLS, "setting"),
                counted(MOST_RUNS, "run")
            );
            Err(config.document.error(&[], message))
        };
        let size = |axes: &BTreeSet<usize>| {
            let lengths = axes.iter().map(|&axis| config.axes[axis].values.len());
            lengths.fold(1, usize::saturating_mul)
        };
        // Each pair has a cell at least, so there is no need to list more.
        let pairs: Vec<_> = pairs(&config).take(MOST_CELLS + 1).collect();
        let count = (pairs.iter().map(|(.., axes)| size(axes))).fold(0, usize::saturating_add);
        let runs = count.saturating_mul(config.seeds as usize);
        if pairs.len() > MOST_CELLS {
            return refuse(format!("more than {}", counted(MOST_CELLS, "setting")));
        } else if count > MOST_CELLS || runs > MOST_RUNS {
            return refuse(format!(
                "{} and {}",
                counted(count, "setting"),
                counted(runs, "run")
            ));
        }
        let mut cells = Vec::new();
        for (network, method, axes) in pairs {
            let is_kept = |point: &Point| {
                !config
                    .exclusions
                    .iter()
                    .any(|it| it.covers(network, method, point))
            };
            let points = points(&config.axes, &axes).into_iter().filter(is_kept);
            cells.extend(points.map(|point| Cell {
                network,
                point,
                method,
            }));
        }
        if cells.is_empty() {
            return Err(config.document.error(
                &["methods".to_owned()],
                "no method runs on any network; check each method's `networks`, and `exclude`",
            ));
        }
        let ignored_last = |point: &Point| {
            point
                .iter()
                .map(|position| position.unwrap_or(usize::MAX))
                .collect::<Vec<_>>()
        };
        cells.sort_by_cached_key(|cell| (cell.network, ignored_last(&cell.point), cell.method));
        Ok(Self { config, cells })
    }

    pub(super) fn settle(&self, cell: &Cell) -> Result<Settled> {
        let config = &self.config;
        let settle =
            |template: &Template| template.settle(&config.document, &config.axes, &cell.point);
        let network = &config.networks[cell.network];
        let method = method_template(config, cell.network, cell.method);
        Ok(Settled {
            network: settle(&network.settings)?,
            planting: seen_planting(config, network, method)
                .map(settle)
                .transpose()?,
            damage: (network.damage.as_ref().map(settle).transpose()?).filter(does_damage),
            method: method.map(settle).transpose()?.unwrap_or_default(),
        })
    }

    pub(crate) fn method_settings(&self, cell: usize) -> Result<Settings> {
        Ok(self.settle(&self.cells[cell])?.method)
    }

    /// The share of the truth that a cell's fits are told.
    pub(crate) fn revealed(&self, cell: usize) -> Result<f64> {
        Ok(revealed(self.settle(&self.cells[cell])?.damage.as_ref()))
    }

    /// The names of the columns that say which cell a row is about.
    pub(crate) fn key_columns(&self) -> Vec<String> {
        let axes = self.config.axes.iter().flat_map(Axis::columns);
        ["network".to_owned()]
            .into_iter()
            .chain(axes.map(|(column, _)| column))
            .chain(["method".to_owned()])
            .collect()
    }

    /// A cell's values in the [`key_columns`](Self::key_columns). An ignored axis is left empty.
    pub(crate) fn key(&self, cell: usize) -> Vec<String> {
        let (config, cell) = (&self.config, &self.cells[cell]);
        let template = method_template(config, cell.network, cell.method);
        let unused = template.map_or(&[][..], |template| &template.unused_parts);
        let axes = config.axes.iter().enumerate().flat_map(|(number, axis)| {
            axis.columns().into_iter().map(move |(_, part)| {
                let is_used = !unused
                    .iter()
                    .any(|(of, name)| *of == number && part == Some(name));
                cell.point[number]
                    .filter(|_| is_used)
                    .map(|at| plain(axis.value(at, part)))
            })
        });
        let method = cell
            .method
            .map(|method| config.methods[method].name.clone());
        let network = Some(config.networks[cell.network].name.clone());
        [network]
            .into_iter()
            .chain(axes)
            .chain([method])
            .map(Option::unwrap_or_default)
            .collect()
    }

    /// Such as `psb-pg on lfr at mu = 0.3`.
    pub(crate) fn describe(&self, cell: &Cell) -> String {
        let config = &self.config;
        let method = cell
            .method
            .map(|method| format!("{} on ", config.methods[method].name));
        let point = Some(describe(&config.axes, &cell.point))
            .filter(|point| !point.is_empty())
            .map(|point| format!(" at {point}"));
        [
            method,
            Some(config.networks[cell.network].name.clone()),
            point,
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// Each network with each method that runs on it, and the axes that the two depend on.
fn pairs(config: &Config) -> impl Iterator<Item = (usize, Option<usize>, BTreeSet<usize>)> {
    let admits = |names: &[String], name: &String| names.is_empty() || names.contains(name);
    let is_chosen = |&method: &usize| admits(&config.only.methods, &config.methods[method].name);
    let methods: Vec<_> = match config.methods.len() {
        0 => vec![None],
        count => (0..count).filter(is_chosen).map(Some).collect(),
    };
    let networks = config.networks.iter().enumerate();
    let networks =
        networks.filter(move |(_, network)| admits(&config.only.networks, &network.name));
    networks.flat_map(move |(position, network)| {
        methods.clone().into_iter().filter_map(move |method| {
            let template = method_template(config, position, method);
            let planting = seen_planting(config, network, template);
            let templates = [
                Some(&network.settings),
                planting,
                network.damage.as_ref(),
                template,
            ];
            let axes = templates
                .into_iter()
                .flatten()
                .flat_map(|template| &template.axes);
            (template.is_some() == method.is_some())
                .then(|| (position, method, axes.copied().collect()))
        })
    })
}

pub(super) fn method_template(
    config: &Config,
    network: usize,
    method: Option<usize>,
) -> Option<&Template> {
    config.methods[method?].settings_on(network)
}

/// A method that never sees attributes does not depend on how they are planted, unless its number
/// of communities is chosen from them.
fn seen_planting<'a>(
    config: &Config,
    network: &'a NetworkSection,
    method: Option<&Template>,
) -> Option<&'a Template> {
    let is_blind = method.is_some_and(|method| {
        method.given("use_attributes") == Some(&Value::Bool(false))
            && !method.may_be("communities", "auto", &config.axes)
    });
    network.planting.as_ref().filter(|_| !is_blind)
}
