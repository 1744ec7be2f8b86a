//! Small networks, and what every fit must satisfy.

use psbpg_model::dc_bp::Fit;
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId, stream};
use rand::RngExt;

pub(crate) type Entry = (usize, usize, f64);

pub(crate) fn network(nodes: usize, links: &[Entry], attributes: &[Entry]) -> Network {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    builder.ensure_nodes(nodes).unwrap();
    for &(i, j, weight) in links {
        builder
            .add_link(NodeId(i as u32), NodeId(j as u32), weight)
            .unwrap();
    }
    for &(i, k, count) in attributes {
        builder
            .add_attribute(NodeId(i as u32), AttributeId(k as u32), count)
            .unwrap();
    }
    builder.build()
}

/// The cells of a matrix, each drawn with its own chance.
pub(crate) fn draw(
    seed: u64,
    rows: usize,
    columns: usize,
    chance: impl Fn(usize, usize) -> f64,
) -> Vec<Entry> {
    let mut random = stream(seed, 0);
    let cells = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j, 1.0)));
    cells
        .filter(|&(i, j, _)| random.random_bool(chance(i, j)))
        .collect()
}

pub(crate) fn links(nodes: usize, chance: impl Fn(usize, usize) -> f64) -> Vec<Entry> {
    draw(
        1,
        nodes,
        nodes,
        |i, j| if i < j { chance(i, j) } else { 0.0 },
    )
}

/// A chance that is `inside` within each of `count` groups. Node i is in group i mod `count`.
pub(crate) fn groups(count: usize, inside: f64, outside: f64) -> impl Fn(usize, usize) -> f64 {
    move |i, j| {
        if i % count == j % count {
            inside
        } else {
            outside
        }
    }
}

pub(crate) fn planted() -> Network {
    network(
        120,
        &links(120, groups(4, 0.4, 0.04)),
        &draw(2, 120, 20, groups(4, 0.7, 0.1)),
    )
}

/// Twelve tight groups, three in each of four loose ones: lumpier than a model of four allows.
pub(crate) fn nested() -> Network {
    let chance = |i, j| groups(12, 0.5, 0.0)(i, j) + groups(4, 0.1, 0.005)(i, j);
    network(240, &links(240, chance), &[])
}

/// Asserts that two nodes share a community exactly if they are equal modulo `count`.
#[track_caller]
pub(crate) fn assert_recovers(fit: &Fit, count: usize) {
    let partition = fit.partition();
    let labels = partition.labels();
    assert_eq!(fit.community_count(), count);
    assert!(
        partition
            .sizes()
            .iter()
            .all(|&size| size == labels.len() / count),
        "{labels:?}"
    );
    assert!(
        (0..labels.len()).all(|i| labels[i] == labels[i % count]),
        "{labels:?}"
    );
}

#[track_caller]
pub(crate) fn assert_sound(fit: &Fit) {
    let near = |sum: f64, target: f64| (sum - target).abs() < 1e-9;
    assert!(
        fit.memberships()
            .to_dense()
            .rows()
            .into_iter()
            .all(|row| near(row.sum(), 1.0))
    );
    let sums = fit
        .phi()
        .to_dense()
        .rows()
        .into_iter()
        .map(|row| row.sum())
        .chain([fit.theta().data().iter().sum()])
        .collect::<Vec<_>>();
    assert!(
        sums.iter().all(|&sum| near(sum, 1.0) || sum == 0.0),
        "{sums:?}"
    );
    assert!(!fit.partition().sizes().contains(&0));
    let scores = Vec::from_iter(fit.candidates().iter().map(|candidate| candidate.score));
    assert!(scores.is_sorted_by(|a, b| a >= b) && (0.0..=1.0).contains(&scores[0]));
    for pair in fit.levels().windows(2) {
        let [wholes, parts] = [0, 1].map(|at| pair[at].partition.labels());
        let holders = std::collections::BTreeSet::from_iter(parts.iter().zip(wholes));
        assert_eq!(holders.len(), pair[1].partition.community_count());
    }
    let (calibration, stability) = (fit.calibration(), fit.stability());
    let numbers = [
        fit.objective(),
        calibration.link_weight,
        calibration.attribute_weight,
    ];
    assert!(
        numbers
            .iter()
            .chain(fit.trace())
            .all(|number| number.is_finite())
    );
    assert!(
        fit.evidence_curve()
            .iter()
            .all(|(_, evidence)| evidence.is_finite())
    );
    let shares = [
        stability.starts(),
        stability.communities(),
        stability.nodes(),
        &fit.confidence(),
    ]
    .concat();
    assert!(shares.iter().all(|share| (0.0..=1.0).contains(share)));
    for (own, label) in fit
        .cover()
        .memberships()
        .iter()
        .zip(fit.partition().labels())
    {
        assert!(own.contains(label) && own.len() <= 2);
    }
}

/// The NMI between two lists of labels.
pub(crate) fn nmi(
    first: impl IntoIterator<Item = usize>,
    second: &psbpg_network::Partition,
) -> f64 {
    let first =
        psbpg_network::Partition::new(first.into_iter().map(|label| label as u32).collect());
    psbpg_metrics::nmi(&first, second).unwrap()
}
