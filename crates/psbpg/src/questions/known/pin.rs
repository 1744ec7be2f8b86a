//! The answer in which the known nodes stay where they were put.

use psbpg_network::{Found, Network, Partition, SparseMatrix};

use super::Known;
use super::learn::{predict, views};
use crate::error::Result;
use crate::questions::blocks::Blocks;
use crate::questions::points;

/// Turns the regression's scores, which aim at 0 and 1, into shares.
const SHARPNESS: f64 = 8.0;

impl Known {
    /// The answer in which each known node has its name's community. `asked` is the number of
    /// communities, if it was given.
    pub(crate) fn pin(
        &self,
        network: &Network,
        found: Found,
        asked: Option<usize>,
    ) -> Result<Found> {
        let (links, names) = (
            points::plain_links(network),
            self.by_node(network.node_count())?,
        );
        let (communities, named) = (found.partition(), self.names.len());
        let unnamed = unnamed(
            &links,
            communities,
            &names,
            asked.map(|count| count - named),
        );
        let scores = predict(views(network, &links, communities, &names), &names, named);
        let (mut labels, mut starts) = (Vec::new(), vec![0]);
        let (mut columns, mut shares) = (Vec::new(), Vec::new());
        for (node, (name, own)) in names.iter().zip(communities.labels()).enumerate() {
            let kept = unnamed
                .binary_search(own)
                .ok()
                .map(|position| named + position);
            let first = shares.len();
            match name.or(kept) {
                Some(community) => columns.push(community as u32),
                None => columns.extend(0..named as u32),
            }
            shares.extend(
                scores
                    .values(node)
                    .iter()
                    .take(columns.len() - first)
                    .map(|score| SHARPNESS * score),
            );
            psbpg_kernels::softmax(&mut shares[first..]);
            let largest = (first..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b]));
            labels.push(columns[largest.unwrap_or(first)]);
            starts.push(shares.len());
        }
        // What else the method found is about communities that these replace.
        let count = named + unnamed.len();
        let mut pinned = Found::new(Partition::with_count(labels, count).to_cover());
        pinned.memberships = Some(SparseMatrix::new(
            (names.len(), count),
            starts,
            columns,
            shares,
        ));
        (pinned.ending, pinned.objective, pinned.trace) =
            (found.ending, found.objective, found.trace);
        (pinned.choices, pinned.seconds) = (found.choices, found.seconds);
        pinned.warnings = found.warnings;
        pinned
            .warnings
            .retain(|warning| warning.kind() != "fewer-communities");
        Ok(pinned)
    }
}

/// The communities without a known node that stay, in rising order: the largest, if there is `room`
/// for only so many. Otherwise all but those which look like a part of a named one that chance missed.
fn unnamed(
    links: &SparseMatrix,
    communities: &Partition,
    names: &[Option<usize>],
    room: Option<usize>,
) -> Vec<u32> {
    let (sizes, nodes) = (communities.sizes(), names.len() as f64);
    let mut known = vec![0_u32; sizes.len()];
    for (name, &community) in names.iter().zip(communities.labels()) {
        known[community as usize] += u32::from(name.is_some());
    }
    let is_unnamed = |r: &u32| known[*r as usize] == 0 && sizes[*r as usize] > 0;
    let mut unnamed = Vec::from_iter((0..sizes.len() as u32).filter(is_unnamed));
    let share = |r: u32| sizes[r as usize] as f64 / nodes;
    if let Some(room) = room {
        unnamed.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        unnamed.truncate(room);
        unnamed.sort_unstable();
    } else if unnamed.iter().copied().map(share).sum::<f64>() < 0.2 {
        let (blocks, all_known) = (
            Blocks::new(links, communities),
            f64::from(known.iter().sum::<u32>()),
        );
        unnamed.retain(|&r| {
            let leans_on = |s: &u32| known[*s as usize] > 0 && blocks.log_ratio(r, *s) > 0.0;
            all_known * share(r) >= 3.0 || !blocks.ends[r as usize].keys().any(leans_on)
        });
    }
    unnamed
}
