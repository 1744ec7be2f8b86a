//! The report of one fit, for whoever it is handed to. Its HTML and scripts are in `templates/fit/`.
//!
//! What is read first is written as HTML. What there may be millions of goes into JSON tables, which
//! the scripts parse and show when the reader asks.

mod card;
mod card_tables;
mod data;
mod flows;
mod node_tables;
mod page;
mod tables;
mod verdict;
mod words;
mod workings;

pub use card::{Card, Mark, MarkKind};
pub use data::{Column, CountOrigin, FitReport, LayerFacts, Level, Roles, Score, Trace};
pub use flows::Flows;
