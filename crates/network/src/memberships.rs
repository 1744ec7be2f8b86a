use crate::Cover;

/// A [`Cover`] looked up by node. Unlike [`Cover::memberships`], it does not allocate for each
/// node, so a million nodes need a few megabytes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Memberships {
    /// Empty if every node has one community, which spares each look-up a miss of the cache.
    starts: Vec<usize>,
    communities: Vec<u32>,
}

impl Memberships {
    /// Indexes `cover`, in O(nodes + memberships).
    pub fn new(cover: &Cover) -> Self {
        let mut starts = vec![0; cover.node_count() + 1];
        for &node in cover.communities().iter().flatten() {
            starts[node as usize] += 1;
        }
        for node in 0..cover.node_count() {
            starts[node + 1] += starts[node];
        }
        // Each node's span is filled from its end, which leaves `starts` at its beginning.
        let mut communities = vec![0; starts[cover.node_count()]];
        for (community, members) in cover.communities().iter().enumerate().rev() {
            for &node in members {
                starts[node as usize] -= 1;
                communities[starts[node as usize]] = community as u32;
            }
        }
        if starts.iter().copied().eq(0..starts.len()) {
            starts = Vec::new();
        }
        Self {
            starts,
            communities,
        }
    }

    /// The communities of `node`, in rising order.
    ///
    /// # Panics
    /// If `node` is not below the node count.
    #[inline]
    pub fn of(&self, node: usize) -> &[u32] {
        if self.starts.is_empty() {
            return &self.communities[node..=node];
        }
        &self.communities[self.starts[node]..self.starts[node + 1]]
    }

    /// The number of nodes, those in no community included.
    pub fn node_count(&self) -> usize {
        (self.starts.len().checked_sub(1)).unwrap_or(self.communities.len())
    }
}
