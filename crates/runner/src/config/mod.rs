//! Configs: from TOML to checked sections.

mod assignment;
mod axes;
mod displays;
mod document;
mod exclude;
mod formula;
mod globs;
mod include;
mod lookup;
mod methods;
mod networks;
mod overrides;
mod range;
#[cfg(test)]
mod reference;
mod root;
mod schema;
mod standalone;
mod template;
mod vocabulary;

pub(crate) use assignment::Assignment;
pub(crate) use axes::{Axis, Point, describe, find_column, points};
pub(crate) use displays::DisplaySection;
pub(crate) use document::{Document, child};
pub(crate) use lookup::choose;
pub(crate) use methods::{CHOOSER, Limit, MethodSection, Model};
pub(crate) use networks::{DatasetKeys, Fixed, NetworkSection, Origin};
pub(crate) use overrides::Overrides;
#[cfg(test)]
pub(crate) use reference::reference;
pub(crate) use root::{Config, PublishedValues, dotted};
pub(crate) use schema::schema;
pub(crate) use template::Template;
pub(crate) use vocabulary::{DisplayKind, Vocabulary};
