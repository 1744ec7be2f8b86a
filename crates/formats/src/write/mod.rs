//! Writing networks, attributes and groupings. Each writer takes time linear in what it writes.

mod csv;
mod graphml;

use std::io::{self, Write};

use psbpg_network::{Cover, Layer, Memberships, Names, Network, Row};

pub use self::csv::{CsvWriter, Formulas};
pub use self::graphml::write_graphml;

/// Writes `source,target` rows, a link each. It adds a `weight` column if any weight is not 1,
/// `layer` if there are several, and Gephi's `type` if any has direction. A node without links has
/// a row with no target.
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
    let (layers, linked) = (network.layers(), network.without_signs());
    let is_shown = [
        true,
        true,
        is_weighted(network),
        layers.len() > 1,
        network.arcs().is_some(),
    ];
    let mut csv = CsvWriter::new(out, formulas);
    let mut write = |row: [&str; 5]| {
        let shown = row.into_iter().zip(is_shown).filter(|cell| cell.1);
        csv.row(shown.map(|cell| cell.0))
    };
    write(["source", "target", "weight", "layer", "type"])?;
    for (node, id) in ids.iter().enumerate() {
        if linked.neighbours(node).is_empty() {
            write([id, "", "", "", ""])?;
        }
        for layer in layers {
            let kind = if layer.is_directed() {
                "directed"
            } else {
                "undirected"
            };
            for (other, weight) in links_from(layer, node, false) {
                let weight = if is_shown[2] {
                    weight.to_string()
                } else {
                    String::new()
                };
                let mut row = [id, ids[other], &weight, layer.name(), kind];
                // Readers take a row that equals the header for a repeat of it.
                if row[..2] == ["source", "target"] && !layer.is_directed() {
                    row.swap(0, 1);
                }
                write(row)?;
            }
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

/// A node's links, with the weights they were given. Those without direction stand at their
/// earlier end, or at `both_ends`.
fn links_from(layer: &Layer, node: usize, both_ends: bool) -> impl Iterator<Item = (usize, f64)> {
    let (row, is_directed) = (Row::of(layer.links(), node).iter(), layer.is_directed());
    let links = row.filter(move |&(other, _)| is_directed || both_ends || other >= node);
    let loop_share = if is_directed { 1.0 } else { 0.5 };
    links.map(move |(other, weight)| {
        (
            other,
            if other == node {
                loop_share * weight
            } else {
                weight
            },
        )
    })
}

fn is_weighted(network: &Network) -> bool {
    let mut links = network.layers().iter().flat_map(Layer::records);
    links.any(|(.., weight)| weight != 1.0)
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
