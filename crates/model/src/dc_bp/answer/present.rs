//! The answer in the network's own terms.

use std::cmp::Reverse;

use psbpg_network::{Cover, Network, Partition, SparseMatrix};

use super::finish::{Finished, finish};
use super::levels::{self, Level};
use super::stability::Stability;
use super::{describe, doubt, grounds, sizes};
use crate::dc_bp::count::Choice;
use crate::dc_bp::data::{Data, LEFT_OUT, Sparse};
use crate::dc_bp::fit::{self, Fit};
use crate::dc_bp::judge::judge;
use crate::dc_bp::labels::{self as label, majorities, relabel};
use crate::dc_bp::model::Around;
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

pub(crate) fn present(search: &Search<'_>, network: &Network, choice: &Choice) -> Fit {
    let (data, request, best) = (search.data, search.params, choice.contest.best());
    let finished = finish(search, best);
    let mut own = finished.labels.clone();
    let doubts = grounds::doubts(search, network, choice, label::count(&own));
    match request.choose {
        true => sizes::join_loners(data, &mut own, &finished.shares),
        false => sizes::fill(&mut own, &finished.shares, request.communities),
    }
    let own = Level::new(&choice.contest, own);
    let (mut levels, default) = if request.choose {
        levels::around(search, choice, own)
    } else {
        (vec![own], 0)
    };
    let chosen = request
        .level
        .map_or(default, |level| level.min(levels.len()) - 1);
    // The finished run knows the default level's communities, and so those of any above it.
    let by_run = levels[default].labels.clone();
    levels
        .iter_mut()
        .for_each(|level| number_by_size(&mut level.labels));
    let Level { labels, witnesses } = &levels[chosen];
    let places = (chosen <= default).then(|| places(&by_run, labels));

    let is_sure = (best.fits || choice.is_settled()) && chosen <= default || witnesses.is_empty();
    let elsewhere = (!is_sure).then(|| doubt::of(data, labels, witnesses, best.verdict));
    let memberships = memberships(
        data,
        labels,
        &finished,
        places.as_deref(),
        elsewhere.as_ref(),
    );
    let (theta, phi) = rayon::join(
        || describe::theta(network, &memberships),
        || describe::phi(network, &memberships),
    );
    let sources = sources(data, labels);
    Fit {
        partition: Partition::new(relabel(&sources, labels)),
        cover: cover(data, labels, &finished, places.as_deref()),
        stability: Stability::new(labels, witnesses),
        levels: if request.choose {
            nested(search, choice, (&levels, default), &sources)
        } else {
            Vec::new()
        },
        chosen_level: request.choose.then_some(chosen),
        curve: if request.choose {
            grounds::curve(data, choice)
        } else {
            Vec::new()
        },
        layers: grounds::layers(
            search,
            network,
            best,
            (labels, finished.calibration.link_weight),
        ),
        candidates: grounds::candidates(choice),
        doubts,
        objective: finished.objective,
        trace: finished.trace,
        stop: finished.stop,
        calibration: finished.calibration,
        memberships,
        theta,
        phi,
    }
}

/// The `levels` over the network's nodes, each with its evidence.
fn nested(
    search: &Search<'_>,
    choice: &Choice,
    (levels, default): (&[Level], usize),
    sources: &[u32],
) -> Vec<fit::Level> {
    let level = |(at, Level { labels, .. }): (usize, &Level)| {
        let verdict = if at == default {
            choice.contest.best().verdict
        } else {
            judge(search, labels)
        };
        let calibrated = choice
            .curve
            .iter()
            .find(|point| at == default && point.0 == verdict.count);
        fit::Level {
            partition: Partition::new(relabel(sources, labels)),
            evidence: calibrated.map_or(verdict.evidence() * labels.len() as f64, |point| point.1),
        }
    };
    levels.iter().enumerate().map(level).collect()
}

/// Numbers the communities from the largest, and leaves no gaps.
fn number_by_size(labels: &mut [u32]) {
    let members = label::members(labels, label::span(labels));
    let mut order = Vec::from_iter(0..members.len());
    order.sort_by_key(|&community| Reverse(members[community].len()));
    for (place, community) in (0..).zip(order) {
        members[community]
            .iter()
            .for_each(|&node| labels[node as usize] = place);
    }
}

/// For each community of the run that has members, the one that holds it in `labels`.
fn places(by_run: &[u32], labels: &[u32]) -> Vec<Option<u32>> {
    let (holders, mut places) = (majorities(by_run, labels), vec![None; label::span(by_run)]);
    by_run
        .iter()
        .for_each(|&own| places[own as usize] = Some(holders[own as usize]));
    places
}

/// Where each node of the network finds its label. Those that were left out follow a member of the
/// largest community of `labels`, so that levels still nest.
fn sources(data: &Data, labels: &[u32]) -> Vec<u32> {
    let guide = labels.iter().position(|&label| label == 0).unwrap_or(0) as u32;
    let source = |&place: &u32| if place == LEFT_OUT { guide } else { place };
    data.position.iter().map(source).collect()
}

fn memberships(
    data: &Data,
    labels: &[u32],
    finished: &Finished,
    places: Option<&[Option<u32>]>,
    doubts: Option<&Sparse>,
) -> SparseMatrix {
    let count = label::span(labels);
    let sizes = Partition::new(labels.to_vec()).sizes();
    let (mut starts, mut entries, mut sums) =
        (vec![0], (Vec::new(), Vec::new()), Around::new(count));
    for node in data.position.iter().map(|&place| place as usize) {
        let mut row = match (labels.get(node), places) {
            (None, _) => {
                let largest = (0..).zip(
                    sizes
                        .iter()
                        .take(TUNING.dense_limit)
                        .map(|&size| size as f32),
                );
                doubt::blend(0, largest, None, &mut sums)
            }
            (Some(&own), None) => doubt::blend(
                own,
                [(own, 1.0)].into_iter(),
                doubts.zip(Some(node)),
                &mut sums,
            ),
            (Some(&own), Some(places)) => {
                let placed = |(r, share): (usize, f32)| Some(((*places.get(r)?)?, share));
                doubt::blend(
                    own,
                    finished.shares.row(node).filter_map(placed),
                    doubts.zip(Some(node)),
                    &mut sums,
                )
            }
        };
        row.sort_unstable_by_key(|entry| entry.0);
        entries.extend(row);
        starts.push(entries.0.len());
    }
    SparseMatrix::new((data.position.len(), count), starts, entries.0, entries.1)
}

/// Each node in its community, and in the other of its pair if it has one.
fn cover(
    data: &Data,
    labels: &[u32],
    finished: &Finished,
    places: Option<&[Option<u32>]>,
) -> Cover {
    let mut communities = vec![Vec::new(); label::span(labels)];
    for ((node, own), &place) in (0..)
        .zip(relabel(&sources(data, labels), labels))
        .zip(&data.position)
    {
        let placed = |r: u32| *places?.get(r as usize)?;
        let pair = finished
            .pairs
            .get(place as usize)
            .copied()
            .flatten()
            .map(|pair| pair.map(placed));
        for community in pair
            .filter(|pair| pair.contains(&Some(own)))
            .unwrap_or([Some(own), None])
            .into_iter()
            .flatten()
        {
            communities[community as usize].push(node);
        }
    }
    Cover::new(data.position.len(), communities).expect("every member is one of the nodes")
}
