//! The keys of a method's section that has a `command`.

use psbpg::methods::Inputs;
use psbpg::settings::{Keys, keys};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::arguments::Arguments;

/// Raised whenever a program gets other files for the same network, to disown stored runs.
pub(crate) const VERSION: u32 = 2;

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Program {
    /// The program and its arguments, run in the config's folder without a shell. `{links}`,
    /// `{attributes}`, `{nodes}`, `{npz}`, `{communities}`, `{seed}` and `{out}` are filled in.
    #[schemars(extend("required" = true))]
    command: Vec<Word>,
    /// More files, beside those that `command` names, a change to which makes the runs new.
    pub(crate) files: Vec<String>,
    /// Files that `command` names and that the program writes, such as a log. They are no inputs.
    pub(crate) writes: Vec<String>,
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
