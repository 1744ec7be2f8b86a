//! PSB_PG against independent values, and at the edges of its input.
#![cfg(test)]

use std::ops::ControlFlow;

use approx::assert_abs_diff_eq;
use ndarray::{Array2, ArrayView2, Axis, array};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_model::psb_pg::{Fit, OverlapRule, Params, ReadOut, Start};
use psbpg_model::{Error, Isa};
use psbpg_network::{
    AttributeId, Merge, Network, NetworkBuilder, NodeId, Progress, Scheme, Stop, stream,
};
use rand::RngExt;
use rand::seq::SliceRandom;

type Entry = (usize, usize, f64);

fn network((nodes, attributes): (usize, usize), links: &[Entry], counts: &[Entry]) -> Network {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    builder.ensure_nodes(nodes).unwrap();
    builder.ensure_attributes(attributes).unwrap();
    for &(i, j, weight) in links {
        builder
            .add_link(NodeId(i as u32), NodeId(j as u32), weight)
            .unwrap();
    }
    for &(i, k, count) in counts {
        builder
            .add_attribute(NodeId(i as u32), AttributeId(k as u32), count)
            .unwrap();
    }
    builder.build()
}

/// A random network, with loops and repeats, and a random start.
#[derive(Debug, Clone)]
struct Case {
    links: Vec<Entry>,
    counts: Vec<Entry>,
    state: State,
}

#[derive(Debug, Clone)]
struct State {
    d: Array2<f64>,
    theta: Array2<f64>,
    phi: Array2<f64>,
}

impl Case {
    fn new(seed: u64, nodes: usize, c: usize, entries: usize, weighted: bool) -> Self {
        let attributes = 30;
        let mut random = stream(seed, 0);
        let mut draw = |columns: usize| -> Vec<Entry> {
            let entry = |_| {
                let weight = if weighted {
                    random.random_range(0.1..4.0)
                } else {
                    1.0
                };
                (
                    random.random_range(0..nodes),
                    random.random_range(0..columns),
                    weight,
                )
            };
            (0..entries).map(entry).collect()
        };
        let (links, counts) = (draw(nodes), draw(attributes));
        let mut matrix =
            |shape| Array2::from_shape_simple_fn(shape, || random.random_range(0.01..1.0));
        let (d, theta, phi) = (matrix((nodes, c)), matrix((c, c)), matrix((c, attributes)));
        let state = State::normalised(d, &theta + &theta.t(), phi);
        Self {
            links,
            counts,
            state,
        }
    }

    fn network(&self) -> Network {
        network(
            (self.state.d.nrows(), self.state.phi.ncols()),
            &self.links,
            &self.counts,
        )
    }
}

impl State {
    fn normalised(d: Array2<f64>, theta: Array2<f64>, phi: Array2<f64>) -> Self {
        Self {
            d: &d / &d.sum_axis(Axis(0)),
            theta: &theta / theta.sum(),
            phi: &phi / &phi.sum_axis(Axis(1)).insert_axis(Axis(1)),
        }
    }

    fn params(&self, iterations: usize) -> Params {
        let Self { d, theta, phi } = self.clone();
        let params = Params::new(theta.nrows())
            .max_iterations(iterations)
            .tolerance(0.0);
        params.start_parameters([d, theta, phi])
    }

    /// Eq. 4 at this state, and the state after Eq. 6 and 7, term by term as printed.
    fn literal_step(&self, network: &Network, attribute_weight: f64) -> (f64, Self) {
        let (a, w) = (network.links().to_dense(), network.attributes().to_dense());
        let c = self.theta.nrows();
        let [mut d, mut theta, mut phi] = [&self.d, &self.theta, &self.phi].map(|m| m * 0.0);
        let mut likelihood = 0.0;
        for ((i, j), &a_ij) in a.indexed_iter() {
            let term = |(r, s)| self.d[[i, r]] * self.theta[[r, s]] * self.d[[j, s]];
            let terms = Array2::from_shape_fn((c, c), term);
            let mean = terms.sum();
            likelihood += 0.5 * (a_ij * libm::log(mean) - mean);
            for ((r, s), term) in terms.indexed_iter() {
                d[[i, r]] += a_ij * term / mean;
                theta[[r, s]] += a_ij * term / mean;
            }
        }
        for ((i, k), &w_ik) in w.indexed_iter() {
            let terms = &self.d.row(i) * &self.phi.column(k);
            likelihood += attribute_weight * (w_ik * libm::log(terms.sum()) - terms.sum());
            for (r, gamma) in (&terms / terms.sum()).indexed_iter() {
                d[[i, r]] += attribute_weight * w_ik * gamma;
                phi[[r, k]] += w_ik * gamma;
            }
        }
        (likelihood, Self::normalised(d, theta, phi))
    }

    fn assert_reached_by(&self, fit: &Fit) {
        assert_close(fit.d(), self.d.view());
        assert_close(fit.theta(), self.theta.view());
        assert_close(fit.phi(), self.phi.view());
    }
}

fn assert_close(found: ArrayView2<'_, f64>, expected: ArrayView2<'_, f64>) {
    assert_eq!(found.dim(), expected.dim());
    for (found, expected) in found.iter().zip(expected) {
        assert_abs_diff_eq!(found, expected, epsilon = 1e-10);
    }
}

fn assert_sound(fit: &Fit) {
    let mut sums = fit.d().sum_axis(Axis(0)).to_vec();
    sums.push(fit.theta().sum());
    sums.extend(fit.memberships().sum_axis(Axis(1)));
    if !fit.phi().is_empty() {
        sums.extend(fit.phi().sum_axis(Axis(1)));
    }
    for sum in sums {
        assert_abs_diff_eq!(sum, 1.0, epsilon = 1e-10);
    }
    assert_eq!(fit.theta(), fit.theta().t());
    assert!(fit.log_likelihood().is_finite());
    for pair in fit.trace().windows(2) {
        assert!(
            pair[1] >= pair[0] - 1e-12 * pair[0].abs(),
            "the likelihood fell: {pair:?}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_step_equals_the_printed_equations(seed: u64, c in 1..44usize, entries in 1..300usize, weighted: bool, weight in 0.1..3.0) {
        let case = Case::new(seed, 45, c, entries, weighted);
        let (likelihood, next) = case.state.literal_step(&case.network().in_mean_weights(), weight);
        let fit = case.state.params(1).attribute_weight(weight).fit(&case.network()).unwrap();
        next.assert_reached_by(&fit);
        assert_abs_diff_eq!(fit.trace()[0], likelihood, epsilon = 1e-8);
    }

    #[test]
    fn the_likelihood_rises_within_the_constraints(seed: u64, c in 1..20usize, entries in 1..400usize, weighted: bool, accelerate: bool, corrected: bool) {
        let network = Case::new(seed, 70, c, entries, weighted).network();
        assert_sound(&Params::new(c).seed(seed).accelerate(accelerate).degree_corrected(corrected).fit(&network).unwrap());
    }

    #[test]
    fn renumbering_nodes_renumbers_the_result(seed: u64, c in 1..10usize, weighted: bool) {
        let case = Case::new(seed, 70, c, 200, weighted);
        let mut old: Vec<usize> = (0..70).collect();
        old.shuffle(&mut stream(seed, 1));
        let new = |node| old.iter().position(|&was| was == node).unwrap();
        let renumbered = Case {
            links: case.links.iter().map(|&(i, j, w)| (new(i), new(j), w)).collect(),
            counts: case.counts.iter().map(|&(i, k, w)| (new(i), k, w)).collect(),
            state: State { d: case.state.d.select(Axis(0), &old), ..case.state.clone() },
        };
        let [before, after] = [case, renumbered].map(|case| case.state.params(15).fit(&case.network()).unwrap());
        assert_close(after.d(), before.d().select(Axis(0), &old).view());
        assert_close(after.theta(), before.theta());
        assert_close(after.phi(), before.phi());
    }

    #[test]
    fn every_vector_path_gives_the_same_bits(seed: u64, c in 1..44usize, weighted: bool, accelerate: bool, corrected: bool) {
        let network = Case::new(seed, 100, c, 150, weighted).network();
        let params = Params::new(c).max_iterations(20).pilot_iterations(2).accelerate(accelerate).degree_corrected(corrected);
        let portable = params.clone().simd(Isa::PORTABLE).fit(&network);
        for path in Isa::available() {
            prop_assert_eq!(&params.clone().simd(path).fit(&network), &portable);
        }
    }
}

#[test]
fn a_large_fit_gives_the_same_bits_on_any_number_of_threads() {
    let case = Case::new(1, 20_000, 3, 250_000, false);
    let (network, params) = (case.network(), case.state.params(4));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| params.clone().fit(&network).unwrap())
    });
    assert_sound(&one);
    assert!(one == three);

    // The parts' sums must add up to the whole: with one community, d_i is the node's share of all.
    let single = Params::new(1).fit(&network).unwrap();
    let network = network.in_mean_weights();
    let all = network
        .links()
        .data()
        .iter()
        .chain(network.attributes().data())
        .sum::<f64>();
    let size = |node| network.degree(node) + network.attributes_of(node).total();
    assert_abs_diff_eq!(single.d()[[19_999, 0]], size(19_999) / all, epsilon = 1e-15);
}

/// Two groups of six, fully linked inside or else fully linked across.
fn two_groups(inside: bool) -> Vec<Entry> {
    let pairs = (0..12).flat_map(|i| (0..i).map(move |j| (i, j, 1.0)));
    pairs
        .filter(|(i, j, _)| (i / 6 == j / 6) == inside)
        .collect()
}

fn splits_in_halves(fit: &Fit) -> bool {
    [ReadOut::Propensity, ReadOut::Share]
        .into_iter()
        .all(|read_out| {
            let partition = fit.partition(read_out);
            let labels = partition.labels();
            (0..12).all(|node| (labels[node] == labels[0]) == (node < 6))
        })
}

#[test]
fn the_pilot_finds_the_kind_of_structure() {
    for (inside, scheme) in [(true, Scheme::Assortative), (false, Scheme::Disassortative)] {
        let fit = Params::new(2)
            .fit(&network((12, 0), &two_groups(inside), &[]))
            .unwrap();
        assert_eq!((fit.scheme(), fit.stop()), (Some(scheme), Stop::Converged));
        assert!(splits_in_halves(&fit));
    }
}

#[test]
fn attributes_alone_are_enough() {
    let counts: Vec<Entry> = (0..12).map(|node| (node, node / 6, 3.0)).collect();
    for corrected in [false, true] {
        let fit = Params::new(2)
            .degree_corrected(corrected)
            .fit(&network((12, 2), &[], &counts))
            .unwrap();
        assert_sound(&fit);
        assert!(splits_in_halves(&fit));
    }
}

/// In each group, half of the nodes have all the links and few words, and the others many words.
#[test]
fn degree_correction_keeps_talkative_and_linked_nodes_together() {
    let links: Vec<Entry> = two_groups(true)
        .into_iter()
        .filter(|(i, j, _)| i % 2 == 0 && j % 2 == 0)
        .collect();
    let words = |node: usize| {
        [
            (node, node / 6, [1.0, 30.0][node % 2]),
            (node, 2, [1.0, 30.0][node % 2]),
        ]
    };
    let network = network((12, 3), &links, &Vec::from_iter((0..12).flat_map(words)));
    let [plain, corrected] = [false, true].map(|corrected| {
        Params::new(2)
            .restarts(10)
            .degree_corrected(corrected)
            .fit(&network)
            .unwrap()
    });
    assert!(splits_in_halves(&corrected));
    assert!(corrected.log_likelihood() > plain.log_likelihood());
}

#[test]
fn a_start_from_dc_bp_keeps_its_numbering() {
    let network = network((12, 0), &two_groups(false), &[]);
    for seed in 0..4 {
        let guide = psbpg_model::dc_bp::Params::new(2)
            .seed(seed)
            .fit(&network)
            .unwrap();
        let fit = Params::new(2)
            .seed(seed)
            .start(Start::DcBp)
            .fit(&network)
            .unwrap();
        assert!(splits_in_halves(&fit));
        assert_eq!(
            fit.partition(ReadOut::Share).labels(),
            guide.partition().labels()
        );
    }
}

#[test]
fn odd_networks_give_sound_fits() {
    let odd = [
        network((1, 0), &[(0, 0, 1.0)], &[]),
        network((1, 1), &[], &[(0, 0, 1.0)]),
        network((5, 3), &[(0, 1, 1.0)], &[]),
        network((4, 2), &[(0, 1, 1e30), (2, 3, 1e-30)], &[(3, 1, 1e-300)]),
    ];
    for network in &odd {
        for (c, flags) in
            (1..=network.node_count()).flat_map(|c| (0..4).map(move |flags| (c, flags)))
        {
            let params = Params::new(c)
                .accelerate(flags % 2 == 1)
                .degree_corrected(flags > 1);
            let fit = params.fit(network).unwrap();
            assert!(fit.log_likelihood().is_finite());
            assert_abs_diff_eq!(fit.d().sum(), c as f64, epsilon = 1e-10);
            assert_abs_diff_eq!(
                fit.memberships().sum(),
                network.node_count() as f64,
                epsilon = 1e-10
            );
        }
    }
}

#[test]
fn restarts_keep_the_likeliest() {
    let network = Case::new(2, 60, 4, 150, false).network();
    let reached = |restarts| {
        Params::new(4)
            .restarts(restarts)
            .fit(&network)
            .unwrap()
            .log_likelihood()
    };
    let likelihoods: Vec<f64> = (1..=8).map(reached).collect();
    assert!(likelihoods.is_sorted() && likelihoods[7] > likelihoods[0]);
}

#[test]
fn the_overlap_rules_read_as_documented() {
    let d = array![[0.5, 0.05], [0.4, 0.35], [0.1, 0.6]];
    let theta = array![[0.45, 0.1], [0.1, 0.35 - 1e-9]];
    let shares = &d / &d.sum_axis(Axis(1)).insert_axis(Axis(1));
    let read = |rule| {
        let params = Params::new(2).overlap(true).overlap_rule(rule);
        params.read(d.view(), theta.view(), shares.view())
    };
    assert_eq!(
        read(OverlapRule::Literal).communities(),
        [vec![0], vec![1, 2]]
    );
    assert_eq!(read(OverlapRule::Share).communities(), [[0, 1], [1, 2]]);
}

#[test]
fn a_fit_says_why_it_stopped() {
    let network = Case::new(3, 60, 3, 150, false).network();
    let capped = Params::new(3).max_iterations(4).fit(&network).unwrap();
    assert_eq!(
        (capped.stop(), capped.iterations()),
        (Stop::IterationLimit, 4)
    );
    for (stage, iterations) in [("choosing a start", 0), ("fitting", 2)] {
        let mut observer = |progress: Progress| match (progress.stage, progress.step) == (stage, 2)
        {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let fit = Params::new(3)
            .fit_observed(&network, &mut observer)
            .unwrap();
        assert_eq!(
            (fit.stop(), fit.iterations()),
            (Stop::Interrupted, iterations)
        );
    }
}

#[test]
fn what_cannot_be_fitted_is_refused() {
    let pair = network((2, 0), &[(0, 1, 1.0)], &[]);
    let refusal = |params: Params| params.fit(&pair).unwrap_err();
    assert_eq!(
        refusal(Params::new(3)),
        Error::TooFewNodes {
            communities: 3,
            nodes: 2
        }
    );
    let two = || Params::new(2);
    for params in [
        Params::new(0),
        two().tolerance(f64::NAN),
        two().attribute_weight(-1.0),
        two().restarts(0),
        two().pilot_runs(0),
        two().start_blocks(vec![vec![1.0, -1.0], vec![1.0, 1.0]]),
        two().start_parameters([(3, 2), (2, 2), (2, 0)].map(Array2::ones)),
    ] {
        assert!(matches!(refusal(params), Error::Setting(_)));
    }
    assert_eq!(
        two().fit(&network((2, 1), &[], &[])),
        Err(Error::NothingToFit)
    );
    assert!(Params::new(1).fit(&network((0, 0), &[], &[])).is_err());
}
