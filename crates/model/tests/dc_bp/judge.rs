//! Networks that no model fits, where the judge has to choose.

use ndarray::Array2;
use psbpg_model::dc_bp::{Fit, Params, Recipe};
use psbpg_network::{Network, stream};
use rand::RngExt;

use crate::support::*;

/// A square of 40 × 40 nodes, each linked to its eight neighbours. Its numbers differ by `signal`
/// between five stripes.
fn sheet(signal: f64) -> Network {
    let is_near =
        |i: usize, j: usize| (i / 40).abs_diff(j / 40) <= 1 && (i % 40).abs_diff(j % 40) <= 1;
    let mut random = stream(6, 0);
    let noise =
        |(i, k): (usize, usize)| signal * f64::from(i / 320 == k % 5) + random.random::<f64>();
    let links = links(1600, |i, j| f64::from(is_near(i, j)));
    network(1600, &links, &[])
        .with_numbers(Array2::from_shape_fn((1600, 10), noise), Vec::new())
        .unwrap()
}

fn mean(values: &[f64]) -> f64 {
    psbpg_metrics::mean(values).unwrap()
}

#[test]
fn stripes_are_the_default_and_finer_patches_a_level_below() {
    let fit = Params::auto().fit(&sheet(0.3)).unwrap();
    assert_sound(&fit);
    assert!(fit.community_count() == 5 && nmi((0..1600).map(|i| i / 320), &fit.partition()) > 0.9);
    let given = Params::new(5).fit(&sheet(0.3)).unwrap();
    assert!(psbpg_metrics::ari(&given.partition(), &fit.partition()).unwrap() > 0.95);

    let finest = Params::auto()
        .level(fit.levels().len())
        .fit(&sheet(0.3))
        .unwrap();
    assert_sound(&finest);
    assert!(finest.community_count() >= 10 && mean(&finest.confidence()) < mean(&fit.confidence()));
}

#[test]
fn patches_of_a_plain_sheet_are_unstable_and_unsure() {
    let [real, noise] = [0.3, 0.0].map(|signal| Params::new(5).fit(&sheet(signal)).unwrap());
    let stability = |fit: &Fit| mean(fit.stability().communities());
    assert!(stability(&real) > 0.8 && stability(&noise) < 0.6);
    assert!(mean(&real.confidence()) > 0.7 && mean(&noise.confidence()) < 0.7);
}

#[test]
fn a_column_does_not_replace_the_links_and_its_grouping_can_be_had() {
    // Houses shape the links, and years do so a little. Only the year is recorded.
    let chance =
        |i: usize, j: usize| groups(6, 0.3, 0.01)(i, j) + groups(4, 0.06, 0.0)(i / 6, j / 6);
    let years = (0..360).flat_map(|i| [(i, i / 6 % 4, 1.0), (i, 4 + i / 6 % 4 / 3, 1.0)]);
    let college = network(360, &links(360, chance), &Vec::from_iter(years));
    let fit = Params::new(6).fit(&college).unwrap();
    assert_recovers(&fit, 6);
    assert_eq!(fit.doubts().other_grouping, Some(Recipe::Attributes));
    let mut recipes = Vec::from_iter(fit.candidates().iter().map(|candidate| &*candidate.recipe));
    recipes.sort_unstable();
    assert_eq!(
        recipes,
        ["attributes", "calibrated", "light", "links", "smooth"]
    );

    let by_year = Params::new(4).link_weight(0.0).fit(&college).unwrap();
    assert!(nmi((0..360).map(|i| i / 6 % 4), &by_year.partition()) > 0.99);
    assert_eq!(
        Params::new(4)
            .fit(&planted())
            .unwrap()
            .doubts()
            .other_grouping,
        None
    );
}

#[test]
fn attributes_win_over_many_links_that_follow_them_only_faintly() {
    // Dense circles of friends cut across the three topics.
    let chance =
        |i: usize, j: usize| groups(3, 0.04, 0.01)(i, j) + groups(30, 0.3, 0.0)(i / 3, j / 3);
    let words = draw(2, 450, 300, groups(3, 0.2, 0.04));
    let fit = Params::new(3)
        .fit(&network(450, &links(450, chance), &words))
        .unwrap();
    assert_recovers(&fit, 3);
}

#[test]
fn levels_nest_with_nodes_that_nothing_places() {
    let is_near = |i: usize, j: usize| (i / 30).abs_diff(j / 30) + (i % 30).abs_diff(j % 30) <= 2;
    let dusty = network(920, &links(900, |i, j| f64::from(is_near(i, j))), &[]);
    for seed in 0..3 {
        let fit = Params::auto().seed(seed).fit(&dusty).unwrap();
        assert!(fit.levels().len() > 1);
        assert_sound(&fit);
    }
}

#[test]
fn points_without_links_get_their_number() {
    for count in [3, 12, 60] {
        let mut random = stream(7, 0);
        let centres = Array2::from_shape_simple_fn((count, 12), || 4.0 * random.random::<f64>());
        let point = |(i, k)| centres[[i % count, k]] + random.random::<f64>();
        let points = Array2::from_shape_fn((30 * count, 12), point);
        let bare = network(30 * count, &[], &[]).with_numbers(points, Vec::new());
        assert_recovers(&Params::auto().fit(&bare.unwrap()).unwrap(), count);
    }
}

#[test]
fn tiers_that_differ_only_in_degree_have_evidence() {
    let activity = |node: usize| [0.1, 0.8][node % 2];
    let links = links(200, |i, j| activity(i) * activity(j));
    let fit = Params::new(2).fit(&network(200, &links, &[])).unwrap();
    assert_recovers(&fit, 2);
    // The degree tells a node's tier for certain, which is worth about log 2.
    assert!(fit.candidates()[0].link_evidence > 0.4);
}
