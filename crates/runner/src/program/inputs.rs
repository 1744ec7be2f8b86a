//! The CSV files that a program is given.

use std::io::{self, Write};

use psbpg_network::{Layer, SparseMatrix};

use super::disguise::Disguise;

pub(super) fn nodes(out: &mut dyn Write, disguise: &Disguise<'_>) -> io::Result<()> {
    writeln!(out, "node")?;
    (0..disguise.network.node_count()).try_for_each(|node| writeln!(out, "{node}"))
}

const LINKS: [&str; 3] = ["source", "target", "weight"];

/// Each link once. Unlike our own files, it has no row for a node without links. Every cell is a
/// number, and further columns follow the weight, so that a program can ignore them.
pub(super) fn links(out: &mut dyn Write, disguise: &Disguise<'_>) -> io::Result<()> {
    let renumbered = |layer: &Layer| disguise.renumbered(layer.links(), &disguise.nodes);
    if let [only] = disguise.network.layers() {
        let links = renumbered(only);
        return rows(out, LINKS, || once(&links, only.is_directed()));
    }
    writeln!(out, "{},layer,directed", LINKS.join(","))?;
    for (number, layer) in disguise.network.layers().iter().enumerate() {
        let directed = u8::from(layer.is_directed());
        for (source, target, weight) in once(&renumbered(layer), layer.is_directed()) {
            writeln!(out, "{source},{target},{weight},{number},{directed}")?;
        }
    }
    Ok(())
}

/// Each pair of the flattened view once.
pub(super) fn pairs(out: &mut dyn Write, disguise: &Disguise<'_>) -> io::Result<()> {
    let links = disguise.renumbered(disguise.network.links(), &disguise.nodes);
    rows(out, LINKS, || once(&links, false))
}

/// Without direction, a link stands in the matrix twice, and a loop with twice its weight.
fn once(links: &SparseMatrix, is_directed: bool) -> impl Iterator<Item = (u32, u32, f64)> {
    let kept = links
        .iter()
        .filter(move |(_, (i, j))| is_directed || i <= j);
    kept.map(move |(&w, (i, j))| (i, j, if i == j && !is_directed { w / 2.0 } else { w }))
}

pub(super) fn attributes(out: &mut dyn Write, disguise: &Disguise<'_>) -> io::Result<()> {
    let counts = disguise.renumbered(disguise.network.attributes(), &disguise.attributes);
    let entries = || (counts.iter()).map(|(&count, (node, attribute))| (node, attribute, count));
    rows(out, ["node", "attribute", "count"], entries)
}

/// The third column is left out if it would be all ones.
fn rows<I: Iterator<Item = (u32, u32, f64)>>(
    out: &mut dyn Write,
    header: [&str; 3],
    entries: impl Fn() -> I,
) -> io::Result<()> {
    if entries().all(|(.., amount)| amount == 1.0) {
        writeln!(out, "{}", header[..2].join(","))?;
        entries().try_for_each(|(row, column, _)| writeln!(out, "{row},{column}"))
    } else {
        writeln!(out, "{}", header.join(","))?;
        entries().try_for_each(|(row, column, amount)| writeln!(out, "{row},{column},{amount}"))
    }
}
