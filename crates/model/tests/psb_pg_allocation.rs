//! An iteration of PSB_PG allocates nothing.
#![cfg(test)]

use psbpg_model::psb_pg::Params;
use psbpg_network::{AttributeId, Merge, NetworkBuilder, NodeId};

#[test]
fn more_iterations_take_no_more_allocations() {
    let mut builder = NetworkBuilder::new(Merge::Sum);
    for node in 0..100 {
        builder
            .add_link(NodeId(node), NodeId(node * 7 % 100), 1.0)
            .unwrap();
        builder
            .add_attribute(NodeId(node), AttributeId(node % 9), 2.0)
            .unwrap();
    }
    let network = builder.build();
    // The first check of any settings works out their keys.
    Params::new(5).check().unwrap();
    for accelerate in [false, true] {
        let [few, many] = [1, 200].map(|iterations| {
            let params = Params::new(5).tolerance(0.0).accelerate(accelerate);
            let fit = || {
                assert_eq!(
                    params
                        .max_iterations(iterations)
                        .fit(&network)
                        .unwrap()
                        .iterations(),
                    iterations
                );
            };
            allocation_counter::measure(fit).count_total
        });
        assert_eq!(few, many);
    }
}
