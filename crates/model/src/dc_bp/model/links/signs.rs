//! Links with signs: friends and foes each have their own strengths and blocks.

use std::sync::Arc;

use super::blocks::{Blocks, LinkCounts};
use super::interface::{Explained, Grouping, Links};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Side, Sparse};

#[derive(Debug)]
pub(super) struct Signs {
    pub(super) friends: Arc<dyn Links>,
    pub(super) foes: Arc<dyn Links>,
}

impl Links for Signs {
    fn name(&self) -> &'static str {
        "signs"
    }

    fn sides(&self) -> Vec<&Side> {
        [self.friends.sides(), self.foes.sides()].concat()
    }

    fn ties(&self) -> &Arc<Sparse> {
        self.friends.ties()
    }

    fn learn(&self, counts: &[LinkCounts], structure: LinkModel, weight: f64) -> Vec<Blocks> {
        let (friends, foes) = counts.split_at(self.friends.sides().len());
        let mut blocks = self.friends.learn(friends, structure, weight);
        blocks.extend(self.foes.learn(foes, LinkModel::General, weight));
        blocks
    }

    /// Foes who cluster share a quarrel and not a community, so that earns nothing.
    fn explain(&self, grouping: &Grouping<'_>) -> Explained {
        let (friends, foes) = (self.friends.explain(grouping), self.foes.explain(grouping));
        let apart = if foes.is_assortative {
            0.0
        } else {
            foes.evidence
        };
        Explained {
            evidence: friends.evidence + apart,
            ..friends
        }
    }
}
