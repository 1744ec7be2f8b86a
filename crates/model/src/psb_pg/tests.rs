//! The steps of EM against their dense formulas.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use ndarray::{Array2, Axis};
use psbpg_kernels::Table;
use psbpg_kernels::tiles::TILE;
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId, Scheme, stream};
use rand::RngExt;
use serde_json::Value;

use super::em::Em;
use super::params::Params;
use super::start::Origin;
use super::state::Parameters;

const NODES: usize = 2 * TILE + 5;

/// Has a hub, empty rows, and weights other than 1 in only some bundles.
fn uneven_network() -> Network {
    let (mut builder, mut random) = (NetworkBuilder::new(Merge::Largest), stream(1, 0));
    for node in (0..NODES as u32).filter(|node| node % 7 != 1) {
        let weight = if node % 50 == 0 { 2.5 } else { 1.0 };
        builder.add_link(NodeId(node), NodeId(3), 1.0).unwrap();
        for _ in 0..node % 40 {
            let other = NodeId(random.random_range(0..NODES as u32));
            builder.add_link(NodeId(node), other, weight).unwrap();
            let held = AttributeId(random.random_range(0..90));
            builder.add_attribute(NodeId(node), held, weight).unwrap();
        }
    }
    builder.build()
}

#[test]
fn several_tiles_give_the_dense_formulas() {
    let network = uneven_network();
    let (a, w) = (network.links().to_dense(), network.attributes().to_dense());
    for communities in [3, 14, 20, 30, 40] {
        let mut em = Em::new(&network, &Params::new(communities));
        Origin::Scheme(Scheme::Assortative).apply(&mut em, &mut stream(2, 0));
        let Parameters { d, theta, phi, .. } = &em.parameters;
        let [d, theta, phi] = [d, theta, phi].map(Table::to_array);
        let (x, y) = (d.dot(&theta).dot(&d.t()), d.dot(&phi.t()));
        let counts = &d * ((&a / &x).dot(&d).dot(&theta) + (&w / &y).dot(&phi));
        let likelihood = ((&a * x.mapv(libm::log)).sum() - 1.0) / 2.0
            + ((&w * y.mapv(libm::log)).sum() - communities as f64);

        assert_relative_eq!(em.expect(), likelihood, max_relative = 1e-12);
        for (found, expected) in em.counts.to_array().iter().zip(&counts) {
            assert_relative_eq!(found, expected, max_relative = 1e-12);
        }
    }
}

#[test]
fn the_corrected_likelihood_is_that_of_its_poisson_means() {
    let network = uneven_network();
    let (a, w) = (network.links().to_dense(), network.attributes().to_dense());
    let params = Params::new(5).degree_corrected(true).attribute_weight(0.7);
    let mut em = Em::new(&network, &params);
    Origin::Scheme(Scheme::Assortative).apply(&mut em, &mut stream(2, 0));
    for _ in 0..3 {
        let found = em.expect();
        let Parameters {
            d,
            theta,
            phi,
            propensities,
        } = &em.parameters;
        let [u, theta, phi] = [d, theta, phi].map(Table::to_array);
        let ends = &u * &ndarray::aview1(propensities).insert_axis(Axis(1));
        let sizes = w.sum_axis(Axis(1)).insert_axis(Axis(1)) * 5.0 / w.sum();
        let poisson = |counts: &Array2<f64>, means: Array2<f64>| {
            (counts * means.mapv(|mean| libm::log(mean.max(1e-300))) - means).sum()
        };
        let links = poisson(&a, ends.dot(&theta).dot(&ends.t()));
        let expected = links / 2.0 + 0.7 * poisson(&w, u.dot(&phi.t()) * sizes);
        assert_relative_eq!(found, expected, max_relative = 1e-12);
        em.maximise();
    }
}

fn matrix(json: &Value) -> Array2<f64> {
    let rows: Vec<Vec<f64>> = serde_json::from_value(json.clone()).unwrap();
    Array2::from_shape_vec((rows.len(), rows[0].len()), rows.concat()).unwrap()
}

/// The oracle takes its weights as they are, so it meets the steps and not a whole fit.
#[test]
fn steps_equal_those_of_numpy() {
    let oracle = include_str!("../../tests/oracles/em_steps.json");
    let oracle: Value = serde_json::from_str(oracle).unwrap();
    let mut builder = NetworkBuilder::new(Merge::Sum);
    let links: Vec<(u32, u32, f64)> = serde_json::from_value(oracle["edges"].clone()).unwrap();
    for (i, j, weight) in links {
        builder.add_link(NodeId(i), NodeId(j), weight).unwrap();
    }
    for ((i, k), &count) in matrix(&oracle["attributes"]).indexed_iter() {
        builder
            .add_attribute(NodeId(i as u32), AttributeId(k as u32), count)
            .unwrap();
    }
    let (network, states) = (builder.build(), oracle["states"].as_array().unwrap());
    let parameters = |state: &Value| ["d", "theta", "phi"].map(|name| matrix(&state[name]));
    let start = parameters(&states[0]);
    let mut em = Em::new(&network, &Params::new(start[1].nrows()));
    Origin::Parameters(&start).apply(&mut em, &mut stream(0, 0));

    assert_eq!(states.len(), 4);
    let mut done = 0;
    for state in states {
        while done < state["iteration"].as_u64().unwrap() {
            em.maximise();
            em.expect();
            done += 1;
        }
        assert_abs_diff_eq!(
            em.expect(),
            state["log_likelihood"].as_f64().unwrap(),
            epsilon = 1e-10
        );
        let ([d, theta], phi) = (
            em.d_and_theta(),
            em.parameters.phi.to_array().reversed_axes(),
        );
        for (found, expected) in [d, theta, phi].iter().zip(parameters(state)) {
            assert!((found - expected).iter().all(|gap| gap.abs() < 1e-10));
        }
    }
}
