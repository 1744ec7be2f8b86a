//! A few known labels, and what they make of a method's communities.

mod learn;
mod pin;

use std::path::Path;

use psbpg_formats::{Dataset, Reader};
use psbpg_metrics::Scores;
use psbpg_network::Cover;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// Nodes whose communities are known by name. They are no truth: a fit is told them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Known {
    names: Vec<String>,
    members: Vec<Vec<u32>>,
}

impl Known {
    /// The members of each name.
    pub fn new(groups: impl IntoIterator<Item = (String, Vec<u32>)>) -> Self {
        let groups = groups
            .into_iter()
            .filter(|(_, members)| !members.is_empty());
        let (names, members) = groups.unzip();
        Self { names, members }
    }

    /// Reads a file of communities, such as `node,name` rows, that names some nodes of `dataset`.
    ///
    /// # Errors
    /// If the file cannot be read, names a node that the data set lacks, or gives one two names.
    pub fn read(reader: &Reader, dataset: &Dataset, path: &Path) -> Result<Self> {
        let (ids, nobody) = (
            &dataset.node_ids,
            Cover::new(dataset.node_ids.len(), Vec::new())?,
        );
        let read = reader.compare_with(nobody.into(), ids.clone(), path)?;
        let refuse =
            |problem: String| Err(Error::Mismatch(format!("{}: {problem}", path.display())));
        let unknown = read
            .notices
            .iter()
            .find(|notice| notice.kind() == "extra-nodes");
        if let Some(some) = unknown.and_then(|notice| notice.figure("ids")) {
            return refuse(format!(
                "the network has no node {some}; correct or remove it"
            ));
        }
        let memberships = read.found.cover.memberships();
        if let Some((id, _)) = ids
            .iter()
            .zip(memberships)
            .find(|(_, names)| names.len() > 1)
        {
            return refuse(format!("the node {id:?} has several names; give it one"));
        }
        let names = read.found.names.iter().map(String::from);
        Ok(Self::new(
            names.zip(read.found.cover.communities().iter().cloned()),
        ))
    }

    /// The names. A fit's [own answer](crate::Fit::found) has their communities first, in this order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each name with its members.
    pub fn into_groups(self) -> Vec<(String, Vec<u32>)> {
        self.names.into_iter().zip(self.members).collect()
    }

    /// How many nodes are known.
    pub fn node_count(&self) -> usize {
        self.members.iter().map(Vec::len).sum()
    }

    /// The scores of `found` on the nodes that are not known, unless the `truth` has only known ones.
    ///
    /// # Errors
    /// If the three are not of the same nodes.
    pub fn score(&self, truth: &Cover, found: &Cover) -> Result<Option<Scores>> {
        let names = self.by_node(truth.node_count())?;
        let mut communities = truth.communities().to_vec();
        (communities.iter_mut())
            .for_each(|members| members.retain(|&node| names[node as usize].is_none()));
        if !self.names.is_empty() && communities.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        Ok(Some(psbpg_metrics::score(
            &Cover::new(truth.node_count(), communities)?,
            found,
        )?))
    }

    /// Refuses labels that no fit of so many `nodes` in so many `communities` can keep.
    pub(crate) fn check(&self, nodes: usize, communities: Option<usize>) -> Result<()> {
        match communities.filter(|&count| count < self.names.len()) {
            Some(count) => Err(Error::Setting(format!(
                "the known nodes have {} names, and only {count} communities were asked for; ask \
                 for more, or leave the number out",
                self.names.len()
            ))),
            None => self.by_node(nodes).map(drop),
        }
    }

    fn by_node(&self, nodes: usize) -> Result<Vec<Option<usize>>> {
        let mut names = vec![None; nodes];
        for (name, members) in self.members.iter().enumerate() {
            for &node in members {
                let problem = match names.get_mut(node as usize).map(|own| own.replace(name)) {
                    None => "is not in the network".to_owned(),
                    Some(Some(other)) if other != name => {
                        format!(
                            "is also known as {:?}; give each node one name",
                            self.names[other]
                        )
                    }
                    _ => continue,
                };
                return Err(Error::Mismatch(format!(
                    "a node known as {:?} {problem}",
                    self.names[name]
                )));
            }
        }
        Ok(names)
    }
}
