use std::sync::Arc;

use crate::layer::check_signed;
use crate::sparse::{Entry, compress};
use crate::{Error, Layer, MAX_NODES, MAX_WEIGHT, Names, Network};

/// A node's position in a network, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// An attribute's position in a network, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId(pub u32);

/// A link as it is recorded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Link<'a> {
    /// Where it starts, or one of its ends.
    pub source: NodeId,
    /// Where it leads, or the other.
    pub target: NodeId,
    /// It may be negative. A weight of 0 is no link.
    pub weight: f64,
    /// A layer has direction if any of its links has. The others then stand both ways, with half
    /// their weight each way if repeats add up.
    pub directed: bool,
    /// The name of its layer, which may be empty.
    pub layer: &'a str,
}

/// What becomes of a link, or of a node's attribute, that is given more than once.
///
/// Repeats of opposite sign in one layer offset each other, and leave no link if they come to 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Merge {
    /// The weights add up.
    Sum,
    /// The largest weight of each sign stands, so 0/1 data stays 0/1.
    Largest,
}

impl Merge {
    /// Has the first `count` records, which have no direction and stand among some that have, lead
    /// both ways. Where the two ways add up, each gets half.
    pub fn share_both_ways(self, records: &mut Vec<(u32, u32, f64)>, count: usize) {
        for at in 0..count.min(records.len()) {
            let (source, target, weight) = records[at];
            if source != target {
                records[at].2 = if self == Self::Sum {
                    weight / 2.0
                } else {
                    weight
                };
                records.push((target, source, records[at].2));
            }
        }
    }

    pub(crate) fn apply(self, weights: impl Iterator<Item = f64>) -> f64 {
        match self {
            Self::Sum => weights.sum(),
            Self::Largest => {
                let widen =
                    |(least, most): (f64, f64), weight| (least.min(weight), most.max(weight));
                let (least, most) = weights.fold((0.0, 0.0), widen);
                least + most
            }
        }
    }
}

/// Collects links and attributes in any order. The network grows to hold every id that is named.
#[derive(Debug, Clone)]
pub struct NetworkBuilder {
    node_count: usize,
    attribute_count: usize,
    /// The links of the unnamed layer, and then those of each of the `layer_names`.
    layers: Vec<Records>,
    layer_names: Names,
    attributes: Vec<Entry>,
    link_merge: Merge,
    attribute_merge: Merge,
    directed: bool,
}

#[derive(Debug, Clone, Default)]
struct Records {
    undirected: Vec<Entry>,
    directed: Vec<Entry>,
}

impl NetworkBuilder {
    /// Starts an empty, undirected network whose repeated entries are merged by `merge`.
    pub fn new(merge: Merge) -> Self {
        Self {
            node_count: 0,
            attribute_count: 0,
            layers: vec![Records::default()],
            layer_names: Names::new(),
            attributes: Vec::new(),
            link_merge: merge,
            attribute_merge: merge,
            directed: false,
        }
    }

    /// Sets how repeated links merge. In the flattened view, the two directions of a pair and its
    /// links in several layers count as repeats.
    pub fn merge_links(&mut self, merge: Merge) {
        self.link_merge = merge;
    }

    /// Sets how repeated attributes of a node merge.
    pub fn merge_attributes(&mut self, merge: Merge) {
        self.attribute_merge = merge;
    }

    /// Sets whether all links have a direction, from their source to their target.
    pub fn keep_direction(&mut self, directed: bool) {
        self.directed = directed;
    }

    /// Makes the network at least `count` nodes large, so that isolated nodes are part of it.
    ///
    /// # Errors
    /// If `count` exceeds [`MAX_NODES`].
    pub fn ensure_nodes(&mut self, count: usize) -> Result<(), Error> {
        grow(&mut self.node_count, count)
    }

    /// Gives the network at least `count` attributes, used or not.
    ///
    /// # Errors
    /// If `count` exceeds [`MAX_NODES`].
    pub fn ensure_attributes(&mut self, count: usize) -> Result<(), Error> {
        grow(&mut self.attribute_count, count)
    }

    /// Adds a link to the unnamed layer. A weight of 0 adds the two nodes and no link.
    ///
    /// # Errors
    /// If the weight is not a number from 0 to [`MAX_WEIGHT`], or an id is past [`MAX_NODES`].
    pub fn add_link(&mut self, source: NodeId, target: NodeId, weight: f64) -> Result<(), Error> {
        check_weight(weight)?;
        self.ensure_nodes(source.max(target).0 as usize + 1)?;
        if weight > 0.0 {
            self.layers[0].undirected.push((source.0, target.0, weight));
        }
        Ok(())
    }

    /// Adds a link that may have a sign, a direction and a layer. The layers stand in the order in
    /// which they are first named, after the unnamed one if that has links.
    ///
    /// ```
    /// use psbpg_network::{Link, Merge, NetworkBuilder, NodeId};
    ///
    /// let mut builder = NetworkBuilder::new(Merge::Sum);
    /// let (source, target) = (NodeId(0), NodeId(1));
    /// builder.add_record(Link { source, target, weight: -2.0, directed: true, layer: "trust" })?;
    /// let network = builder.build();
    /// assert_eq!(network.layers()[0].links().get(0, 1), Some(&-2.0));
    /// assert_eq!(network.link_count(), 0);
    /// # Ok::<(), psbpg_network::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the weight is further from 0 than [`MAX_WEIGHT`], or an id is past [`MAX_NODES`].
    pub fn add_record(&mut self, link: Link<'_>) -> Result<(), Error> {
        check_signed(link.weight)?;
        self.ensure_nodes(link.source.max(link.target).0 as usize + 1)?;
        let position = match link.layer {
            "" => 0,
            name => self.layer_names.intern(name)? as usize + 1,
        };
        (self.layers).resize_with(self.layer_names.len() + 1, Records::default);
        let layer = &mut self.layers[position];
        let list = if link.directed {
            &mut layer.directed
        } else {
            &mut layer.undirected
        };
        if link.weight != 0.0 {
            list.push((link.source.0, link.target.0, link.weight));
        }
        Ok(())
    }

    /// Gives a node an attribute `count` times. A count of 0 adds the two ids and nothing else.
    ///
    /// # Errors
    /// As for [`add_link`](Self::add_link).
    pub fn add_attribute(
        &mut self,
        node: NodeId,
        attribute: AttributeId,
        count: f64,
    ) -> Result<(), Error> {
        check_weight(count)?;
        self.ensure_nodes(node.0 as usize + 1)?;
        self.ensure_attributes(attribute.0 as usize + 1)?;
        if count > 0.0 {
            self.attributes.push((node.0, attribute.0, count));
        }
        Ok(())
    }

    /// Builds the network, in time linear in its entries but for sorting each node's own.
    pub fn build(self) -> Network {
        let nodes = self.node_count;
        let shape = (nodes, self.attribute_count);
        let attributes = compress(shape, self.attributes.iter().copied(), self.attribute_merge);
        drop(self.attributes);

        let (mut layers, merge) = (Vec::new(), self.link_merge);
        let names = [""].into_iter().chain(self.layer_names.iter());
        for (name, records) in names.zip(self.layers) {
            let (mut links, is_directed) = (records.undirected, !records.directed.is_empty());
            if is_directed && !self.directed {
                let count = links.len();
                merge.share_both_ways(&mut links, count);
            }
            links.extend(records.directed);
            if !name.is_empty() || !links.is_empty() || self.layer_names.is_empty() {
                let is_directed = is_directed || self.directed;
                layers.push(Layer::of_checked(name, nodes, &links, is_directed, merge));
            }
        }
        Network::assemble(layers, merge, Arc::new(attributes))
    }
}

fn grow(size: &mut usize, at_least: usize) -> Result<(), Error> {
    if at_least > MAX_NODES {
        return Err(Error::TooLarge(at_least));
    }
    *size = at_least.max(*size);
    Ok(())
}

fn check_weight(weight: f64) -> Result<(), Error> {
    if (0.0..=MAX_WEIGHT).contains(&weight) {
        Ok(())
    } else {
        Err(Error::Weight(weight))
    }
}
