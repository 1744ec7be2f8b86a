use std::sync::Arc;

use ndarray::{Array2, ArrayView2};

use crate::layer::{flatten, in_units, mean_size};
use crate::numbers::Numbers;
use crate::{Error, Gap, Layer, Merge, NetworkBuilder, Row, SparseMatrix};

/// Links and node attributes: the matrices A and W of the paper. Clones share their storage.
///
/// Every value stored in A and W is positive and finite. A is a flattened view of the
/// [`layers`](Self::layers), which keep the links' kinds, directions and signs. Real-valued
/// attributes stand beside W, as [`numbers`](Self::numbers). Build one with a [`NetworkBuilder`].
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    layers: Arc<[Layer]>,
    links: Arc<SparseMatrix>,
    arcs: Option<Arc<SparseMatrix>>,
    attributes: Arc<SparseMatrix>,
    numbers: Numbers,
    gaps: Arc<[Gap]>,
}

impl Network {
    pub(crate) fn assemble(
        layers: Vec<Layer>,
        merge: Merge,
        attributes: Arc<SparseMatrix>,
    ) -> Self {
        let (links, arcs) = flatten(&layers, merge);
        Self {
            layers: layers.into(),
            numbers: Numbers::none(links.rows()),
            gaps: Arc::default(),
            links,
            arcs,
            attributes,
        }
    }

    /// The number of nodes, n.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.links.rows()
    }

    /// The number of attributes, K, used or not.
    #[inline]
    pub fn attribute_count(&self) -> usize {
        self.attributes.cols()
    }

    /// The number of distinct linked pairs, without loops. Takes O(n log degree).
    pub fn link_count(&self) -> usize {
        (self.links.nnz() - self.loop_count()) / 2
    }

    /// The number of nodes that link to themselves. Takes O(n log degree).
    pub fn loop_count(&self) -> usize {
        let has_loop = |&node: &usize| self.links.get(node, node).is_some();
        (0..self.node_count()).filter(has_loop).count()
    }

    /// The symmetric n×n matrix A: the positive links of all layers, without their direction.
    /// A loop of weight w stands as a_ii = 2w.
    #[inline]
    pub fn links(&self) -> &SparseMatrix {
        &self.links
    }

    /// The same links with a row a source, if any layer has direction. A loop stands once, and a
    /// link without direction both ways.
    #[inline]
    pub fn arcs(&self) -> Option<&SparseMatrix> {
        self.arcs.as_deref()
    }

    /// The n×K matrix W.
    #[inline]
    pub fn attributes(&self) -> &SparseMatrix {
        &self.attributes
    }

    /// A node's row of A.
    #[inline]
    pub fn neighbours(&self, node: usize) -> Row<'_> {
        Row::of(&self.links, node)
    }

    /// A node's row of W.
    #[inline]
    pub fn attributes_of(&self, node: usize) -> Row<'_> {
        Row::of(&self.attributes, node)
    }

    /// The total weight of a node's link ends.
    #[inline]
    pub fn degree(&self, node: usize) -> f64 {
        self.neighbours(node).total()
    }

    /// The same network with the mean link as the unit of weight, so that a model which takes weights
    /// as counts meets the same network in any unit. With several layers or with signs, each layer
    /// and the flattened view get a unit of their own. Takes O(links).
    pub fn in_mean_weights(&self) -> Self {
        let pairs = self.links.iter().filter(|(_, (i, j))| i <= j);
        let unit = mean_size(pairs.map(|(&w, (i, j))| if i == j { w / 2.0 } else { w }));
        let mut network = self.clone();
        if let ([only], false) = (self.layers(), self.has_signs()) {
            if let Some(unit) = unit {
                network.set_layers(vec![only.in_units_of(unit)], Merge::Sum);
            }
            return network;
        }
        let in_own_unit = |layer: &Layer| match mean_size(layer.records().map(|link| link.2)) {
            Some(unit) => layer.in_units_of(unit),
            None => layer.clone(),
        };
        network.layers = self.layers.iter().map(in_own_unit).collect();
        if let Some(unit) = unit {
            network.links = Arc::new(in_units(&self.links, unit));
            network.arcs = self.arcs().map(|arcs| Arc::new(in_units(arcs, unit)));
        }
        network
    }

    /// The same links, with no attributes (K = 0) and no numbers. Takes O(n).
    pub fn without_attributes(&self) -> Self {
        self.with_only(Arc::new(SparseMatrix::zero((self.node_count(), 0))))
    }

    fn with_only(&self, attributes: Arc<SparseMatrix>) -> Self {
        Self {
            attributes,
            numbers: Numbers::none(self.node_count()),
            gaps: Arc::default(),
            ..self.clone()
        }
    }

    /// The same attributes, with no links. The layers keep their names. Takes O(n) a layer.
    pub fn without_links(&self) -> Self {
        let nodes = self.node_count();
        let empty = |it: &Layer| Layer::of_checked(it.name(), nodes, &[], false, Merge::Sum);
        let mut network = self.clone();
        network.set_layers(self.layers.iter().map(empty).collect(), Merge::Sum);
        network
    }

    /// The same links, with the attributes collected in `source` in place of this network's
    /// attributes and numbers.
    ///
    /// # Errors
    /// If `source` names a node that this network lacks.
    pub fn with_attributes(&self, mut source: NetworkBuilder) -> Result<Self, Error> {
        let nodes = self.node_count();
        source.ensure_nodes(nodes)?;
        let source = source.build();
        if source.node_count() > nodes {
            let node = source.node_count() - 1;
            return Err(Error::NodeOutOfRange { node, nodes });
        }
        Ok(self.with_only(source.attributes))
    }
}

/// The links as they were recorded.
impl Network {
    /// The kinds of link. There is always one: a plain network has a layer without a name.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// Whether any link has a negative weight. Such links are in no flattened view.
    pub fn has_signs(&self) -> bool {
        self.layers.iter().any(Layer::has_signs)
    }

    /// The same network with the size of each weight, so that every link is in the flattened view.
    /// It says who is linked at all, and is not for finding communities.
    pub fn without_signs(&self) -> Self {
        match self.has_signs() {
            true => self.changing_links(|_, _, weight| weight.abs()),
            false => self.clone(),
        }
    }

    /// The same network with only its negative links, as positive ones.
    pub fn negative_part(&self) -> Self {
        self.changing_links(|_, _, weight| (-weight).max(0.0))
    }

    /// How the layers' links on one pair merged in [`links`](Self::links). Takes O(links log degree).
    pub fn layer_merge(&self) -> Merge {
        if self.layers.len() == 1 || flatten(&self.layers, Merge::Largest).0 == self.links {
            Merge::Largest
        } else {
            Merge::Sum
        }
    }

    /// The same attributes with other `layers`, which `merge` flattens. None at all is no links.
    ///
    /// # Errors
    /// If a layer is over another number of nodes.
    pub fn with_layers(&self, mut layers: Vec<Layer>, merge: Merge) -> Result<Self, Error> {
        let nodes = self.node_count();
        if let Some(found) = (layers.iter().map(|it| it.links().rows())).find(|&it| it != nodes) {
            return Err(Error::LayerSize { found, nodes });
        }
        if layers.is_empty() {
            layers.push(Layer::of_checked("", nodes, &[], false, merge));
        }
        let mut network = self.clone();
        network.set_layers(layers, merge);
        Ok(network)
    }

    /// The same network with only the links whose source and target `keeps` accepts, in every
    /// layer. Without direction the lower end comes first.
    pub fn retaining_links(&self, mut keeps: impl FnMut(u32, u32) -> bool) -> Self {
        self.changing_links(|i, j, weight| if keeps(i, j) { weight } else { 0.0 })
    }

    /// A link that `change` gives the weight 0 is dropped.
    fn changing_links(&self, mut change: impl FnMut(u32, u32, f64) -> f64) -> Self {
        let thin = |layer: &Layer| {
            let changed = layer.records().map(|(i, j, w)| (i, j, change(i, j, w)));
            let kept = Vec::from_iter(changed.filter(|link| link.2 != 0.0));
            let (name, nodes) = (layer.name(), self.node_count());
            Layer::of_checked(name, nodes, &kept, layer.is_directed(), layer.merge())
        };
        let mut network = self.clone();
        network.set_layers(self.layers.iter().map(thin).collect(), self.layer_merge());
        network
    }

    fn set_layers(&mut self, layers: Vec<Layer>, merge: Merge) {
        (self.links, self.arcs) = flatten(&layers, merge);
        self.layers = layers.into();
    }
}

/// Real-valued attributes, and unknown values.
impl Network {
    /// The real-valued attributes, n×p, row by row in memory. NaN is an unknown value.
    pub fn numbers(&self) -> ArrayView2<'_, f64> {
        self.numbers.values.view()
    }

    /// The columns of [`attributes`](Self::attributes) that only restate the
    /// [`numbers`](Self::numbers), for methods that take counts. They are in rising order.
    pub fn stand_ins(&self) -> &[u32] {
        &self.numbers.stand_ins
    }

    /// Where an attribute that is not stored is unknown, rather than absent.
    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    /// The same network with `values` as its numbers, and `stand_ins` as their
    /// [stand-ins](Self::stand_ins).
    ///
    /// ```
    /// use ndarray::array;
    /// use psbpg_network::{Merge, NetworkBuilder, NodeId};
    ///
    /// let mut builder = NetworkBuilder::new(Merge::Sum);
    /// builder.add_link(NodeId(0), NodeId(1), 1.0)?;
    /// let network = builder.build().with_numbers(array![[-0.5], [f64::NAN]], Vec::new())?;
    /// assert_eq!(network.numbers()[[0, 0]], -0.5);
    /// # Ok::<(), psbpg_network::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one row a node, a value is infinite, or a stand-in is no attribute.
    pub fn with_numbers(
        &self,
        values: Array2<f64>,
        mut stand_ins: Vec<u32>,
    ) -> Result<Self, Error> {
        let (rows, nodes) = (values.nrows(), self.node_count());
        if rows != nodes {
            return Err(Error::NumberRows { rows, nodes });
        }
        if let Some(((node, column), _)) = values.indexed_iter().find(|(_, x)| x.is_infinite()) {
            return Err(Error::InfiniteNumber { node, column });
        }
        self.check_attributes(&stand_ins)?;
        stand_ins.sort_unstable();
        stand_ins.dedup();
        let values = if values.is_standard_layout() {
            values
        } else {
            values.as_standard_layout().into_owned()
        };
        let mut network = self.clone();
        network.numbers = Numbers {
            values: Arc::new(values),
            stand_ins: stand_ins.into(),
        };
        Ok(network)
    }

    /// The same network with these [`gaps`](Self::gaps).
    ///
    /// # Errors
    /// If a gap names a node or an attribute that the network lacks.
    pub fn with_gaps(&self, gaps: Vec<Gap>) -> Result<Self, Error> {
        let nodes = self.node_count();
        for gap in &gaps {
            self.check_attributes(&gap.attributes)?;
            if let Some(node) = gap.nodes.iter().map(|&i| i as usize).find(|&i| i >= nodes) {
                return Err(Error::NodeOutOfRange { node, nodes });
            }
        }
        let mut network = self.clone();
        network.gaps = gaps.into();
        Ok(network)
    }

    /// The network as a method that takes numbers sees it: no node has a stand-in. The attributes
    /// keep their positions. Takes O(non-zeros).
    pub fn without_stand_ins(&self) -> Self {
        let stand_ins = Vec::from_iter(self.stand_ins().iter().map(|&k| k as usize));
        let mut network = self.without_values(&stand_ins);
        network.numbers.stand_ins = Arc::default();
        network
    }

    /// The same network, in which no node has any of these `attributes`. They keep their positions.
    pub fn without_values(&self, attributes: &[usize]) -> Self {
        let mut network = self.clone();
        if attributes.is_empty() {
            return network;
        }
        let mut kept = vec![true; self.attribute_count()];
        for &attribute in attributes.iter().filter(|&&k| k < self.attribute_count()) {
            kept[attribute] = false;
        }
        let (mut starts, mut columns, mut counts) = (vec![0], Vec::new(), Vec::new());
        for node in 0..self.node_count() {
            for (attribute, count) in self.attributes_of(node).iter().filter(|&(k, _)| kept[k]) {
                columns.push(attribute as u32);
                counts.push(count);
            }
            starts.push(columns.len());
        }
        let shape = self.attributes().shape();
        network.attributes = Arc::new(SparseMatrix::new(shape, starts, columns, counts));
        network
    }

    fn check_attributes(&self, named: &[u32]) -> Result<(), Error> {
        let attributes = self.attribute_count();
        match named.iter().map(|&k| k as usize).find(|&k| k >= attributes) {
            Some(attribute) => Err(Error::AttributeOutOfRange {
                attribute,
                attributes,
            }),
            None => Ok(()),
        }
    }
}
