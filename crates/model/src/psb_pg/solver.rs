//! Algorithm 1: the pilot, the loop and its stopping rule, and restarts.

use ndarray::Array2;
use psbpg_kernels::Block;
use psbpg_kernels::tiles::{Bundled, TILE};
use psbpg_network::settings::{Refusal, Settings};
use psbpg_network::{
    MAX_WEIGHT, Network, Observer, Progress, Scheme, Silent, Stop, start_blocks, stream,
};

use super::acceleration::Accelerator;
use super::em::Em;
use super::fit::Fit;
use super::layout::{part_size, row_width};
use super::params::{Params, Start};
use super::start::Origin;
use crate::{Error, dc_bp};

/// The pilot's streams count up from here, and the restarts' from 0.
const FIRST_PILOT_TASK: u64 = 1 << 63;

/// Room for this much of the trace is taken in advance, so that iterations do not allocate.
const RESERVED_TRACE: usize = 1 << 16;

impl Params {
    /// Checks all that does not depend on the network.
    ///
    /// # Errors
    /// If a setting is out of range, or at odds with another.
    pub fn check(&self) -> Result<(), Error> {
        Settings::of(self)?;
        Ok(self.blocks().map(drop)?)
    }

    /// Fits the model. See the [module](super) for the cost.
    ///
    /// # Errors
    /// If a setting is refused, c exceeds n, or there are neither links nor attributes in use.
    pub fn fit(&self, network: &Network) -> Result<Fit, Error> {
        self.fit_observed(network, &mut Silent)
    }

    /// As [`fit`](Self::fit), and tells `observer` of its progress.
    pub fn fit_observed(
        &self,
        network: &Network,
        observer: &mut dyn Observer,
    ) -> Result<Fit, Error> {
        self.check()?;
        Error::check_nodes(network.node_count(), self.communities)?;
        let uses_attributes = network.attributes().nnz() > 0 && self.attribute_weight > 0.0;
        if network.links().nnz() == 0 && !uses_attributes {
            return Err(Error::NothingToFit);
        }
        let origin = match (&self.start_parameters, self.start) {
            (Some(given), _) => Some(self.checked_parameters(given, network)?),
            (_, Start::Pilot) => self.blocks()?.map(Origin::Blocks),
            (_, Start::Scheme(scheme)) => Some(Origin::Scheme(scheme)),
            (_, Start::DcBp) => {
                let guide = self.guide().fit_observed(network, observer)?;
                Some(Origin::Memberships(guide.sparse()[0].to_dense()))
            }
        };
        Ok(solve(self, origin, network, observer))
    }

    /// About how many bytes a fit needs, beside the network itself.
    pub fn memory_estimate(&self, network: &Network) -> u64 {
        let (communities, nodes) = (self.communities, network.node_count());
        let parts = nodes.div_ceil(part_size(network, communities).max(1));
        let copies = 2 + usize::from(self.accelerate);
        let shared_rows = network.attribute_count() + communities;
        let rows = (copies + 2) as u64 * nodes as u64
            + (copies + parts) as u64 * shared_rows as u64
            + (parts * TILE) as u64;
        let bundles = [network.links(), network.attributes()].map(Bundled::memory_estimate);
        let own =
            rows * (row_width(communities) * size_of::<Block>()) as u64 + bundles[0] + bundles[1];
        let guide = (self.start == Start::DcBp).then(|| self.guide().memory_estimate(network));
        own.max(guide.unwrap_or(0))
    }

    fn guide(&self) -> dc_bp::Params {
        dc_bp::Params::new(self.communities)
            .seed(self.seed)
            .simd(self.simd)
    }

    fn blocks(&self) -> Result<Option<Array2<f64>>, Refusal> {
        let matrix = |rows| start_blocks(rows, self.communities, self.start != Start::Pilot);
        self.start_blocks.as_deref().map(matrix).transpose()
    }

    fn checked_parameters<'a>(
        &self,
        given: &'a [Array2<f64>; 3],
        network: &Network,
    ) -> Result<Origin<'a>, Refusal> {
        let c = self.communities;
        let shapes = [
            (network.node_count(), c),
            (c, c),
            (c, network.attribute_count()),
        ];
        let is_sound = given.each_ref().map(Array2::dim) == shapes
            && (given.iter().flatten()).all(|entry| (0.0..=MAX_WEIGHT).contains(entry));
        is_sound.then_some(Origin::Parameters(given)).ok_or_else(|| {
            let message = format!("`start_parameters` needs the shapes {shapes:?}, and entries from 0 to {MAX_WEIGHT:e}");
            Refusal::new("start_parameters", message)
        })
    }
}

/// Without an `origin`, the pilot chooses one.
fn solve(
    params: &Params,
    origin: Option<Origin<'_>>,
    network: &Network,
    observer: &mut dyn Observer,
) -> Fit {
    let network = &network.in_mean_weights();
    let em = Em::new(network, params);
    let mut solver = Solver {
        params,
        accelerator: params.accelerate.then(|| Accelerator::new(&em)),
        em,
        observer,
        interrupted: false,
    };
    let start = &origin.unwrap_or_else(|| Origin::Scheme(solver.pilot()));
    let scheme = match start {
        Origin::Scheme(scheme) => Some(*scheme),
        _ => None,
    };

    let (trace, stop) = solver.climb(start, 0);
    let mut best = Fit::new(&solver.em, trace, stop, scheme);
    let restarts = if start.is_random() {
        params.restarts
    } else {
        1
    };
    for restart in 1..restarts {
        if solver.interrupted {
            break;
        }
        let (trace, stop) = solver.climb(start, restart);
        if trace.last() > best.trace().last() {
            // Two answers at once would be the peak of a large fit's memory.
            drop(best);
            best = Fit::new(&solver.em, trace, stop, scheme);
        }
    }
    if solver.interrupted {
        best.stop = Stop::Interrupted;
    }
    best
}

struct Solver<'a> {
    params: &'a Params,
    em: Em<'a>,
    accelerator: Option<Accelerator>,
    observer: &'a mut dyn Observer,
    interrupted: bool,
}

impl Solver<'_> {
    /// The scheme for Θ whose short runs reach the best mean likelihood.
    fn pilot(&mut self) -> Scheme {
        let Params {
            pilot_runs: runs,
            pilot_iterations: iterations,
            seed,
            ..
        } = *self.params;
        if self.params.communities == 1 || self.em.network.links().nnz() == 0 {
            return Scheme::Flat;
        }
        let steps = Scheme::ALL
            .len()
            .saturating_mul(runs)
            .saturating_mul(iterations);
        let mut step = 0;
        let mut best = (f64::NEG_INFINITY, Scheme::Flat);
        for scheme in Scheme::ALL {
            let mut total = 0.0;
            // Every scheme meets the same D and Φ, so that only Θ decides between them.
            for run in 0..runs as u64 {
                Origin::Scheme(scheme)
                    .apply(&mut self.em, &mut stream(seed, FIRST_PILOT_TASK + run));
                for _ in 0..iterations {
                    self.em.expect();
                    self.em.maximise();
                    step += 1;
                    if self.report(Progress::new("choosing a start", step, steps)) {
                        return best.1;
                    }
                }
                total += self.em.expect();
            }
            if total > best.0 {
                best = (total, scheme);
            }
        }
        best.1
    }

    /// Lines 1 to 10 of Algorithm 1. Returns the log-likelihoods from the start's on.
    fn climb(&mut self, start: &Origin<'_>, restart: usize) -> (Vec<f64>, Stop) {
        let Params {
            max_iterations,
            tolerance,
            restarts,
            seed,
            ..
        } = *self.params;
        start.apply(&mut self.em, &mut stream(seed, restart as u64));
        if let Some(accelerator) = &mut self.accelerator {
            accelerator.reset();
        }
        let mut trace = Vec::with_capacity(max_iterations.min(RESERVED_TRACE) + 1);
        let mut previous = self.em.expect();
        trace.push(previous);
        for iteration in 1..=max_iterations {
            if self.interrupted {
                return (trace, Stop::Interrupted);
            }
            let current = if let Some(accelerator) = &mut self.accelerator {
                accelerator.step(&mut self.em, previous)
            } else {
                self.em.maximise();
                self.em.expect()
            };
            trace.push(current);
            let step = restart
                .saturating_mul(max_iterations)
                .saturating_add(iteration);
            self.report(Progress::new(
                "fitting",
                step,
                restarts.saturating_mul(max_iterations),
            ));
            if (current - previous).abs() < tolerance {
                return (trace, Stop::Converged);
            }
            previous = current;
        }
        (trace, Stop::IterationLimit)
    }

    /// Tells the observer, and returns whether it wants the fit to end.
    fn report(&mut self, progress: Progress) -> bool {
        self.interrupted |= self.observer.observe(progress).is_break();
        self.interrupted
    }
}
