//! Weights, directions, signs and layers.

use psbpg_model::dc_bp::{Fit, Params, WeightModel};
use psbpg_network::{Layer, Merge, Network, stream};
use rand::RngExt;

use crate::support::*;

fn layer(name: &str, nodes: usize, links: &[Entry], is_directed: bool) -> Layer {
    let records = Vec::from_iter(
        links
            .iter()
            .map(|&(i, j, weight)| (i as u32, j as u32, weight)),
    );
    Layer::new(name, nodes, &records, is_directed, Merge::Largest).unwrap()
}

fn layered(nodes: usize, layers: Vec<Layer>) -> Network {
    network(nodes, &[], &[])
        .with_layers(layers, Merge::Largest)
        .unwrap()
}

/// A layer without direction in which each pair has its own `chance`.
fn drawn(seed: u64, nodes: usize, chance: impl Fn(usize, usize) -> f64) -> Layer {
    let links = draw(
        seed,
        nodes,
        nodes,
        |i, j| if i < j { chance(i, j) } else { 0.0 },
    );
    layer(&format!("layer {seed}"), nodes, &links, false)
}

/// Every pair is linked: by the sizes of its ends, times `lift`, times noise.
fn flows(
    nodes: usize,
    unit: f64,
    is_directed: bool,
    lift: impl Fn(usize, usize) -> f64,
) -> Network {
    let mut random = stream(3, 0);
    let sizes = Vec::from_iter((0..nodes).map(|_| libm::exp(random.random_range(-2.0..2.0))));
    let pairs = (0..nodes).flat_map(|i| (0..nodes).map(move |j| (i, j)));
    let pairs = pairs.filter(|(i, j)| i < j || is_directed && i != j);
    let flow = |(i, j): (usize, usize)| {
        (
            i,
            j,
            unit * sizes[i] * sizes[j] * lift(i, j) * random.random_range(0.75..1.25),
        )
    };
    layered(
        nodes,
        vec![layer(
            "",
            nodes,
            &Vec::from_iter(pairs.map(flow)),
            is_directed,
        )],
    )
}

#[track_caller]
fn recovered(network: &Network, count: usize) -> Fit {
    let fit = Params::auto().fit(network).unwrap();
    assert_recovers(&fit, count);
    assert_sound(&fit);
    fit
}

#[test]
fn flows_are_set_against_strengths_in_any_unit() {
    for (nodes, count, inside) in [(24, 2, 1.7), (60, 4, 1.7), (90, 3, 0.6)] {
        let [small, large] =
            [1e-9, 1e12].map(|unit| flows(nodes, unit, false, groups(count, inside, 1.0)));
        assert_eq!(recovered(&small, count).layers()[0].model, "weights");
        recovered(&large, count);
    }
    recovered(&flows(60, 1.0, false, |_, _| 1.0), 1);
    let network = flows(60, 1.0, false, groups(4, 1.7, 1.0));
    let counted = Params::new(4)
        .weight_model(WeightModel::Counts)
        .fit(&network)
        .unwrap();
    assert_eq!(counted.layers()[0].model, "counts");
}

#[test]
fn correlations_of_either_sign_give_their_groups() {
    for between in [0.35, 0.0, -0.2] {
        let (mut random, mean) = (stream(4, 0), groups(5, between + 0.15, between));
        let all = links(100, |_, _| 1.0).into_iter();
        let all = Vec::from_iter(
            all.map(|(i, j, _)| (i, j, mean(i, j) + random.random_range(-0.06..0.06))),
        );
        recovered(&layered(100, vec![layer("", 100, &all, false)]), 5);
    }
}

#[test]
fn a_cycle_shows_only_in_its_direction() {
    let chance =
        |i: usize, j: usize| [0.12 * f64::from(i != j), 0.24, 0.0][(3 + j % 3 - i % 3) % 3];
    let network = layered(150, vec![layer("", 150, &draw(5, 150, 150, chance), true)]);
    assert!(recovered(&network, 3).layers()[0].directed);
    let blind = Params::auto().use_directions(false).fit(&network).unwrap();
    assert_eq!(
        (blind.community_count(), blind.layers()[0].directed),
        (1, false)
    );

    let onward = |i: usize, j: usize| [1.0, 1.4, 0.6][(3 + j % 3 - i % 3) % 3];
    assert!(recovered(&flows(60, 1.0, true, onward), 3).layers()[0].directed);
}

#[test]
fn tiers_show_only_in_their_direction() {
    // Every pair is as likely to be linked, and links between the tiers all run down.
    let chance = |i: usize, j: usize| [[0.1, 0.2], [0.0, 0.1]][i % 2][j % 2] * f64::from(i != j);
    let network = layered(300, vec![layer("", 300, &draw(5, 300, 300, chance), true)]);
    assert!(recovered(&network, 2).layers()[0].directed);
}

#[test]
fn a_direction_that_says_nothing_is_not_used() {
    let mut random = stream(6, 0);
    let turn = |(i, j, weight)| {
        if random.random() {
            (i, j, weight)
        } else {
            (j, i, weight)
        }
    };
    let arcs = Vec::from_iter(links(120, groups(4, 0.4, 0.04)).into_iter().map(turn));
    let network = layered(120, vec![layer("", 120, &arcs, true)]);
    assert!(!recovered(&network, 4).layers()[0].directed);
    let forced = Params::new(4).use_directions(true).fit(&network).unwrap();
    assert_recovers(&forced, 4);
}

#[test]
fn signs_part_friends_from_foes() {
    let sign = groups(3, 1.0, -1.0);
    let signed = Vec::from_iter(
        links(150, |_, _| 0.15)
            .into_iter()
            .map(|(i, j, _)| (i, j, sign(i, j))),
    );
    let foes = Vec::from_iter(signed.iter().copied().filter(|link| link.2 < 0.0));
    for links in [&signed, &foes] {
        let fit = recovered(&layered(150, vec![layer("", 150, links, false)]), 3);
        assert_eq!(fit.layers()[0].model, "signs");
    }
    let only_foes = layered(150, vec![layer("", 150, &foes, false)]);
    assert!(Params::auto().use_signs(false).fit(&only_foes).is_err());
}

#[test]
fn layers_may_link_inside_across_or_at_random() {
    let layers = vec![
        drawn(1, 160, groups(2, 0.12, 0.01)),
        drawn(2, 160, groups(2, 0.01, 0.12)),
        drawn(3, 160, |_, _| 0.2),
    ];
    let network = layered(160, layers);
    let fit = recovered(&network, 2);
    let [allies, rivals, random] = fit.layers() else {
        panic!("{:?}", fit.layers())
    };
    assert!(allies.evidence > 1.0 && rivals.evidence > 1.0);
    assert_eq!(
        (random.name.as_str(), random.evidence, random.weight),
        ("layer 3", 0.0, 0.0)
    );
    assert_eq!(
        Params::auto()
            .use_layers(false)
            .fit(&network)
            .unwrap()
            .community_count(),
        1
    );
}

#[test]
fn a_random_layer_does_no_harm() {
    let alone = nested();
    let network = layered(
        240,
        vec![alone.layers()[0].clone(), drawn(7, 240, |_, _| 0.3)],
    );
    assert_recovers(&Params::new(12).fit(&alone).unwrap(), 12);
    assert_recovers(&Params::new(12).fit(&network).unwrap(), 12);
}

#[test]
fn layers_that_each_show_a_part_are_joined_unless_they_are_weighed_otherwise() {
    let halves = |seed, half: fn(usize) -> usize| {
        drawn(seed, 160, move |i, j| {
            groups(2, 0.25, 0.02)(half(i), half(j))
        })
    };
    let network = layered(
        160,
        vec![halves(8, |node| node), halves(9, |node| node / 2)],
    );
    recovered(&network, 4);
    assert_recovers(
        &Params::new(2)
            .layer_weights(vec![1.0, 0.0])
            .fit(&network)
            .unwrap(),
        2,
    );
    let refusal = Params::auto()
        .layer_weights(vec![1.0])
        .fit(&network)
        .unwrap_err();
    assert!(refusal.to_string().contains("one for each"), "{refusal}");
}

#[test]
fn many_thin_layers_add_up() {
    let layers = (0..40).map(|seed| drawn(seed, 90, groups(3, 0.02, 0.001)));
    let fit = Params::new(3).fit(&layered(90, layers.collect())).unwrap();
    assert_recovers(&fit, 3);
    assert_eq!(fit.layers().len(), 40);
}

#[test]
fn any_small_layers_give_a_sound_answer() {
    for seed in 0..60 {
        let mut random = stream(seed, 2);
        let nodes = random.random_range(2..20);
        let layers = (0..random.random_range(1..4)).map(|at| {
            let (share, least) = (random.random_range(0..4), random.random_range(-2..2));
            let mut links = draw(4 * seed + at, nodes, nodes, |_, _| f64::from(share) / 3.0);
            links
                .iter_mut()
                .for_each(|link| link.2 = random.random_range(least..3).into());
            layer(&at.to_string(), nodes, &links, random.random())
        });
        let network = layered(nodes, Vec::from_iter(layers));
        let has_links = network.layers().iter().any(|layer| layer.links().nnz() > 0);
        for params in [Params::auto().overlap(seed % 2 == 0), Params::new(2)] {
            let fit = params.fit(&network);
            assert_eq!(fit.is_ok(), has_links, "seed {seed}");
            fit.iter().for_each(assert_sound);
        }
    }
}
