//! Hard labels, one for each node.

use psbpg_network::Partition;

use super::tuning::TUNING;

/// Numbers the labels from 0 in order of appearance, and says how many there are.
pub(crate) fn renumber(labels: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![u32::MAX; span(labels)], 0);
    for label in labels {
        let number = &mut numbers[*label as usize];
        if *number == u32::MAX {
            (*number, count) = (count, count + 1);
        }
        *label = *number;
    }
    count as usize
}

/// One more than the largest label.
pub(crate) fn span(labels: &[u32]) -> usize {
    labels.iter().max().map_or(0, |&last| last as usize + 1)
}

/// The number of labels in use.
pub(crate) fn count(labels: &[u32]) -> usize {
    renumber(&mut labels.to_vec())
}

/// The label of each node's label.
pub(crate) fn relabel(labels: &[u32], parents: &[u32]) -> Vec<u32> {
    let parent = |&label: &u32| parents[label as usize];
    labels.iter().map(parent).collect()
}

/// The nodes that have each of `count` labels.
pub(crate) fn members(labels: &[u32], count: usize) -> Vec<Vec<u32>> {
    let mut members = vec![Vec::new(); count];
    for (node, &label) in (0..).zip(labels) {
        members[label as usize].push(node);
    }
    members
}

/// For each of the `labels`, the one of `others` that most of its nodes have.
pub(crate) fn majorities(labels: &[u32], others: &[u32]) -> Vec<u32> {
    let mut votes = vec![0_u32; span(others)];
    let majority = |nodes: Vec<u32>| {
        let theirs = relabel(&nodes, others);
        theirs.iter().for_each(|&other| votes[other as usize] += 1);
        let most = theirs.iter().max_by_key(|&&other| votes[other as usize]);
        theirs.iter().for_each(|&other| votes[other as usize] = 0);
        most.map_or(0, |&most| most)
    };
    Vec::from_iter(members(labels, span(labels)).into_iter().map(majority))
}

/// The mean adjusted Rand index between `labels` and each of the `others`, or 0 without any.
pub(crate) fn agreement<'a>(labels: &[u32], others: impl IntoIterator<Item = &'a Vec<u32>>) -> f64 {
    // Nodes are shuffled, so the first are a fair sample.
    let sample = labels.len().min(4000.max(10 * span(labels)));
    let partition = |labels: &[u32]| Partition::new(labels[..sample].to_vec());
    let own = partition(labels);
    let index = |other: &Vec<u32>| psbpg_metrics::ari(&own, &partition(other)).unwrap_or(0.0);
    psbpg_metrics::mean(&Vec::from_iter(others.into_iter().map(index))).map_or(0.0, |x| x.max(0.0))
}

/// Whether all `others` have the communities of `labels`, the small ones too, but for a few nodes.
pub(crate) fn are_same(labels: &[u32], others: &[Vec<u32>]) -> bool {
    let matches = |other: &Vec<u32>| {
        let (there, back) = (majorities(labels, other), majorities(other, labels));
        let matched = (0..)
            .zip(&there)
            .filter(|&(own, &theirs)| back[theirs as usize] == own);
        matched.count() as f64 >= TUNING.found_again * count(labels).max(count(other)) as f64
    };
    agreement(labels, others) > TUNING.same && others.iter().all(matches)
}
