//! Links and attributes that a program holds, on their way to the rules for files.

mod attributes;
mod layers;
mod links;

pub use self::attributes::Attributes;
pub use self::links::{GraphArrays, Links};
use crate::block::Triple;
use crate::prelude::*;

fn check_within(cells: &[Triple], (rows, columns): (usize, usize)) -> Step {
    match (cells.iter()).find(|cell| cell.0 as usize >= rows || cell.1 as usize >= columns) {
        Some((row, column, _)) => {
            refuse!("found row {row}, column {column} in a {rows} by {columns} matrix")
        }
        None => Ok(()),
    }
}
