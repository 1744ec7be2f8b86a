//! One iteration of PSB_PG on one thread: by the number of communities, the vector path and the
//! kind of data.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use psbpg_model::Isa;
use psbpg_model::psb_pg::{Params, Start};
use psbpg_network::{Network, Progress, Scheme};
use psbpg_synth::{Attributes, Lfr};

/// The time of `count` iterations, without that of setting up the fit and reading it out.
fn time_iterations(params: &Params, network: &Network, count: u64) -> Duration {
    let params = (params.clone().start(Start::Scheme(Scheme::Assortative)))
        .max_iterations(count as usize + 1)
        .tolerance(0.0);
    let (mut first, mut elapsed) = (None, Duration::ZERO);
    let mut clock = |_: Progress| {
        elapsed = first.get_or_insert_with(Instant::now).elapsed();
        ControlFlow::Continue(())
    };
    let fit = params.fit_observed(network, &mut clock);
    fit.expect("the network can be fitted");
    elapsed
}

fn with_attributes(lfr: Lfr) -> Network {
    let planted = lfr.mu(0.3).generate(0).expect("the settings are feasible");
    let attributed = Attributes::new(5, 0.6, 0.1).plant(&planted, 0);
    let attributed = attributed.expect("the settings are feasible");
    attributed.network().clone()
}

fn iterations(criterion: &mut Criterion) {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1);
    one_thread.build_global().expect("no pool exists yet");
    let mut bench = |name: &str, params: Params, network: &Network| {
        criterion.bench_function(name, |bencher| {
            bencher.iter_custom(|count| time_iterations(&params, network, count));
        });
    };

    let paper = with_attributes(Lfr::new(500).communities(14));
    for count in [2, 4, 7, 14, 32, 64] {
        bench(&format!("communities/{count}"), Params::new(count), &paper);
    }
    for path in Isa::available() {
        bench(&format!("path/{path}"), Params::new(14).simd(path), &paper);
    }
    bench("only/links", Params::new(14), &paper.without_attributes());
    bench("only/attributes", Params::new(14), &paper.without_links());
    bench("accelerated", Params::new(14).accelerate(true), &paper);

    let large = Lfr::new(100_000).community_size(4000, 9000).communities(16);
    bench("nodes/100000", Params::new(16), &with_attributes(large));
}

criterion_group! {
    name = psb_pg;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_secs(1))
        .measurement_time(Duration::from_secs(2));
    targets = iterations
}
criterion_main!(psb_pg);
