//! A description of a grouping that does not depend on the method that found it.

mod blocks;
mod central;
mod markers;
mod numbers;
mod structure;
mod unknowns;
mod wholes;

use psbpg_network::{Cover, Memberships, Network, Partition};

use crate::Error;
use crate::error::require_nodes;
use blocks::Blocks;
pub use central::CentralNode;
pub use markers::Marker;
pub use numbers::NumberMarker;
use numbers::Numbers;
pub use structure::Structure;
use unknowns::Unknowns;

/// How the communities of a cover link, and what marks each. Made by [`profile()`].
#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    communities: Vec<CommunityProfile>,
    blocks: Blocks,
    structure: Option<Structure>,
}

/// What marks one community.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CommunityProfile {
    /// The number of members.
    pub size: usize,
    /// The attributes that are commoner inside than outside, the most distinctive first.
    pub attributes: Vec<Marker>,
    /// The numbers whose means differ inside and outside, the most distinctive first.
    pub numbers: Vec<NumberMarker>,
    /// The members, the most central first.
    pub central_nodes: Vec<CentralNode>,
    /// The members whose [embedding](Profiler::embedding) is most typical of the community.
    pub typical_nodes: Vec<usize>,
}

/// Describes `cover` on `network`, listing at most `top` attributes and nodes for each community.
///
/// Takes O(n + K + links + non-zeros + numbers) on a partition, but for sorting what is listed. On a cover,
/// each link and non-zero counts once for every combination of its nodes' memberships.
///
/// ```
/// use psbpg_metrics::{Structure, profile};
/// use psbpg_network::{Merge, NetworkBuilder, NodeId, Partition};
///
/// let mut builder = NetworkBuilder::new(Merge::Sum);
/// for (i, j) in [(0, 2), (0, 3), (1, 3)] {
///     builder.add_link(NodeId(i), NodeId(j), 1.0)?;
/// }
/// let sides = Partition::new(vec![0, 0, 1, 1]).to_cover();
/// let profile = profile(&builder.build(), &sides, 10)?;
///
/// assert_eq!(profile.structure(), Some(Structure::Disassortative));
/// assert_eq!((profile.link_weight(0, 1), profile.link_ratio(0, 1)), (3.0, Some(2.0)));
/// assert_eq!(profile.communities()[1].central_nodes[0].node, 3);
/// # Ok::<(), psbpg_metrics::Error>(())
/// ```
///
/// # Errors
/// If the network and the cover differ in their number of nodes.
pub fn profile(network: &Network, cover: &Cover, top: usize) -> Result<Profile, Error> {
    Profiler::new(top).profile(network, cover)
}

/// [`profile()`], with more choices.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Profiler<'a> {
    top: usize,
    is_dimension: &'a [bool],
    coarser: Option<&'a Partition>,
}

impl<'a> Profiler<'a> {
    /// Lists at most `top` attributes, numbers and nodes for each community.
    pub fn new(top: usize) -> Self {
        Self {
            top,
            is_dimension: &[],
            coarser: None,
        }
    }

    /// Says of each column of numbers whether it is a dimension of an embedding. Those mean nothing
    /// one by one, so they are never listed, and choose the typical nodes instead.
    pub fn embedding(self, is_dimension: &'a [bool]) -> Self {
        Self {
            is_dimension,
            ..self
        }
    }

    /// Compares the attributes of each community with the rest of the group of `coarser` that
    /// holds it, in place of the rest of the network.
    pub fn within(self, coarser: &'a Partition) -> Self {
        let coarser = Some(coarser);
        Self { coarser, ..self }
    }

    /// Describes `cover` on `network`, at the cost of [`profile()`].
    ///
    /// # Errors
    /// If the network and a grouping differ in their number of nodes.
    pub fn profile(&self, network: &Network, cover: &Cover) -> Result<Profile, Error> {
        require_nodes(network.node_count(), cover.node_count())?;
        if let Some(coarser) = self.coarser {
            require_nodes(network.node_count(), coarser.node_count())?;
        }
        let (top, memberships) = (self.top, Memberships::new(cover));
        let (wholes, unknowns) = (wholes::wholes(cover, self.coarser), Unknowns::new(network)?);
        let ((blocks, central), (markers, numbers)) = rayon::join(
            || {
                let blocks = Blocks::new(network, cover, &memberships);
                let central =
                    central::of_each_community(network, cover, &memberships, &blocks, top);
                (blocks, central)
            },
            || {
                let numbers = Numbers::new(network.numbers(), self.is_dimension);
                (
                    markers::of_each_community(network, &unknowns, cover, &wholes, top),
                    numbers.describe(cover, &wholes, top),
                )
            },
        );
        let communities = (cover.communities().iter().zip(markers).zip(numbers))
            .zip(central)
            .map(
                |(((members, attributes), numbers), central_nodes)| CommunityProfile {
                    size: members.len(),
                    attributes,
                    numbers: numbers.markers,
                    central_nodes,
                    typical_nodes: numbers.typical_nodes,
                },
            );
        Ok(Profile {
            communities: communities.collect(),
            structure: structure::judge(cover, &memberships, &blocks),
            blocks,
        })
    }
}

impl Profile {
    /// Each community, in the order of the cover and with its empty ones.
    pub fn communities(&self) -> &[CommunityProfile] {
        &self.communities
    }

    /// The kind of structure, or `None` if there are fewer than two communities with members, or
    /// no links among their members.
    pub fn structure(&self) -> Option<Structure> {
        self.structure
    }

    /// The weight of the links between communities `r` and `s`, or inside `r` if they are the
    /// same. Takes O(log c).
    ///
    /// A node in m communities gives 1/m of each link to each. Loops, and links to a node in no
    /// community, are left out.
    pub fn link_weight(&self, r: usize, s: usize) -> f64 {
        self.blocks.ends(r, s) / if r == s { 2.0 } else { 1.0 }
    }

    /// The communities that `r` has links with, in rising order.
    pub fn linked(&self, r: usize) -> impl Iterator<Item = usize> {
        self.blocks.row(r).iter().map(|&(other, _)| other)
    }

    /// The same, each with the weight of the link ends that lead there. A link inside `r` has two.
    pub fn link_ends(&self, r: usize) -> &[(usize, f64)] {
        self.blocks.row(r)
    }

    /// [`link_weight`](Self::link_weight) over what the two communities' degrees alone would give,
    /// or `None` if either has no links. Takes O(log c).
    pub fn link_ratio(&self, r: usize, s: usize) -> Option<f64> {
        self.blocks.ratio(r, s)
    }
}

/// The G statistic: twice the log-likelihood ratio of `(observed, expected)` counts.
fn g_statistic(counts: &[(f64, f64)]) -> f64 {
    let seen = counts
        .iter()
        .filter(|(observed, expected)| observed.min(*expected) > 0.0);
    let terms = seen.map(|(observed, expected)| observed * libm::log(observed / expected));
    2.0 * terms.sum::<f64>()
}
