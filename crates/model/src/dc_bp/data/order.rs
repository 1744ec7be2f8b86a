//! The order in which a fit holds the nodes.

use psbpg_kernels::prefetch;
use psbpg_network::{Network, Stream};
use rand::seq::SliceRandom;
use rayon::prelude::*;

/// Fewer nodes stay in the cache, wherever their neighbours lie.
pub(crate) const CACHED_NODES: usize = 30_000;

/// The most nodes in a huddle, and the passes that form them.
const HUDDLES: (u32, usize) = (64, 3);

/// The nodes that choose a huddle at once, and the neighbours that each asks.
const BATCH: (usize, usize) = (4096, 32);

/// Shuffles `nodes`, so that the first are a fair sample and their given order decides nothing.
/// In a large network small huddles of neighbours stay together, and share lines of the cache.
pub(super) fn shuffle(network: &Network, nodes: &mut [u32], random: &mut Stream) {
    nodes.shuffle(random);
    if nodes.len() >= CACHED_NODES {
        let huddles = huddles(network, nodes);
        nodes.par_sort_by_cached_key(|&node| huddles[node as usize]);
    }
}

/// Label propagation. A huddle is named by the place of its first member among `nodes`.
fn huddles(network: &Network, nodes: &[u32]) -> Vec<u32> {
    let (mut huddles, mut sizes) = (vec![0; network.node_count()], vec![1; nodes.len()]);
    for (place, &node) in (0..).zip(nodes) {
        huddles[node as usize] = place;
    }
    // Rows are read as they lie in memory, which is several times as fast.
    for first in (0..HUDDLES.1).flat_map(|_| (0..network.node_count()).step_by(BATCH.0)) {
        let batch = first..huddles.len().min(first + BATCH.0);
        let commonest = |node: usize| {
            let next = network.neighbours(node + 1).indices.iter().take(BATCH.1);
            next.for_each(|&other| prefetch(&huddles[other as usize..=other as usize]));
            let (others, mut seen) = (network.neighbours(node).indices, [0; BATCH.1]);
            let seen = &mut seen[..others.len().min(BATCH.1)];
            for (place, &other) in seen.iter_mut().zip(others) {
                *place = huddles[other as usize];
            }
            seen.sort_unstable();
            let run = seen.chunk_by(u32::eq).max_by_key(|run| run.len());
            run.map(|run| run[0] as usize)
        };
        let choices: Vec<_> = batch.clone().into_par_iter().map(commonest).collect();
        for (node, choice) in batch.zip(choices) {
            if let Some(huddle) = choice.filter(|&huddle| sizes[huddle] < HUDDLES.0) {
                let left = std::mem::replace(&mut huddles[node], huddle as u32) as usize;
                sizes[left] = u32::saturating_sub(sizes[left], 1);
                sizes[huddle] += 1;
            }
        }
    }
    huddles
}
