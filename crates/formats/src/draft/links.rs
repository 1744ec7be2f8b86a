//! The links as they were listed, and how the repeats of a pair become one link.

use std::hash::{DefaultHasher, Hash, Hasher};

use psbpg_network::{MAX_WEIGHT, Merge, NodeId};

use super::Draft;
use crate::block::{Triple, sum_repeats};
use crate::error::Step;
use crate::settings::Repeats;

impl Draft<'_> {
    #[inline]
    pub(crate) fn add_link(&mut self, source: u32, target: u32, weight: f64) -> Step {
        if !(0.0..=MAX_WEIGHT).contains(&weight) {
            return Err(psbpg_network::Error::Weight(weight).into());
        }
        self.link_lines += 1;
        if weight == 0.0 {
            self.zero_links += 1;
        } else {
            self.settings.guard.before_entry(self.links.len())?;
            self.links.push((source, target, weight));
        }
        Ok(())
    }

    /// Adds a cell of an adjacency matrix, in which 0 is no link.
    pub(crate) fn add_cell(&mut self, row: u32, column: u32, value: f64) -> Step {
        self.is_matrix = true;
        if value == 0.0 {
            return Ok(());
        }
        let weight = if self.settings.unweighted { 1.0 } else { value };
        self.add_link(row, column, weight)
    }

    /// Hands the links to the builder, and says whether any repeats add up.
    pub(super) fn merge_links(&mut self) -> Step<bool> {
        let mut links = std::mem::take(&mut self.links);
        let is_mirrored = is_mirrored(&links);
        self.is_directed |= self.is_matrix && !is_mirrored;
        let (merge, adds_up) = match self.settings.repeats {
            Some(Repeats::Sum) => (Merge::Sum, true),
            None if !self.settings.unweighted && !is_mirrored => (Merge::Sum, true),
            // The way back says nothing new, but repeats one way do.
            None if !self.settings.unweighted => {
                links.sort_unstable_by_key(|link| (link.0, link.1));
                let is_repeat = |pair: &[Triple]| {
                    (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)
                        && (self.is_matrix || pair[0].0 != pair[0].1)
                };
                let has_repeats = links.windows(2).any(is_repeat);
                if has_repeats {
                    sum_repeats(&mut links);
                }
                (Merge::Largest, has_repeats)
            }
            _ => (Merge::Largest, false),
        };
        self.builder.merge_links(merge);
        self.builder.keep_direction(self.is_directed);
        for (source, target, weight) in links {
            (self.builder).add_link(NodeId(source), NodeId(target), weight)?;
        }
        Ok(adds_up)
    }
}

/// Whether each link is listed as often the other way round, so that their hashes cancel.
fn is_mirrored(links: &[Triple]) -> bool {
    let signed_hash = |&(source, target, weight): &Triple| {
        let mut hasher = DefaultHasher::new();
        (source.min(target), source.max(target), weight.to_bits()).hash(&mut hasher);
        hasher.finish().wrapping_mul(source.cmp(&target) as u64)
    };
    links.iter().map(signed_hash).fold(0, u64::wrapping_add) == 0
}
