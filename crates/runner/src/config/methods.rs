//! The `[methods.NAME]` sections.

use anyhow::Result;
use psbpg::NamedMethod;
use psbpg::methods::MethodKind;
use psbpg::settings::{Settings, keys};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::axes::{Axis, Template};
use super::document::{Document, child};
use super::lookup::{choose, read_own};
use super::networks::NetworkSection;
use super::vocabulary::Vocabulary;
use crate::console::wrong_call;
use crate::program;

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

    /// Whether it sees the truth.
    pub(crate) fn is_reference(self) -> bool {
        self.algorithm().is_some_and(MethodKind::is_reference)
    }

    /// The name and version of all that a run with these settings depends on.
    pub(crate) fn versions(self, settings: &Settings) -> Result<Vec<(&'static str, u32)>> {
        match self {
            Self::Named(kind) => Ok(NamedMethod::new(kind, settings.clone()).versions()),
            Self::Program => program::versions(settings),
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
    /// Its settings on each network, or `None` where it does not run.
    pub(crate) settings: Vec<Option<Template>>,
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
        let keys = (model.algorithm()).map_or_else(program::all_keys, MethodKind::all_keys);
        let shared =
            Template::new(address.clone(), keys).with(document, &address, &own_keys, axes)?;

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
        let mut settings = vec![Some(shared.clone()); networks.len()];
        if let Some(names) = own.networks {
            settings.fill(None);
            for name in names {
                settings[find("networks", &name)?] = Some(shared.clone());
            }
        }
        let on = child(&address, "on");
        for name in own.on.unwrap_or_default().keys() {
            let (place, address) = (&mut settings[find("on", name)?], child(&on, name));
            let template = place.take().ok_or_else(|| {
                document.error(
                    &address,
                    format!("`{name}` is not among this method's `networks`"),
                )
            })?;
            *place = Some(template.with(document, &address, &[], axes)?);
        }
        let namesake = model.algorithm().filter(|model| model.name == name);
        let default_label = namesake.map_or(name, |model| model.label);
        Ok(Self {
            name: name.to_owned(),
            label: own.label.unwrap_or(default_label.to_owned()),
            model,
            settings,
            shared,
        })
    }
}
