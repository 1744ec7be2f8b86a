//! The report of one fit, for the analyst who ran it. Its HTML is in `templates/fit/`.

mod blocks;
mod card;
mod card_view;
mod data;
mod diagnostics;
mod levels;
mod page;
mod summary;
mod tables;
mod words;

pub use card::{Card, Mark, MarkKind};
pub use data::{FitReport, Level, Trace};
