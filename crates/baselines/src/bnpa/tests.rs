use std::collections::BTreeMap;

use approx::assert_abs_diff_eq;
use psbpg_network::{Network, stream};

use super::chain::Chain;
use super::slice::resample;
use crate::labels::renumber;
use crate::testing::{assert_close, network};

fn paw() -> Network {
    let links = [(0, 1), (0, 2), (1, 2), (2, 3)].map(|(i, j)| (i, j, 1.0));
    let attributes = [(0, 0), (0, 1), (1, 0), (2, 1), (2, 2), (3, 2)].map(|(i, k)| (i, k, 1.0));
    network(&links, &attributes)
}

fn chain<'a>(network: &'a Network, labels: &[u32]) -> Chain<'a> {
    Chain::new(
        network.links(),
        network.attributes(),
        labels.to_vec(),
        stream(1, 0),
    )
}

/// The posterior of each of the 15 partitions of four nodes.
fn exact_posterior(network: &Network) -> BTreeMap<Vec<u32>, f64> {
    let mut weights = BTreeMap::new();
    for code in 0..256 {
        let mut labels: Vec<u32> = (0..4).map(|node| (code >> (2 * node)) & 3).collect();
        renumber(&mut labels);
        let weight = libm::exp(chain(network, &labels).log_joint());
        weights.insert(labels, weight);
    }
    let total: f64 = weights.values().sum();
    weights.values_mut().for_each(|weight| *weight /= total);
    weights
}

#[test]
fn the_joint_and_the_posterior_have_their_worked_values() {
    let network = paw();
    let posterior = exact_posterior(&network);
    assert_eq!(posterior.len(), 15);
    for (labels, expected) in [
        ([0, 0, 0, 0], [-23.346217, 0.147078]),
        ([0, 0, 1, 1], [-24.310299, 0.056086]),
        ([0, 1, 2, 3], [-23.791276, 0.094245]),
    ] {
        assert_close(
            &[chain(&network, &labels).log_joint(), posterior[&labels[..]]],
            &expected,
        );
    }
}

#[test]
fn the_sampler_visits_partitions_as_often_as_the_posterior_says() {
    const SWEEPS: usize = 200_000;
    let network = paw();
    let mut errors = exact_posterior(&network);
    let mut chain = chain(&network, &[0, 1, 0, 1]);
    for _ in 0..SWEEPS {
        chain.sweep(1, &mut crate::testing::pulse());
        *errors.get_mut(chain.labels()).unwrap() -= 1.0 / SWEEPS as f64;
    }
    let total_variation = errors.values().map(|error| error.abs()).sum::<f64>() / 2.0;
    assert!(total_variation < 0.01, "{total_variation}");
}

#[test]
fn gibbs_weights_are_ratios_of_the_joint() {
    // Ten groups take two blocks, and the weights mix single, whole, fractional and large counts.
    let weight = |at: u32| [1.0, 3.0, 1.0, 0.4, 2000.0][at as usize % 5];
    let links: Vec<_> = (0..30)
        .map(|at| (at % 12, (at % 12 + 1 + at / 12) % 12, weight(at) % 9.0))
        .collect();
    let attributes: Vec<_> = (0..30)
        .map(|at| (at % 12, at % 7, weight(at / 2)))
        .collect();
    let network = network(&links, &attributes);
    let labels = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1];
    let mut compared = 0;
    for node in [0, 1, 10, 11] {
        let probabilities = chain(&network, &labels).take_out(node).to_vec();
        assert!(
            probabilities[11..]
                .iter()
                .all(|&probability| probability == 0.0)
        );
        let joints = (0..=10).map(|group| {
            let mut moved = labels;
            moved[node] = group;
            chain(&network, &moved).log_joint()
        });
        let mut expected: Vec<f64> = joints.collect();
        psbpg_kernels::softmax(&mut expected);
        for (found, expected) in probabilities
            .iter()
            .zip(expected)
            .filter(|(_, p)| *p > 1e-100)
        {
            assert_abs_diff_eq!(libm::log(*found), libm::log(expected), epsilon = 1e-8);
            compared += 1;
        }
    }
    assert!(compared > 30);
}

#[test]
fn the_slice_sampler_has_the_mean_of_its_target() {
    // With the prior's e^−v cancelled, the target is Beta(3, 1), whose mean is 3/4.
    let (mut value, mut stream, mut sum) = (1.0, stream(2, 0), 0.0);
    for _ in 0..50_000 {
        let log_density = resample(&mut value, |v| 2.0 * libm::log(v) + v, &mut stream);
        assert_abs_diff_eq!(log_density, 2.0 * libm::log(value), epsilon = 1e-12);
        sum += value;
    }
    assert_abs_diff_eq!(sum / 50_000.0, 0.75, epsilon = 0.005);
}

#[test]
fn the_score_is_the_joint_less_the_hyper_parameters() {
    let network = paw();
    let mut chain = chain(&network, &[0, 0, 1, 1]);
    let score = chain.resample_priors();
    let priors = chain.priors.concentration + chain.priors.links + chain.priors.attributes;
    assert_abs_diff_eq!(score, chain.log_joint() - priors, epsilon = 1e-12);
}
