//! A data set as it is saved.

use std::path::PathBuf;

use ndarray::Array2;
use psbpg_formats::{Dataset, Grouping, NodeColumn, NodeValues};
use psbpg_network::{
    AttributeId, Cover, Gap, Layer, Merge, Names, Network, NetworkBuilder, NodeId, Notice,
    SparseMatrix,
};
use serde::{Deserialize, Serialize};

use super::other;
use super::sparse::Sparse;
use crate::error::Result;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Data {
    pub(super) links: Sparse,
    pub(super) arcs: Option<Sparse>,
    /// Empty for a plain network. Otherwise the links and the arcs follow from them.
    pub(super) layers: Vec<SavedLayer>,
    pub(super) layers_add_up: bool,
    pub(super) attributes: Sparse,
    /// How many columns, and their values node by node.
    pub(super) numbers: (usize, Vec<f64>),
    pub(super) stand_ins: Vec<u32>,
    /// Attributes, and the nodes for which they are unknown.
    pub(super) gaps: Vec<(Vec<u32>, Vec<u32>)>,
    pub(super) node_ids: Vec<String>,
    pub(super) attribute_names: Vec<String>,
    pub(super) number_names: Vec<String>,
    pub(super) truth: Option<Truth>,
    pub(super) columns: Vec<Column>,
    pub(super) link_lines: usize,
    pub(super) notices: Vec<Notice>,
    pub(super) files: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedLayer {
    name: String,
    is_directed: bool,
    directions_add_up: bool,
    records: Vec<(u32, u32, f64)>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Truth {
    communities: Vec<Vec<u32>>,
    names: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Column {
    name: String,
    kind: String,
    texts: Vec<Box<str>>,
    positions: Vec<u32>,
}

impl Data {
    pub(super) fn of(dataset: &Dataset) -> Self {
        let (network, numbers) = (&dataset.network, dataset.network.numbers());
        let texts = |names: &Names| names.iter().map(String::from).collect();
        let gap = |gap: &Gap| (gap.attributes.clone(), gap.nodes.clone());
        let truth = |truth: &Grouping| Truth {
            communities: truth.cover.communities().to_vec(),
            names: texts(&truth.names),
        };
        let column = |column: &NodeColumn| match column {
            NodeColumn::Read(name, values) => Some(Column {
                name: name.clone(),
                kind: values.kind.clone(),
                texts: values.texts.to_vec(),
                positions: values.positions.to_vec(),
            }),
            _ => None,
        };
        let files = dataset.files.iter();
        let layer = |layer: &Layer| SavedLayer {
            name: layer.name().to_owned(),
            is_directed: layer.is_directed(),
            directions_add_up: layer.merge() == Merge::Sum,
            records: layer.records().collect(),
        };
        Self {
            links: Sparse::of(network.links()),
            arcs: network.arcs().map(Sparse::of),
            layers: match network.layers() {
                [only] if only.name().is_empty() && !only.has_signs() => Vec::new(),
                layers => layers.iter().map(layer).collect(),
            },
            layers_add_up: network.layer_merge() == Merge::Sum,
            attributes: Sparse::of(network.attributes()),
            numbers: (numbers.ncols(), numbers.iter().copied().collect()),
            stand_ins: network.stand_ins().to_vec(),
            gaps: network.gaps().iter().map(gap).collect(),
            node_ids: texts(&dataset.node_ids),
            attribute_names: texts(&dataset.attribute_names),
            number_names: texts(&dataset.number_names),
            truth: dataset.truth.as_ref().map(truth),
            columns: dataset.node_columns.iter().filter_map(column).collect(),
            link_lines: dataset.link_lines,
            notices: dataset.notices.clone(),
            files: files.map(|path| path.to_string_lossy().into()).collect(),
        }
    }

    pub(super) fn restore(self) -> Result<Dataset> {
        let (links, attributes) = (self.links.restore()?, self.attributes.restore()?);
        let nodes = links.rows();
        let mut builder = NetworkBuilder::new(Merge::Sum);
        builder.ensure_attributes(attributes.cols())?;
        for (&count, (node, attribute)) in &attributes {
            builder.add_attribute(NodeId(node), AttributeId(attribute), count)?;
        }
        let numbers = Array2::from_shape_vec((nodes, self.numbers.0), self.numbers.1);
        let gaps = (self.gaps.into_iter()).map(|(attributes, nodes)| Gap { attributes, nodes });
        let network = if self.layers.is_empty() {
            linked(&links, self.arcs.map(Sparse::restore).transpose()?)?
        } else {
            layered(nodes, &self.layers, self.layers_add_up)?
        };
        let network = network
            .with_attributes(builder)?
            .with_numbers(numbers.map_err(other)?, self.stand_ins)?
            .with_gaps(gaps.collect())?;
        let mut dataset = Dataset::new(network);
        dataset.node_ids = Names::from_iter(self.node_ids);
        dataset.attribute_names = Names::from_iter(self.attribute_names);
        dataset.number_names = Names::from_iter(self.number_names);
        if let Some(Truth { communities, names }) = self.truth {
            let truth = dataset.truth.insert(Cover::new(nodes, communities)?.into());
            truth.names = names.into_iter().collect();
        }
        for column in self.columns {
            let values = NodeValues {
                kind: column.kind,
                texts: column.texts.into(),
                positions: column.positions.into(),
            };
            (dataset.node_columns).push(NodeColumn::Read(column.name, values));
        }
        dataset.link_lines = self.link_lines;
        dataset.notices = self.notices;
        dataset.files = self.files.into_iter().map(PathBuf::from).collect();
        Ok(dataset)
    }
}

fn layered(nodes: usize, saved: &[SavedLayer], add_up: bool) -> Result<Network> {
    let merge = |adds_up| if adds_up { Merge::Sum } else { Merge::Largest };
    let layer = |it: &SavedLayer| {
        let merge = merge(it.directions_add_up);
        Layer::new(&it.name, nodes, &it.records, it.is_directed, merge)
    };
    let layers = saved.iter().map(layer).collect::<Result<_, _>>()?;
    let mut builder = NetworkBuilder::new(Merge::Sum);
    builder.ensure_nodes(nodes)?;
    Ok(builder.build().with_layers(layers, merge(add_up))?)
}

/// The network of these `links`, which were made from the `arcs` if there are any.
fn linked(links: &SparseMatrix, arcs: Option<SparseMatrix>) -> Result<Network> {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    builder.ensure_nodes(links.rows())?;
    let Some(arcs) = arcs else {
        for (&weight, (i, j)) in links.iter().filter(|(_, (i, j))| i <= j) {
            builder.add_link(
                NodeId(i),
                NodeId(j),
                if i == j { weight / 2.0 } else { weight },
            )?;
        }
        return Ok(builder.build());
    };
    builder.keep_direction(true);
    for (&weight, (i, j)) in &arcs {
        builder.add_link(NodeId(i), NodeId(j), weight)?;
    }
    let largest = builder.clone().build();
    if largest.links() == links {
        return Ok(largest);
    }
    builder.merge_links(Merge::Sum);
    Ok(builder.build())
}
