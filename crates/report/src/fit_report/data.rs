//! What a report is told about a fit.

use psbpg_metrics::Structure;
use psbpg_network::{Candidate, Cover, LayerUse, Names, Network, Notice, Stop};

use super::card::Card;
use super::flows::Flows;
use crate::{Error, NetworkPicture};

/// One of several nested partitions.
#[derive(Debug, Clone)]
pub struct Level<'a> {
    /// Its communities.
    pub cover: Cover,
    /// Its log evidence.
    pub evidence: f64,
    /// Each compares a community with the others in the same community of the level above.
    pub cards: Vec<Card<'a>>,
    /// The links between its communities.
    pub flows: Flows<'a>,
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
    /// The level that this run found, counting from 0. The others were derived from it.
    pub level: usize,
}

/// Where the number of communities came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CountOrigin {
    /// The data chose it.
    Chosen,
    /// The user gave it.
    Given,
    /// The user picked a level.
    Level,
    /// A limit ended the search.
    Limit,
    /// It is what the method ended with.
    Method,
}

/// How much one of the user's columns has to do with the communities.
#[derive(Debug, Clone)]
pub struct Column<'a> {
    /// Its name.
    pub name: &'a str,
    /// The share of its variance that the communities explain.
    pub effect: f64,
    /// The chance that a random column would do as well, if it was tested.
    pub p_value: Option<f64>,
    /// Whether it cannot be told from a random column.
    pub fails: bool,
}

/// A score against the known groups, on which 1 is a perfect match.
#[derive(Debug, Clone)]
pub struct Score<'a> {
    /// Its name.
    pub name: &'a str,
    /// What it measures, in a line.
    pub meaning: &'a str,
    /// Its value.
    pub value: f64,
}

/// What was found of one of the network's layers.
#[derive(Debug, Clone)]
pub struct LayerFacts<'a> {
    /// How many links it has.
    pub link_count: usize,
    /// How its links run between the communities.
    pub structure: Option<Structure>,
    /// What the method made of it, if the method tells layers apart.
    pub used: Option<&'a LayerUse>,
    /// Each community that sends another clearly more than it gets back, and that other.
    pub arrows: Vec<[usize; 2]>,
}

/// The nodes that have a special place.
#[derive(Debug, Clone, Default)]
pub struct Roles {
    /// For each community, the members that most tie it to others, the strongest first.
    pub bridges: Vec<Vec<usize>>,
    /// Each node whose links and attributes disagree, with the community that each would give it.
    pub disagreements: Vec<(usize, [u32; 2])>,
    /// How many nodes the attributes place that the links alone would not.
    pub placed_by_attributes: usize,
}

/// One fit as an HTML page that works offline: a verdict in plain words, the network with a search
/// for any node, a card for each community, their ties, and last how the answer was reached.
///
/// Communities are shown counting from 1, in the order of the cover. Only the start of a long
/// list is shown at first, so put the largest first.
#[derive(Debug, Clone)]
pub struct FitReport<'a> {
    /// The page's title.
    pub title: String,
    /// The method's name.
    pub method: &'a str,
    /// What was fitted, and what was found.
    pub picture: NetworkPicture<'a>,
    /// One a node.
    pub node_ids: &'a Names,
    /// One an attribute of the network.
    pub attribute_names: &'a Names,
    /// One a column of the network's numbers. The dimensions of an embedding have none.
    pub number_names: Vec<Option<&'a str>>,
    /// How many pairs of nodes are linked, in any layer and with any sign.
    pub link_count: usize,
    /// How many attributes the user gave.
    pub attribute_count: usize,
    /// Whether the links had a say in the answer.
    pub uses_links: bool,
    /// Whether the attributes had.
    pub uses_attributes: bool,
    /// Why there are this many communities.
    pub count_origin: CountOrigin,
    /// The fit's settings, by name.
    pub settings: Vec<(String, String)>,
    /// What the method chose by itself, by name.
    pub choices: &'a [(String, String)],
    /// What the reader should know, such as what was dropped from the input.
    pub notices: &'a [Notice],
    /// What puts the answer in doubt, such as a limit that was reached.
    pub warnings: &'a [Notice],
    /// None, or several, the coarsest first.
    pub levels: Vec<Level<'a>>,
    /// Which of the levels the report's own communities are, counting from 0.
    pub shown_level: usize,
    /// How sure the method is of each node's community, from 0 to 1.
    pub confidence: Option<&'a [f64]>,
    /// One a community.
    pub cards: Vec<Card<'a>>,
    /// The links between communities: all positive ones first, and then any other kinds.
    pub flows: Vec<Flows<'a>>,
    /// The verdict on the positive links.
    pub structure: Option<Structure>,
    /// None, or one a layer of the network.
    pub layers: Vec<LayerFacts<'a>>,
    /// The user's columns, the most telling first.
    pub columns: Vec<Column<'a>>,
    /// The roles, if they were worked out.
    pub roles: Option<Roles>,
    /// The fit's progress.
    pub trace: Option<Trace<'a>>,
    /// The scores against the known groups.
    pub scores: Vec<Score<'a>>,
    /// The log evidence of each number of communities that was tried.
    pub evidence: &'a [(usize, f64)],
    /// The groupings that the method compared, the best first.
    pub candidates: &'a [Candidate],
    /// The NMI of each start with the answer.
    pub start_agreement: &'a [f64],
}

impl FitReport<'_> {
    pub(super) fn network(&self) -> &Network {
        self.picture.network
    }

    pub(super) fn communities(&self) -> &[Vec<u32>] {
        self.picture.communities.communities()
    }

    /// Whether the trace and the candidates belong to the communities that are shown.
    pub(super) fn shows_searched_level(&self) -> bool {
        (self.trace.as_ref()).is_none_or(|trace| trace.level == self.shown_level)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let (network, count) = (self.network(), self.communities().len());
        let nodes = network.node_count();
        Error::check_count("node ids", self.node_ids.len(), nodes)?;
        if let Some(confidence) = self.confidence {
            Error::check_count("confidences", confidence.len(), nodes)?;
        }
        Error::check_count("cards", self.cards.len(), count)?;
        self.flows.iter().try_for_each(|flows| flows.check(count))?;
        if !self.levels.is_empty() {
            Error::check_index("level", self.shown_level, self.levels.len())?;
        }
        for level in &self.levels {
            let count = level.cover.community_count();
            Error::check_count("nodes in a level", level.cover.node_count(), nodes)?;
            Error::check_count("cards of a level", level.cards.len(), count)?;
            level.flows.check(count)?;
        }
        let cards = (self.levels.iter().flat_map(|level| &level.cards)).chain(&self.cards);
        let listed = cards.flat_map(|card| card.central_nodes.iter().chain(&card.typical_nodes));
        let roles = self.roles.iter().flat_map(|roles| {
            let disagreeing = roles.disagreements.iter().map(|(node, _)| node);
            roles.bridges.iter().flatten().chain(disagreeing)
        });
        (listed.chain(roles)).try_for_each(|&node| Error::check_index("node", node, nodes))
    }
}
