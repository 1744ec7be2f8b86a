//! A whole config: its top-level keys, and its sections.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use psbpg::settings::keys;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use smart_default::SmartDefault;

use super::axes::{Axis, read_axes};
use super::displays::{DisplaySection, read_displays};
use super::document::{Document, child};
use super::exclude::Exclusion;
use super::lookup::{check_keys, choose};
use super::methods::MethodSection;
use super::networks::NetworkSection;
use super::template::Template;
use super::vocabulary::Vocabulary;

/// The version of the config language.
pub(super) const FORMAT: u64 = 1;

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
    /// How many times each setting is run, with seeds from 0; or the seeds themselves, as
    /// `{ from = 100, to = 129 }`.
    #[default(Seeds::Count(30))]
    #[schemars(extend("minimum" = 1))]
    seeds: Seeds,
    /// Configs, relative to this one, whose sections it shares. Its own keys win.
    include: Option<Vec<String>>,
    /// Settings to leave out, each by values of axes, `network` or `method`, such as
    /// `[{ mu = 0.9, p_in = [0.3, 0.6] }]`.
    exclude: Option<Vec<Table>>,
    /// The `methods` and `networks` to run, as `--method` and `--network` choose them. Figures and
    /// tables may then name runs that the sweep lacks.
    only: Option<Table>,
    /// Whether to write each run's communities to `partitions.csv`.
    partitions: bool,
    /// A CSV file of published values, relative to the config, with the columns `table`,
    /// `network`, `method`, `mean` and `sd`; or its rows themselves.
    published: Option<PublishedValues>,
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

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
enum Seeds {
    Count(u32),
    Range(Table),
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct SeedRange {
    #[schemars(extend("required" = true))]
    from: u32,
    #[schemars(extend("required" = true))]
    to: u32,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum PublishedValues {
    File(String),
    Rows(Vec<Table>),
}

/// The names of the sections that are run. An empty list stands for all.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Selection {
    pub(crate) methods: Vec<String>,
    pub(crate) networks: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Config {
    pub(crate) document: Document,
    pub(crate) title: String,
    pub(crate) description: Option<String>,
    /// How many there are.
    pub(crate) seeds: u32,
    first_seed: u32,
    pub(crate) only: Selection,
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) partitions: bool,
    /// The files that it was read from.
    pub(crate) files: Vec<PathBuf>,
    /// The way from the outputs' folder to the config's.
    pub(crate) home: PathBuf,
    pub(crate) published: Option<PublishedValues>,
    pub(crate) labels: BTreeMap<String, String>,
    pub(crate) axes: Vec<Axis>,
    pub(crate) networks: Vec<NetworkSection>,
    pub(crate) methods: Vec<MethodSection>,
    pub(crate) displays: Vec<DisplaySection>,
}

impl Config {
    /// Checks a config's shape. Values that depend on axes are checked when it is planned.
    pub(crate) fn read(document: Document, name: &str, vocabulary: &Vocabulary) -> Result<Self> {
        let mut config = Self::read_sections(document, name, vocabulary)?;
        config.check_axes_are_used()?;
        config.check_selection()?;
        let count = config.document.root["exclude"]
            .as_array()
            .map_or(0, Vec::len);
        let exclusions = (0..count).map(|position| Exclusion::read(&config, position));
        config.exclusions = exclusions.collect::<Result<_>>()?;
        Ok(config)
    }

    /// Checks each section, and not yet how they fit together.
    pub(super) fn read_sections(
        document: Document,
        name: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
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
        let (first_seed, seeds) = read_seeds(&document, top.seeds)?;
        let only = top.only.unwrap_or_default();
        Ok(Self {
            title: top.title.unwrap_or(name.to_owned()),
            description: top.description,
            seeds,
            first_seed,
            only: check_keys(&document, &["only".to_owned()], &keys::<Selection>(), &only)?
                .parse()?,
            exclusions: Vec::new(),
            partitions: top.partitions,
            files: Vec::new(),
            home: PathBuf::new(),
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
        })
    }

    pub(crate) fn seed_range(&self) -> Range<u32> {
        self.first_seed..self.first_seed + self.seeds
    }

    /// Whether a figure or table names `word`, such as a measure.
    pub(crate) fn shows(&self, word: &str) -> bool {
        let tables =
            (self.displays.iter()).filter_map(|it| self.document.get(&it.address)?.as_object());
        let has = |value: &Value| {
            value == word
                || value
                    .as_array()
                    .is_some_and(|all| all.contains(&word.into()))
        };
        (tables.flatten()).any(|(key, value)| !["name", "caption"].contains(&&**key) && has(value))
    }

    /// Every section that takes settings, but for a method's `on`.
    pub(super) fn templates(&self) -> impl Iterator<Item = &Template> {
        (self.network_templates()).chain(self.methods.iter().map(|method| &method.shared))
    }

    fn check_selection(&self) -> Result<()> {
        let networks: Vec<&str> = self.networks.iter().map(|it| &*it.name).collect();
        let methods: Vec<&str> = self.methods.iter().map(|it| &*it.name).collect();
        for (what, names, known) in [
            ("network", &self.only.networks, networks),
            ("method", &self.only.methods, methods),
        ] {
            let address = child(&["only".to_owned()], format!("{what}s"));
            for name in names {
                choose(
                    &self.document,
                    &address,
                    what,
                    &name.as_str().into(),
                    known.iter().map(|&it| (it, ())),
                )?;
            }
        }
        Ok(())
    }

    fn network_templates(&self) -> impl Iterator<Item = &Template> {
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
                .flat_map(|method| method.templates(self.networks.len()));
            if !self
                .network_templates()
                .chain(methods)
                .any(|template| template.axes.contains(&position))
            {
                let message = format!(
                    "nothing uses the axis `{name}`; give some key the value \"${column}\", \
                         or remove the axis"
                );
                return Err(self
                    .document
                    .error(&["axes".to_owned(), name.clone()], message));
            }
        }
        Ok(())
    }
}

/// The first seed, and how many there are.
fn read_seeds(document: &Document, seeds: Seeds) -> Result<(u32, u32)> {
    let address = ["seeds".to_owned()];
    let SeedRange { from, to } = match seeds {
        Seeds::Count(count) => return Ok((0, count)),
        Seeds::Range(range) => {
            check_keys(document, &address, &keys::<SeedRange>(), &range)?.parse()?
        }
    };
    let reversed = || {
        document.error(
            &address,
            format!("there is no seed from {from} to {to}; swap them"),
        )
    };
    Ok((from, to.checked_sub(from).ok_or_else(reversed)? + 1))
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
