//! What a fit says of layers, directions, signs and weights, given the communities.
#![cfg(test)]

use psbpg::ndarray::Array2;
use psbpg::{
    Context, Cover, Dataset, DatasetBuilder, Error, Fit, Found, Method, Network, Partition,
    Structure,
};
use psbpg_network::stream;
use psbpg_synth::Sbm;
use rand::RngExt;

/// A method that knows the answer.
struct Given(Cover);

impl Method for Given {
    fn name(&self) -> &str {
        "given"
    }

    fn find(&self, _: &Network, _: &mut Context<'_>) -> Result<Found, Error> {
        Ok(Found::new(self.0.clone()))
    }
}

/// Each of three groups links to its own, the next and the last with these probabilities.
fn turned([own, next, last]: [f64; 3]) -> Vec<Vec<f64>> {
    vec![
        vec![own, next, last],
        vec![last, own, next],
        vec![next, last, own],
    ]
}

fn sbm(blocks: [f64; 3]) -> Sbm {
    Sbm::new(vec![62, 61, 60], turned(blocks))
}

fn planted(sbm: &Sbm) -> Fit {
    let planted = sbm.generate(1).unwrap();
    psbpg::fit(
        &Dataset::new(planted.network().clone()),
        &Given(planted.truth().clone()),
    )
    .unwrap()
}

fn kinds(fit: &Fit) -> Vec<&str> {
    fit.warnings()
        .iter()
        .map(|warning| warning.kind())
        .collect()
}

fn share_placed_by_links(fit: &Fit) -> f64 {
    let roles = fit.roles().unwrap();
    let placed = roles
        .iter()
        .filter(|role| role.by_links == Some(role.community));
    placed.count() as f64 / roles.len() as f64
}

#[test]
fn a_cycle_is_not_random_and_says_who_points_to_whom() {
    let fit = planted(&sbm([0.1, 0.2, 0.0]).directed(true));
    assert_eq!(kinds(&fit), [""; 0]);
    let mut arrows = Vec::from_iter(fit.layers()[0].arrows.iter().map(|it| (it.from, it.to)));
    arrows.sort_unstable();
    assert_eq!(arrows, [(0, 1), (1, 2), (2, 0)]);
    assert!(fit.to_string().contains("3 → 1"));
    assert!(share_placed_by_links(&fit) > 0.95);

    let labels = fit.partition().unwrap();
    let links = fit.dataset().network.layers()[0].records();
    let group = |node: u32| labels.labels()[node as usize];
    let sent = links
        .filter(|&(i, j, _)| (group(i), group(j)) == (0, 1))
        .count() as f64;
    let [there, back] = [(0, 1), (1, 0)].map(|(r, s)| fit.layers()[0].block(r, s));
    assert_eq!((there.sent, back.sent, back.links), (sent, 0.0, sent));
    assert!((there.sent_ratio.unwrap() - 2.0).abs() < 0.15);

    let even = planted(&sbm([0.1; 3]).directed(true));
    assert_eq!(kinds(&even), ["random-links"]);
    assert_eq!(even.layers()[0].arrows, []);
}

#[test]
fn signs_can_bear_communities_out_alone() {
    let fit = planted(&sbm([0.05; 3]).negative_blocks(turned([0.0, 0.2, 0.2])));
    assert_eq!(kinds(&fit), ["signs-left-out"]);
    assert_eq!(fit.to_json()["structure"], "assortative");
    assert!(share_placed_by_links(&fit) > 0.95);
    let network = &fit.dataset().network;
    assert_eq!(
        fit.to_json()["links"],
        network.layers()[0].records().count()
    );
    let suggested = fit.link_scorer().unwrap().suggest(usize::MAX);
    let is_new = |i, j| network.layers()[0].links().get(i, j).is_none();
    assert!(!suggested.is_empty() && suggested.iter().all(|it| is_new(it.source, it.target)));

    let hostile = planted(&sbm([0.05; 3]).negative_blocks(turned([0.3, 0.0, 0.0])));
    assert_eq!(hostile.to_json()["structure"], "disassortative");
    let even = planted(&sbm([0.1; 3]).negative_blocks(turned([0.1; 3])));
    assert_eq!(even.to_json()["structure"], "random");
}

#[test]
fn signed_modularity_rewards_foes_between_communities() {
    // Two friendly pairs with one hostile link between them: Q⁺ = 1/2 and Q⁻ = −1/2.
    let mut links = Array2::zeros((4, 4));
    for (i, j, weight) in [(0, 1, 1.0), (2, 3, 1.0), (1, 2, -1.0)] {
        (links[[i, j]], links[[j, i]]) = (weight, weight);
    }
    let network = DatasetBuilder::new(&links).build().unwrap().network;
    let of = |labels: [u32; 4]| {
        psbpg_metrics::modularity(&network, &Partition::new(labels.into()).to_cover())
    };
    assert_eq!(of([0, 0, 1, 1]), Some(0.5));
    assert_eq!(of([0, 1, 1, 0]), Some(-1.0 / 3.0));
}

#[test]
fn each_layer_has_its_own_structure() {
    let others = vec![turned([0.0, 0.2, 0.2]), turned([0.3; 3])];
    let fit = planted(&sbm([0.2, 0.0, 0.0]).layers(others));
    let structures = Vec::from_iter(fit.layers().iter().filter_map(|layer| layer.structure));
    assert_eq!(
        structures,
        [
            Structure::Assortative,
            Structure::Disassortative,
            Structure::Random
        ]
    );
    assert_eq!(fit.to_json()["structure"], "mixed");
    assert_eq!(kinds(&fit), [""; 0]);

    let again = Fit::from_bytes(&fit.to_bytes().unwrap()).unwrap();
    assert_eq!(again.dataset().network, fit.dataset().network);
    let folder = tempfile::tempdir().unwrap();
    again.write(folder.path()).unwrap();
    let blocks = std::fs::read_to_string(folder.path().join("blocks.csv")).unwrap();
    let rows = Vec::from_iter(blocks.lines());
    assert_eq!(
        (rows[0], rows.len()),
        ("community,other,links,ratio,theta,layer", 1 + 3 * 9)
    );
    assert_eq!([rows[2], rows[10]], ["1,2,0,0,,1", "1,1,0,0,,2"]);
}

#[test]
fn the_weights_of_a_complete_network_bear_communities_out_in_any_unit() {
    let truth = Partition::new((0..60).map(|node| node % 3).collect()).to_cover();
    for (lift, unit, structure) in [
        (1.3, 1.0, "assortative"),
        (1.3, 1e-9, "assortative"),
        (1.0, 1.0, "random"),
    ] {
        let random = &mut stream(1, 0);
        let mut links = Array2::zeros((60, 60));
        for (i, j) in (0..60).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let tie = if i % 3 == j % 3 { lift } else { 1.0 } * random.random_range(0.9..1.1);
            let weight = unit * tie * ((1 + i) * (1 + j)) as f64;
            (links[[i, j]], links[[j, i]]) = (weight, weight);
        }
        let dataset = DatasetBuilder::new(&links).build().unwrap();
        let fit = psbpg::fit(&dataset, &Given(truth.clone())).unwrap();
        assert_eq!(fit.to_json()["structure"], structure);
    }
}

#[test]
fn a_search_through_random_weights_finds_nothing() {
    let random = &mut stream(2, 0);
    let mut links = Array2::zeros((60, 60));
    for (i, j) in (0..60).flat_map(|i| (0..i).map(move |j| (i, j))) {
        links[[i, j]] = 1.0 / random.random_range(0.01..1.0);
        links[[j, i]] = links[[i, j]];
    }
    let dataset = DatasetBuilder::new(&links).build().unwrap();
    let fit = psbpg::fit(&dataset, &psbpg::method("louvain").unwrap()).unwrap();
    assert_eq!(kinds(&fit), ["random-links"]);
}
