//! Each bad setting is refused by name.
#![cfg(test)]

use ndarray::{Array2, array};
use psbpg_baselines::ppsb_dc::Start;
use psbpg_baselines::{Error, bnpa, kmeans, louvain, nembp, pcl_dc, ppsb_dc};

#[track_caller]
fn assert_refused<T>(outcome: Result<T, Error>, text: &str) {
    let message = outcome.err().unwrap().to_string();
    assert!(message.contains(text), "{message}");
}

#[test]
fn the_number_of_communities_is_bounded() {
    assert_refused(nembp::Params::new(0).check(), "communities = 0");
    assert_refused(bnpa::Params::new(0).check(), "communities = 0");
    assert_refused(kmeans::Params::new(4097).check(), "from 1 to 4096");
    assert_refused(pcl_dc::Params::new(usize::MAX).check(), "from 1 to 4096");
}

#[test]
fn counts_start_at_one() {
    macro_rules! refuses_zero {
        ($params:expr => $($setting:ident),+) => {$(
            assert_refused($params.$setting(0).check(), concat!(stringify!($setting), " = 0"));
        )+};
    }
    refuses_zero!(nembp::Params::new(2) => max_iterations, inner_steps, sweeps, restarts);
    refuses_zero!(bnpa::Params::new(2) => restarts);
    assert_refused(bnpa::Params::new(2).sweeps(0).check(), "max_iterations = 0");
    refuses_zero!(pcl_dc::Params::new(2) => max_iterations, inner_steps, restarts);
    refuses_zero!(ppsb_dc::Params::new(2) => max_iterations, inner_steps, restarts);
    refuses_zero!(kmeans::Params::new(2) => max_iterations, restarts);
    refuses_zero!(louvain::Params::new() => max_iterations, restarts);
}

#[test]
fn numbers_are_finite_and_not_negative() {
    for value in [-1.0, f64::NAN, f64::INFINITY] {
        let named = |name| format!("found {name} = ");
        assert_refused(
            nembp::Params::new(2).tolerance(value).check(),
            &named("tolerance"),
        );
        assert_refused(
            ppsb_dc::Params::new(2).tolerance(value).check(),
            &named("tolerance"),
        );
        assert_refused(
            pcl_dc::Params::new(2).lambda(value).check(),
            &named("lambda"),
        );
        assert_refused(
            louvain::Params::new().resolution(value).check(),
            &named("resolution"),
        );
    }
}

#[test]
fn a_block_matrix_is_square_and_allows_links() {
    let from = |blocks| ppsb_dc::Params::new(2).start(Start::Blocks(blocks)).check();
    assert_refused(from(Array2::ones((2, 3))), "needs 2 rows of 2 numbers");
    assert_refused(from(Array2::zeros((2, 2))), "all zero");
    assert_refused(from(array![[1.0, -0.5], [1.0, 1.0]]), "-0.5]");
}
