//! A method's answer as it is saved.

use psbpg_network::{Candidate, Cover, LayerUse, Notice, Partition, Stop};
use serde::{Deserialize, Serialize};

use super::sparse::Sparse;
use crate::error::Result;
use crate::found::{Agreement, Found};

pub(super) const STOPS: [(&str, Stop); 4] = [
    ("converged", Stop::Converged),
    ("iteration limit", Stop::IterationLimit),
    ("interrupted", Stop::Interrupted),
    ("completed", Stop::Completed),
];

/// A [`Found`], but for the names that its run holds.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Answer {
    pub(super) communities: Vec<Vec<u32>>,
    pub(super) memberships: Option<Sparse>,
    pub(super) phi: Option<Sparse>,
    pub(super) theta: Option<Sparse>,
    pub(super) ending: Option<(usize, String)>,
    pub(super) trace: Vec<f64>,
    pub(super) final_objective: Option<f64>,
    /// Of the starts, and of the communities.
    pub(super) agreement: Option<(Vec<f64>, Vec<f64>)>,
    pub(super) evidence: Vec<(usize, f64)>,
    pub(super) levels: Vec<(Vec<u32>, f64)>,
    pub(super) level: usize,
    pub(super) warnings: Vec<Notice>,
    pub(super) reached_limit: bool,
    pub(super) candidates: Vec<Candidate>,
    pub(super) log_likelihood: Option<f64>,
    pub(super) layers: Vec<LayerUse>,
}

impl Answer {
    pub(super) fn of(found: &Found) -> Self {
        let name = |stop| Some(STOPS.iter().find(|known| known.1 == stop)?.0.into());
        let level = |(level, evidence): &(Partition, f64)| (level.labels().to_vec(), *evidence);
        Self {
            communities: found.cover.communities().to_vec(),
            memberships: found.memberships.as_ref().map(Sparse::of),
            phi: found.phi.as_ref().map(Sparse::of),
            theta: found.theta.as_ref().map(Sparse::of),
            ending: (found.ending).and_then(|(steps, stop)| Some((steps, name(stop)?))),
            trace: found.trace.clone(),
            final_objective: found.final_objective,
            agreement: (found.agreement.clone()).map(|all| (all.starts, all.communities)),
            evidence: found.evidence.clone(),
            levels: found.levels.iter().map(level).collect(),
            level: found.level,
            warnings: found.warnings.clone(),
            reached_limit: found.reached_limit,
            candidates: found.candidates.clone(),
            log_likelihood: found.log_likelihood,
            layers: found.layers.clone(),
        }
    }

    pub(super) fn restore(self, nodes: usize) -> Result<Found> {
        let stop = |name: String| Some(STOPS.iter().find(|known| known.0 == name)?.1);
        let level = |(labels, evidence)| (Partition::new(labels), evidence);
        let mut found = Found::new(Cover::new(nodes, self.communities)?);
        found.memberships = self.memberships.map(Sparse::restore).transpose()?;
        found.phi = self.phi.map(Sparse::restore).transpose()?;
        found.theta = self.theta.map(Sparse::restore).transpose()?;
        found.ending = (self.ending).and_then(|(steps, name)| Some((steps, stop(name)?)));
        found.trace = self.trace;
        found.final_objective = self.final_objective;
        if let Some(saved) = self.agreement {
            let agreement = found.agreement.insert(Agreement::default());
            (agreement.starts, agreement.communities) = saved;
        }
        found.evidence = self.evidence;
        found.levels = self.levels.into_iter().map(level).collect();
        found.level = self.level;
        found.warnings = self.warnings;
        found.reached_limit = self.reached_limit;
        found.candidates = self.candidates;
        found.log_likelihood = self.log_likelihood;
        found.layers = self.layers;
        Ok(found)
    }
}
