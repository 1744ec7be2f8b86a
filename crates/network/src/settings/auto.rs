use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A setting that is given, or is `"auto"`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Auto<T> {
    /// It is chosen from the data.
    #[default]
    Auto,
    /// It is this.
    #[serde(untagged)]
    Given(T),
}

impl<T> Auto<T> {
    /// The value, unless it is to be chosen.
    pub fn given(self) -> Option<T> {
        match self {
            Self::Auto => None,
            Self::Given(value) => Some(value),
        }
    }
}

impl<T> From<T> for Auto<T> {
    fn from(value: T) -> Self {
        Self::Given(value)
    }
}

impl<T> From<Option<T>> for Auto<T> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Auto, Self::Given)
    }
}
