//! The keys that several figures or tables share.

use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

/// One name or several.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Names {
    One(String),
    Several(Vec<String>),
}

impl Names {
    pub(super) fn all(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Several(names) => names,
        }
    }
}

/// A value of an axis, or the name of a network or a method.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum LevelName {
    Text(String),
    Number(f64),
    Flag(bool),
}

impl LevelName {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Flag(flag) => flag.to_string(),
        }
    }
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct OneRun {
    /// The seed whose run is shown. By default the first.
    pub(super) seed: Option<u32>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Panels {
    /// How many panels stand side by side. By default three, or two of four.
    #[schemars(range(min = 1))]
    pub(super) panels_per_row: Option<usize>,
}

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct TableKeys {
    /// The decimal places.
    #[default = 3]
    pub(super) decimals: usize,
    /// Notes beneath the table.
    pub(super) notes: Vec<String>,
    /// The key of its `\label` in LaTeX. By default `tab:` and its name.
    pub(super) label: Option<String>,
}
