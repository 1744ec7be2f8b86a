//! A whole config: its top-level keys, and its sections.

use std::collections::BTreeMap;

use anyhow::Result;
use psbpg::settings::keys;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};
use smart_default::SmartDefault;

use super::axes::{Axis, Template, read_axes};
use super::displays::{DisplaySection, read_displays};
use super::document::Document;
use super::lookup::check_keys;
use super::methods::MethodSection;
use super::networks::NetworkSection;
use super::vocabulary::Vocabulary;

/// The version of the config language.
const FORMAT: u64 = 1;

type Table = Map<String, Value>;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Top {
    /// The version of the config language.
    #[default(FORMAT)]
    #[schemars(range(min = 1))]
    format: u64,
    /// The title of the report. By default the file's name.
    title: Option<String>,
    /// A paragraph beneath the title.
    description: Option<String>,
    /// How many times each setting is run. Seeds count from 0.
    #[default = 30]
    #[schemars(range(min = 1))]
    seeds: u32,
    /// A CSV file of published values, relative to the config, with the columns `table`,
    /// `network`, `method`, `mean` and `sd`.
    published: Option<String>,
    /// Named lists or ranges of values.
    axes: Option<Table>,
    /// What figures and tables call an axis, a value of one, or a measure. `_{…}` is a subscript.
    labels: Option<Table>,
    /// A section for each network.
    #[schemars(extend("required" = true))]
    networks: Table,
    /// A section for each method. With none, the networks are only measured.
    methods: Option<Table>,
    /// A `[[figures]]` section for each figure.
    figures: Option<Vec<Table>>,
    /// A `[[tables]]` section for each table.
    tables: Option<Vec<Table>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Config {
    pub(crate) document: Document,
    pub(crate) title: String,
    pub(crate) description: Option<String>,
    pub(crate) seeds: u32,
    pub(crate) published: Option<String>,
    pub(crate) labels: BTreeMap<String, String>,
    pub(crate) axes: Vec<Axis>,
    pub(crate) networks: Vec<NetworkSection>,
    pub(crate) methods: Vec<MethodSection>,
    pub(crate) displays: Vec<DisplaySection>,
}

impl Config {
    /// Checks a config's shape. Values that depend on axes are checked when it is planned.
    pub(crate) fn read(document: Document, name: &str, vocabulary: &Vocabulary) -> Result<Self> {
        if let Some(format) = document.root["format"]
            .as_u64()
            .filter(|&format| format > FORMAT)
        {
            let message = format!(
                "this config has format {format}, and this psbpg reads up to {FORMAT}; install a \
                 newer one"
            );
            return Err(document.error(&["format".to_owned()], message));
        }
        let top: Top =
            check_keys(&document, &[], &keys::<Top>(), &document.table(&[])?)?.parse()?;
        let axes = read_axes(&document)?;
        let read_network = |name: &String| NetworkSection::read(&document, name, &axes);
        let networks: Vec<_> = top
            .networks
            .keys()
            .map(read_network)
            .collect::<Result<_>>()?;
        if networks.is_empty() {
            return Err(document.error(
                &["networks".to_owned()],
                "there is no network; add a [networks.NAME] section",
            ));
        }
        let read_method =
            |name: &String| MethodSection::read(&document, name, &networks, &axes, vocabulary);
        let methods = top
            .methods
            .unwrap_or_default()
            .keys()
            .map(read_method)
            .collect::<Result<_>>()?;
        let read_label = |(name, label): (String, Value)| match label {
            Value::String(label) => Ok((name, label)),
            other => Err(document.error(
                &["labels".to_owned(), name.clone()],
                format!("found {name} = {other}, expected text"),
            )),
        };
        let config = Self {
            title: top.title.unwrap_or(name.to_owned()),
            description: top.description,
            seeds: top.seeds,
            published: top.published,
            labels: top
                .labels
                .unwrap_or_default()
                .into_iter()
                .flat_map(dotted)
                .map(read_label)
                .collect::<Result<_>>()?,
            displays: read_displays(&document, vocabulary)?,
            axes,
            networks,
            methods,
            document,
        };
        config.check_axes_are_used()?;
        Ok(config)
    }

    pub(super) fn network_templates(&self) -> impl Iterator<Item = &Template> {
        self.networks.iter().flat_map(|network| {
            [&network.settings]
                .into_iter()
                .chain(&network.planting)
                .chain(&network.damage)
        })
    }

    fn check_axes_are_used(&self) -> Result<()> {
        for (position, axis) in self.axes.iter().enumerate() {
            let (name, (column, _)) = (&axis.name, &axis.columns()[0]);
            let methods = self
                .methods
                .iter()
                .flat_map(|method| method.settings.iter().flatten());
            if !self
                .network_templates()
                .chain(methods)
                .any(|template| template.axes.contains(&position))
            {
                let message = format!(
                    "nothing uses the axis `{name}`; give some key the value \"${column}\", or \
                     remove the axis"
                );
                return Err(self
                    .document
                    .error(&["axes".to_owned(), name.clone()], message));
            }
        }
        Ok(())
    }

    /// The config with its overrides applied and its defaults written out.
    pub(crate) fn resolved(&self) -> Result<Value> {
        let mut document = self.document.clone();
        let templates = self
            .network_templates()
            .chain(self.methods.iter().map(|method| &method.shared));
        let top = [
            ("format", Value::from(FORMAT)),
            ("title", self.title.as_str().into()),
            ("seeds", self.seeds.into()),
        ];
        let top = top.map(|(name, value)| (vec![name.to_owned()], value));
        for (address, value) in templates.flat_map(Template::defaults).chain(top) {
            document.set(&address, value, "")?;
        }
        Ok(document.root)
    }
}

/// The entries of a table under dotted names, since TOML reads `size.nodes = …` as a table.
pub(crate) fn dotted((name, value): (String, Value)) -> Vec<(String, Value)> {
    match value {
        Value::Object(parts) => (parts.into_iter())
            .map(|(part, value)| (format!("{name}.{part}"), value))
            .collect(),
        single => vec![(name, single)],
    }
}
