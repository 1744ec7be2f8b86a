//! The steps of EM against their dense formulas.

use approx::assert_relative_eq;
use psbpg_kernels::tiles::TILE;
use psbpg_kernels::{Isa, Table};
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId, Scheme, stream};
use rand::RngExt;

use super::em::Em;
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
        let mut em = Em::new(&network, communities, 1.0, Isa::fastest());
        Origin::Scheme(Scheme::Assortative).apply(&mut em, &mut stream(2, 0));
        let Parameters { d, theta, phi } = &em.parameters;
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
