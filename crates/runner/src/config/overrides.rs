//! Changes to a config that come from the command line.

use std::str::FromStr;

use anyhow::Result;
use psbpg::settings::{keys, unknown};
use serde_json::{Map, Value};

use super::document::{Address, Document, child};
use super::root::{Config, Top};
use super::vocabulary::Vocabulary;
use crate::console::wrong_call;

/// One `KEY=VALUE`.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub(crate) text: String,
    pub(crate) key: Address,
    pub(crate) value: Value,
}

impl FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, value) = text
            .split_once('=')
            .ok_or("expected KEY=VALUE, such as mu=0.3")?;
        // A shell strips quotes, so what is not TOML is taken as bare words.
        let single = |text: &str| Document::parse_value(text.trim()).unwrap_or(text.trim().into());
        let value = match single(value) {
            Value::String(words) if words == value.trim() && words.contains(',') => words
                .trim_matches(['[', ']'])
                .split(',')
                .map(single)
                .collect(),
            value => value,
        };
        let key = key.trim().split('.').map(str::to_owned).collect();
        Ok(Self {
            text: text.to_owned(),
            key,
            value,
        })
    }
}

impl Assignment {
    pub(crate) fn origin(&self) -> String {
        format!("--set {}", self.text)
    }
}

/// The flags that change which runs a config asks for.
#[derive(Debug, Clone, Default, clap::Args)]
pub(crate) struct Overrides {
    /// Run each setting N times, whatever the config says
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) seeds: Option<u32>,

    /// Run only this method, which is added if the config lacks it; may be repeated
    #[arg(long = "method", value_name = "NAME")]
    pub(crate) methods: Vec<String>,

    /// Run only this network of the config; may be repeated
    #[arg(long = "network", id = "networks", value_name = "NAME")]
    pub(crate) networks: Vec<String>,

    /// Change an axis (mu=0.1,0.5), one key (networks.lfr.nodes=1000), or a key in every section
    /// that takes it (max_iterations=50); may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub(crate) assignments: Vec<Assignment>,
}

impl Overrides {
    pub(crate) fn apply(
        &self,
        mut document: Document,
        name: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Config> {
        for method in &self.methods {
            let sections = document.table(&["methods".to_owned()])?;
            if sections.contains_key(method) {
                continue;
            }
            if !vocabulary.models.iter().any(|model| model.name == method) {
                let models = vocabulary
                    .models
                    .iter()
                    .map(|model| model.name)
                    .filter(|name| !sections.contains_key(*name));
                let known = sections.keys().map(String::as_str).chain(models);
                return Err(wrong_call(format!(
                    "--method: {}",
                    unknown("method", method, known)
                )));
            }
            let address = ["methods".to_owned(), method.clone()];
            document.set(&address, Map::new().into(), &format!("--method {method}"))?;
        }
        for assignment in &self.assignments {
            for address in targets(&document, vocabulary, assignment)? {
                document.set(&address, assignment.value.clone(), &assignment.origin())?;
            }
        }
        if let Some(seeds) = self.seeds {
            document.set(&["seeds".to_owned()], seeds.into(), "--seeds")?;
        }
        let config = Config::read(document, name, vocabulary)?;
        let known = config.networks.iter().map(|network| network.name.as_str());
        let is_unknown = |name: &&String| known.clone().all(|known| known != *name);
        if let Some(name) = self.networks.iter().find(is_unknown) {
            return Err(wrong_call(format!(
                "--network: {}",
                unknown("network", name, known)
            )));
        }
        Ok(config)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.to_arguments().is_empty()
    }

    /// The same flags, to pass to another process.
    pub(crate) fn to_arguments(&self) -> Vec<String> {
        let seeds = self.seeds.iter().map(|seeds| format!("--seeds={seeds}"));
        let methods = self
            .methods
            .iter()
            .map(|method| format!("--method={method}"));
        let assignments = self
            .assignments
            .iter()
            .map(|assignment| format!("--set={}", assignment.text));
        let networks = (self.networks.iter()).map(|network| format!("--network={network}"));
        seeds
            .chain(methods)
            .chain(networks)
            .chain(assignments)
            .collect()
    }
}

/// The places that an assignment's key stands for.
fn targets(
    document: &Document,
    vocabulary: &Vocabulary,
    assignment: &Assignment,
) -> Result<Vec<Address>> {
    let [key] = &assignment.key[..] else {
        return Ok(vec![assignment.key.clone()]);
    };
    if document.root["axes"].get(key).is_some() {
        return Ok(vec![vec!["axes".to_owned(), key.clone()]]);
    } else if keys::<Top>().iter().any(|top| top.name == *key) {
        return Ok(vec![assignment.key.clone()]);
    }
    let config = Config::read(document.clone(), "", vocabulary)?;
    let templates = || {
        config
            .network_templates()
            .chain(config.methods.iter().map(|method| &method.shared))
    };
    let taking = templates().filter(|template| template.key_names().any(|name| name == key));
    let addresses: Vec<Address> = taking
        .map(|template| child(&template.address, key))
        .collect();
    if addresses.is_empty() {
        let axes = config.axes.iter().map(|axis| axis.name.as_str());
        let known: std::collections::BTreeSet<&str> = axes
            .chain(templates().flat_map(|template| template.key_names()))
            .chain(["seeds"])
            .collect();
        return Err(wrong_call(format!(
            "{}: {}",
            assignment.origin(),
            unknown("key", key, known)
        )));
    }
    Ok(addresses)
}
