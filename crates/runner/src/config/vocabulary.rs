//! The names that a config may use, which the modules that carry them out supply.

use psbpg::methods::MethodKind;
use psbpg::settings::Keys;

/// What a config needs to know of a kind of figure or table.
#[derive(Debug)]
pub(crate) struct DisplayKind {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) keys: fn() -> Keys,
}

#[derive(Debug)]
pub(crate) struct Vocabulary {
    pub(crate) models: Vec<&'static MethodKind>,
    pub(crate) figures: Vec<&'static DisplayKind>,
    pub(crate) tables: Vec<&'static DisplayKind>,
}
