//! Where each cell's network comes from, and what identifies it.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use psbpg::NamedGenerator;
use psbpg::generators::ATTRIBUTES_VERSION;
use psbpg::settings::Settings;
use psbpg_formats::{Dataset, NamedDataset, sha256};

use super::grid::Settled;
use crate::config::{Config, DatasetKeys, Fixed, NetworkSection, Origin, child, choose};
use crate::console::note;
use crate::environment::DataFolders;
use crate::program::Program;
use crate::reading;

/// Whether a named data set that is missing may be downloaded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Fetch {
    Missing,
    Nothing,
}

#[derive(Debug, Clone)]
pub(crate) enum Supply {
    Generated(Box<NamedGenerator>),
    Read(Arc<Dataset>),
    /// A data set that a dry run left undownloaded.
    Unfetched,
}

#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub(crate) supply: Supply,
    /// All that the links depend on, but the seed.
    pub(crate) link_identity: String,
    /// All that the whole network depends on, but the seed and any damage.
    pub(crate) identity: String,
}

/// Reads each file once, however many cells use it.
#[derive(Debug)]
pub(crate) struct Sources<'a> {
    /// The folder that the config's paths start from.
    pub(super) base: &'a Path,
    folders: &'a DataFolders,
    fetch: Fetch,
    read: HashMap<String, Source>,
    pub(crate) hashes: BTreeMap<String, String>,
    pub(crate) paths: Vec<PathBuf>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(base: &'a Path, folders: &'a DataFolders, fetch: Fetch) -> Self {
        Self {
            base,
            folders,
            fetch,
            read: HashMap::new(),
            hashes: BTreeMap::new(),
            paths: Vec::new(),
        }
    }

    pub(super) fn get(
        &mut self,
        config: &Config,
        section: &NetworkSection,
        settled: &Settled,
    ) -> Result<Source> {
        let settings = &settled.network;
        if let Origin::Generator(kind) = section.origin {
            let planting = settled
                .planting
                .clone()
                .filter(|_| !settled.method.is("use_attributes", false));
            return generated(NamedGenerator {
                kind,
                links: settings.clone(),
                planting,
            });
        }
        let request = settings.canonical(&[]);
        if let Some(source) = self.read.get(&request) {
            return Ok(source.clone());
        }
        let (supply, hashes) = match section.origin {
            Origin::Dataset => self.named(named_dataset(config, section, settings)?)?,
            _ => self.files(config, section, settings)?,
        };
        let listed: String = hashes.iter().map(|(_, hash)| format!(" {hash}")).collect();
        let identity = format!("read@{}({request}){listed}", reading::VERSION);
        self.hashes.extend(hashes);
        let source = Source {
            supply,
            link_identity: identity.clone(),
            identity,
        };
        self.read.insert(request, source.clone());
        Ok(source)
    }

    /// Notes a file that the outputs depend on, and gives its name beside the config and its hash.
    pub(crate) fn record(&mut self, path: &Path) -> Result<(String, String)> {
        self.paths.push(path.to_owned());
        let name = path
            .strip_prefix(self.base)
            .unwrap_or(path)
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
        Ok((name, sha256(path)?))
    }

    /// Notes a program's `files`, and lists their hashes.
    pub(super) fn program_files(&mut self, settings: &Settings) -> Result<String> {
        let mut listed = String::new();
        for file in settings.parse::<Program>()?.files {
            if !self.hashes.contains_key(&file) {
                let (_, hash) = self.record(&self.base.join(&file))?;
                self.hashes.insert(file.clone(), hash);
            }
            listed += &format!(" {}", self.hashes[&file]);
        }
        Ok(listed)
    }

    fn named(&mut self, dataset: &NamedDataset) -> Result<(Supply, Vec<(String, String)>)> {
        let folder = match self.fetch {
            Fetch::Missing => Some(self.folders.provide(dataset)?),
            Fetch::Nothing => self.folders.locate(dataset),
        };
        let mut hashes = Vec::new();
        for file in dataset.files() {
            let found = folder
                .as_ref()
                .map(|folder| self.record(&folder.join(file.name)))
                .transpose()?;
            hashes.push((
                format!("{}/{}", dataset.name(), file.name),
                found.map_or(file.sha256.to_owned(), |(_, hash)| hash),
            ));
        }
        let Some(folder) = folder else {
            note(format!(
                "{} is not here yet, and would be downloaded.",
                dataset.name()
            ));
            return Ok((Supply::Unfetched, hashes));
        };
        Ok((
            Supply::Read(Arc::new(DataFolders::read(dataset, &folder)?)),
            hashes,
        ))
    }

    fn files(
        &mut self,
        config: &Config,
        section: &NetworkSection,
        settings: &Settings,
    ) -> Result<(Supply, Vec<(String, String)>)> {
        let given = settings
            .to_vec()
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value));
        let given: serde_json::Map<_, _> = given.collect();
        let settings = &psbpg::keys::Settings::check(&reading::file_keys(), &given)?;
        let reader = reading::configured_reader(settings).map_err(|refusal| {
            config.document.error(
                &child(&section.settings.address, refusal.key),
                refusal.message,
            )
        })?;
        let path = |key| {
            settings
                .optional::<PathBuf>(key)
                .map(|path| self.base.join(path))
        };
        let links = self.base.join(settings.get::<PathBuf>("links"));
        let dataset = reading::load(
            &reader,
            &links,
            path("attributes").as_deref(),
            path("truth").as_deref(),
        )?;
        for notice in &dataset.notices {
            note(format!("{}: {notice}", section.name));
        }
        let hashes = dataset
            .files
            .iter()
            .map(|file| self.record(file))
            .collect::<Result<_>>()?;
        Ok((Supply::Read(Arc::new(dataset)), hashes))
    }
}

pub(super) fn named_dataset(
    config: &Config,
    section: &NetworkSection,
    settings: &Settings,
) -> Result<&'static NamedDataset> {
    let known = NamedDataset::all()
        .iter()
        .map(|dataset| (dataset.name(), dataset));
    let name = settings.parse::<DatasetKeys>()?.dataset.to_lowercase();
    choose(
        &config.document,
        &child(&section.settings.address, "dataset"),
        "data set",
        &name.into(),
        known,
    )
}

fn generated(generator: NamedGenerator) -> Result<Source> {
    let fixed = if generator.links.parse::<Fixed>()?.fixed {
        " fixed"
    } else {
        ""
    };
    let link_identity = format!(
        "{}@{}{fixed}",
        generator.link_stream(),
        generator.kind.version
    );
    let planting = generator.planting.as_ref().map(|planting| {
        format!(
            " attributes({})@{ATTRIBUTES_VERSION}",
            planting.canonical(&[])
        )
    });
    let identity = link_identity.clone() + &planting.unwrap_or_default();
    Ok(Source {
        supply: Supply::Generated(Box::new(generator)),
        link_identity,
        identity,
    })
}
