//! Links and attributes that a program holds, on their way to the rules for files.

mod attributes;
mod links;

pub use self::attributes::Attributes;
pub use self::links::Links;
use crate::block::Triple;
use crate::prelude::*;

/// Where a data set's ids came from, for a caller that has objects of its own behind them.
#[derive(Debug, Clone, Default)]
pub struct Origins {
    /// The fields of a frame of links that hold ids.
    pub link_fields: Vec<usize>,
    /// How many nodes the links named. Any others come from the attributes.
    pub linked_nodes: usize,
    /// The field of a frame of attributes that holds ids.
    pub id_field: Option<usize>,
    /// What the order of the nodes means.
    pub order: NodeOrder,
}

fn check_within(cells: &[Triple], (rows, columns): (usize, usize)) -> Result<(), Problem> {
    match (cells.iter()).find(|cell| cell.0 as usize >= rows || cell.1 as usize >= columns) {
        Some((row, column, _)) => {
            refuse!("found row {row}, column {column} in a {rows} by {columns} matrix")
        }
        None => Ok(()),
    }
}
