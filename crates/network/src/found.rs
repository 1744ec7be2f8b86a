//! What any method answers.

use ndarray::{Array2, ArrayView2};
use serde::{Deserialize, Serialize};

use crate::{Cover, Notice, Partition, SparseMatrix, Stop};

/// A method's answer, with its communities in the method's own order. Only the cover is needed;
/// whatever else is filled in shows in the result and its report.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    /// The communities. They may overlap, be empty, or leave nodes out.
    pub cover: Cover,
    /// Each node's share in each community, n×c, with rows that sum to 1. See [`sparse`].
    pub memberships: Option<SparseMatrix>,
    /// Each community's distribution over the attributes, c×K.
    pub phi: Option<SparseMatrix>,
    /// The share of links that the model puts between each two communities, c×c.
    pub theta: Option<SparseMatrix>,
    /// PSB_PG's D, n×c: how much of each community a node is. It lets one fit be read in several ways.
    pub propensities: Option<Array2<f64>>,
    /// The iterations and why they stopped, if the method has a stopping rule or a cap.
    pub ending: Option<(usize, Stop)>,
    /// What the trace holds, such as `Log-likelihood`.
    pub objective: &'static str,
    /// The objective, iteration by iteration.
    pub trace: Vec<f64>,
    /// The objective of the answer, where that may not be the last of the trace.
    pub final_objective: Option<f64>,
    /// The log-likelihood of the answer under the method's own model, if it has one.
    pub log_likelihood: Option<f64>,
    /// How far several starts agree with the answer.
    pub agreement: Option<Agreement>,
    /// The log evidence for each number of communities that was tried.
    pub evidence: Vec<(usize, f64)>,
    /// Nested partitions with the log evidence for each, the coarsest first.
    pub levels: Vec<(Partition, f64)>,
    /// Which of the levels the cover is, counting from 0.
    pub level: usize,
    /// What the method chose from the data, as names and values.
    pub choices: Vec<(&'static str, String)>,
    /// What the method made of each of the network's layers, in their order. It is empty unless the
    /// method models layers.
    pub layers: Vec<LayerUse>,
    /// The partitions that the method compared, the best first.
    pub candidates: Vec<Candidate>,
    /// Reasons to doubt the answer. One of the kind `fewer-communities` explains why there are not as
    /// many as were asked for, in place of the general warning.
    pub warnings: Vec<Notice>,
    /// Whether a limit, and not the evidence, ended the search for the number of communities.
    pub reached_limit: bool,
    /// The seconds that count as the method's own, if it also spent some on other work.
    pub seconds: Option<f64>,
    partition: Partition,
}

/// How far the runs from several starts agree with an answer, from 0 to 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Agreement {
    /// For each start, the NMI between where it led and the answer.
    pub starts: Vec<f64>,
    /// For each community, how well the starts find it again.
    pub communities: Vec<f64>,
}

/// A partition that a method compared with others.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    /// How it was found.
    pub recipe: String,
    /// Its number of communities.
    pub count: usize,
    /// The highest is the answer.
    pub score: f64,
    /// What it explains of the links, in nats a node.
    pub link_evidence: f64,
    /// The same of the attributes.
    pub attribute_evidence: f64,
}

/// What a method made of one [`Layer`](crate::Layer).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LayerUse {
    /// The layer's name.
    pub name: String,
    /// The model of its links, such as `counts`, `weights` or `signs`.
    pub model: String,
    /// Whether the method used their direction.
    pub directed: bool,
    /// How much one of its links counted: 0 if the layer was left out.
    pub weight: f64,
    /// What the communities explain of it, in nats a node.
    pub evidence: f64,
}

impl Found {
    /// An answer of which only the communities are known.
    pub fn new(cover: Cover) -> Self {
        let mut labels = vec![cover.community_count() as u32; cover.node_count()];
        for (community, members) in cover.communities().iter().enumerate().rev() {
            for &node in members {
                labels[node as usize] = community as u32;
            }
        }
        Self {
            partition: Partition::with_count(labels, cover.community_count()),
            cover,
            memberships: None,
            phi: None,
            theta: None,
            propensities: None,
            ending: None,
            objective: "Objective",
            trace: Vec::new(),
            final_objective: None,
            log_likelihood: None,
            agreement: None,
            evidence: Vec::new(),
            levels: Vec::new(),
            level: 0,
            choices: Vec::new(),
            layers: Vec::new(),
            candidates: Vec::new(),
            warnings: Vec::new(),
            reached_limit: false,
            seconds: None,
        }
    }

    /// Replaces the communities, and the [`partition`](Self::partition) with them.
    pub fn set_cover(&mut self, cover: Cover) {
        let Self {
            cover, partition, ..
        } = Self::new(cover);
        (self.cover, self.partition) = (cover, partition);
    }

    /// Each node's community in the cover that this was made from: the first, if it has several.
    /// The nodes that have none form one more.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// [`phi`](Self::phi) as a dense matrix, if the method has one and saw any attributes.
    pub fn community_attributes(&self) -> Option<Array2<f64>> {
        let phi = self.phi.as_ref()?.to_dense();
        (!phi.is_empty()).then_some(phi)
    }
}

/// The entries of `dense` that are not 0, as the matrices of a [`Found`] hold them.
pub fn sparse(dense: ArrayView2<'_, f64>) -> SparseMatrix {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in dense.rows() {
        for (&value, column) in row.iter().zip(0..).filter(|&(&value, _)| value != 0.0) {
            columns.push(column);
            values.push(value);
        }
        starts.push(columns.len());
    }
    SparseMatrix::new(dense.dim(), starts, columns, values)
}
