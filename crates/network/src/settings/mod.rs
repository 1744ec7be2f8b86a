//! Settings that are declared once, as the fields of a struct.
//!
//! A field's name, type, default, range and doc comment become a [`Key`], by way of the struct's
//! JSON Schema. Keys check configs, `--set`, Python's keywords and Rust's builders alike, and the
//! reference in the docs is written from them.
//!
//! ```
//! use psbpg_network::settings::{Auto, Settings, keys};
//! use serde_json::json;
//!
//! #[derive(serde::Deserialize, schemars::JsonSchema, smart_default::SmartDefault)]
//! #[serde(default)]
//! struct Search {
//!     /// The random starts.
//!     #[default = 10]
//!     #[schemars(range(min = 1))]
//!     restarts: usize,
//!     /// A bound that is given by `extend` reaches into lists and choices.
//!     #[schemars(extend("minimum" = 0))]
//!     penalty: Auto<f64>,
//! }
//!
//! let check = |table| Settings::check(&keys::<Search>(), &serde_json::from_value(table).unwrap());
//! let settings = check(json!({ "restarts": 10.0, "penalty": 2 }))?;
//! assert_eq!(settings.parse::<Search>()?.penalty, Auto::Given(2.0));
//! assert_eq!(settings.canonical(&[]), "penalty=2.0;");
//!
//! let refusal = check(json!({ "restart": 5 })).unwrap_err();
//! assert_eq!(refusal.message, "unknown key `restart`; did you mean `restarts`?");
//! # Ok::<(), psbpg_network::settings::Refusal>(())
//! ```
//!
//! An `Option` has no default. `#[schemars(extend("required" = true))]` makes a key required.

mod auto;
mod key;
mod kind;
mod values;
mod wording;

pub use auto::Auto;
pub use key::{Key, Keys, keys};
pub use kind::Kind;
pub use values::{Refusal, Settings};
pub use wording::{closest, plain, unknown};
