use crate::settings::Refusal;
use crate::{MAX_NODES, MAX_WEIGHT};

/// Why a network or a grouping could not be built.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A weight or count is negative, not a number, or too large.
    #[error("found the weight {0}, expected a number from 0 to {MAX_WEIGHT:e}")]
    Weight(f64),
    /// A weight that may be negative is not a number, or too far from 0.
    #[error("found the weight {0}, expected a number from -{MAX_WEIGHT:e} to {MAX_WEIGHT:e}")]
    SignedWeight(f64),
    /// A layer is not over the nodes of its network.
    #[error("found a layer of {found} nodes in a network of {nodes}")]
    LayerSize {
        /// The nodes of the layer.
        found: usize,
        /// Those of the network.
        nodes: usize,
    },
    /// There are more nodes, or more attributes, than [`MAX_NODES`].
    #[error("found {0} nodes or attributes, and the limit is {MAX_NODES}")]
    TooLarge(usize),
    /// A node lies outside the network that it is said to belong to.
    #[error("node {node} is outside a network of {nodes} nodes, which count from 0")]
    NodeOutOfRange {
        /// The offending node.
        node: usize,
        /// How many nodes there are.
        nodes: usize,
    },
    /// An attribute lies outside the network that it is said to belong to.
    #[error("attribute {attribute} is outside a network of {attributes}, which count from 0")]
    AttributeOutOfRange {
        /// The offending attribute.
        attribute: usize,
        /// How many attributes there are.
        attributes: usize,
    },
    /// A matrix of numbers does not have one row a node.
    #[error("found {rows} rows of numbers, expected one for each of the {nodes} nodes")]
    NumberRows {
        /// The rows of the matrix.
        rows: usize,
        /// How many nodes there are.
        nodes: usize,
    },
    /// A real-valued attribute is infinite.
    #[error("node {node} has an infinite number in column {column}; NaN marks an unknown value")]
    InfiniteNumber {
        /// The node, counted from 0.
        node: usize,
        /// The column, counted from 0.
        column: usize,
    },
}

/// Why a method could not be fitted.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    /// A setting is out of range, or at odds with another or with the network.
    #[error(transparent)]
    Setting(#[from] Refusal),
    /// There are fewer nodes than communities.
    #[error("cannot find {communities} communities among {nodes} nodes; ask for fewer")]
    TooFewNodes {
        /// The number asked for.
        communities: usize,
        /// The number of nodes.
        nodes: usize,
    },
    /// The method needs links, and the network has none but for loops.
    #[error("this method needs links between nodes, and the network has none; try kmeans")]
    NoLinks,
    /// The method needs attributes, and no node has one.
    #[error("this method needs attributes, and no node has any; try louvain")]
    NoAttributes,
    /// The network has neither links nor attributes that count.
    #[error("the network has no links and no attributes in use, so nothing tells its nodes apart")]
    NothingToFit,
    /// The fit would not fit in memory. This holds the figures, as a phrase.
    #[error("this fit needs {0}; ask for fewer communities, or use a larger machine")]
    Memory(String),
}

impl FitError {
    /// Confirms that so many `nodes` are enough for so many `communities`.
    ///
    /// # Errors
    /// If they are fewer.
    pub fn check_nodes(nodes: usize, communities: usize) -> Result<(), Self> {
        let error = Self::TooFewNodes { communities, nodes };
        (nodes >= communities).then_some(()).ok_or(error)
    }
}
