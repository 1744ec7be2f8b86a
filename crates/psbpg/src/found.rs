//! Checking a method's answer.

use psbpg_network::Partition;
pub(crate) use psbpg_network::{Agreement, Found};

use crate::error::{Error, Result};

/// Refuses an answer whose parts do not fit each other, or a network of so many `nodes`.
pub(crate) fn check(found: &Found, nodes: usize) -> Result<()> {
    let (covered, count) = (found.cover.node_count(), found.cover.community_count());
    if covered != nodes {
        return Err(Error::Mismatch(format!(
            "the method answered for {covered} nodes, and the network has {nodes}"
        )));
    }
    let parts = [
        ("memberships", &found.memberships, (nodes, count)),
        ("phi", &found.phi, (count, 0)),
        ("theta", &found.theta, (count, count)),
    ];
    for (name, matrix, (rows, columns)) in parts {
        let Some(matrix) = matrix else { continue };
        if !matrix.is_csr() || matrix.rows() < rows || matrix.cols() < columns {
            return Err(Error::Mismatch(format!(
                "the method's {name} has the shape {:?}, expected compressed rows for {nodes} \
                     nodes in {count} communities",
                matrix.shape()
            )));
        }
    }
    check_levels(found, nodes)
}

fn check_levels(found: &Found, nodes: usize) -> Result<()> {
    let refuse = |problem: String| Err(Error::Mismatch(format!("the method's {problem}")));
    if found.level >= found.levels.len().max(1) {
        return refuse(format!(
            "`level` is {}, and it has no such level",
            found.level
        ));
    }
    let mut above: Option<&Partition> = None;
    for (number, (level, _)) in (1..).zip(&found.levels) {
        if level.node_count() != nodes {
            let found = level.node_count();
            return refuse(format!(
                "level {number} has {found} nodes, expected {nodes}"
            ));
        }
        if above
            .replace(level)
            .is_some_and(|above| !nests(level, above))
        {
            return refuse(format!("level {number} does not nest in the one above"));
        }
    }
    Ok(())
}

fn nests(parts: &Partition, wholes: &Partition) -> bool {
    let mut holders = vec![None; parts.community_count()];
    let mut labels = parts.labels().iter().zip(wholes.labels());
    labels.all(|(&part, whole)| *holders[part as usize].get_or_insert(whole) == whole)
}
