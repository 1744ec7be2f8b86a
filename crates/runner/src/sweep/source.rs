//! Where each cell's network comes from, and what identifies it.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::Result;
use psbpg::NamedGenerator;
use psbpg::generators::ATTRIBUTES_VERSION;
use psbpg::settings::Settings;
use psbpg_formats::{NamedDataset, companions};

use super::grid::Settled;
use super::input::Input;
use super::shelved::{Files, Shelved};
use crate::config::{Config, DatasetKeys, Fixed, NetworkSection, Origin, child, choose};
use crate::environment::DataFolders;
use crate::reading;

const PATH_KEYS: [&str; 3] = ["links", "attributes", "truth"];

#[derive(Debug, Clone)]
pub(crate) enum Supply {
    Generated(Box<NamedGenerator>),
    Read(Arc<Shelved>),
}

#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub(crate) supply: Supply,
    /// All that the links depend on, but the seed.
    pub(crate) link_identity: String,
    /// All that the whole network depends on, but the seed and any damage.
    pub(crate) identity: String,
}

/// Hashes each file once, however many cells use it, and parses none.
#[derive(Debug)]
pub(crate) struct Sources<'a> {
    /// The folder that the config's paths start from.
    pub(super) base: &'a Path,
    folders: &'a DataFolders,
    pub(super) read: HashMap<String, Source>,
    inputs: HashMap<PathBuf, Arc<Input>>,
    /// By each file's name beside the config.
    pub(super) hashes: BTreeMap<String, String>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(base: &'a Path, folders: &'a DataFolders) -> Self {
        Self {
            base,
            folders,
            read: HashMap::new(),
            inputs: HashMap::new(),
            hashes: BTreeMap::new(),
        }
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.inputs.keys()
    }

    pub(super) fn get(
        &mut self,
        config: &Config,
        section: &NetworkSection,
        settled: &Settled,
    ) -> Result<Source> {
        let settings = &settled.network;
        if let Origin::Generator(kind) = section.origin {
            // The shared number of communities is chosen from the whole network.
            let is_seen = !settled.method.is("use_attributes", false)
                || settled.method.is("communities", "auto");
            let planting = settled.planting.clone().filter(|_| is_seen);
            return generated(NamedGenerator {
                kind,
                links: settings.clone(),
                planting,
            });
        }
        let request = format!("{} {}", section.folder, settings.canonical(&[]));
        if let Some(source) = self.read.get(&request) {
            return Ok(source.clone());
        }
        let (files, inputs, content) = match section.origin {
            Origin::Dataset => self.named(named_dataset(config, section, settings)?)?,
            _ => self.files(config, section, settings)?,
        };
        // Where the files lie has no say, so that configs in two folders share runs.
        let options = settings.canonical(&PATH_KEYS);
        let identity = format!("read@{}({options}){content}", reading::VERSION);
        let shelved = Shelved {
            files,
            inputs,
            number: self.read.len(),
            at_hand: Mutex::default(),
        };
        let source = Source {
            supply: Supply::Read(Arc::new(shelved)),
            link_identity: identity.clone(),
            identity,
        };
        self.read.insert(request, source.clone());
        Ok(source)
    }

    /// Notes a file that the outputs depend on.
    pub(crate) fn record(&mut self, path: &Path) -> Result<Arc<Input>> {
        let name = path
            .strip_prefix(self.base)
            .unwrap_or(path)
            .to_string_lossy();
        self.record_as(path, name.replace(std::path::MAIN_SEPARATOR, "/"))
    }

    fn record_as(&mut self, path: &Path, name: String) -> Result<Arc<Input>> {
        if !self.inputs.contains_key(path) {
            self.inputs
                .insert(path.to_owned(), Arc::new(Input::new(path)?));
        }
        self.hashes.insert(name, self.inputs[path].hash.clone());
        Ok(Arc::clone(&self.inputs[path]))
    }

    /// A data set that is not here has the hashes that a download must have.
    fn named(&mut self, dataset: &'static NamedDataset) -> Result<Listed> {
        let (folder, mut inputs, mut content) =
            (self.folders.locate(dataset), Vec::new(), String::new());
        for file in dataset.files() {
            let name = format!("{}/{}", dataset.name(), file.name);
            match &folder {
                Some(folder) => inputs.push(self.record_as(&folder.join(file.name), name.clone())?),
                None => drop(self.hashes.insert(name.clone(), file.sha256.to_owned())),
            }
            content += &format!(" {}", self.hashes[&name]);
        }
        let folder = folder.map_or_else(OnceLock::new, OnceLock::from);
        Ok((Files::Named(dataset, folder), inputs, content))
    }

    fn files(
        &mut self,
        config: &Config,
        section: &NetworkSection,
        settings: &Settings,
    ) -> Result<Listed> {
        let reader = reading::configured_reader(settings).map_err(|refusal| {
            let address = child(&section.settings.address, refusal.key);
            config.document.error(&address, refusal.message)
        })?;
        let given = |key: &str| settings.iter().find(|given| given.0 == key)?.1.as_str();
        let is_garbled =
            |key: &&str| given(key).is_some_and(|path| path.contains(char::is_control));
        if let Some(key) = PATH_KEYS.into_iter().find(is_garbled) {
            let message =
                "in double quotes, a backslash starts an escape; put the path in single quotes";
            return Err(config
                .document
                .error(&child(&section.settings.address, key), message));
        }
        let folder = self.base.join(&section.folder);
        let paths = PATH_KEYS.map(|key| Some(folder.join(given(key)?)));
        let (mut inputs, mut content) = (Vec::new(), String::new());
        for (key, path) in PATH_KEYS.iter().zip(&paths) {
            for file in path
                .iter()
                .flat_map(|path| [vec![path.clone()], companions(path)])
                .flatten()
            {
                let input = self.record(&file)?;
                // A file's name tells its format.
                let name = file.file_name().unwrap_or_default().display();
                content += &format!(" {key}={name}:{}", input.hash);
                inputs.push(input);
            }
        }
        let [links, attributes, truth] = paths;
        let files = Files::Own {
            reader: Box::new(reader),
            links: links.unwrap_or_default(),
            attributes,
            truth,
        };
        Ok((files, inputs, content))
    }
}

/// A network's files, and the text that stands for their content.
type Listed = (Files, Vec<Arc<Input>>, String);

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
