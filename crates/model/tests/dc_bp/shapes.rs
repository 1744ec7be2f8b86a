//! Networks whose answer is plain.

use psbpg_model::dc_bp::Params;
use psbpg_network::{Network, Partition};

use crate::support::*;

/// `count` copies of a group of `size` nodes, maybe joined in a ring. Node i is in group i mod `count`.
fn copies(
    count: usize,
    size: usize,
    is_linked: fn(usize, usize) -> bool,
    is_ring: bool,
) -> Network {
    let pairs = (0..size).flat_map(|a| (0..a).map(move |b| (a, b)));
    let pairs = pairs.filter(|&(a, b)| is_linked(a, b));
    let inside =
        pairs.flat_map(|(a, b)| (0..count).map(move |r| (a * count + r, b * count + r, 1.0)));
    let ring = (0..count)
        .filter(|_| is_ring)
        .map(|r| (count + r, (r + 1) % count, 1.0));
    network(count * size, &Vec::from_iter(inside.chain(ring)), &[])
}

fn assert_found(count: usize, network: &Network) {
    for params in [Params::auto(), Params::new(count)] {
        let fit = params.seed(count as u64).fit(network).unwrap();
        assert_recovers(&fit, count);
        assert_sound(&fit);
    }
}

#[test]
fn cliques_in_a_ring_are_found_however_small_or_many() {
    for (count, size) in [(8, 4), (5, 3), (30, 3), (3, 6), (2000, 5)] {
        assert_found(count, &copies(count, size, |_, _| true, true));
    }
}

#[test]
fn separate_components_are_found_whatever_their_shape() {
    for (count, size) in [(2, 3), (3, 3), (300, 4)] {
        assert_found(count, &copies(count, size, |_, _| true, false));
    }
    for (count, size) in [(5, 21), (2, 6), (100, 9)] {
        assert_found(count, &copies(count, size, |_, b| b == 0, false));
    }
    assert_found(7, &copies(7, 12, |a, b| a == b + 1, false));
}

#[test]
fn isolated_nodes_and_pairs_move_nothing_and_are_counted() {
    let mut links = links(200, groups(4, 0.2, 0.02));
    let plain = Params::auto().fit(&network(200, &links, &[])).unwrap();
    links.extend((200..300).step_by(2).map(|i| (i, i + 1, 1.0)));
    let dusty = Params::auto().fit(&network(400, &links, &[])).unwrap();
    assert_eq!((plain.community_count(), dusty.community_count()), (4, 4));
    assert_eq!(dusty.confidence()[..200], plain.confidence());
    assert!(dusty.confidence()[200..].iter().all(|&sure| sure < 0.3));
    assert_eq!([plain, dusty].map(|fit| fit.doubts().loose_nodes), [0, 200]);
}

#[test]
fn a_column_of_categories_does_not_shatter_clear_groups() {
    let kinds = Vec::from_iter((0..1200).map(|i| (i, i % 40, 1.0)));
    let fit = Params::auto().fit(&network(1200, &links(1200, groups(8, 0.08, 0.002)), &kinds));
    assert_recovers(&fit.unwrap(), 8);
}

#[test]
fn seeds_agree_on_the_karate_club_and_nobody_is_alone() {
    // Zachary (1977): each member's friends with a higher number.
    let friends: [(usize, &[usize]); 26] = [
        (0, &[1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 17, 19, 21, 31]),
        (1, &[2, 3, 7, 13, 17, 19, 21, 30]),
        (2, &[3, 7, 8, 9, 13, 27, 28, 32]),
        (3, &[7, 12, 13]),
        (4, &[6, 10]),
        (5, &[6, 10, 16]),
        (6, &[16]),
        (8, &[30, 32, 33]),
        (9, &[33]),
        (13, &[33]),
        (14, &[32, 33]),
        (15, &[32, 33]),
        (18, &[32, 33]),
        (19, &[33]),
        (20, &[32, 33]),
        (22, &[32, 33]),
        (23, &[25, 27, 29, 32, 33]),
        (24, &[25, 27, 31]),
        (25, &[31]),
        (26, &[29, 33]),
        (27, &[33]),
        (28, &[31, 33]),
        (29, &[32, 33]),
        (30, &[32, 33]),
        (31, &[32, 33]),
        (32, &[33]),
    ];
    let links = friends
        .iter()
        .flat_map(|&(i, others)| others.iter().map(move |&j| (i, j, 1.0)));
    let club = network(34, &Vec::from_iter(links), &[]);
    assert_eq!(club.link_count(), 78);
    let answers: Vec<Partition> = (0..5)
        .map(|seed| Params::auto().seed(seed).fit(&club).unwrap().partition())
        .collect();
    for answer in &answers {
        assert!(psbpg_metrics::ari(&answers[0], answer).unwrap() > 0.8);
        assert_ne!(answer.labels()[0], answer.labels()[33]);
        assert!(answer.sizes().iter().all(|&size| size > 1));
    }
}
