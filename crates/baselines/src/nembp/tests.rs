use approx::assert_abs_diff_eq;
use ndarray::{Array2, array};
use psbpg_kernels::Table;
use psbpg_network::{Network, Scheme, stream};

use super::beliefs::Beliefs;
use super::messages::{Graph, Messages, UnitMessages};
use super::state::State;
use super::topics::Topics;
use super::weighted::WeightedMessages;
use crate::start::random_rows;
use crate::testing::{assert_close, first_column, network, two_groups};

const BLOCKS: [[f64; 2]; 2] = [[0.3, 0.1], [0.1, 0.2]];
const EVIDENCE: [f64; 4] = [0.9, 0.5, 0.2, 0.6];

/// Propagates on a tree with the term in D switched off. Returns the first group's marginals and
/// Σ log Z_i − Σ log Z_ij.
fn propagate<M: Messages>(links: &[(u32, u32, f64)], evidence: &[f64]) -> (Vec<f64>, f64) {
    let graph = Graph::new(network(links, &[]).links());
    let evidence = Table::from_array(two_groups(evidence).to_array().mapv(libm::log).view());
    let mut stream = stream(1, 0);
    let mut beliefs = Beliefs::<M>::new(&graph, random_rows(evidence.rows(), 2, &mut stream));
    beliefs
        .messages
        .set_blocks(&Table::from_array(ndarray::aview2(&BLOCKS)));
    let mut unused = Table::zeros(2, 2);
    let at_nodes = beliefs
        .propagate(
            &graph,
            &evidence,
            &unused,
            20,
            &mut stream,
            &mut crate::testing::pulse(),
        )
        .unwrap();
    let at_links = beliefs
        .messages
        .count_pairs(&graph, &mut unused, &mut crate::testing::pulse())
        .unwrap();
    (first_column(&beliefs.marginals), at_nodes - at_links)
}

#[test]
fn propagation_on_a_tree_has_its_worked_values() {
    let tree = [(0, 1, 1.0), (1, 2, 1.0), (1, 3, 1.0)];
    for (marginals, log_total) in [
        propagate::<UnitMessages>(&tree, &EVIDENCE),
        propagate::<WeightedMessages>(&tree, &EVIDENCE),
    ] {
        assert_close(&marginals, &[0.928747, 0.756757, 0.351351, 0.723412]);
        assert_close(&[log_total], &[-5.167640]);
    }
}

#[test]
fn propagation_on_a_weighted_tree_equals_enumeration() {
    let tree = [(0, 1, 2.0), (1, 2, 0.5), (1, 3, 3.0)];
    let (mut total, mut in_first) = (0.0, [0.0; 4]);
    for state in 0..16 {
        let group = |node: u32| (state >> node) & 1usize;
        let own = |node: u32| [EVIDENCE[node as usize], 1.0 - EVIDENCE[node as usize]][group(node)];
        let links = tree.map(|(i, j, weight)| libm::pow(BLOCKS[group(i)][group(j)], weight));
        let weight: f64 = (0..4).map(own).chain(links).product();
        total += weight;
        for node in (0..4).filter(|&node| group(node) == 0) {
            in_first[node as usize] += weight;
        }
    }
    let (marginals, log_total) = propagate::<WeightedMessages>(&tree, &EVIDENCE);
    assert_close(&marginals, &in_first.map(|weight| weight / total));
    assert_close(&[log_total], &[libm::log(total)]);
}

#[test]
fn a_hub_does_not_underflow() {
    // Each leaf gives the first group 0.2 and the second 0.15, so the total is 0.2^5000 / 2.
    let star: Vec<_> = (1..=5000).map(|leaf| (0, leaf, 1.0)).collect();
    let (marginals, log_total) = propagate::<UnitMessages>(&star, &[0.5; 5001]);
    assert_close(&marginals[..2], &[1.0, 0.75]);
    assert_close(&[log_total], &[5000.0 * libm::log(0.2) + libm::log(0.5)]);
}

/// A ring of 30 nodes with chords, and six attributes.
fn ring() -> Network {
    let links: Vec<_> = (0..60)
        .map(|at| (at % 30, (at + 1 + at / 30 * at % 7) % 30, 1.0))
        .collect();
    let attributes: Vec<_> = (0..70).map(|at| (at % 30, at * at % 11 % 6, 1.0)).collect();
    network(&links, &attributes)
}

fn objectives<M: Messages>(network: &Network, communities: usize) -> Vec<f64> {
    let graph = Graph::new(network.links());
    let mut state = State::<M>::random(
        &graph,
        network.attributes(),
        communities,
        Scheme::Assortative,
        stream(3, 0),
    );
    let iteration = |_| {
        let objective = state.expect(20, &mut crate::testing::pulse()).unwrap();
        state.maximise(5);
        // After an M-step the model expects as many links as there are: Σ θ_rs D_r D_s = 2m.
        assert_abs_diff_eq!(state.mean_rate(), 1.0, epsilon = 1e-9);
        objective
    };
    (0..4).map(iteration).collect()
}

#[test]
fn products_and_logarithms_give_the_same_fit_at_every_width() {
    for communities in [1, 3, 8, 11, 17] {
        let by_products = objectives::<UnitMessages>(&ring(), communities);
        assert_close(
            &by_products,
            &objectives::<WeightedMessages>(&ring(), communities),
        );
    }
}

#[test]
fn one_community_has_the_likelihood_of_the_closed_form() {
    // θ = 1/2m and P = (3/4, 1/4), so L = −m log 2m − m + Σ x log P.
    let links = [(0, 1, 2.0), (1, 2, 1.5)];
    let network = network(&links, &[(0, 0, 3.0), (2, 1, 1.0)]);
    let expected = -3.5 * libm::log(7.0) - 3.5 + 3.0 * libm::log(0.75) + libm::log(0.25);
    assert_close(
        &objectives::<WeightedMessages>(&network, 1)[3..],
        &[expected],
    );
}

#[test]
fn inner_steps_never_lower_the_attribute_likelihood_and_reach_the_frequencies() {
    let counts: Array2<f64> = array![
        [5.0, 1.0, 1.0],
        [2.0, 6.0, 1.0],
        [2.0, 2.0, 7.0],
        [1.0, 1.0, 1.0]
    ];
    let table = Table::from_array(counts.view());
    let mut topics = Topics::random(3, 4, &mut stream(4, 0));
    let mut probabilities = Table::zeros(4, 3);
    let mut last = f64::NEG_INFINITY;
    for _ in 0..2000 {
        topics.improve(&table);
        topics.write_probabilities(&mut probabilities);
        let likelihood = (probabilities.to_array().mapv(libm::log) * &counts).sum();
        assert!(likelihood >= last - 1e-12);
        last = likelihood;
    }
    assert_close(&first_column(&probabilities), &[0.5, 0.2, 0.2, 0.1]);
}
