//! Layers, and the flattened view of them.
#![cfg(test)]

use ndarray::array;
use psbpg_network::{Error, Layer, Link, Merge, Network, NetworkBuilder, NodeId};

fn network(merge: Merge, records: &[(u32, u32, f64, bool, &str)]) -> Network {
    let mut builder = NetworkBuilder::new(merge);
    for &(source, target, weight, directed, layer) in records {
        let (source, target) = (NodeId(source), NodeId(target));
        let link = Link {
            source,
            target,
            weight,
            directed,
            layer,
        };
        builder.add_record(link).unwrap();
    }
    builder.build()
}

fn mixed(merge: Merge) -> Network {
    let records = [
        (0, 1, 2.0, true, "advice"),
        (1, 0, 1.0, true, "advice"),
        (2, 1, -4.0, true, "advice"),
        (0, 1, 5.0, false, "lunch"),
        (2, 2, 1.0, false, "lunch"),
    ];
    network(merge, &records)
}

#[test]
fn a_plain_network_shares_its_one_layer() {
    for directed in [false, true] {
        let plain = network(Merge::Sum, &[(0, 1, 3.0, directed, "")]);
        for network in [plain.in_mean_weights(), plain.without_attributes(), plain] {
            let [layer] = network.layers() else {
                panic!("{network:?}")
            };
            assert_eq!((layer.name(), layer.is_directed()), ("", directed));
            assert!(std::ptr::eq(
                layer.links(),
                network.arcs().unwrap_or(network.links())
            ));
        }
    }
}

#[test]
fn the_flattened_view_holds_the_positive_links() {
    let network = mixed(Merge::Sum);
    let [advice, lunch] = network.layers() else {
        panic!("{network:?}")
    };
    assert_eq!(
        advice.links().to_dense(),
        array![[0., 2., 0.], [1., 0., 0.], [0., -4., 0.]]
    );
    assert_eq!(
        lunch.links().to_dense(),
        array![[0., 5., 0.], [5., 0., 0.], [0., 0., 2.]]
    );
    assert_eq!(
        network.links().to_dense(),
        array![[0., 8., 0.], [8., 0., 0.], [0., 0., 2.]]
    );
    let arcs = network.arcs().unwrap().to_dense();
    assert_eq!(arcs, array![[0., 7., 0.], [6., 0., 0.], [0., 0., 1.]]);
    assert!(network.has_signs() && !lunch.has_signs());
    assert_eq!(mixed(Merge::Largest).links().get(0, 1), Some(&5.0));
}

#[test]
fn opposite_signs_offset_each_other() {
    let records = [3.0, 1.0, -3.0].map(|weight| (0, 1, weight, false, ""));
    assert_eq!(network(Merge::Sum, &records).links().get(0, 1), Some(&1.0));
    let cancelled = network(Merge::Largest, &records);
    assert_eq!(cancelled.layers()[0].links().nnz(), 0);
    assert!(!cancelled.has_signs());
}

#[test]
fn derived_networks_keep_the_layers() {
    for merge in [Merge::Sum, Merge::Largest] {
        let network = mixed(merge);
        assert_eq!(network.retaining_links(|_, _| true), network);
        assert_eq!(network.without_attributes().layers(), network.layers());
        let thinned = network.retaining_links(|i, j| i.max(j) == 2);
        let records = thinned.layers().iter().flat_map(Layer::records);
        assert_eq!(Vec::from_iter(records), [(2, 1, -4.0), (2, 2, 1.0)]);
        let bare = network.without_links();
        assert!(
            bare.layers()
                .iter()
                .map(Layer::name)
                .eq(["advice", "lunch"])
        );
        assert!(!bare.has_signs());
        let scaled = network.in_mean_weights();
        let weight = scaled.layers()[0].links().get(2, 1).unwrap();
        assert!((weight + 4.0 / (7.0 / 3.0)).abs() < 1e-6);
    }
}

#[test]
fn bad_layers_are_refused() {
    let layer = |nodes, weight| Layer::new("", nodes, &[(0, 1, weight)], false, Merge::Sum);
    assert_eq!(layer(2, -1e31), Err(Error::SignedWeight(-1e31)));
    assert_eq!(
        layer(1, 1.0),
        Err(Error::NodeOutOfRange { node: 1, nodes: 1 })
    );
    let refused = mixed(Merge::Sum).with_layers(vec![layer(2, 1.0).unwrap()], Merge::Sum);
    assert_eq!(refused, Err(Error::LayerSize { found: 2, nodes: 3 }));
}
