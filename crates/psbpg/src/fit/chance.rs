//! Whether the links say more about some communities than random links would.
//!
//! Any search finds communities in a random network, but they explain fewer nats of the links
//! than it takes to write them down. Faint ones that are real do too, so attributes get a say.

use libm::log;
use psbpg_metrics::{Profile, mean, sample_sd};
use psbpg_network::Network;

/// The share of the labels' cost that the links must explain.
const ENOUGH: f64 = 0.95;

/// The standard errors by which linked nodes must be more, or less, alike than others.
const SIGNIFICANT: f64 = 4.0;

/// About the most links whose ends are compared.
const SAMPLE: usize = 20_000;

/// Whether the flattened links bear out the communities of `profile`, which explain so many `nats`
/// of them.
pub(super) fn is_real(network: &Network, profile: &Profile, nats: f64) -> bool {
    let is_exact = (0..profile.communities().len()).all(|r| profile.linked(r).nth(1).is_none());
    is_exact || explains_labels(network, profile, nats) || follow_attributes(network)
}

/// Whether so many `nats` pay for writing down the communities of `profile`.
pub(super) fn explains_labels(network: &Network, profile: &Profile, nats: f64) -> bool {
    let sizes = Vec::from_iter(profile.communities().iter().map(|own| own.size as f64));
    let nodes: f64 = sizes.iter().sum();
    let entropy: f64 = sizes
        .iter()
        .map(|size| size / nodes * log(nodes / size))
        .sum();
    // A node without links costs nothing, as no search can place it by them.
    let unsigned = network.without_signs();
    let linked = (0..network.node_count()).filter(|&node| !unsigned.neighbours(node).is_empty());
    nats >= ENOUGH * entropy * linked.count() as f64
}

/// Compares the two ends of links with the ends of different links.
fn follow_attributes(network: &Network) -> bool {
    let ends = network
        .links()
        .iter()
        .map(|(_, (i, j))| (i as usize, j as usize));
    let links = Vec::from_iter(
        ends.filter(|(i, j)| i < j)
            .step_by(1 + network.link_count() / SAMPLE),
    );
    let numbers = network.numbers();
    let by_counts = |i: usize, j: usize| {
        let shared = network
            .attributes_of(i)
            .iter()
            .filter(|&(k, _)| network.attributes().get(j, k).is_some());
        shared.count() as f64
    };
    // Which of two nodes is nearer has no unit.
    let nearer = |i: usize, j: usize, other: usize| {
        let columns = numbers
            .row(i)
            .into_iter()
            .zip(numbers.row(j))
            .zip(numbers.row(other));
        let gaps =
            columns.filter_map(|((own, a), b)| (own - b).abs().partial_cmp(&(own - a).abs()));
        gaps.map(|order| f64::from(order as i8)).sum::<f64>()
    };
    let tests: [&dyn Fn(usize, usize, usize) -> f64; 2] = [
        &|i, j, other| by_counts(i, j) - by_counts(i, other),
        &nearer,
    ];
    tests.iter().any(|lead| {
        // A large odd stride pairs each link with an unrelated one.
        let other = |at: usize| links[(at * 7919 + links.len() / 2) % links.len()].1;
        let pairs = links
            .iter()
            .enumerate()
            .filter(|&(at, &(i, _))| other(at) != i);
        let leads = Vec::from_iter(pairs.map(|(at, &(i, j))| lead(i, j, other(at))));
        let error = sample_sd(&leads).map(|sd| sd / (leads.len() as f64).sqrt());
        mean(&leads)
            .zip(error)
            .is_some_and(|(mean, error)| mean.abs() > SIGNIFICANT * error)
    })
}
