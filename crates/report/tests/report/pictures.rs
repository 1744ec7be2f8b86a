use psbpg_network::{Cover, Partition};
use psbpg_report::{Caption, Error, Figure, Label, NetworkPicture};

use crate::support::{cloud, named, rings, texts};

/// The place and colour of each node: the circles with a white edge, less the legend's.
fn nodes(figure: &Figure, legend_entries: usize) -> Vec<(f64, f64, String)> {
    let mut nodes: Vec<_> = (named(figure, "circle").iter())
        .filter(|circle| circle.get("stroke") == Some("#ffffff"))
        .map(|circle| {
            (
                circle.number("cx"),
                circle.number("cy"),
                circle.get("fill").unwrap().into(),
            )
        })
        .collect();
    nodes.truncate(nodes.len() - legend_entries);
    nodes
}

#[test]
fn the_smallest_networks_are_drawn() {
    for (count, size) in [(0, 0), (1, 1), (2, 1), (1, 2)] {
        let (network, cover) = rings(count, size);
        let figure = NetworkPicture::new(&network, &cover, 0).draw().unwrap();
        assert_eq!(
            nodes(&figure, count as usize).len(),
            (count * size) as usize
        );
        assert!(figure.to_png().is_ok());
    }
}

#[test]
fn parts_that_disagree_are_refused() {
    let ((network, cover), (_, other)) = (rings(2, 3), rings(2, 4));
    let picture = NetworkPicture::new(&network, &cover, 0);
    let mismatch = |picture: NetworkPicture<'_>| match picture.draw() {
        Err(Error::Mismatch {
            found, expected, ..
        }) => (found, expected),
        other => panic!("{other:?}"),
    };
    assert_eq!(mismatch(NetworkPicture::new(&network, &other, 0)), (8, 6));
    assert_eq!(
        mismatch(NetworkPicture {
            classes: Some((&other, vec!["a".into(); 2])),
            ..picture.clone()
        }),
        (8, 6)
    );
    assert_eq!(
        mismatch(NetworkPicture {
            classes: Some((&cover, vec!["a".into()])),
            ..picture.clone()
        }),
        (1, 2)
    );
    assert_eq!(
        NetworkPicture {
            clouds: vec![cloud(2, "", &[("word", 1.0)])],
            ..picture
        }
        .draw(),
        Err(Error::OutOfRange {
            what: "community",
            index: 2,
            count: 2
        })
    );
}

#[test]
fn every_node_lies_next_to_one_of_its_own_community_even_without_links() {
    let (network, cover) = rings(6, 25);
    for network in [network.without_links(), network] {
        let nodes = nodes(&NetworkPicture::new(&network, &cover, 0).draw().unwrap(), 6);
        for node in &nodes {
            let distance =
                |other: &(f64, f64, String)| libm::hypot(other.0 - node.0, other.1 - node.1);
            let others = nodes.iter().filter(|&other| !std::ptr::eq(other, node));
            let nearest = others
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap();
            assert_eq!(nearest.2, node.2);
            assert!(distance(nearest) > 3.0);
        }
    }
}

#[test]
fn the_seed_alone_fixes_the_bytes() {
    let (network, cover) = rings(3, 10);
    let png = |seed| {
        NetworkPicture::new(&network, &cover, seed)
            .draw()
            .unwrap()
            .to_png()
    };
    assert_eq!(png(1), png(1));
    assert_ne!(png(1), png(2));
}

#[test]
fn a_large_network_is_sampled_in_proportion_and_says_so() {
    let (network, _) = rings(1, 20_000);
    let labels = (0..20_000).map(|node| u32::from(node >= 15_000) + u32::from(node == 19_999));
    let cover = Partition::new(labels.collect()).to_cover();
    let figure = NetworkPicture::new(&network, &cover, 0).draw().unwrap();
    let nodes = nodes(&figure, 3);
    let count = |colour| nodes.iter().filter(|node| node.2 == colour).count();
    assert_eq!(["#0072b2", "#d55e00", "#009e73"].map(count), [1500, 500, 1]);
    assert!(
        texts(&figure)
            .concat()
            .contains("2,001 of the 20,000 nodes")
    );
}

#[test]
fn the_first_communities_are_labelled_apart_and_the_key_cuts_no_value() {
    let (network, cover) = rings(70, 4);
    let mut picture = NetworkPicture::new(&network, &cover, 0);
    let caption = |value| Caption {
        name: None,
        marks: vec![format!("{}={value}", "site".repeat(100))],
    };
    picture.captions = ["Harbour", "Hill"].map(caption).into();
    let figure = picture.draw().unwrap();
    let texts = named(&figure, "text");
    let labels = Vec::from_iter(texts.iter().filter(|it| it.get("font-weight").is_some()));
    assert!(
        labels
            .iter()
            .map(|it| it.text.parse::<u32>().unwrap())
            .eq(1..=60)
    );
    for (at, label) in labels.iter().enumerate() {
        for other in &labels[..at] {
            let [x, y] = ["x", "y"].map(|axis| label.number(axis) - other.number(axis));
            assert!(libm::hypot(x, y) > 22.0);
        }
    }
    let key = String::from_iter(texts.into_iter().map(|it| it.text));
    for expected in [
        "=HarbourCommunity 2 (4 nodes)",
        "=HillCommunity 3",
        "the first 60 are labelled",
    ] {
        assert!(key.contains(expected), "{key}");
    }
}

#[test]
fn clouds_hold_every_word_and_take_empty_communities() {
    let (network, classes) = rings(2, 5);
    let found = Cover::new(10, vec![(0..6).collect(), vec![5, 6, 7], vec![]]).unwrap();
    let mut first = cloud(0, "First", &[("lost", f64::NAN)]);
    first
        .words
        .extend((0..100).map(|rank| (format!("word{rank}"), f64::from(100 - rank))));
    let picture = NetworkPicture {
        classes: Some((
            &classes,
            ["left_{wing}", "right"].map(Label::literal).into(),
        )),
        clouds: vec![
            first,
            cloud(1, "Second", &[("same", 1.0), ("equal", 1.0)]),
            cloud(2, "Third", &[("", 1.0)]),
        ],
        ..NetworkPicture::new(&network, &found, 0)
    };
    let figure = picture.draw().unwrap();
    let texts = texts(&figure);
    assert_eq!(
        texts.iter().filter(|text| text.starts_with("word")).count(),
        100
    );
    for expected in ["First", "Third", "equal", "left_{wing}"] {
        assert!(texts.contains(&expected.into()), "{expected}");
    }
    assert!(!texts.contains(&"lost".into()));
    assert!(figure.to_png().is_ok());
}
