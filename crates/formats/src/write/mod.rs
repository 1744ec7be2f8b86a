//! Writing networks, attributes and groupings. Each writer takes time linear in what it writes.

mod csv;
mod graphml;

use std::io::{self, Write};

use psbpg_network::{Cover, Memberships, Names, Network};

pub use self::csv::{CsvWriter, Formulas};
pub use self::graphml::write_graphml;

/// Writes `source,target` rows, each linked pair once, with a `weight` column if any weight is
/// not 1. A node without links has a row with no target.
///
/// # Errors
/// If `out` fails, or `ids` does not have one name for each node.
pub fn write_links(
    out: impl Write,
    network: &Network,
    ids: &Names,
    formulas: Formulas,
) -> io::Result<()> {
    let ids = one_each(ids, network.node_count(), "node ids")?;
    let width = if is_weighted(network) { 3 } else { 2 };
    let mut csv = CsvWriter::new(out, formulas);
    csv.row(&["source", "target", "weight"][..width])?;
    for (node, id) in ids.iter().enumerate() {
        if network.neighbours(node).is_empty() {
            csv.row(&[id, "", ""][..width])?;
        }
        for (other, weight) in later_links(network, node) {
            let mut row = [id, ids[other], &weight.to_string()];
            // Readers take a row that equals the header for a repeat of it.
            if row[..2] == ["source", "target"] {
                row.swap(0, 1);
            }
            csv.row(&row[..width])?;
        }
    }
    csv.finish()
}

/// Writes `node,attribute` rows, with a `count` column if any count is not 1. An attribute that
/// no node has gets a row with no node.
///
/// # Errors
/// If `out` fails, or there is not one name for each node and each attribute.
pub fn write_attributes(
    out: impl Write,
    network: &Network,
    ids: &Names,
    attribute_names: &Names,
    formulas: Formulas,
) -> io::Result<()> {
    let ids = one_each(ids, network.node_count(), "node ids")?;
    let names = one_each(
        attribute_names,
        network.attribute_count(),
        "attribute names",
    )?;
    let has_counts = network.attributes().data().iter().any(|&it| it != 1.0);
    let width = if has_counts { 3 } else { 2 };
    let mut is_used = vec![false; names.len()];
    let mut csv = CsvWriter::new(out, formulas);
    csv.row(&["node", "attribute", "count"][..width])?;
    for (node, id) in ids.iter().enumerate() {
        for (attribute, count) in network.attributes_of(node).iter() {
            is_used[attribute] = true;
            csv.row(&[id, names[attribute], &count.to_string()][..width])?;
        }
    }
    for (name, _) in names.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        csv.row(&["", name, ""][..width])?;
    }
    csv.finish()
}

/// Writes `node,community` rows, one a membership, with communities numbered from 1. A node in no
/// community has a row with none.
///
/// # Errors
/// If `out` fails, or `ids` does not have one name for each node.
pub fn write_grouping(
    out: impl Write,
    cover: &Cover,
    ids: &Names,
    formulas: Formulas,
) -> io::Result<()> {
    let ids = one_each(ids, cover.node_count(), "node ids")?;
    let mut csv = CsvWriter::new(out, formulas);
    csv.row(["node", "community"])?;
    let memberships = Memberships::new(cover);
    for (node, id) in ids.into_iter().enumerate() {
        let communities = memberships.of(node);
        if communities.is_empty() {
            csv.row([id, ""])?;
        }
        for community in communities {
            csv.row([id, &(community + 1).to_string()])?;
        }
    }
    csv.finish()
}

/// A node's links to itself and to later nodes, with the weights they were given.
fn later_links(network: &Network, node: usize) -> impl Iterator<Item = (usize, f64)> {
    let links = (network.neighbours(node).iter()).filter(move |&(other, _)| other >= node);
    links.map(move |(other, weight)| (other, if other == node { weight / 2.0 } else { weight }))
}

fn is_weighted(network: &Network) -> bool {
    (0..network.node_count())
        .any(|node| later_links(network, node).any(|(_, weight)| weight != 1.0))
}

fn one_each<'n>(names: &'n Names, expected: usize, what: &str) -> io::Result<Vec<&'n str>> {
    check_length(names.len(), expected, what)?;
    Ok(names.iter().collect())
}

fn check_length(found: usize, expected: usize, what: &str) -> io::Result<()> {
    if found == expected {
        return Ok(());
    }
    let problem = format!("found {found} {what}, expected {expected}");
    Err(io::Error::new(io::ErrorKind::InvalidInput, problem))
}
