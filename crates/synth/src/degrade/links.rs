//! Dropping and rewiring links.

use std::collections::HashSet;

use psbpg_network::{Merge, Network, NetworkBuilder, NodeId, Stream};
use rand::RngExt;

use super::{Degradation, pick};
use crate::Error;
use crate::error::require;
use crate::random::Task;

/// How often each rewired link offers to trade ends. After that few are where they were.
const ROUNDS: usize = 10;

/// The share of all links that may be chosen for rewiring and find no trade.
const STUCK_TOLERANCE: f64 = 0.01;

/// So many more may, since a small network has few trades.
const FEW_LINKS: f64 = 5.0;

/// A linked pair, with the weight in each direction. Without direction the second is 0.
struct Link {
    ends: [u32; 2],
    weights: [f64; 2],
}

/// Adds the damaged links of `network` to `builder`.
pub(super) fn copy(
    damage: &Degradation,
    network: &Network,
    seed: u64,
    builder: &mut NetworkBuilder,
) -> Result<(), Error> {
    let (mut links, merge) = list(network);
    let random = &mut Task::DropLinks.stream(seed);
    for at in pick(0..links.len(), damage.drop_links, random) {
        links[at].weights = [0.0; 2];
    }
    links.retain(|link| link.weights[0] > 0.0);

    let directed = network.arcs().is_some();
    let random = &mut Task::RewireLinks.stream(seed);
    let movable = (0..links.len()).filter(|&at| links[at].ends[0] != links[at].ends[1]);
    let chosen = pick(movable, damage.rewire_links, random);
    if chosen.len() > 1 {
        let (moved, all) = (
            rewire(&mut links, &chosen, directed, random),
            links.len() as f64,
        );
        let holds = (chosen.len() - moved) as f64 <= STUCK_TOLERANCE * all + FEW_LINKS;
        let expected = format_args!(
            "less: only {:.2} of the links could trade ends without making a loop or a repeat",
            moved as f64 / all
        );
        require(holds, "rewire_links", damage.rewire_links, expected)?;
    }

    builder.keep_direction(directed);
    builder.merge_links(merge);
    for Link { ends, weights } in links {
        let [i, j] = ends.map(NodeId);
        builder.add_link(i, j, weights[0])?;
        builder.add_link(j, i, weights[1])?;
    }
    Ok(())
}

/// Each linked pair once, heavier direction first, and how its two directions were merged.
fn list(network: &Network) -> (Vec<Link>, Merge) {
    let (mut links, mut merge) = (Vec::new(), Merge::Largest);
    for i in 0..network.node_count() {
        for (j, weight) in network.neighbours(i).iter().filter(|&(j, _)| j >= i) {
            let mut ends = [i as u32, j as u32];
            let mut weights = match network.arcs() {
                _ if i == j => [weight / 2.0, 0.0],
                None => [weight, 0.0],
                Some(arcs) => [arcs.get(i, j), arcs.get(j, i)].map(|w| *w.unwrap_or(&0.0)),
            };
            if weights[1] > weights[0] {
                ends.reverse();
                weights.reverse();
            }
            if i != j && weight > weights[0] {
                merge = Merge::Sum;
            }
            links.push(Link { ends, weights });
        }
    }
    (links, merge)
}

/// Swaps the targets of `chosen` links, wherever that keeps the graph simple, and returns how
/// many of them moved.
fn rewire(links: &mut [Link], chosen: &[usize], directed: bool, random: &mut Stream) -> usize {
    let mut has_moved = vec![false; links.len()];
    let pair = |[i, j]: [u32; 2]| (i.min(j), i.max(j));
    let mut linked: HashSet<_> = links.iter().map(|link| pair(link.ends)).collect();
    for &one in chosen.iter().cycle().take(ROUNDS * chosen.len()) {
        let other = chosen[random.random_range(0..chosen.len())];
        if !directed && random.random() {
            links[other].ends.reverse();
        }
        let ([a, b], [c, d]) = (links[one].ends, links[other].ends);
        let swapped = [[a, d], [c, b]];
        if (swapped.iter()).any(|&ends| ends[0] == ends[1] || linked.contains(&pair(ends))) {
            continue;
        }
        for (at, ends) in [one, other].into_iter().zip(swapped) {
            linked.remove(&pair(links[at].ends));
            linked.insert(pair(ends));
            (links[at].ends, has_moved[at]) = (ends, true);
        }
    }
    has_moved.into_iter().filter(|&moved| moved).count()
}
