//! What a report is told about a fit.

use ndarray::Array2;
use psbpg_metrics::Structure;
use psbpg_network::{Cover, Names, Network, Stop};

use super::card::Card;
use crate::Error;

/// One of several nested partitions.
#[derive(Debug, Clone)]
pub struct Level {
    /// Its communities.
    pub cover: Cover,
    /// Its log evidence.
    pub evidence: f64,
    /// Each compares a community with the others in the same community of the level above.
    pub cards: Vec<Card>,
}

/// The progress of a fit.
#[derive(Debug, Clone)]
pub struct Trace<'a> {
    /// The name of the objective.
    pub objective: &'a str,
    /// The values that it took, in order.
    pub values: &'a [f64],
    /// Why the fit stopped.
    pub stop: Stop,
}

impl Trace<'_> {
    pub(super) fn ending(&self) -> &'static str {
        match self.stop {
            Stop::Converged => "The fit converged: it met its stopping rule.",
            Stop::IterationLimit => {
                "The fit used up its iterations before it converged. More of them may change the \
                 answer."
            }
            Stop::Interrupted => {
                "The fit was interrupted before it converged, so the answer is unfinished."
            }
            Stop::Completed => "The method has no stopping rule, and took all its steps.",
            _ => "The fit stopped before it converged.",
        }
    }
}

/// One fit as an HTML page that works offline: a summary in plain words, a search for any node,
/// the network, a card for each community, the block matrix, and how far to trust it all.
///
/// Communities are shown counting from 1, in the order of the cover. Only the start of a long
/// list is unfolded, so put the largest first.
#[derive(Debug, Clone)]
pub struct FitReport<'a> {
    /// The page's title.
    pub title: String,
    /// The method's name.
    pub method: &'a str,
    /// What was fitted.
    pub network: &'a Network,
    /// One a node.
    pub node_ids: &'a Names,
    /// What was found.
    pub communities: &'a Cover,
    /// The seed of the network's layout.
    pub seed: u64,
    /// The fit's settings, by name.
    pub settings: Vec<(String, String)>,
    /// What the method chose by itself, by name.
    pub choices: Vec<(String, String)>,
    /// What the reader should know, such as what was dropped from the input.
    pub notices: Vec<String>,
    /// What puts the answer in doubt, such as a limit that was reached.
    pub warnings: Vec<String>,
    /// The coarsest first.
    pub levels: Vec<Level>,
    /// Which of the levels the report's own communities are, counting from 0.
    pub shown_level: usize,
    /// How sure the method is of each node's community, from 0 to 1.
    pub confidence: Option<&'a [f64]>,
    /// None, or one a community.
    pub cards: Vec<Card>,
    /// The links between communities over what their degrees alone would give, for the first
    /// [`MAX_BLOCKS`](Self::MAX_BLOCKS) of them.
    pub blocks: Option<Array2<f64>>,
    /// The verdict on the blocks.
    pub structure: Option<Structure>,
    /// The fit's progress.
    pub trace: Option<Trace<'a>>,
    /// Scores against the known groups, on which 1 is a perfect match.
    pub scores: Vec<(&'a str, f64)>,
    /// The number of communities that was chosen, and the log evidence of each that was tried.
    pub selection: Option<(usize, &'a [(usize, f64)])>,
    /// The NMI of each start with the answer.
    pub start_agreement: &'a [f64],
}

impl FitReport<'_> {
    /// The most communities whose blocks are shown.
    pub const MAX_BLOCKS: usize = 100;

    /// The attributes and numbers, without the bins that only stand in for numbers.
    pub(super) fn attribute_count(&self) -> usize {
        let network = self.network;
        network.attribute_count() - network.stand_ins().len() + network.numbers().ncols()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let (nodes, communities) = (
            self.network.node_count(),
            self.communities.community_count(),
        );
        Error::check_count("node ids", self.node_ids.len(), nodes)?;
        if let Some(confidence) = self.confidence {
            Error::check_count("confidences", confidence.len(), nodes)?;
        }
        if !self.cards.is_empty() {
            Error::check_count("cards", self.cards.len(), communities)?;
        }
        if let Some(blocks) = &self.blocks {
            let side = communities.min(Self::MAX_BLOCKS);
            Error::check_count("rows of the block matrix", blocks.nrows(), side)?;
            Error::check_count("columns of the block matrix", blocks.ncols(), side)?;
        }
        if !self.levels.is_empty() {
            Error::check_index("level", self.shown_level, self.levels.len())?;
        }
        for Level { cover, cards, .. } in &self.levels {
            Error::check_count("nodes in a level", cover.node_count(), nodes)?;
            Error::check_count("cards of a level", cards.len(), cover.community_count())?;
        }
        let cards = (self.levels.iter().flat_map(|level| &level.cards)).chain(&self.cards);
        let mut listed =
            cards.flat_map(|card| card.central_nodes.iter().chain(&card.typical_nodes));
        listed.try_for_each(|&node| Error::check_index("node", node, nodes))
    }
}
