//! The `[networks.NAME]` sections.

use anyhow::Result;
use psbpg::generators::{self, GeneratorKind};
use psbpg::settings::{Keys, keys};
use psbpg_synth::Attributes;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::axes::Axis;
use super::document::{Document, child};
use super::lookup::{choose, missing_key, read_own};
use super::template::Template;
use crate::reading::file_keys;

/// The keys of any network that do not say what it is.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct NetworkKeys {
    /// Its name in figures and tables.
    label: Option<String>,
    /// The damage to do to it, afresh for each seed.
    degrade: Option<Map<String, Value>>,
    /// The folder, relative to the config, that the paths of its files start from.
    folder: Option<String>,
}

/// The keys of a generated network that are not settings of its links.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct GeneratedKeys {
    /// The generator, from those below.
    #[schemars(extend("required" = true))]
    generator: String,
    /// The attributes to plant. Without it there are none.
    attributes: Option<Map<String, Value>>,
}

/// A setting of every generator in a sweep.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Fixed {
    /// Whether all seeds meet one network, in place of a fresh one each.
    pub(crate) fixed: bool,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct DatasetKeys {
    /// One of the names that `psbpg data list` shows.
    #[schemars(extend("required" = true))]
    pub(crate) dataset: String,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Origin {
    Generator(&'static GeneratorKind),
    Dataset,
    Files,
}

#[derive(Debug, Clone)]
pub(crate) struct NetworkSection {
    pub(crate) name: String,
    pub(crate) label: Option<String>,
    pub(crate) origin: Origin,
    pub(crate) folder: String,
    pub(crate) settings: Template,
    /// The attributes to plant, on a generated network.
    pub(crate) planting: Option<Template>,
    pub(crate) damage: Option<Template>,
}

impl NetworkSection {
    pub(super) fn read(document: &Document, name: &str, axes: &[Axis]) -> Result<Self> {
        let address = vec!["networks".to_owned(), name.to_owned()];
        let table = document.table(&address)?;
        let origins = ["generator", "dataset", "links"];
        let (mut own_keys, mut planting) = (keys::<NetworkKeys>(), None);
        let (origin, setting_keys) = match origins.map(|key| table.contains_key(key)) {
            [true, false, false] => {
                let own: GeneratedKeys = read_own(document, &address)?;
                let named = generators::ALL.iter().map(|kind| (kind.name, kind));
                let at = child(&address, "generator");
                let kind = choose(document, &at, "generator", &own.generator.into(), named)?;
                own_keys.extend(keys::<GeneratedKeys>());
                planting = own.attributes;
                (
                    Origin::Generator(kind),
                    [(kind.keys)(), keys::<Fixed>()].concat(),
                )
            }
            [false, true, false] => (Origin::Dataset, keys::<DatasetKeys>()),
            [false, false, true] => (Origin::Files, file_keys()),
            _ => {
                let message = format!(
                    "the network `{name}` needs exactly one of `generator`, `dataset` and `links`"
                );
                return Err(missing_key(document, &address, &origins, message));
            }
        };
        let own: NetworkKeys = read_own(document, &address)?;
        let subsection = |name: &str, keys: Keys| {
            let address = child(&address, name);
            Template::new(address.clone(), keys).with(document, &address, &[], axes)
        };
        Ok(Self {
            name: name.to_owned(),
            label: own.label,
            origin,
            folder: own.folder.unwrap_or_default(),
            settings: Template::new(address.clone(), setting_keys)
                .with(document, &address, &own_keys, axes)?,
            planting: planting
                .map(|_| subsection("attributes", keys::<Attributes>()))
                .transpose()?,
            damage: own
                .degrade
                .map(|_| subsection("degrade", crate::degrade::keys()))
                .transpose()?,
        })
    }
}
