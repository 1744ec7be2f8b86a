//! What a fit can be asked.
#![cfg(test)]

use psbpg::ndarray::Array2;
use psbpg::questions::link_auc;
use psbpg::{
    Context, Cover, Dataset, DatasetBuilder, Error, Fit, Fitter, Found, Known, Method, Network,
    Partition,
};
use psbpg_synth::Degradation;
use rand::RngExt;

/// A method whose answer is known in advance.
struct Given(Cover);

impl Method for Given {
    fn name(&self) -> &str {
        "given"
    }

    fn find(&self, _: &Network, _: &mut Context<'_>) -> Result<Found, Error> {
        Ok(Found::new(self.0.clone()))
    }
}

fn generated(name: &str, settings: &[(&str, f64)]) -> (Dataset, Partition) {
    let set = |generator: psbpg::NamedGenerator, &(key, value): &(&str, f64)| {
        generator.set(key, value).unwrap()
    };
    let dataset = settings
        .iter()
        .fold(psbpg::generator(name).unwrap(), set)
        .generate(1)
        .unwrap();
    let truth = dataset
        .truth
        .as_ref()
        .unwrap()
        .cover
        .to_partition()
        .unwrap();
    (dataset, truth)
}

fn given(dataset: &Dataset, communities: &Partition) -> Fit {
    psbpg::fit(dataset, &Given(communities.to_cover())).unwrap()
}

#[test]
fn hidden_links_score_high_inside_communities_and_across_sides() {
    // Nothing but the planted sides or groups can tell these links from other pairs.
    for (name, settings, range) in [
        ("gn", [("z_out", 1.0)], 0.86..0.94),
        ("bipartite", [("p", 0.1)], 0.73..0.80),
    ] {
        let (dataset, truth) = generated(name, &settings);
        let seen = Degradation::new()
            .drop_links(0.1)
            .apply(&dataset.network, 0)
            .unwrap();
        let auc = link_auc(&dataset.network, &seen, &truth, 0)
            .unwrap()
            .unwrap();
        assert!(range.contains(&auc), "{name}: {auc}");
    }
}

#[test]
fn suggestions_are_new_links_in_order_and_stay_in_their_community() {
    for nodes in [300.0, 900.0] {
        let (dataset, truth) = generated("lfr", &[("nodes", nodes)]);
        let fit = given(&dataset, &truth);
        let found = fit.suggest_links(20).unwrap();
        let pairs = Vec::from_iter(found.iter().map(|one| (one.source, one.target)));
        let scores = fit
            .link_scores(&Vec::from_iter(pairs.iter().map(|&(i, j)| (j, i))))
            .unwrap();
        assert_eq!(scores, Vec::from_iter(found.iter().map(|one| one.score)));
        assert!(scores.len() == 20 && scores.is_sorted_by(|a, b| a >= b));
        for (i, j) in pairs {
            assert!(
                dataset.network.links().get(i, j).is_none()
                    && truth.labels()[i] == truth.labels()[j]
            );
        }
        assert!(fit.link_scores(&[(3, 3)]).is_err() && fit.link_scores(&[(0, 900)]).is_err());
    }
}

#[test]
fn random_columns_pass_one_time_in_twenty_even_when_they_made_the_communities() {
    let (dataset, _) = generated("gn", &[("z_out", 7.0)]);
    let mut passed = [0; 2];
    for seed in 0..200 {
        let mut random = psbpg_network::stream(seed, 0);
        let values = Partition::new((0..128).map(|_| random.random_range(0..4)).collect());
        let counts = Array2::from_shape_fn((128, 4), |(node, k)| {
            i32::from(values.labels()[node] as usize == k)
        });
        let with_noise = DatasetBuilder::new(dataset.network.links())
            .counts(&counts)
            .attribute_names(["hat=a", "hat=b", "hat=c", "hat=d"])
            .numbers(Array2::from_shape_simple_fn((128, 1), || {
                random.random::<f64>()
            }))
            .number_names(["luck"])
            .build();
        let fit = given(&with_noise.unwrap(), &values);
        let [hat, luck] = fit.relevance()[..] else {
            panic!("{:?}", fit.relevance())
        };
        assert!(hat.column == "hat" && hat.effect > 0.999);
        assert_eq!(
            fit.marks(0).iter().any(|mark| mark.name.starts_with("hat")),
            !hat.fails()
        );
        passed = [
            passed[0] + i32::from(!hat.fails()),
            passed[1] + i32::from(!luck.fails()),
        ];
    }
    // The binomial's central 99%.
    assert!(
        passed.iter().all(|count| (3..=19).contains(count)),
        "{passed:?}"
    );
}

#[test]
fn columns_that_follow_the_links_or_only_each_other_pass() {
    let (mut dataset, truth) = generated("gn", &[("z_out", 4.0), ("p_in", 0.8)]);
    for network in [dataset.network.clone(), dataset.network.without_links()] {
        dataset.network = network;
        let fit = given(&dataset, &truth);
        assert!(
            fit.relevance()
                .iter()
                .all(|column| column.p_value.unwrap() < 0.01 && column.effect > 0.2)
        );
    }
    assert!(
        given(&dataset, &truth)
            .attributes_added()
            .unwrap()
            .starts_with("The attributes added to")
    );
}

#[test]
fn a_bridge_and_a_misplaced_node_have_their_roles() {
    // Two cliques of six. Node 0 also links to two of the second, and node 5 has its attribute.
    let is_linked =
        |i: usize, j: usize| i != j && (i / 6 == j / 6 || i.min(j) == 0 && i.max(j) >= 10);
    let links = Array2::from_shape_fn((12, 12), |(i, j)| i32::from(is_linked(i, j)));
    let counts = Array2::from_shape_fn((12, 2), |(node, k)| i32::from((node >= 5) == (k == 1)));
    let dataset = DatasetBuilder::new(&links).counts(&counts).build().unwrap();
    let roles = given(
        &dataset,
        &Partition::new((0..12).map(|node| node / 6).collect()),
    )
    .roles()
    .unwrap();
    assert_eq!(
        (roles[0].outside_share, roles[0].second_community),
        (Some(2.0 / 7.0), Some(1))
    );
    assert_eq!(
        (roles[1].outside_share, roles[1].second_community),
        (Some(0.0), None)
    );
    assert_eq!(
        (roles[5].by_links, roles[5].by_attributes),
        (Some(0), Some(1))
    );
    assert_eq!(
        Vec::from_iter((0..12).filter(|&node| roles[node].disagrees)),
        [5]
    );

    let partial = psbpg::fit(&dataset, &Given(Cover::new(12, vec![vec![0, 1]]).unwrap())).unwrap();
    assert!(
        partial
            .roles()
            .unwrap_err()
            .to_string()
            .contains("cannot answer")
    );
}

#[test]
fn known_nodes_name_their_communities_and_the_others_stay() {
    let (dataset, truth) = generated("gn", &[("z_out", 3.0)]);
    let groups = truth.to_cover().communities().to_vec();
    // One of the five that are said to be red is not.
    let red = [&groups[0][..4], &groups[1][9..10]].concat();
    let known = Known::new([
        ("red".to_owned(), red),
        ("blue".to_owned(), groups[1][..4].to_vec()),
    ]);
    let method = psbpg::method("dc-bp").unwrap();
    for method in [
        method.clone(),
        method.clone().set("communities", 4).unwrap(),
    ] {
        let fit = Fitter::new(&method)
            .known(known.clone())
            .fit(&dataset)
            .unwrap();
        let fit = Fit::from_bytes(&fit.to_bytes().unwrap()).unwrap();
        let name = |node: u32| fit.names()[fit.labels()[node as usize].unwrap() as usize];
        assert_eq!(
            [groups[0][20], groups[1][9], groups[1][20], groups[2][0]].map(name),
            [Some("red"), Some("red"), Some("blue"), None]
        );
        let scores = fit.scores().unwrap();
        assert_eq!((scores.nodes, scores.accuracy), (128 - 9, Some(1.0)));
    }
    let refusal = |method: &dyn Method, known| {
        Fitter::new(method)
            .known(known)
            .fit(&dataset)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&method.clone().set("communities", 1).unwrap(), known).contains("2 names"));
    assert!(
        refusal(&method, Known::new([("far".to_owned(), vec![128])]))
            .contains("not in the network")
    );
}

#[test]
fn known_names_are_learned_where_they_cut_across_the_communities() {
    let (dataset, truth) = generated("gn", &[("z_out", 3.0)]);
    let groups = truth.to_cover().communities().to_vec();
    let known = Known::new(
        groups
            .iter()
            .enumerate()
            .map(|(r, members)| (r.to_string(), members[..5].to_vec())),
    );
    let halves = Given(Partition::new((0..128).map(|node| node % 2).collect()).to_cover());
    let fit = Fitter::new(&halves).known(known).fit(&dataset).unwrap();
    assert!(fit.scores().unwrap().accuracy > Some(0.95));
}

#[test]
fn two_answers_are_matched_and_their_movers_listed() {
    let [a, b] = [[0, 0, 0, 1, 1, 1, 1], [1, 1, 0, 0, 0, 0, 2]]
        .map(|labels| Partition::new(labels.to_vec()).to_cover());
    let difference = psbpg::compare(&a, &b).unwrap();
    let matches = difference
        .communities
        .iter()
        .map(|one| (one.a, one.b, one.shared));
    assert_eq!(
        Vec::from_iter(matches),
        [
            (Some(0), Some(1), 2),
            (Some(1), Some(0), 3),
            (None, Some(2), 0)
        ]
    );
    assert_eq!(
        Vec::from_iter(difference.moved.iter().map(|one| one.node)),
        [2, 6]
    );
}
