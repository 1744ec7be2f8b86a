//! The keys of a method's section that has a `command`.

use anyhow::Result;
use psbpg::methods::{Count, Inputs, usable};
use psbpg::settings::{Keys, Settings, keys};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::arguments::Arguments;

/// Raised whenever a program gets other files for the same network, to disown stored runs.
const VERSION: u32 = 1;

/// The method that chooses `{communities}` where a config says "auto".
pub(super) const CHOOSER: &str = "dc-bp";

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Program {
    /// The program and its arguments, run in the config's folder without a shell. `{links}`,
    /// `{attributes}`, `{nodes}`, `{npz}`, `{communities}`, `{seed}` and `{out}` are filled in.
    #[schemars(extend("required" = true))]
    command: Vec<Word>,
    /// Files, relative to the config, a change to which makes the runs new.
    pub(crate) files: Vec<String>,
    /// The seconds after which a run is stopped, and fails. By default there is no limit.
    #[schemars(range(min = 0.001))]
    pub(crate) timeout: Option<f64>,
}

/// An axis may put a number or a flag in a command.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
enum Word {
    Text(String),
    Number(f64),
    Flag(bool),
}

impl Program {
    pub(crate) fn arguments(&self) -> Arguments {
        let text = |word: &Word| match word {
            Word::Text(text) => text.clone(),
            Word::Number(number) => number.to_string(),
            Word::Flag(flag) => flag.to_string(),
        };
        Arguments(self.command.iter().map(text).collect())
    }
}

pub(crate) fn all_keys() -> Keys {
    [keys::<Inputs>(), keys::<Program>()].concat()
}

/// The name and version of all that a program's run depends on, beside its own files.
pub(crate) fn versions(settings: &Settings) -> Result<Vec<(&'static str, u32)>> {
    let is_chosen = settings.parse::<Inputs>()?.communities == Count::Auto
        && settings.parse::<Program>()?.arguments().needs_count();
    let chooser = usable().filter(|method| is_chosen && method.name == CHOOSER);
    let chooser = chooser.map(|method| (method.name, method.version));
    Ok([("command", VERSION)].into_iter().chain(chooser).collect())
}
