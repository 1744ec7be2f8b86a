//! Refuses settings that cannot work, before any run.

use std::fmt::Display;

use anyhow::{Error, Result};
use psbpg::settings::Refusal;
use psbpg::{NamedGenerator, NamedMethod};
use psbpg_formats::Dataset;

use super::grid::{Cell, Grid, Settled};
use super::source::named_dataset;
use crate::config::{Model, Origin, child};
use crate::program::Program;

impl Grid {
    /// Checks all that can be known without reading a file.
    pub(crate) fn check(&self) -> Result<()> {
        for cell in &self.cells {
            let (section, settled) = (&self.config.networks[cell.network], self.settle(cell)?);
            let true_count = match section.origin {
                Origin::Generator(kind) => {
                    let generator = NamedGenerator {
                        kind,
                        links: settled.network.clone(),
                        planting: settled.planting.clone(),
                    };
                    generator
                        .check()
                        .map_err(|error| self.refuse_network(cell, &error))?
                }
                Origin::Dataset => {
                    named_dataset(&self.config, section, &settled.network).map(|_| None)?
                }
                Origin::Files => None,
            };
            self.check_method(cell, &settled, true_count)?;
        }
        Ok(())
    }

    /// Checks what depends on the content of a network's files.
    pub(super) fn check_against(&self, cell: &Cell, dataset: &Dataset) -> Result<()> {
        let settled = &self.settle(cell)?;
        let true_count = dataset
            .truth
            .as_ref()
            .map(|truth| truth.cover.community_count());
        let model = cell.method.map(|method| self.config.methods[method].model);
        let needs_count = !matches!(model, Some(Model::Program))
            || settled.method.parse::<Program>()?.arguments().needs_count();
        if true_count.is_none() && needs_count && settled.method.is("communities", "true") {
            return Err(self.refuse_method(
                cell,
                "the network has no truth to take the number of communities from; give the \
                     method `communities = \"auto\"` or a number",
            ));
        }
        self.check_method(cell, settled, true_count)
    }

    fn check_method(
        &self,
        cell: &Cell,
        settled: &Settled,
        true_count: Option<usize>,
    ) -> Result<()> {
        let Some(model) = cell.method.map(|method| self.config.methods[method].model) else {
            return Ok(());
        };
        let Model::Named(model) = model else {
            let mistake = settled.method.parse::<Program>()?.arguments().mistake();
            return mistake.map_or(Ok(()), |mistake| Err(self.refuse_method(cell, mistake)));
        };
        if model.is_reference() && settled.damage.is_some() {
            return Err(self.refuse_method(
                cell,
                "it needs the planted model, which a degraded network no longer follows; leave \
                 this network out of its `networks`",
            ));
        } else if model.is_reference()
            && !matches!(
                self.config.networks[cell.network].origin,
                Origin::Generator(_)
            )
        {
            return Err(self.refuse_method(
                cell,
                "it needs a planted model, so it runs on generated networks only; list those \
                     in its `networks`",
            ));
        }
        if model.is_reference() {
            return Ok(());
        }
        let method = NamedMethod::new(model, settled.method.clone());
        // A method that could choose will be given a number too, though it is not known yet.
        let true_count = true_count.or((!model.needs_count()).then_some(1));
        (method.knowing(true_count).and_then(|method| method.check()))
            .map_err(|error| self.refuse_method(cell, error))
    }

    fn refuse_network(&self, cell: &Cell, error: &psbpg_synth::Error) -> Error {
        let section = &self.config.networks[cell.network];
        let mut address = section.settings.address.clone();
        if let psbpg_synth::Error::Setting(Refusal { key: name, .. }) = error {
            let mut templates = [&section.settings].into_iter().chain(&section.planting);
            address = templates
                .find(|template| template.given(name).is_some())
                .map_or(address, |template| child(&template.address, name));
        }
        let remedy = if cell.point.iter().any(Option::is_some) {
            "\nTo run the other settings, leave this one out with `exclude`."
        } else {
            ""
        };
        self.config.document.error(
            &address,
            format!(
                "{}: {error}{remedy}",
                self.describe(&Cell {
                    method: None,
                    ..cell.clone()
                })
            ),
        )
    }

    pub(super) fn refuse_method(&self, cell: &Cell, problem: impl Display) -> Error {
        let name = cell
            .method
            .map(|method| self.config.methods[method].name.clone());
        let address: Vec<String> = ["methods".to_owned()].into_iter().chain(name).collect();
        self.config
            .document
            .error(&address, format!("{}: {problem}", self.describe(cell)))
    }
}
