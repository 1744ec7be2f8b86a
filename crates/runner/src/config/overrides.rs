//! Changes to a config that come from the command line.

use std::path::Path;

use anyhow::Result;
use psbpg::settings::unknown;
use serde_json::{Map, json};

use super::assignment::Assignment;
use super::document::Document;
use super::globs::{self, Groups};
use super::include;
use super::root::Config;
use super::vocabulary::Vocabulary;
use crate::console::wrong_call;

/// The flags that change which runs a config asks for.
#[derive(Debug, Clone, Default, clap::Args)]
pub(crate) struct Overrides {
    /// Run each setting with only the first N seeds, or with more than the config has
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) seeds: Option<u32>,

    /// Run only this method, which is added if the config lacks it; may be repeated
    #[arg(long = "method", value_name = "NAME")]
    pub(crate) methods: Vec<String>,

    /// Run only this network of the config; may be repeated
    #[arg(long = "network", id = "networks", value_name = "NAME")]
    pub(crate) networks: Vec<String>,

    /// Change an axis (mu=0.1,0.5), one key (networks.lfr.nodes=1000), or a key in every section
    /// that takes it (max_iterations=50); several values make an axis; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub(crate) assignments: Vec<Assignment>,
}

impl Overrides {
    /// Reads the config at `path`, whose title is `name` unless it has one, with these changes.
    pub(crate) fn read(&self, path: &Path, name: &str, vocabulary: &Vocabulary) -> Result<Config> {
        let (mut document, files) = include::load(path)?;
        self.add_methods(&mut document, vocabulary)?;
        let (early, late): (Vec<_>, Vec<_>) =
            (self.assignments.iter()).partition(|it| it.names_files(&document));
        for assignment in early {
            assignment.apply(&mut document, &Groups::new(), vocabulary)?;
        }
        let groups = globs::expand(&mut document, path.parent().unwrap_or(Path::new("")))?;
        let networks = globs::members(self.networks.iter().map(String::as_str), &groups);
        for (what, names) in [("method", self.methods.clone()), ("network", networks)] {
            if !names.is_empty() {
                let address = ["only".to_owned(), format!("{what}s")];
                document.set(&address, names.into(), &format!("--{what}"))?;
            }
        }
        for assignment in late {
            assignment.apply(&mut document, &groups, vocabulary)?;
        }
        if let Some(count) = self.seeds {
            let seeds = match document.root["seeds"]["from"].as_u64() {
                Some(from) => json!({ "from": from, "to": from + u64::from(count) - 1 }),
                None => count.into(),
            };
            document.set(&["seeds".to_owned()], seeds, "--seeds")?;
        }
        let mut config = Config::read(document, name, vocabulary)?;
        config.files = files;
        Ok(config)
    }

    /// Gives a section to each model that `--method` names and the config lacks.
    fn add_methods(&self, document: &mut Document, vocabulary: &Vocabulary) -> Result<()> {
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
        Ok(())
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
