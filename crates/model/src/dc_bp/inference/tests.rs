//! Belief propagation and its objective against sums over every assignment.

use std::sync::Arc;

use libm::{exp, log};
use ndarray::Array2;
use psbpg_kernels::Isa;
use psbpg_kernels::single::IMPOSSIBLE;
use psbpg_network::{AttributeId, Merge, NetworkBuilder, NodeId, stream};
use rand::RngExt;

use super::passing::SideFields;
use super::run::Run;
use super::shortlist::{Shortlist, SparseRun};
use super::sweep::{Fields, Messages};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Data, Dimensions, Lanes, Side, Sparse, Table, padded};
use crate::dc_bp::model::attributes::{Bernoulli, Gaussian, Multinomial, Ratios, Tally};
use crate::dc_bp::model::{Blocks, Counted, Group, LinkSource, Planted, Settings, Source};

fn data(links: &[(u32, u32)], attributes: &[(u32, u32)]) -> Data {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    for &(i, j) in links {
        builder.add_link(NodeId(i), NodeId(j), 1.0).unwrap();
    }
    for &(i, k) in attributes {
        builder
            .add_attribute(NodeId(i), AttributeId(k), 1.0)
            .unwrap();
    }
    Data::new(
        &builder.build(),
        Isa::fastest(),
        usize::MAX,
        Dimensions {
            counts: 8,
            numbers: 16,
        },
        &mut stream(0, 0),
    )
}

/// Every way to give `nodes` nodes one of `count` labels.
fn assignments(nodes: usize, count: usize) -> impl Iterator<Item = Vec<usize>> {
    let digit = move |code: usize, node| code / count.pow(node as u32) % count;
    (0..count.pow(nodes as u32)).map(move |code| (0..nodes).map(|node| digit(code, node)).collect())
}

/// Each link once.
fn links(data: &Data) -> Vec<(usize, usize)> {
    let ends = (0..data.node_count()).flat_map(|i| data.links.row(i).map(move |(j, _)| (i, j)));
    ends.filter(|(i, j)| i < j).collect()
}

/// Blocks with these `logs` of affinities, made symmetric unless they have a direction.
fn blocks_of(logs: &[Vec<f64>], is_assortative: bool, is_directed: bool) -> Blocks {
    let count = logs.len();
    let mut affinity = Table::square(count);
    affinity.blocks_mut().fill(Lanes::splat(1.0));
    for (r, s) in assignments(2, count).map(|pair| (pair[0], pair[1])) {
        affinity[(s, r)] = exp(match (is_assortative && r != s, is_directed) {
            (true, _) => -1.0,
            (_, true) => 2.0 * logs[r][s],
            _ => logs[r][s] + logs[s][r],
        }) as f32;
    }
    Blocks {
        exposure: affinity.clone(),
        affinity,
        is_assortative,
        evidence: 0.0,
    }
}

#[test]
fn marginals_link_counts_and_entropy_are_exact_on_trees_of_two_layers() {
    let shapes = [(2, 2), (12, 2), (8, 3), (6, 5), (4, 9), (3, 17)];
    for (seed, (nodes, count)) in (0..).zip([shapes, shapes].concat()) {
        let (is_assortative, mut random) = (seed >= 6, stream(seed, 1));
        let tree = Vec::from_iter((1..nodes as u32).map(|i| (i, random.random_range(0..i))));
        let data = data(&tree, &[]);
        // Every other link has a direction, and is in a layer of its own.
        let arcs = Vec::from_iter(links(&data).into_iter().step_by(2));
        let part = |keeps: &dyn Fn(usize, usize) -> bool| {
            let row = |i| {
                data.links
                    .row(i)
                    .filter(move |link| keeps(i, link.0))
                    .map(|(j, weight)| (j as u32, weight))
            };
            Sparse::from_rows((0..nodes).map(row))
        };
        let [sources, targets] = Side::directed(part(&|i, j| arcs.contains(&(i, j))));
        let mutual = Side::mutual(Arc::new(part(&|i, j| {
            !arcs.contains(&(i.min(j), i.max(j)))
        })));
        // Without the term for absent links, the model's graph is the tree itself.
        let mut sides = [mutual, sources, targets];
        sides.iter_mut().for_each(|side| side.density = 0.0);

        let mut draw = || Vec::from_iter((0..count).map(|_| random.random_range(-1.0..1.0)));
        let (prior, per_link) = (draw(), draw());
        let logs = Vec::from_iter((0..count).map(|_| draw()));
        let mut blocks = vec![blocks_of(&logs, is_assortative, false)];
        blocks.extend(blocks_of(&logs, false, true).with_opposite());
        let fields = Fields {
            sides: sides
                .iter()
                .zip(&blocks)
                .map(|own| SideFields::new(own.0, own.1, 1.0))
                .collect(),
            prior: &padded(&prior, IMPOSSIBLE),
            per_link: vec![(&data.links, padded(&per_link, 0.0))],
            scores: &Table::zeros(nodes, count),
        };
        let mut messages = Messages::new(sides.iter(), Table::one_hot(&vec![0; nodes], count));
        let volumes = vec![padded(&vec![0.0; count], 0.0); 3];
        let sweeps = (0..nodes + 2).map(|_| messages.sweep(&data, &fields, volumes.clone()));
        let tally = sweeps.reduce(|_, last| last).unwrap();

        let ends = |at: usize| {
            let links = &sides[at].links;
            (0..nodes).flat_map(move |i| links.row(i).map(move |(j, _)| (i, j)))
        };
        let weight = |labels: &[usize]| {
            let own = (0..nodes)
                .map(|i| prior[labels[i]] + per_link[labels[i]] * data.links.row(i).len() as f64);
            let half = |at: usize| {
                let affinity = &blocks[at].affinity;
                ends(at).map(move |(i, j)| log(affinity[(labels[j], labels[i])].into()) / 2.0)
            };
            exp(own.chain((0..3).flat_map(half)).sum())
        };
        let total: f64 = assignments(nodes, count)
            .map(|labels| weight(&labels))
            .sum();
        let (mut marginals, mut entropy) = (Array2::<f64>::zeros((nodes, count)), 0.0);
        let mut counts = vec![Array2::<f64>::zeros((count, count)); 3];
        for labels in assignments(nodes, count) {
            let probability = weight(&labels) / total;
            entropy -= probability * log(probability);
            (0..nodes).for_each(|i| marginals[[i, labels[i]]] += probability);
            for (at, counts) in counts.iter_mut().enumerate() {
                ends(at).for_each(|(i, j)| counts[[labels[i], labels[j]]] += probability);
            }
        }
        let close = |errors: Array2<f64>| errors.iter().all(|error| error.abs() < 1e-4);
        let volumes =
            |at: usize| Vec::from_iter(counts[at].rows().into_iter().map(|row| row.sum()));
        let found = [0, 1, 2].map(|at| tally.links(&fields, at, &volumes(at)));
        assert!(close(messages.beliefs.to_array() - marginals));
        assert!((tally.entropy(&fields, found.iter()) - entropy).abs() < 1e-4);
        for at in 0..3 {
            let is_counted = |(r, s)| f64::from(r == s || !blocks[at].is_assortative);
            assert!(close(
                (&found[at] - &counts[at]) * Array2::from_shape_fn((count, count), is_counted)
            ));
        }
    }
}

const SMOOTHING: f64 = 2.0;

/// Two cliques of five, a bridge, and attributes that mostly follow the cliques.
fn two_cliques() -> Data {
    let inside = (0..10).flat_map(|i| (i / 5 * 5..i).map(move |j| (i, j)));
    let attributes = (0..10).flat_map(|i| [(i, i / 5), (i, 2 + i % 3), (i, 5 + i / 4)]);
    data(
        &inside.chain([(4, 5)]).collect::<Vec<_>>(),
        &attributes.collect::<Vec<_>>(),
    )
}

fn one_hot(labels: &[usize]) -> Table {
    let labels: Vec<_> = labels.iter().map(|&label| label as u32).collect();
    Table::one_hot(&labels, 2)
}

fn run_at<'a>(
    data: &'a Data,
    link_model: LinkModel,
    sources: &[Source],
    labels: &[usize],
) -> Run<'a> {
    let settings = Settings {
        layers: vec![LinkSource {
            weight: 1.0,
            structure: link_model,
            model: Arc::new(Counted(Arc::clone(&data.side))),
        }],
        sources: sources.to_vec(),
    };
    Run::new(data, &settings, one_hot(labels))
}

/// Each model of counts, with its prior learned on `labels`.
fn count_models(data: &Data, labels: &[usize], smoothing: f64) -> [Source; 3] {
    let counts = &data.count_parts[0];
    let tally = Tally::new(counts, &one_hot(labels));
    [
        Source::new(1.0, Multinomial::new(counts, smoothing)),
        Source::new(1.0, Ratios::broad(counts)),
        Source::new(1.0, Bernoulli::fit(counts, &tally).1),
    ]
}

/// The labels that `label` gives the network's nodes, in the order of `data`.
fn shuffled(data: &Data, label: impl Fn(usize) -> usize) -> Vec<usize> {
    let mut labels = vec![0; data.node_count()];
    (0..labels.len()).for_each(|node| labels[data.position[node] as usize] = label(node));
    labels
}

/// The log probability of labels, attributes and assortative links, drawn one by one.
fn log_joint(data: &Data, labels: &[usize]) -> f64 {
    let (mut sum, mut sizes, mut totals, mut volumes) = (0.0, [0.0; 2], [0.0; 2], [0.0; 2]);
    let counts = &data.count_parts[0];
    let mut seen = Array2::<f64>::zeros((2, counts.holders.rows()));
    let degree = |i: usize| f64::from(data.links.totals[i]);
    for (i, &r) in labels.iter().enumerate() {
        sum += log((sizes[r] + 1.0) / (i as f64 + 2.0));
        sizes[r] += 1.0;
        volumes[r] += degree(i);
        for (k, _) in counts.rows.row(i) {
            let overall = f64::from(counts.holders.totals[k]) / counts.rows.total;
            sum += log((seen[[r, k]] + SMOOTHING * overall) / (totals[r] + SMOOTHING) / overall);
            seen[[r, k]] += 1.0;
            totals[r] += 1.0;
        }
    }
    let (ends, links) = (data.links.total, links(data));
    let cut = links
        .iter()
        .filter(|&&(i, j)| labels[i] != labels[j])
        .count() as f64;
    let mixing = f64::min(
        (2.0 * cut + 1.0) / (2.0 * volumes[0] * volumes[1] / ends + 1.0),
        1.0,
    );
    for (i, j) in (0..labels.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let inside = f64::from(labels[i] == labels[j]);
        let affinity = mixing + inside * (1.0 - mixing) * (ends + 1.0) / (volumes[labels[i]] + 1.0);
        sum += f64::from(links.contains(&(i, j))) * log(affinity)
            - degree(i) * degree(j) / ends * (affinity - 1.0);
    }
    sum - 0.5 * log(1.0 + ends / 2.0)
}

#[test]
fn the_objective_of_every_hard_assignment_is_its_log_probability() {
    let data = two_cliques();
    let sources = &count_models(&data, &[0; 10], SMOOTHING)[..1];
    for labels in assignments(10, 2) {
        let run = run_at(&data, LinkModel::Assortative, sources, &labels);
        let degrees = run.census.degrees[0].as_ref();
        let found = run.objective() - degrees.map_or(0.0, |model| model.evidence);
        assert!(
            (found - log_joint(&data, &labels)).abs() < 1e-4,
            "{labels:?}"
        );
    }
}

#[test]
fn modules_have_the_evidence_of_the_assortative_model() {
    let data = two_cliques();
    let labels = shuffled(&data, |node| usize::from(node > 4));
    let mut groups = [Group::default(); 2];
    for (node, &label) in labels.iter().enumerate() {
        let volume = f64::from(data.links.totals[node]);
        let inside = data
            .links
            .row(node)
            .filter(|&(other, _)| labels[other] == label)
            .count() as f64
            / 2.0;
        groups[label] = groups[label]
            + Group {
                size: 1.0,
                volume,
                squares: volume * volume,
                inside,
                known: 0.0,
            };
    }
    // The full model adds one link end to each community's share.
    let full = run_at(&data, LinkModel::Assortative, &[], &labels).objective();
    let found =
        Planted::learn(&groups, 1.0, None).link_evidence(&groups) - Planted::label_cost(&groups);
    assert!(
        full > 0.0 && (found - full).abs() < 0.2,
        "{found} against {full}"
    );
}

#[test]
fn shortlists_give_exact_marginals_on_a_tree() {
    let data = data(&[(0, 1), (1, 2), (1, 3), (3, 4)], &[]);
    let (field, attraction) = (
        |i: usize, r: usize| ((3 * i + 5 * r) % 4) as f64 / 2.0,
        |r: usize| 1.0 + r as f64,
    );
    // Node i may be in the three communities from i mod 2 on.
    let own = |i: usize| {
        Shortlist::new((i % 2..i % 2 + 3).map(|r| (r as u32, field(i, r), attraction(r))))
    };
    let mut shortlists = SparseRun::new(&data, 1.0, (0..5).map(own).collect());
    assert!((0..10).any(|_| shortlists.sweep() == 0.0));

    let mut marginals = Array2::<f64>::zeros((5, 4));
    for choices in assignments(5, 3) {
        let label = |i: usize| choices[i] + i % 2;
        let inside = links(&data)
            .into_iter()
            .filter(|&(i, j)| label(i) == label(j));
        let weight = exp((0..5).map(|i| field(i, label(i))).sum())
            * inside
                .map(|(i, _)| 1.0 + attraction(label(i)))
                .product::<f64>();
        (0..5).for_each(|i| marginals[[i, label(i)]] += weight);
    }
    for i in 0..5 {
        for (r, share) in shortlists.shares().row(i) {
            assert!((f64::from(share) - marginals[[i, r]] / marginals.row(i).sum()).abs() < 1e-3);
        }
    }
}

#[test]
fn the_converged_objective_is_near_the_sum_over_all_assignments() {
    let data = two_cliques();
    let start = shuffled(&data, |node| usize::from(node < 4));
    let models = count_models(&data, &start, SMOOTHING);
    for link_model in [LinkModel::Assortative, LinkModel::General] {
        for sources in models.chunks(1).chain([&[][..]]) {
            let mut run = run_at(&data, link_model, sources, &start);
            assert!((0..50).any(|_| run.step() < 1e-4));
            // The run covers one of the two numberings.
            let hard = assignments(10, 2).filter(|labels| labels[0] == 0);
            let exact = log(hard
                .map(|labels| exp(run_at(&data, link_model, sources, &labels).objective()))
                .sum());
            assert!(
                (run.objective() - exact).abs() < 0.5,
                "{link_model:?}: {} against {exact}",
                run.objective()
            );
        }
    }
}

#[test]
fn a_node_is_scored_by_what_it_adds_to_the_evidence() {
    let mut random = stream(1, 1);
    let cells = (0..200).flat_map(|i| (0..60).map(move |k| (i, k)));
    let cells = cells.filter(|(i, k)| random.random_bool(if k % 6 == i % 2 { 0.2 } else { 0.05 }));
    let data = data(&[], &cells.collect::<Vec<_>>());
    let labels = shuffled(&data, |node| node % 2);
    let gaussian = Source::new(1.0, Gaussian::new(data.count_points.as_ref().unwrap(), 0.0));
    let models = count_models(&data, &labels, 30.0).map(|source| (source, 0.1));
    // A move also changes the levels or the covariance, which a score takes as they are.
    for (Source { model, .. }, tolerance) in models.into_iter().chain([(gaussian, 0.3)]) {
        let mut scores = Table::zeros(200, 2);
        let evidence = model.score(&one_hot(&labels), 1.0, &mut scores);
        for node in 0..40 {
            let (own, mut moved) = (labels[node], labels.clone());
            moved[node] = 1 - own;
            let exact = evidence - model.score(&one_hot(&moved), 1.0, &mut Table::zeros(200, 2));
            let found = f64::from(scores[(node, own)] - scores[(node, 1 - own)]);
            assert!(
                (found - exact).abs() < tolerance,
                "{:?}: {found} against {exact}",
                model.kind()
            );
        }
    }
}
