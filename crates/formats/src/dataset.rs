use std::path::PathBuf;

use psbpg_network::{Cover, Names, Network, Notice};

use crate::node_column::NodeColumn;

/// A network as it was read, with the names and labels that travel beside it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dataset {
    /// The links and attributes.
    pub network: Network,
    /// Each node's id, as the files spell it.
    pub node_ids: Names,
    /// Each attribute's name.
    pub attribute_names: Names,
    /// The name of each column of the network's [numbers](Network::numbers).
    pub number_names: Names,
    /// The columns of the nodes' tables as they were written, up to 100 of each. No method sees them.
    pub node_columns: Vec<NodeColumn>,
    /// The known communities, if the files give any. They are never among the attributes.
    pub truth: Option<Grouping>,
    /// The link records in the file, before any was merged or dropped: m in the paper's Table 2.
    pub link_lines: usize,
    /// What was guessed, merged or dropped. They quote the files' own text.
    pub notices: Vec<Notice>,
    /// The files that were read, in order. Standard input is not among them.
    pub files: Vec<PathBuf>,
}

impl Dataset {
    /// The attributes and numbers that were given, without the bins that only stand in for numbers.
    pub fn attribute_count(&self) -> usize {
        let network = &self.network;
        network.attribute_count() - network.stand_ins().len() + network.numbers().ncols()
    }

    /// A network that no file gave. Its nodes and attributes are named by their positions, from 0.
    pub fn new(network: Network) -> Self {
        let attributes = 0..network.attribute_count();
        Self {
            node_ids: (0..network.node_count()).map(|i| i.to_string()).collect(),
            attribute_names: attributes.map(|k| format!("attribute {k}")).collect(),
            number_names: (0..network.numbers().ncols())
                .map(|k| format!("number {k}"))
                .collect(),
            node_columns: Vec::new(),
            truth: None,
            link_lines: network.link_count() + network.loop_count(),
            notices: Vec::new(),
            files: Vec::new(),
            network,
        }
    }
}

/// Named communities, which may overlap and may leave nodes out.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Grouping {
    /// The members of each community.
    pub cover: Cover,
    /// Each community's name.
    pub names: Names,
}

/// Names the communities by their positions, from 1.
impl From<Cover> for Grouping {
    fn from(cover: Cover) -> Self {
        let names = (1..=cover.community_count()).map(|r| r.to_string());
        Self {
            names: names.collect(),
            cover,
        }
    }
}

/// Two groupings of the same nodes. A node that only one file names is in no community of the other.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// Each node's id, as the files spell it.
    pub node_ids: Names,
    /// The known communities.
    pub truth: Grouping,
    /// The communities to be scored.
    pub found: Grouping,
    /// What was guessed or left out. They quote the files' own text.
    pub notices: Vec<Notice>,
}
