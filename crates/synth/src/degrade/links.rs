//! Dropping and rewiring links.

use std::collections::HashSet;

use psbpg_network::{Layer, Network, Stream};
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

/// The damaged layers of `network`.
pub(super) fn damaged(
    damage: &Degradation,
    network: &Network,
    seed: u64,
) -> Result<Vec<Layer>, Error> {
    let mut streams = [Task::DropLinks, Task::RewireLinks].map(|task| task.stream(seed));
    let layers = network.layers().iter();
    (layers.map(|layer| damaged_layer(damage, layer, &mut streams))).collect()
}

fn damaged_layer(
    damage: &Degradation,
    layer: &Layer,
    [dropping, random]: &mut [Stream; 2],
) -> Result<Layer, Error> {
    let mut links = list(layer);
    for at in pick(0..links.len(), damage.drop_links, dropping) {
        links[at].weights = [0.0; 2];
    }
    links.retain(|link| link.weights[0] != 0.0);

    let directed = layer.is_directed();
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

    let both_ways = |Link {
                         ends: [i, j],
                         weights,
                     }| [(i, j, weights[0]), (j, i, weights[1])];
    let records = links.into_iter().flat_map(both_ways);
    Ok(layer.with_records(&Vec::from_iter(records.filter(|link| link.2 != 0.0)))?)
}

/// Each linked pair once, in rising order, with the heavier direction first.
fn list(layer: &Layer) -> Vec<Link> {
    let mut links = Vec::new();
    for (i, j, weight) in layer.records() {
        let has_way_back = layer.is_directed() && i != j;
        let back = (has_way_back.then(|| layer.links().get(j as usize, i as usize))).flatten();
        let back = back.copied().unwrap_or(0.0);
        if weight.abs() > back.abs() || weight.abs() == back.abs() && i < j {
            let (ends, weights) = ([i, j], [weight, back]);
            links.push(Link { ends, weights });
        }
    }
    links.sort_unstable_by_key(|&Link { ends: [i, j], .. }| (i.min(j), i.max(j)));
    links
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
