//! The `[methods.NAME]` sections.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use psbpg::NamedMethod;
use psbpg::methods::{MethodKind, usable};
use psbpg::settings::{Keys, Settings, keys};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::axes::Axis;
use super::document::{Document, child};
use super::lookup::{choose, read_own};
use super::networks::NetworkSection;
use super::template::Template;
use super::vocabulary::Vocabulary;
use crate::console::wrong_call;
use crate::program::{self, Program};

/// The method that finds the number of communities where a config says "auto".
pub(crate) const CHOOSER: &str = "dc-bp";

/// The keys of a method's section that are not settings of its model.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct MethodKeys {
    /// Its name in figures and tables.
    label: Option<String>,
    /// The model, from those below. By default the section's own name.
    model: Option<String>,
    /// The networks to run it on. By default all.
    networks: Option<Vec<String>>,
    /// Settings for single networks, such as `on.Cora.start = "assortative"`.
    on: Option<Map<String, Value>>,
    /// The folder, relative to the config, in which a `command` runs and its `files` lie.
    folder: Option<String>,
}

/// A setting of every method in a sweep.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Limit {
    /// The seconds after which a run is stopped, and fails. By default there is no limit.
    #[schemars(range(min = 0.001))]
    pub(crate) timeout: Option<f64>,
}

/// What a method's section runs.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Model {
    Named(&'static MethodKind),
    /// The user's own `command`.
    Program,
}

impl Model {
    fn read(
        document: &Document,
        address: &[String],
        own: &MethodKeys,
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let (given, at_model) = (own.model.clone().map(Value::from), child(address, "model"));
        if document.table(address)?.contains_key("command") {
            return given.map_or(Ok(Self::Program), |_| {
                Err(document.error(
                    &at_model,
                    "`model` and `command` are both given; remove one",
                ))
            });
        }
        let models = (vocabulary.models.iter()).map(|&model| (model.name, Self::Named(model)));
        match given {
            Some(name) => choose(document, &at_model, "model", &name, models),
            None => choose(
                document,
                &at_model,
                "model",
                &address[1].as_str().into(),
                models,
            )
            .map_err(|error| {
                wrong_call(format!(
                    "{error} (a section with a name of its own needs `model = \"…\"`, or a \
                         `command`)"
                ))
            }),
        }
    }

    pub(crate) fn algorithm(self) -> Option<&'static MethodKind> {
        match self {
            Self::Named(algorithm) => Some(algorithm),
            Self::Program => None,
        }
    }

    pub(super) fn keys(self) -> Keys {
        let own = (self.algorithm()).map_or_else(program::all_keys, MethodKind::all_keys);
        [own, keys::<Limit>()].concat()
    }

    /// Whether it sees the truth.
    pub(crate) fn is_reference(self) -> bool {
        self.algorithm().is_some_and(MethodKind::is_reference)
    }

    /// The name and version of all that a run with these settings depends on.
    pub(crate) fn versions(self, settings: &Settings) -> Vec<(&'static str, u32)> {
        match self {
            Self::Named(kind) => NamedMethod::new(kind, settings.clone()).versions(),
            Self::Program => {
                let chooser =
                    usable().filter(|it| it.name == CHOOSER && self.shares_count(settings));
                let chooser = chooser.map(|method| (method.name, method.version));
                [("command", program::VERSION)]
                    .into_iter()
                    .chain(chooser)
                    .collect()
            }
        }
    }

    /// Whether it takes the number of communities that the [`CHOOSER`] finds with its defaults.
    /// Only keys that are about that very number let the chooser look for another.
    pub(crate) fn shares_count(self, settings: &Settings) -> bool {
        settings.is("communities", "auto")
            && match self {
                Self::Named(kind) => {
                    let is_about_count = |(key, _)| ["max_communities", "level"].contains(&key);
                    kind.name != CHOOSER || !settings.changed().any(is_about_count)
                }
                Self::Program => {
                    (settings.parse::<Program>()).is_ok_and(|it| it.arguments().needs_count())
                }
            }
    }

    /// The keys that only choose how a fit is read. Runs that differ in no other share one fit.
    pub(crate) fn read_out_keys(self, settings: &Settings) -> &'static [&'static str] {
        (self.algorithm()).map_or(&[], |kind| {
            NamedMethod::new(kind, settings.clone()).read_out_keys()
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct MethodSection {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) model: Model,
    pub(crate) folder: String,
    /// The positions of the networks that it runs on, unless those are all.
    networks: Option<BTreeSet<usize>>,
    /// Its settings on the networks that have their own.
    pub(super) on: BTreeMap<usize, Template>,
    /// Its settings before any network's own are laid over them.
    pub(super) shared: Template,
}

impl MethodSection {
    pub(super) fn read(
        document: &Document,
        name: &str,
        networks: &[NetworkSection],
        axes: &[Axis],
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let address = vec!["methods".to_owned(), name.to_owned()];
        let own: MethodKeys = read_own(document, &address)?;
        let model = Model::read(document, &address, &own, vocabulary)?;
        let own_keys = keys::<MethodKeys>();
        let shared = Template::new(address.clone(), model.keys())
            .with(document, &address, &own_keys, axes)?;

        let find = |key: &str, name: &str| {
            let known = networks
                .iter()
                .enumerate()
                .map(|(position, network)| (network.name.as_str(), position));
            choose(
                document,
                &child(&address, key),
                "network",
                &name.into(),
                known,
            )
        };
        let chosen =
            (own.networks).map(|names| names.iter().map(|name| find("networks", name)).collect());
        let chosen: Option<BTreeSet<usize>> = chosen.transpose()?;
        let mut on = BTreeMap::new();
        for name in own.on.unwrap_or_default().keys() {
            let (network, address) = (find("on", name)?, child(&child(&address, "on"), name));
            if chosen
                .as_ref()
                .is_some_and(|chosen| !chosen.contains(&network))
            {
                let message = format!("`{name}` is not among this method's `networks`");
                return Err(document.error(&address, message));
            }
            on.insert(network, shared.clone().with(document, &address, &[], axes)?);
        }
        let namesake = model.algorithm().filter(|model| model.name == name);
        let default_label = namesake.map_or(name, |model| model.label);
        Ok(Self {
            name: name.to_owned(),
            label: own.label.unwrap_or(default_label.to_owned()),
            model,
            folder: own.folder.unwrap_or_default(),
            networks: chosen,
            on,
            shared,
        })
    }

    /// Its settings on a network, if it runs there.
    pub(crate) fn settings_on(&self, network: usize) -> Option<&Template> {
        let runs = (self.networks.as_ref()).is_none_or(|chosen| chosen.contains(&network));
        runs.then(|| self.on.get(&network).unwrap_or(&self.shared))
    }

    /// The settings that it has on any of so many networks.
    pub(super) fn templates(&self, networks: usize) -> impl Iterator<Item = &Template> {
        let is_shared = self.on.len() < self.networks.as_ref().map_or(networks, BTreeSet::len);
        self.on.values().chain(is_shared.then_some(&self.shared))
    }
}
