//! Known communities, while they are being read.

use psbpg_network::{Cover, Names};

use crate::dataset::Grouping;
use crate::error::{Result, Step};
use crate::session::Session;
use crate::spellings::Spellings;

/// Named communities, while they are being collected.
#[derive(Debug, Default)]
pub(crate) struct Groups {
    names: Names,
    members: Vec<Vec<u32>>,
}

impl Groups {
    pub(crate) fn add(&mut self, name: &str, node: u32) -> Step {
        let community = self.names.intern(name)? as usize;
        self.members.resize(self.names.len(), Vec::new());
        self.members[community].push(node);
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The communities, of which those that differ only in letter case are one.
    pub(crate) fn finish(self, node_count: usize, session: &Session<'_>) -> Result<Grouping> {
        let (mut spellings, mut names) = (Spellings::default(), Names::new());
        let mut members: Vec<Vec<u32>> = Vec::new();
        for (name, nodes) in self.names.iter().zip(self.members) {
            let name = if session.settings.keep_case {
                name
            } else {
                spellings.of(name)
            };
            match members.get_mut(names.intern(name)? as usize) {
                Some(earlier) => earlier.extend(nodes),
                None => members.push(nodes),
            }
        }
        (session.notices.borrow_mut()).extend(spellings.notice("communities".into()));
        Ok(Grouping {
            cover: Cover::new(node_count, members)?,
            names,
        })
    }
}
