//! A network drawn by community, with word clouds beside it if asked.

mod badge;
mod callout;
mod cloud;
mod compose;
mod graph;
mod key;
mod layout;
mod links;
mod repulsion;
mod sample;

use psbpg_network::{Cover, Memberships, Network};

pub(crate) use compose::Drawing;
pub use key::Caption;

use crate::label::Label;
use crate::{Error, Figure};

/// A word cloud beside a community.
#[derive(Debug, Clone)]
pub struct Cloud {
    /// The community's index.
    pub community: usize,
    /// The heading of its card.
    pub title: Label,
    /// Heavier words are larger. It shows the 200 heaviest, and none whose weight is not finite.
    pub words: Vec<(String, f64)>,
}

/// A force layout of a network in which each community is held together.
///
/// A network of over 4,000 nodes is shown by a sample of about 2,000, gathered along links and
/// from each community in proportion to its size, or from the first 40 of over 200. At most
/// 25,000 links are drawn, and the first 60 communities labelled. The picture says what it leaves out.
#[derive(Debug, Clone)]
pub struct NetworkPicture<'a> {
    /// What is drawn.
    pub network: &'a Network,
    /// A node in several has the colour of the first and a ring in that of the second; one in
    /// none is grey.
    pub communities: &'a Cover,
    /// The seed of the layout and of any sample.
    pub seed: u64,
    /// The number of the first community, in a picture without clouds.
    pub first_number: usize,
    /// What the key says of the first communities.
    pub captions: Vec<Caption>,
    /// Classes and their names, which then give nodes their colours and shapes. They have no say
    /// in the layout.
    pub classes: Option<(&'a Cover, Vec<Label>)>,
    /// The word clouds.
    pub clouds: Vec<Cloud>,
}

impl<'a> NetworkPicture<'a> {
    /// The most communities that are labelled, and listed in the key.
    pub const MAX_LABELS: usize = badge::MAX_BADGES;

    /// A picture whose nodes are coloured by community, counting from 1.
    pub fn new(network: &'a Network, communities: &'a Cover, seed: u64) -> Self {
        Self {
            network,
            communities,
            seed,
            first_number: 1,
            captions: Vec::new(),
            classes: None,
            clouds: Vec::new(),
        }
    }

    /// Lays the picture out, in O(nodes + links) and then O(s log² s) for the s nodes drawn.
    ///
    /// # Errors
    /// If the communities or classes are of another number of nodes than the network, the names
    /// do not match the classes, or a cloud is for a community that does not exist.
    pub fn draw(&self) -> Result<Figure, Error> {
        self.check()?;
        Ok(self.compose(&Memberships::new(self.communities)).figure)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let nodes = self.network.node_count();
        Error::check_count(
            "nodes in the communities' cover",
            self.communities.node_count(),
            nodes,
        )?;
        if let Some((classes, names)) = &self.classes {
            Error::check_count("nodes in the classes' cover", classes.node_count(), nodes)?;
            Error::check_count("class names", names.len(), classes.community_count())?;
        }
        for cloud in &self.clouds {
            Error::check_index(
                "community",
                cloud.community,
                self.communities.community_count(),
            )?;
            cloud
                .words
                .iter()
                .try_for_each(|&(_, weight)| Error::check_magnitude(weight))?;
        }
        Ok(())
    }
}

/// The group that gives a node its colour.
fn first_group(groups: &Memberships, node: usize) -> Option<usize> {
    groups.of(node).first().map(|&group| group as usize)
}
