//! Descriptions of config keys. One table a section drives the checking of configs, the reference
//! in the docs and the JSON Schema, so the three cannot drift apart.

mod key;
mod kind;
mod settings;
mod wording;

pub use key::{Absent, Key};
pub use kind::Kind;
pub use settings::Settings;
pub use wording::{Refusal, closest, converted, plain, unknown};
