//! A generator chosen and set by name, and the random streams that follow from its settings.

use psbpg_formats::{Dataset, Reader};
use psbpg_network::Network;
use psbpg_network::settings::{Settings, keys, unknown};
use psbpg_synth::{Attributed, Attributes, Planted};
use serde_json::{Map, Value};

use super::list::{ALL, GeneratorKind};
use crate::digest::derive_seed;
use crate::error::{Error, Result};

/// The generator that `psbpg generate` calls `name`, with its default settings.
///
/// # Errors
/// If the name is not among the [`generator_names`].
pub fn generator(name: &str) -> Result<NamedGenerator> {
    let kind = ALL.iter().find(|kind| kind.name == name);
    let kind = kind.ok_or_else(|| Error::Setting(unknown("generator", name, generator_names())))?;
    Ok(NamedGenerator {
        kind,
        links: Settings::check(&(kind.keys)(), &Map::new())?,
        planting: Some(Settings::of(&Attributes::default())?),
    })
}

/// The names that [`generator`] takes.
pub fn generator_names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|generator| generator.name)
}

/// A generator of benchmark networks, with its settings. [`generator`] makes one.
#[derive(Debug, Clone)]
pub struct NamedGenerator {
    /// Which generator it is.
    pub kind: &'static GeneratorKind,
    /// The settings of the links, checked against [its keys](GeneratorKind::keys).
    pub links: Settings,
    /// The settings of the [`Attributes`], if there are any.
    pub planting: Option<Settings>,
}

impl NamedGenerator {
    /// Changes a setting of the links or the attributes, as `--set` does.
    ///
    /// # Errors
    /// If there is no such key, or it cannot take the value.
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Result<Self> {
        let (of_links, of_attributes) = ((self.kind.keys)(), keys::<Attributes>());
        let bare = key.strip_prefix("attributes.").unwrap_or(key);
        if of_attributes.iter().any(|known| known.name == bare) {
            (self.planting.get_or_insert_default()).set(&of_attributes, bare, &value.into())?;
        } else {
            (self.links).set(&[of_links, of_attributes].concat(), key, &value.into())?;
        }
        Ok(self)
    }

    /// The network that the command and a sweep's run make from this seed, with its planted
    /// communities as the truth. Node ids count from 1.
    ///
    /// # Errors
    /// If no network has these settings.
    pub fn generate(&self, seed: u64) -> Result<Dataset> {
        Ok(self.generate_planted(seed)?.0)
    }

    /// As [`generate`](Self::generate), with the model that the links were drawn from.
    pub fn generate_planted(&self, seed: u64) -> Result<(Dataset, Planted)> {
        self.check()?;
        let planted = self.draw_links(seed)?;
        let attributed = self.plant(&planted, seed)?;
        let network = (attributed.as_ref()).map_or(planted.network(), Attributed::network);
        let mut dataset = named_dataset(network)?;
        dataset.truth = Some(planted.truth().clone().into());
        Ok((dataset, planted))
    }

    /// The first step of [`generate`](Self::generate), which every setting of the attributes shares.
    pub fn draw_links(&self, seed: u64) -> Result<Planted> {
        Ok((self.kind.generate)(
            &self.links,
            derive_seed(&self.link_stream(), seed),
        )?)
    }

    /// The second step.
    pub fn plant(&self, planted: &Planted, seed: u64) -> Result<Option<Attributed>> {
        let Some(planting) = &self.planting else {
            return Ok(None);
        };
        let stream = format!(
            "{} attributes({})",
            self.link_stream(),
            planting.canonical(&[])
        );
        Ok(Some(
            planting
                .parse::<Attributes>()?
                .plant(planted, derive_seed(&stream, seed))?,
        ))
    }

    /// Gives the number of communities, if the settings fix it.
    ///
    /// # Errors
    /// If no network has these settings. The error names the key to change.
    pub fn check(&self) -> Result<Option<usize>, psbpg_synth::Error> {
        let count = (self.kind.size)(&self.links)?.exact_communities;
        if let Some(planting) = &self.planting {
            planting.parse::<Attributes>()?.check(count)?;
        }
        Ok(count)
    }

    /// All that the links depend on but the seed. A sweep's key `fixed` only chooses the seed.
    pub fn link_stream(&self) -> String {
        format!("{}({})", self.kind.name, self.links.canonical(&["fixed"]))
    }

    /// About the most memory that the whole network takes to make, and its attributes alone.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn memory_estimates(&self) -> Result<[u64; 2]> {
        let size = (self.kind.size)(&self.links)?;
        let planting = self.planting.as_ref().map(Settings::parse::<Attributes>);
        let attributes = planting
            .transpose()?
            .map_or(0.0, |planting| planting.bytes(size));
        Ok([size.link_bytes() + attributes, attributes].map(|bytes| bytes as u64))
    }
}

/// A generated network as methods get it: with names, and with bins that stand in for its numbers.
///
/// # Errors
/// If the bins would be too many.
pub fn named_dataset(network: &Network) -> Result<Dataset> {
    let names = |prefix: &str, count| (1..=count).map(|at| format!("{prefix}{at}")).collect();
    let mut dataset = Dataset::new(network.clone());
    dataset.node_ids = names("", network.node_count());
    dataset.attribute_names = names("a", network.attribute_count());
    dataset.number_names = names("x", network.numbers().ncols());
    Reader::new().add_bins(&mut dataset)?;
    Ok(dataset)
}
