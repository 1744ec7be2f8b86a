//! The scores in their edge cases, and against their definitions written out in full.

use approx::assert_abs_diff_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_metrics::{
    Error, Scores, ami, ari, best_match_f1, best_matching, gnmi, lfk_nmi, matched_accuracy, nmi,
    omega, score,
};
use psbpg_network::{Cover, Partition};

type Score<T> = fn(&T, &T) -> Result<f64, Error>;
const OF_PARTITIONS: [Score<Partition>; 4] = [nmi, ami, ari, matched_accuracy];
const OF_COVERS: [Score<Cover>; 4] = [gnmi, lfk_nmi, best_match_f1, omega];

fn cover(nodes: usize, communities: &[&[u32]]) -> Cover {
    Cover::new(nodes, communities.iter().map(|c| c.to_vec()).collect()).unwrap()
}

fn shared(a: &[u32], b: &[u32]) -> usize {
    a.iter().filter(|item| b.contains(item)).count()
}

#[test]
fn trivial_groupings_score_one_against_themselves() {
    for labels in [vec![], vec![0], vec![2, 2, 2], vec![0, 1, 2]] {
        let partition = Partition::new(labels);
        let cover = partition.to_cover();
        assert_eq!(
            OF_PARTITIONS.map(|f| f(&partition, &partition).unwrap()),
            [1.0; 4]
        );
        assert_eq!(OF_COVERS.map(|f| f(&cover, &cover).unwrap()), [1.0; 4]);
    }
}

#[test]
fn labels_may_be_any_numbers() {
    let (truth, found) = (
        Partition::new(vec![0, 1, 0]),
        Partition::new(vec![u32::MAX, 7, u32::MAX]),
    );
    assert_eq!(OF_PARTITIONS.map(|f| f(&truth, &found).unwrap()), [1.0; 4]);
}

#[test]
fn one_community_or_none_tells_nothing() {
    let halves = cover(4, &[&[0, 1], &[2, 3]]);
    let (whole, none) = (cover(4, &[&[0, 1, 2, 3]]), cover(4, &[&[]]));
    let all = |a, b| OF_COVERS.map(|f| f(a, b).unwrap());
    assert_eq!(all(&halves, &whole), [0.0, 0.0, 2.0 / 3.0, 0.0]);
    assert_eq!(all(&halves, &none), [0.0; 4]);
    assert_eq!(all(&whole, &none), [0.0; 4]);
    assert_eq!(all(&none, &none), [1.0; 4]);
}

#[test]
fn a_complement_is_no_match() {
    assert_eq!(gnmi(&cover(4, &[&[0, 1]]), &cover(4, &[&[2, 3]])), Ok(0.0));
}

#[test]
fn a_disjoint_community_can_be_a_match() {
    let (truth, found) = (cover(100, &[&[99]]), cover(100, &[&Vec::from_iter(0..60)]));
    assert!(plain_gnmi(&truth, &found) > 0.01);
    assert_abs_diff_eq!(
        gnmi(&truth, &found).unwrap(),
        plain_gnmi(&truth, &found),
        epsilon = 1e-12
    );
}

#[test]
fn f1_averages_both_directions() {
    let (truth, found) = (cover(6, &[&[0, 1, 2, 3]]), cover(6, &[&[0, 1, 2], &[3, 4]]));
    let expected = (6.0 / 7.0 + (6.0 / 7.0 + 1.0 / 3.0) / 2.0) / 2.0;
    assert_abs_diff_eq!(best_match_f1(&truth, &found).unwrap(), expected);
}

#[test]
fn ami_equals_scikit_learn_on_many_nodes() {
    let partition =
        |label: fn(u64) -> u64| Partition::new((0..100_000).map(|i| label(i) as u32).collect());
    let noisy = partition(|i| if i % 3 == 0 { i / 1000 % 5 } else { i % 7 });
    let similar = ami(&partition(|i| i % 7), &noisy);
    assert_abs_diff_eq!(similar.unwrap(), 0.4696475362149606, epsilon = 1e-9);
    let unrelated = ami(&partition(|i| i / 100), &partition(|i| i * i % 9973 % 50));
    assert_abs_diff_eq!(unrelated.unwrap(), -0.003848101700953894, epsilon = 1e-9);
}

#[test]
fn unlabelled_nodes_are_not_scored() {
    let truth = cover(6, &[&[0, 2], &[3, 5]]);
    let scores = score(&truth, &cover(6, &[&[1, 3, 5], &[0, 1, 2]])).unwrap();
    assert_eq!(scores.nodes, 4);
    assert!(
        scores
            .named()
            .eq(Scores::NAMES.iter().map(|&name| (name, 1.0)))
    );

    let overlapping = cover(6, &[&[0, 2, 3], &[3, 5]]);
    let incomplete = cover(6, &[&[0, 2], &[3]]);
    for found in [overlapping, incomplete] {
        let names = score(&truth, &found).unwrap().named().map(|(name, _)| name);
        assert!(names.eq(["gnmi", "lfk", "f1", "omega"]));
    }
}

#[test]
fn groupings_that_cannot_be_compared_are_refused() {
    let error = Error::NodeCount {
        expected: 1,
        found: 2,
    };
    let (one, two) = (Partition::new(vec![0]), Partition::new(vec![0, 0]));
    assert!(
        OF_PARTITIONS
            .iter()
            .all(|f| f(&one, &two) == Err(error.clone()))
    );
    let (one, two) = (one.to_cover(), two.to_cover());
    assert!(
        OF_COVERS
            .iter()
            .all(|f| f(&one, &two) == Err(error.clone()))
    );
    assert_eq!(best_matching(&one, &two), Err(error.clone()));
    assert_eq!(score(&one, &two), Err(error));
    assert_eq!(score(&cover(2, &[]), &two), Err(Error::EmptyTruth));
}

/// Eq. 9 over all pairs of communities.
fn plain_gnmi(truth: &Cover, found: &Cover) -> f64 {
    let n = truth.node_count();
    let h = |count: usize| count as f64 * libm::log(n as f64 / count.max(1) as f64);
    let entropy = |x: &Vec<u32>| h(x.len()) + h(n - x.len());
    let given = |x: &Vec<u32>, y: &Vec<u32>| {
        let both = shared(x, y);
        let agreeing = h(both) + h(n + both - x.len() - y.len());
        let differing = h(x.len() - both) + h(y.len() - both);
        if agreeing >= differing {
            agreeing + differing - entropy(y)
        } else {
            entropy(x)
        }
    };
    let total = |a: &Cover| a.communities().iter().map(entropy).sum::<f64>();
    let information = |a: &Cover, b: &Cover| {
        let left = |x| {
            b.communities()
                .iter()
                .map(|y| given(x, y))
                .fold(entropy(x), f64::min)
        };
        total(a) - a.communities().iter().map(left).sum::<f64>()
    };
    (information(truth, found) + information(found, truth)) / 2.0 / total(truth).max(total(found))
}

/// Omega over all pairs of nodes.
fn plain_omega(truth: &Cover, found: &Cover) -> f64 {
    let depths = |cover: &Cover| -> Vec<usize> {
        let sets = cover.memberships();
        let pairs = (0..sets.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.map(|(i, j)| shared(&sets[i], &sets[j])).collect()
    };
    let (a, b) = (depths(truth), depths(found));
    let pairs = a.len() as f64;
    let observed = a.iter().zip(&b).filter(|(a, b)| a == b).count() as f64 / pairs;
    let share =
        |depths: &[usize], depth| depths.iter().filter(|&&d| d == depth).count() as f64 / pairs;
    let expected: f64 = (0..10)
        .map(|depth| share(&a, depth) * share(&b, depth))
        .sum();
    (observed - expected) / (1.0 - expected)
}

/// The most nodes that any one-to-one matching shares.
fn most_shared(truth: &[Vec<u32>], found: &[Vec<u32>]) -> usize {
    let Some((first, rest)) = truth.split_first() else {
        return 0;
    };
    let with = |s: usize| {
        shared(first, &found[s]) + most_shared(rest, &[&found[..s], &found[s + 1..]].concat())
    };
    (0..found.len())
        .map(with)
        .fold(most_shared(rest, found), usize::max)
}

fn covers() -> impl Strategy<Value = Cover> {
    let community = prop::collection::vec(0..40u32, 0..50);
    prop::collection::vec(community, 2..7).prop_map(|lists| Cover::new(40, lists).unwrap())
}

fn partitions() -> impl Strategy<Value = Partition> {
    prop::collection::vec(0..5u32, 30).prop_map(Partition::new)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn cover_scores_equal_their_definitions(a in covers(), b in covers()) {
        assert_abs_diff_eq!(gnmi(&a, &b).unwrap(), plain_gnmi(&a, &b), epsilon = 1e-12);
        assert_abs_diff_eq!(omega(&a, &b).unwrap(), plain_omega(&a, &b), epsilon = 1e-12);
        for f in OF_COVERS {
            assert_abs_diff_eq!(f(&a, &b).unwrap(), f(&b, &a).unwrap(), epsilon = 1e-12);
            prop_assert_eq!(f(&a, &a), Ok(1.0));
        }
    }

    #[test]
    fn no_matching_shares_more(a in covers(), b in covers()) {
        let (truth, found) = (a.communities(), b.communities());
        let matching = best_matching(&a, &b).unwrap();
        let pairs = truth.iter().zip(&matching);
        let total: usize = pairs.filter_map(|(r, &s)| Some(shared(r, &found[s?]))).sum();
        prop_assert_eq!(total, most_shared(truth, found));
        let distinct = std::collections::BTreeSet::from_iter(matching.iter().flatten());
        prop_assert_eq!(distinct.len(), matching.iter().flatten().count());
        prop_assert_eq!(distinct.len(), truth.len().min(found.len()));
    }

    #[test]
    fn one_call_gives_the_single_scores(a in partitions(), b in partitions()) {
        let (truth, found) = (a.to_cover(), b.to_cover());
        let singles = [OF_PARTITIONS.map(|f| f(&a, &b)), OF_COVERS.map(|f| f(&truth, &found))];
        let scores = score(&truth, &found).unwrap();
        prop_assert!(scores.named().map(|(_, value)| Ok(value)).eq(singles.concat()));
        let most = most_shared(truth.communities(), found.communities());
        prop_assert_eq!(scores.accuracy, Some(most as f64 / 30.0));
    }
}
