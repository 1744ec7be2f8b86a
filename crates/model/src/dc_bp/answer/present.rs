//! The answer in the network's own terms.

use std::cmp::Reverse;

use libm::exp;
use psbpg_network::{Candidate, Cover, Network, Partition, SparseMatrix};

use super::finish::{Finished, finish};
use super::levels::{self, Level};
use super::stability::Stability;
use super::{describe, doubt, sizes};
use crate::dc_bp::choices::{Doubts, Recipe};
use crate::dc_bp::contest::Contest;
use crate::dc_bp::count::Choice;
use crate::dc_bp::data::{Data, LEFT_OUT, Sparse, is_loose};
use crate::dc_bp::fit::{self, Fit};
use crate::dc_bp::judge::{Verdict, judge};
use crate::dc_bp::labels::{self as label, majorities, relabel};
use crate::dc_bp::model::Around;
use crate::dc_bp::propose::Proposal;
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

pub(crate) fn present(search: &Search<'_>, network: &Network, choice: &Choice) -> Fit {
    let (data, request, best) = (search.data, search.params, choice.contest.best());
    let finished = finish(search, best);
    let mut own = finished.labels.clone();
    let found =
        Some(label::count(&own)).filter(|&found| !request.choose && found < request.communities);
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
    let doubts = (!is_sure).then(|| doubt::of(data, labels, witnesses, best.verdict));
    let memberships = memberships(data, labels, &finished, places.as_deref(), doubts.as_ref());
    let (theta, phi) = rayon::join(
        || describe::theta(network, &memberships),
        || describe::phi(network, &memberships),
    );
    let sources = sources(data, labels);
    let level = |(at, level): (usize, &Level)| {
        let verdict = if at == default {
            best.verdict
        } else {
            judge(data, &level.labels)
        };
        let calibrated = choice
            .curve
            .iter()
            .find(|point| at == default && point.0 == verdict.count);
        fit::Level {
            partition: Partition::new(relabel(&sources, &level.labels)),
            evidence: calibrated.map_or(verdict.evidence() * labels.len() as f64, |point| point.1),
        }
    };
    let loose = (0..network.node_count())
        .filter(|&node| is_loose(network, node))
        .count();
    let is_dusty = data.node_count() < network.node_count()
        || data.has_links() && 10 * loose > data.node_count();
    Fit {
        partition: Partition::new(relabel(&sources, labels)),
        cover: cover(data, labels, &finished, places.as_deref()),
        stability: Stability::new(labels, witnesses),
        levels: levels
            .iter()
            .enumerate()
            .filter(|_| request.choose)
            .map(level)
            .collect(),
        chosen_level: request.choose.then_some(chosen),
        curve: if request.choose {
            curve(data, choice)
        } else {
            Vec::new()
        },
        candidates: candidates(choice),
        doubts: Doubts {
            supported: choice.supported.into_iter().chain(found).min(),
            loose_nodes: if is_dusty { loose } else { 0 },
            other_grouping: other_grouping(&choice.contest).filter(|_| chosen == default),
            reached_limit: choice.reached_limit,
        },
        objective: finished.objective,
        trace: finished.trace,
        stop: finished.stop,
        calibration: finished.calibration,
        memberships,
        theta,
        phi,
    }
}

/// Numbers the communities from the largest, and leaves no gaps.
fn number_by_size(labels: &mut Vec<u32>) {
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

/// The evidence of the calibrated model if it had a say, and else the judge's of each number.
fn curve(data: &Data, choice: &Choice) -> Vec<(usize, f64)> {
    if !choice.curve.is_empty() {
        return choice.curve.clone();
    }
    let contests = [&choice.contest].into_iter().chain(&choice.rungs);
    let point = |verdict: Verdict| (verdict.count, verdict.evidence() * data.node_count() as f64);
    let mut curve = Vec::from_iter(
        contests
            .map(|own| point(own.best().verdict))
            .chain([(1, 0.0)]),
    );
    curve.sort_by_key(|point| point.0);
    curve.dedup_by_key(|point| point.0);
    curve
}

/// Every proposal for the number that won, and the best for each other, in falling order of score.
fn candidates(choice: &Choice) -> Vec<Candidate> {
    let top = choice.contest.best();
    let candidate = |own: &Proposal, score| Candidate {
        recipe: own.recipe.name(),
        count: own.verdict.count,
        score,
        link_evidence: own.verdict.links,
        attribute_evidence: own.verdict.attributes,
    };
    // No number is clear if one community wins, and the recipes still have an order.
    let clarity = if choice.contest.clarity > 0.0 {
        choice.contest.clarity
    } else {
        1.0
    };
    let rival = |own: &Proposal| candidate(own, clarity * exp(own.score - top.score));
    let rungs = choice
        .rungs
        .iter()
        .filter(|rung| rung.count() != top.verdict.count);
    let others = rungs.map(|rung| candidate(rung.best(), rung.clarity));
    let mut all = Vec::from_iter(choice.contest.proposals.iter().map(rival).chain(others));
    all.sort_by(|a, b| b.score.total_cmp(&a.score));
    all
}

/// The source that has a grouping of its own, of which the answer explains little.
fn other_grouping(contest: &Contest) -> Option<Recipe> {
    let (best, (shortfall, lost_share)) = (contest.best().verdict, TUNING.other_grouping);
    let is_other = |rival: &&Proposal| {
        let (own, kept) = match rival.recipe {
            Recipe::Links => (rival.verdict.links, best.links),
            Recipe::Attributes => (rival.verdict.attributes, best.attributes),
            _ => return false,
        };
        rival.verdict.evidence() > -shortfall * rival.verdict.cost
            && kept < lost_share * own
            && rival.agreement() > TUNING.repeatable
    };
    contest
        .proposals
        .iter()
        .find(is_other)
        .map(|rival| rival.recipe)
}
