//! A folder of results: all are written or none, and never over an input or a user's own file.

mod batch;
mod destination;
mod ledger;
mod number;
mod ownership;
mod record;
mod swap;

pub use batch::{Csv, Output};
pub use destination::Destination;
pub use number::number;
pub use record::is_as_recorded;
