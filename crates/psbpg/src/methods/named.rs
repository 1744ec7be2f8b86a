//! A method chosen and set by name.

use psbpg_network::settings::{Refusal, Settings, keys, unknown};
use psbpg_network::{Cover, Found, Network};
use serde_json::{Map, Value};

use super::count::choose_count;
use super::idle::idle_settings;
use super::inputs::Inputs;
use super::kind::MethodKind;
use super::list::usable;
use super::{dc_bp, psb_pg};
use crate::error::{Error, Result};
use crate::method::{Context, Method};

/// The method that `psbpg fit` calls `name`, with the command's default settings. So the number
/// of communities is chosen from the data, unless it is [`set`](NamedMethod::set).
///
/// # Errors
/// If the name is not among the [`method_names`].
pub fn method(name: &str) -> Result<NamedMethod> {
    let kind = usable().find(|kind| kind.name == name);
    let kind = kind.ok_or_else(|| Error::Setting(unknown("method", name, method_names())))?;
    NamedMethod::new(kind, Settings::check(&kind.all_keys(), &Map::new())?).knowing(None)
}

/// The names that [`method`] takes.
pub fn method_names() -> impl Iterator<Item = &'static str> {
    usable().map(|kind| kind.name)
}

/// One of our methods, with its settings. [`method`] makes one.
#[derive(Debug, Clone)]
pub struct NamedMethod {
    kind: &'static MethodKind,
    settings: Settings,
}

impl NamedMethod {
    /// The method with a config's `settings`, which were checked against
    /// [its keys](MethodKind::all_keys).
    pub fn new(kind: &'static MethodKind, settings: Settings) -> Self {
        Self { kind, settings }
    }

    /// Puts `true_count` in place of `communities = "true"`, or else "auto".
    ///
    /// # Errors
    /// If that is 0.
    pub fn knowing(self, true_count: Option<usize>) -> Result<Self> {
        if !self.settings.is("communities", "true") {
            return Ok(self);
        }
        self.set("communities", true_count.map_or("auto".into(), Value::from))
    }

    /// Changes a setting. The keys are those of the method's section in a config, such as
    /// `communities`, `overlap` and `restarts`.
    ///
    /// # Errors
    /// If the method has no such key, or it cannot take the value.
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Result<Self> {
        let refuse = |message: &str| Error::Setting(format!("{}: {message}", self.kind.name));
        let (keys, value) = (self.kind.all_keys(), value.into());
        (self.settings.set(&keys, key, &value)).map_err(|refusal| refuse(&refusal.message))?;
        if key == "communities" && value == "true" {
            return Err(refuse(
                "a fit is not told the truth; give `communities` a number, or \"auto\"",
            ));
        }
        Ok(self)
    }

    /// Refuses settings that are at odds, so that a mistake shows before any data is read.
    ///
    /// # Errors
    /// If no network could be fitted with them.
    pub fn check(&self) -> Result<()> {
        if self.settings.is("communities", "true") || self.awaits_count() {
            return Ok(());
        }
        self.typed().map(drop)
    }

    /// Whether it needs a number of communities, and is to get that of [`choose_count`].
    pub fn awaits_count(&self) -> bool {
        self.settings.is("communities", "auto") && self.kind.needs_count()
    }

    /// The name and version of every method that a fit with these settings may run.
    pub fn versions(&self) -> Vec<(&'static str, u32)> {
        let settings = &self.settings;
        let uses_dc_bp = settings.is("communities", "auto") || settings.is("start", dc_bp::NAME);
        let mut versions = vec![(self.kind.name, self.kind.version)];
        versions.extend(uses_dc_bp.then_some((dc_bp::NAME, dc_bp::VERSION)));
        versions.dedup();
        versions
    }

    /// The keys that only choose how a fit is read. Methods that differ in no other can share one
    /// fit, and [`reread`](Self::reread) it.
    pub fn read_out_keys(&self) -> &'static [&'static str] {
        match self.kind.name {
            psb_pg::NAME if self.awaits_count() => &psb_pg::READ_OUT_KEYS[..3],
            psb_pg::NAME => &psb_pg::READ_OUT_KEYS,
            _ => &[],
        }
    }

    /// The communities that it would have found, from the answer of a method that differs from it
    /// only in its [`read_out_keys`](Self::read_out_keys).
    ///
    /// # Errors
    /// If `found` is no such answer.
    pub fn reread(&self, found: &Found) -> Result<Cover> {
        let params = self
            .with_count(found.cover.community_count())?
            .settings
            .parse()?;
        let cover = psb_pg::reread(&params, found);
        cover.ok_or_else(|| Error::Mismatch("only PSB_PG's fits can be read again".to_owned()))
    }

    fn with_count(&self, count: usize) -> Result<Self, Refusal> {
        let mut method = self.clone();
        (method.settings).set(&keys::<Inputs>(), "communities", &count.into())?;
        Ok(method)
    }

    fn typed(&self) -> Result<Box<dyn Method>> {
        let params = self.kind.params.ok_or_else(|| {
            Error::Setting(format!(
                "`{}` uses the truth, so it cannot fit a network",
                self.kind.name
            ))
        })?;
        (params.build)(&self.settings)
    }
}

impl Method for NamedMethod {
    fn name(&self) -> &str {
        self.kind.name
    }

    fn label(&self) -> &str {
        self.kind.label
    }

    fn settings(&self) -> Vec<(&str, Value)> {
        self.settings.to_vec()
    }

    fn doubts(&self) -> Vec<String> {
        idle_settings(&self.settings)
    }

    fn takes_only_counts(&self) -> bool {
        self.kind.takes_only_counts && !self.settings.is("use_attributes", false)
    }

    fn uses_signs(&self) -> bool {
        self.kind.uses_signs
    }

    fn find(&self, network: &Network, context: &mut Context<'_>) -> Result<Found> {
        let network = &self.settings.parse::<Inputs>()?.visible(network);
        if !self.awaits_count() {
            return self.typed()?.find(network, context);
        }
        let choice = choose_count(network, self.settings.is("overlap", true), context)?;
        let mut found = self
            .with_count(choice.count)?
            .typed()?
            .find(network, context)?;
        choice.explain(&mut found);
        Ok(found)
    }
}
