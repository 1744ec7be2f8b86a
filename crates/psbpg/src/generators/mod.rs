//! The generators that configs and `psbpg generate` can name.

mod list;
mod named;

pub use list::{ALL, ATTRIBUTES_VERSION, GeneratorKind};
pub use named::{NamedGenerator, generator, generator_names, named_dataset};
