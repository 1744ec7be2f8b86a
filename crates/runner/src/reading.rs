//! The readers' options, as flags and as config keys, and loading with progress.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command};
use psbpg::settings::{Key, Keys, Kind, Refusal, Settings, keys};
use psbpg_formats::{Dataset, NamedDataset, Reader, Sources};

use crate::console::{Bar, note, warn, wrong_call};
use crate::environment::{DataFolders, shortage};

/// Raised whenever the same files and options give another network, to disown stored runs.
pub(crate) const VERSION: u32 = 4;

/// The memory that loading takes for each byte of a typical edge list.
const MEMORY_PER_BYTE: u64 = 3;

#[derive(schemars::JsonSchema)]
#[expect(dead_code, reason = "it only declares the keys")]
struct Paths {
    /// The file of links.
    #[schemars(extend("required" = true))]
    links: String,
    /// The file of node attributes.
    attributes: Option<String>,
    /// The file of known communities.
    truth: Option<String>,
}

/// The keys of a network that is read from files.
pub(crate) fn file_keys() -> Keys {
    [keys::<Paths>(), Reader::keys()].concat()
}

/// The reader that a config's [`file_keys`] describe.
pub(crate) fn configured_reader(settings: &Settings) -> Result<Reader, Refusal> {
    let (mut reader, keys) = (Reader::new(), Reader::keys());
    for (name, value) in settings.changed() {
        if keys.iter().any(|key| key.name == name) {
            (reader.set_value(name, value)).map_err(|error| Refusal::new(name, error))?;
        }
    }
    Ok(reader)
}

/// Reads a network, showing progress.
pub(crate) fn load(
    reader: &Reader,
    links: &Path,
    attributes: Option<&Path>,
    truth: Option<&Path>,
) -> Result<Dataset> {
    let paths = [Some(links), attributes, truth].into_iter().flatten();
    let bytes: u64 = paths
        .filter_map(|path| Some(path.metadata().ok()?.len()))
        .sum();
    if let Some(shortage) = shortage(bytes.saturating_mul(MEMORY_PER_BYTE))? {
        warn(format!("reading these files may take {shortage}"));
    }
    let mut sources = Sources::new(links);
    if let Some(path) = attributes {
        sources = sources.attributes(path);
    }
    if let Some(path) = truth {
        sources = sources.truth(path);
    }
    let bar = Bar::bytes("reading");
    let reader = reader
        .clone()
        .guarded(|bytes| shortage(bytes).ok()?, |sentence| note(sentence));
    Ok(reader.read_observed(&sources, &mut |read, total| bar.set(read, total))?)
}

/// The flags that override the readers' guesses.
#[derive(Debug)]
pub(crate) struct ReaderFlags(Vec<(&'static str, String)>);

impl ReaderFlags {
    pub(crate) fn reader(&self) -> Result<Reader> {
        let mut reader = Reader::new();
        for (name, value) in &self.0 {
            reader.set(name, value).map_err(wrong_call)?;
        }
        Ok(reader)
    }
}

impl clap::Args for ReaderFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Reader::keys().into_iter().map(|key| {
            let flag = Arg::new(&key.name)
                .long(key.name.replace('_', "-"))
                .help(key.doc.trim_end_matches('.'))
                .help_heading("Reading (each is guessed unless given)");
            match key.kind {
                Kind::Flag => flag
                    .action(ArgAction::Set)
                    .num_args(0)
                    .default_missing_value("true"),
                Kind::Either(_) => flag
                    .value_name("WHICH")
                    .value_parser(PossibleValuesParser::new(key.kind.words())),
                Kind::Count(..) => flag.value_name("N"),
                Kind::List(_) => flag.value_name("COLUMN").action(ArgAction::Append),
                _ => flag.value_name("TEXT"),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ReaderFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |key: &'static Key| {
            matches
                .get_many::<String>(&key.name)
                .into_iter()
                .flatten()
                .map(|value| (key.name.as_str(), value.clone()))
        };
        Ok(Self(Reader::keys().into_iter().flat_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The arguments that name a network.
#[derive(Debug, clap::Args)]
pub(crate) struct NetworkArguments {
    /// The links: an edge list, a matrix, GML, GraphML, Pajek, .npz and more; `-` for standard
    /// input; or a name from `psbpg data list`
    pub(crate) network: PathBuf,

    /// What is known of each node: a table with a row a node, node,attribute pairs, and more
    #[arg(long, value_name = "FILE")]
    attributes: Option<PathBuf>,

    /// Known communities to compare with, which no method sees
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    #[command(flatten)]
    data: DataFolders,

    #[command(flatten)]
    flags: ReaderFlags,
}

impl NetworkArguments {
    pub(crate) fn reader(&self) -> Result<Reader> {
        self.flags.reader()
    }

    pub(crate) fn load(&self) -> Result<Dataset> {
        let is_bare = self.attributes.is_none() && self.truth.is_none() && self.flags.0.is_empty();
        let name = self
            .network
            .to_str()
            .filter(|_| is_bare && !self.network.exists());
        match name.and_then(|name| NamedDataset::find(name).ok()) {
            Some(dataset) => DataFolders::read(dataset, &self.data.provide(dataset)?),
            None => load(
                &self.flags.reader()?,
                &self.network,
                self.attributes.as_deref(),
                self.truth.as_deref(),
            ),
        }
    }
}
