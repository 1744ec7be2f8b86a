//! One fit behind a grid's cells, and the identity of its runs.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use psbpg::digest::digest;
use psbpg::settings::Settings;
use serde_json::Value;

use super::grid::Grid;
use super::input::Input;
use super::instance::Sample;
use super::shelved::Shelved;
use super::source::{Source, Sources, Supply};
use crate::config::Model;
use crate::program::Program;
use crate::{degrade, measures};

/// Something that a figure needs of one run, beyond its measures.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Capture {
    pub(crate) cell: usize,
    pub(crate) seed: u32,
    /// The name that it is stored under.
    pub(crate) name: &'static str,
    pub(crate) take: fn(&Sample<'_>) -> Result<Value>,
}

/// One way to read communities from a fit. With a seed, it is a run.
#[derive(Debug)]
pub(crate) struct Reading {
    pub(crate) id: String,
    pub(crate) settings: Settings,
    pub(crate) captures: Vec<Capture>,
}

/// One fit for each seed.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) source: Source,
    /// The shares of `degrade`, if any is above 0.
    pub(crate) damage: Option<Settings>,
    pub(crate) model: Option<Model>,
    /// Where a program runs.
    pub(crate) folder: PathBuf,
    /// The files of a program.
    pub(crate) inputs: Vec<Arc<Input>>,
    /// Never empty.
    pub(crate) readings: Vec<Reading>,
    /// The first cell that it serves.
    pub(super) cell: usize,
    /// Its position among the jobs as the config gives them, which decides its shards.
    pub(super) number: usize,
}

impl Job {
    /// The job of a cell, as yet without readings, and the cell's method settings.
    pub(super) fn new(
        grid: &Grid,
        position: usize,
        number: usize,
        sources: &mut Sources<'_>,
    ) -> Result<(Self, Settings)> {
        let (config, cell) = (&grid.config, &grid.cells[position]);
        let (settled, method) = (
            grid.settle(cell)?,
            cell.method.map(|at| &config.methods[at]),
        );
        let folder = sources
            .base
            .join(method.map_or("", |method| &method.folder));
        let files = match method.map(|method| method.model) {
            Some(Model::Program) => settled.method.parse::<Program>()?.inputs(&folder),
            _ => Vec::new(),
        };
        let inputs = files.iter().map(|file| sources.record(&folder.join(file)));
        let inputs = inputs.collect::<Result<_>>();
        let job = Self {
            inputs: inputs.map_err(|error| grid.refuse_method(cell, format!("{error:#}")))?,
            source: sources.get(config, &config.networks[cell.network], &settled)?,
            damage: settled.damage,
            model: method.map(|method| method.model),
            folder,
            readings: Vec::new(),
            cell: position,
            number,
        };
        Ok((job, settled.method))
    }

    /// The digest of all that a run with `settings` depends on, but its seed and the `ignored` keys.
    pub(super) fn identify(
        &self,
        settings: &Settings,
        versions: &[(&str, u32)],
        ignored: &[&str],
    ) -> String {
        let versions = versions
            .iter()
            .map(|(name, version)| format!(" {name}@{version}"));
        let files: String = self
            .inputs
            .iter()
            .map(|input| format!(" {}", input.hash))
            .collect();
        let shares_count = self.model.is_some_and(|model| model.shares_count(settings));
        digest(&format!(
            "{}{}{}({}){files}{} measures@{}",
            self.source.identity,
            self.damage_identity(),
            versions.collect::<String>(),
            // A run that ended in time would end the same with more of it.
            settings.canonical(&[ignored, &["timeout", "writes"]].concat()),
            if shares_count { " shared count" } else { "" },
            measures::VERSION
        ))
    }

    pub(crate) fn damage_identity(&self) -> String {
        self.damage.as_ref().map_or_else(String::new, |shares| {
            format!(" degrade({})@{}", shares.canonical(&[]), degrade::VERSION)
        })
    }

    pub(super) fn shelved(&self) -> Option<&Shelved> {
        match &self.source.supply {
            Supply::Read(shelved) => Some(shelved),
            Supply::Generated(_) => None,
        }
    }

    pub(super) fn reading(&mut self, id: &str, settings: Settings) -> &mut Reading {
        let position = self
            .readings
            .iter()
            .position(|reading| reading.id == id)
            .unwrap_or_else(|| {
                self.readings.push(Reading {
                    id: id.to_owned(),
                    settings,
                    captures: Vec::new(),
                });
                self.readings.len() - 1
            });
        &mut self.readings[position]
    }
}
