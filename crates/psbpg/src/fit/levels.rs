//! The nested levels of a fit, numbered as its communities are.

use psbpg_network::{Cover, Partition};

use crate::found::Found;
use crate::ranking::{by_size, ranks};

/// One of the nested partitions of a [`Fit`](super::Fit).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// The community of each node, counting from 0, the largest first.
    pub partition: Partition,
    /// The log evidence for it. Only differences between levels mean anything.
    pub log_evidence: f64,
}

/// The levels of an answer whose communities, in the `order` of their sizes, are `cover`.
pub(super) fn of(found: &Found, order: &[usize], cover: &Cover) -> Vec<Level> {
    if found.levels.is_empty() {
        return Vec::from_iter(only_level(found, order.len(), cover));
    }
    let level = |(position, (partition, log_evidence)): (usize, &(Partition, f64))| {
        // Overlap changes the sizes, and a community must have one number in every file.
        let ranks = if position == found.level && is_core_of(partition, &found.cover) {
            ranks(order)
        } else {
            ranks(&by_size(&partition.to_cover()))
        };
        let labels = partition.labels().iter();
        Level {
            partition: Partition::new(labels.map(|&label| ranks[label as usize] as u32).collect()),
            log_evidence: *log_evidence,
        }
    };
    found.levels.iter().enumerate().map(level).collect()
}

/// A number of communities that the evidence chose is a level, though there be no other.
fn only_level(found: &Found, count: usize, cover: &Cover) -> Option<Level> {
    let &(_, log_evidence) = found.evidence.iter().find(|(tried, _)| *tried == count)?;
    Some(Level {
        partition: cover.to_partition()?,
        log_evidence,
    })
}

/// Whether each node is in the community of `cover` that `partition` names.
fn is_core_of(partition: &Partition, cover: &Cover) -> bool {
    (0..).zip(partition.labels()).all(|(node, &label)| {
        let members = cover.communities().get(label as usize);
        members.is_some_and(|members| members.binary_search(&node).is_ok())
    })
}
