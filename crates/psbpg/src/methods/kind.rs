//! What each named method declares beside its settings.

use psbpg_network::settings::{Keys, Settings, keys};

use super::inputs::Inputs;
use crate::error::Result;
use crate::method::Method;

/// One of our methods, before it has settings.
#[derive(Debug)]
pub struct MethodKind {
    /// Its name in configs and on the command line.
    pub name: &'static str,
    /// Its name in figures and tables.
    pub label: &'static str,
    /// What it is, in Markdown.
    pub about: &'static str,
    /// What its trace holds.
    pub objective: &'static str,
    /// Raised whenever the same settings and seed give another result, to disown stored runs.
    pub version: u32,
    /// See [`Method::takes_only_counts`].
    pub(super) takes_only_counts: bool,
    /// See [`Method::uses_signs`].
    pub uses_signs: bool,
    /// A reference has none.
    pub(super) params: Option<Params>,
}

/// The struct of a method's settings.
#[derive(Debug, Clone, Copy)]
pub(super) struct Params {
    pub(super) keys: fn() -> Keys,
    /// Checks the settings against each other too.
    pub(super) build: fn(&Settings) -> Result<Box<dyn Method>>,
}

impl MethodKind {
    /// Whether it is shown the truth, and so is no [`Method`].
    pub fn is_reference(&self) -> bool {
        self.params.is_none()
    }

    /// The keys that are its own, and not among the [`Inputs`].
    pub fn own_keys(&self) -> Keys {
        let mut own = self.params.map_or_else(Keys::new, |params| (params.keys)());
        own.retain(|key| key.name != "communities");
        own
    }

    /// The keys of its section in a config.
    pub fn all_keys(&self) -> Keys {
        let mut inputs = keys::<Inputs>();
        inputs.retain(|key| match &*key.name {
            "communities" => self.count_words().is_some(),
            "use_links" => !self.is_reference(),
            _ => true,
        });
        [inputs, self.own_keys()].concat()
    }

    /// Whether `name` is among [all its keys](Self::all_keys).
    pub fn takes(&self, name: &str) -> bool {
        self.all_keys().iter().any(|key| key.name == name)
    }

    /// Whether it must be told the number of communities.
    pub fn needs_count(&self) -> bool {
        self.count_words().is_some_and(|words| words.is_empty())
    }

    /// What its own `communities` may be beside a number, if it has that setting.
    fn count_words(&self) -> Option<Vec<&'static str>> {
        let mut keys = (self.params?.keys)().into_iter();
        Some(keys.find(|key| key.name == "communities")?.kind.words())
    }
}
