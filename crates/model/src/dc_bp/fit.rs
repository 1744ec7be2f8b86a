//! A fitted model.

use psbpg_network::{Candidate, Cover, LayerUse, Partition, SparseMatrix, Stop};

use super::answer::Stability;
use super::choices::{Calibration, Doubts};

/// One of several nested partitions.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// Its communities, numbered from the largest.
    pub partition: Partition,
    /// Its log evidence over that of one community, in nats.
    pub evidence: f64,
}

/// The communities that dc-bp found. They are numbered from the largest.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    pub(super) partition: Partition,
    pub(super) memberships: SparseMatrix,
    pub(super) cover: Cover,
    pub(super) theta: SparseMatrix,
    pub(super) phi: SparseMatrix,
    pub(super) objective: f64,
    pub(super) trace: Vec<f64>,
    pub(super) stop: Stop,
    pub(super) stability: Stability,
    pub(super) calibration: Calibration,
    pub(super) curve: Vec<(usize, f64)>,
    pub(super) levels: Vec<Level>,
    pub(super) chosen_level: Option<usize>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) layers: Vec<LayerUse>,
    pub(super) doubts: Doubts,
}

impl Fit {
    /// The number of communities, c, as given or chosen.
    pub fn community_count(&self) -> usize {
        self.partition.community_count()
    }

    /// Each node in its most probable community. Takes O(n).
    pub fn partition(&self) -> Partition {
        self.partition.clone()
    }

    /// Overlapping communities: a node is in two where that explains its links and attributes
    /// better than any one does.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The probability that each node is in each community, n×c. Each row sums to 1.
    pub fn memberships(&self) -> &SparseMatrix {
        &self.memberships
    }

    /// The memberships, Θ and Φ together.
    pub fn sparse(&self) -> [&SparseMatrix; 3] {
        [&self.memberships, &self.theta, &self.phi]
    }

    /// For each node, the probability of its community in the [`partition`](Self::partition).
    /// Takes O(n log c).
    pub fn confidence(&self) -> Vec<f64> {
        let own = |(node, &label): (usize, &u32)| {
            *self.memberships.get(node, label as usize).unwrap_or(&0.0)
        };
        self.partition
            .labels()
            .iter()
            .enumerate()
            .map(own)
            .collect()
    }

    /// Θ, c×c: the share of link weight that runs from each community to each. It is symmetric and
    /// sums to 1, or is all 0 if there are no links.
    pub fn theta(&self) -> &SparseMatrix {
        &self.theta
    }

    /// Φ, c×K: the share of each attribute among those of a community's members. Each row sums to
    /// 1, unless they have none.
    pub fn phi(&self) -> &SparseMatrix {
        &self.phi
    }

    /// The approximate log evidence, up to a constant. It compares fits only under the same
    /// [`calibration`](Self::calibration).
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The objective after each sweep of the last run. It need not rise at every sweep.
    pub fn trace(&self) -> &[f64] {
        &self.trace
    }

    /// The sweeps of the last run.
    pub fn iterations(&self) -> usize {
        self.trace.len()
    }

    /// Why the last run stopped.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// How far the starts agree with this answer.
    pub fn stability(&self) -> &Stability {
        &self.stability
    }

    /// What was chosen from the data.
    pub fn calibration(&self) -> Calibration {
        self.calibration
    }

    /// If the number of communities was chosen: each number tried, in rising order, with its log
    /// evidence over that of one community, in nats. Otherwise it is empty.
    pub fn evidence_curve(&self) -> &[(usize, f64)] {
        &self.curve
    }

    /// If the number of communities was chosen: the levels that the data supports, the coarsest
    /// first. Each nests in the one before. Otherwise there are none.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// Which of the [`levels`](Self::levels) this fit's communities are, counting from 0.
    pub fn chosen_level(&self) -> Option<usize> {
        self.chosen_level
    }

    /// The partitions that were compared, the best first.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// For each layer of the network: its model, and how much it counted.
    pub fn layers(&self) -> &[LayerUse] {
        &self.layers
    }

    /// Reasons to read the answer with care.
    pub fn doubts(&self) -> Doubts {
        self.doubts
    }
}
