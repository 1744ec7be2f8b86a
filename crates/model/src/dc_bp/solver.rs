//! A whole fit: from the network to an answer, and from that to the network's own terms.

use std::cmp::Reverse;
use std::sync::Mutex;

use psbpg_network::{Cover, Network, Observer, Partition, SparseMatrix, stream};

use super::answer::{Answer, Grouping, relabel};
use super::data::Data;
use super::fit::{Fit, Level, Matrix};
use super::request::Request;
use super::search::Search;
use super::stability::Stability;
use super::{choice, describe};

pub(super) fn solve(request: &Request, network: &Network, observer: &mut dyn Observer) -> Fit {
    let data = Data::new(
        network,
        request.simd,
        request.dimensions(),
        &mut stream(request.seed, 0),
    );
    let observer = Mutex::new(observer);
    let go_on = |progress| {
        observer
            .lock()
            .is_ok_and(|mut observer| observer.observe(progress).is_continue())
    };
    let answer = choice::answer(&Search::new(&data, request, &go_on));
    let Data { position, .. } = data;
    present(request, network, &position, answer)
}

fn present(request: &Request, network: &Network, position: &[u32], mut answer: Answer) -> Fit {
    let finest = relabel(position, &answer.labels());
    let mut levels = std::mem::take(&mut answer.levels);
    levels.reverse();
    let best = (0..levels.len()).max_by(|&a, &b| levels[a].evidence.total_cmp(&levels[b].evidence));
    let chosen = best.map(|best| {
        request
            .level
            .map_or(best, |level| level.min(levels.len()) - 1)
    });
    let own: Vec<u32> = (0..answer.count as u32).collect();
    let places = by_size(
        &finest,
        chosen.map_or(&own, |chosen| &levels[chosen].parents),
    );
    let labels = relabel(&finest, &places);
    let count = if request.choose {
        labels.iter().max().map_or(1, |&last| last as usize + 1)
    } else {
        answer.count
    };

    let memberships = memberships(&answer, position, &places, count);
    let (theta, phi) = rayon::join(
        || describe::theta(network, &memberships),
        || describe::phi(network, &memberships),
    );
    // The starts of a finer level say nothing about this one.
    let ends = answer.ends.iter().map(|end| relabel(position, end));
    let is_finest = chosen.is_none_or(|chosen| chosen + 1 == levels.len());
    let ends: Vec<_> = if is_finest {
        ends.collect()
    } else {
        vec![labels.clone()]
    };
    let level = |Grouping { parents, evidence }: &Grouping| Level {
        partition: Partition::new(relabel(&finest, &by_size(&finest, parents))),
        evidence: *evidence,
    };
    Fit {
        cover: cover(&answer, position, &places, &labels, count),
        stability: Stability::new(&labels, &ends, count),
        partition: Partition::with_count(labels, count),
        memberships: Matrix::new(memberships),
        theta: Matrix::new(theta),
        phi: Matrix::new(phi),
        levels: levels.iter().map(level).collect(),
        chosen_level: chosen,
        objective: answer.objective,
        trace: answer.trace,
        stop: answer.stop,
        calibration: answer.calibration,
        curve: answer.curve,
        reached_limit: answer.reached_limit,
    }
}

/// The `parents`, numbered from the largest.
fn by_size(labels: &[u32], parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![0_usize; parents.len()];
    labels
        .iter()
        .for_each(|&label| sizes[parents[label as usize] as usize] += 1);
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by_key(|&community| Reverse(sizes[community]));
    let mut places = vec![0; sizes.len()];
    (0..)
        .zip(order)
        .for_each(|(place, community)| places[community] = place);
    relabel(parents, &places)
}

/// Rows that sum to 1 in double precision, over the first `count` of the `places`.
fn memberships(answer: &Answer, position: &[u32], places: &[u32], count: usize) -> SparseMatrix {
    let (mut starts, mut columns, mut values, mut row) =
        (vec![0], Vec::new(), Vec::new(), Vec::new());
    for &place in position {
        row.clear();
        row.extend(
            answer
                .shares
                .row(place as usize)
                .map(|(r, share)| (places[r], f64::from(share))),
        );
        row.retain(|&(community, _)| (community as usize) < count);
        row.sort_by_key(|&(community, _)| community);
        let total: f64 = row.iter().map(|&(_, share)| share).sum();
        for parts in row.chunk_by(|a, b| a.0 == b.0) {
            columns.push(parts[0].0);
            values.push(parts.iter().map(|&(_, share)| share).sum::<f64>() / total);
        }
        starts.push(columns.len());
    }
    SparseMatrix::new((position.len(), count), starts, columns, values)
}

/// Each node in its community, and in the other of its pair if it has one.
fn cover(answer: &Answer, position: &[u32], places: &[u32], labels: &[u32], count: usize) -> Cover {
    let mut communities = vec![Vec::new(); count];
    for ((node, &label), &place) in (0..).zip(labels).zip(position) {
        let pair = answer.pairs[place as usize].map(|pair| pair.map(|r| places[r as usize]));
        for community in pair
            .filter(|pair| pair.contains(&label))
            .unwrap_or([label; 2])
        {
            communities
                .get_mut(community as usize)
                .into_iter()
                .for_each(|members| members.push(node));
        }
    }
    Cover::new(labels.len(), communities).expect("every member is one of the nodes")
}
