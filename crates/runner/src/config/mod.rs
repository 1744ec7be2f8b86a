//! Configs: from TOML to checked sections.

mod axes;
mod displays;
mod document;
mod lookup;
mod methods;
mod networks;
mod overrides;
#[cfg(test)]
mod reference;
mod root;
mod schema;
mod vocabulary;

pub(crate) use axes::{Axis, Point, Template, describe, find_column, points};
pub(crate) use displays::DisplaySection;
pub(crate) use document::{Document, child};
pub(crate) use lookup::choose;
pub(crate) use methods::Model;
pub(crate) use networks::{DatasetKeys, Fixed, NetworkSection, Origin};
pub(crate) use overrides::{Assignment, Overrides};
#[cfg(test)]
pub(crate) use reference::reference;
pub(crate) use root::{Config, dotted};
pub(crate) use schema::schema;
pub(crate) use vocabulary::{DisplayKind, Vocabulary};
