//! The last run, from which the answer is read.

use libm::exp;
use psbpg_network::{Progress, Stop};

use crate::dc_bp::choices::{AttributeModel, Calibration, LinkModel};
use crate::dc_bp::data::{Sparse, Table};
use crate::dc_bp::inference::{Overlap, Run};
use crate::dc_bp::judge::judge;
use crate::dc_bp::propose::{Proposal, State, modular_weights};
use crate::dc_bp::refine::{Modules, average};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// Smaller probabilities are left out of the answer.
const NEGLIGIBLE: f32 = 1e-9;

pub(super) struct Finished {
    pub(super) labels: Vec<u32>,
    /// A row a node: its probability of each community under the model.
    pub(super) shares: Sparse,
    /// The two communities of each node that has two.
    pub(super) pairs: Vec<Option<[u32; 2]>>,
    pub(super) calibration: Calibration,
    pub(super) objective: f64,
    pub(super) trace: Vec<f64>,
    pub(super) stop: Stop,
}

/// Goes on from a proposal until its beliefs stand still.
pub(super) fn finish(search: &Search<'_>, proposal: &Proposal) -> Finished {
    let data = search.data;
    let ((trace, stop), (labels, shares, overlap, calibration, objective)) = match &proposal.state {
        State::Run(settings, beliefs) => {
            let mut run = Run::new(data, settings, beliefs.clone());
            (
                converge(search, || (run.step(), run.objective())),
                read(&run),
            )
        }
        // Each step matches the voters to their mean again, and not to the best of them.
        State::Vote(settings, voters) => {
            let mut run = Run::new(data, settings, average(data, voters, &voters[0]));
            let step = || {
                let mean = average(data, voters, run.beliefs());
                let change = distance(&mean, run.beliefs());
                if change > 0.0 {
                    run = Run::new(data, settings, mean);
                }
                (change, run.objective())
            };
            (converge(search, step), read(&run))
        }
        &State::Modules(has_points) => {
            let (link_weight, weight) = modular_weights(search);
            let weight = has_points.then_some(weight);
            let modules = Modules::at(data, proposal.labels.clone(), (link_weight, weight));
            let mut run = modules.run();
            let calibration = Calibration {
                attribute_model: weight
                    .map_or(AttributeModel::Absent, |_| AttributeModel::Gaussian),
                attribute_weight: weight.unwrap_or(0.0),
                link_model: LinkModel::Assortative,
                link_weight,
                uses_degrees: false,
            };
            // The sweeps only soften the labels, whose evidence stays the objective.
            let ending = converge(search, || (run.sweep(), modules.evidence));
            (
                ending,
                (
                    proposal.labels.clone(),
                    run.shares(),
                    run.overlap(),
                    calibration,
                    modules.evidence,
                ),
            )
        }
    };
    // Beliefs can drift until what the judge saw is gone.
    let has_drifted = labels != proposal.labels && {
        let (now, before) = (judge(search, &labels), proposal.verdict);
        now.count < before.count || exp(now.score() - before.score()) < TUNING.close
    };
    let labels = if has_drifted {
        proposal.labels.clone()
    } else {
        labels
    };
    Finished {
        labels,
        shares,
        pairs: overlap.pairs(),
        calibration,
        objective,
        trace,
        stop,
    }
}

/// Calls `step`, which gives the change and the objective, until the change is small.
fn converge(search: &Search<'_>, mut step: impl FnMut() -> (f64, f64)) -> (Vec<f64>, Stop) {
    let (limit, mut trace) = (search.params.max_iterations, Vec::new());
    while search.report(Progress::new("refining", trace.len(), limit)) {
        if trace.len() == limit {
            return (trace, Stop::IterationLimit);
        }
        let (change, objective) = step();
        trace.push(objective);
        if change < search.params.tolerance {
            return (trace, Stop::Converged);
        }
    }
    (trace, Stop::Interrupted)
}

fn read(run: &Run<'_>) -> (Vec<u32>, Sparse, Overlap, Calibration, f64) {
    let row = |node| {
        let shares = (0..).zip(run.beliefs().values(node).iter().copied());
        shares.filter(|&(_, share)| share > NEGLIGIBLE)
    };
    let shares = Sparse::from_rows((0..run.beliefs().rows()).map(row));
    (
        run.beliefs().labels(),
        shares,
        Overlap::of_run(run),
        run.calibration(),
        run.objective(),
    )
}

/// The mean total variation between two beliefs of a node.
fn distance(first: &Table, second: &Table) -> f64 {
    let blocks = first.blocks().iter().zip(second.blocks());
    blocks
        .map(|(&a, &b)| f64::from((a - b).abs().sum()))
        .sum::<f64>()
        / (2 * first.rows()) as f64
}
