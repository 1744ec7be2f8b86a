//! Times one iteration of PSB_PG, on one thread and on two, as JSON.
//!
//! `cargo run -p psbpg-model --example iteration_time LINKS ATTRIBUTES COMMUNITIES`

use std::error::Error;
use std::io;
use std::ops::ControlFlow;
use std::time::Instant;

use psbpg_formats::{Reader, Sources};
use psbpg_model::psb_pg::{Params, Start};
use psbpg_network::{Observer, Progress, Scheme};
use rayon::ThreadPoolBuilder;
use serde_json::json;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [links, attributes, communities] = &arguments[..] else {
        return Err("expected LINKS ATTRIBUTES COMMUNITIES".into());
    };
    let began = Instant::now();
    let sources = Sources::new(links).attributes(attributes);
    let network = Reader::new().read(&sources)?.network;
    let mut answer = json!({ "load": began.elapsed().as_secs_f64() });

    let psb_pg = Params::new(communities.parse()?)
        .start(Start::Scheme(Scheme::Assortative))
        .max_iterations(30)
        .tolerance(0.0);
    for threads in [1, 2] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
        let mut clock = Clock::default();
        pool.install(|| psb_pg.fit_observed(&network, &mut clock))?;
        answer["psb-pg"][threads.to_string()] = clock.median_step()?.into();
    }
    Ok(serde_json::to_writer(io::stdout(), &answer)?)
}

/// Notes when each iteration is reported.
#[derive(Default)]
struct Clock {
    moments: Vec<Instant>,
}

impl Clock {
    fn median_step(&self) -> Result<f64> {
        let pairs = self.moments.windows(2);
        let mut steps: Vec<_> = pairs.map(|pair| pair[1] - pair[0]).collect();
        steps.sort();
        let median = steps.get(steps.len() / 2);
        let median = median.ok_or("no iterations were seen")?;
        Ok(median.as_secs_f64())
    }
}

impl Observer for Clock {
    fn observe(&mut self, progress: Progress) -> ControlFlow<()> {
        if progress.stage == "fitting" {
            self.moments.push(Instant::now());
        }
        ControlFlow::Continue(())
    }
}
