//! Attributes that are counted: words, tags and categories.

use std::sync::Arc;

use psbpg_kernels::Isa;
use psbpg_network::Network;

use super::sparse::Sparse;

/// A node without any count is unknown: it does not lack them.
#[derive(Debug)]
pub(crate) struct Counts {
    pub(crate) isa: Isa,
    /// A row a node, over the attributes that some node has.
    pub(crate) rows: Sparse,
    /// A row an attribute.
    pub(crate) holders: Sparse,
}

impl Counts {
    /// The counts of `nodes` nodes, if there are any.
    fn new<R: Iterator<Item = (usize, f64)>>(
        isa: Isa,
        (nodes, attributes): (usize, usize),
        row: impl Fn(usize) -> R,
    ) -> Option<Arc<Self>> {
        let mut renumbered = vec![0; attributes];
        (0..nodes)
            .flat_map(&row)
            .for_each(|(attribute, _)| renumbered[attribute] = 1);
        let mut used = 0;
        for number in &mut renumbered {
            (*number, used) = (used, used + *number);
        }
        let renumber = |(attribute, count): (usize, f64)| (renumbered[attribute], count);
        let rows = Sparse::collect((0..nodes).map(|node| row(node).map(renumber)));
        let holders = rows.transpose(used as usize);
        (used > 0).then(|| Arc::new(Self { isa, rows, holders }))
    }

    /// All counts of the nodes in `order`, and the same in parts.
    ///
    /// The attributes of a gap are a part of their own, with one more for "none of them". In one
    /// distribution with the rest, what is unknown would look like a lack.
    pub(crate) fn with_parts(
        network: &Network,
        order: &[u32],
        isa: Isa,
    ) -> (Option<Arc<Self>>, Vec<Arc<Self>>) {
        let (nodes, attributes) = (order.len(), network.attribute_count());
        let row = |place: usize| network.attributes_of(order[place] as usize).iter();
        let all = Self::new(isa, (nodes, attributes), row);
        let has_some = |node: u32| !network.attributes_of(node as usize).is_empty();
        let gaps = network.gaps().iter();
        let gaps: Vec<_> = gaps
            .filter(|gap| gap.nodes.iter().any(|&node| has_some(node)))
            .collect();
        if gaps.is_empty() {
            return (all.clone(), Vec::from_iter(all));
        }
        let mut gap_of = vec![None; attributes];
        for (index, gap) in gaps.iter().enumerate() {
            gap.attributes
                .iter()
                .for_each(|&k| gap_of[k as usize] = Some(index));
        }
        let gap_of = &gap_of;
        let within = |place, gap| row(place).filter(move |&(k, _)| gap_of[k] == gap);
        let mut parts = Vec::from_iter(Self::new(isa, (nodes, attributes), |place| {
            within(place, None)
        }));
        for (index, gap) in gaps.iter().enumerate() {
            let mut is_known: Vec<_> = (0..network.node_count() as u32).map(has_some).collect();
            gap.nodes
                .iter()
                .for_each(|&node| is_known[node as usize] = false);
            parts.extend(Self::new(isa, (nodes, attributes + 1), |place| {
                let own = within(place, Some(index));
                let has_none = is_known[order[place] as usize] && own.clone().next().is_none();
                own.chain(has_none.then_some((attributes, 1.0)))
            }));
        }
        (all, parts)
    }

    /// The same with every count set to 1.
    pub(crate) fn presence(self: &Arc<Self>) -> Arc<Self> {
        let shape = (self.rows.rows(), self.holders.rows());
        let row = |node| self.rows.row(node).map(|(attribute, _)| (attribute, 1.0));
        let changed = (!self.rows.binary).then(|| Self::new(self.isa, shape, row));
        changed.flatten().unwrap_or_else(|| Arc::clone(self))
    }

    #[inline(always)]
    pub(crate) fn is_known(&self, node: usize) -> bool {
        self.rows.totals[node] > 0.0
    }

    /// The sum of a prior of half a count an attribute, as Jeffreys's.
    pub(crate) fn half_counts(&self) -> f64 {
        0.5 * self.holders.rows() as f64
    }
}
