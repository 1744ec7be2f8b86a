//! A data set while its files are being read.

mod groups;
mod join;
mod links;
mod missing_ends;
mod node_data;
mod numbers;
mod overlap;
mod own_columns;
mod row_ids;
mod texts;

use std::mem::{replace, take};
use std::path::{Path, PathBuf};

use psbpg_network::{AttributeId, Merge, NetworkBuilder, NodeId, Notice};

pub(crate) use self::groups::Groups;
pub(crate) use self::join::Join;
pub use self::join::{Labels, join_rows};
use self::missing_ends::Aside;
pub(crate) use self::node_data::{Column, NodeData, NodeTable};
use self::numbers::Numbers;
pub(crate) use self::overlap::IdOverlap;
pub(crate) use self::own_columns::own_columns;
pub(crate) use self::row_ids::RowIds;
pub use self::row_ids::{NodeOrder, Origins};
use crate::cells::is_null;
use crate::dataset::Dataset;
use crate::error::{Result, Step};
use crate::ids::{Ids, look_alikes};
use crate::listing::Listing;
use crate::node_column::NodeColumn;
use crate::session::Session;
use crate::settings::{ExtraNodes, Settings};
use crate::wording::quote;

pub(crate) struct Draft<'a> {
    pub(crate) session: &'a Session<'a>,
    pub(crate) settings: &'a Settings,
    pub(crate) nodes: Ids,
    pub(crate) attribute_names: Ids,
    pub(crate) numbers: Numbers,
    pub(crate) truth: Option<Groups>,
    /// Columns of node data, which are typed once all files are read.
    pub(crate) node_tables: Vec<NodeTable>,
    pub(crate) node_columns: Vec<NodeColumn>,
    /// The files that will be read after that of the links.
    pub(crate) attributes_file: Option<PathBuf>,
    pub(crate) truth_file: Option<PathBuf>,
    pub(crate) order: NodeOrder,
    pub(crate) origins: Origins,
    /// The file that is being read.
    pub(crate) file: PathBuf,
    /// Whether all layers have direction.
    pub(crate) is_directed: bool,
    /// Whether the file flattens its layers itself, so that a pair counts once.
    pub(crate) is_union: bool,
    /// The lines of links that were dropped for an unknown end.
    pub(crate) dropped_lines: usize,
    /// How the ids of the attributes file compare with those of the links.
    overlap: IdOverlap,
    builder: NetworkBuilder,
    pub(crate) links: Listing<'a>,
    /// Whether the file puts an id such as `NA` in quotes, as R does only with real text.
    pub(crate) quotes_null: bool,
    doubted: Option<Aside>,
    /// Whether the doubted ids stand among numbers, so that no table can make them nodes.
    are_gaps_sure: bool,
    kept_attributes: usize,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(session: &'a Session<'a>) -> Self {
        let settings = session.settings;
        Self {
            session,
            settings,
            node_tables: Vec::new(),
            node_columns: Vec::new(),
            attributes_file: None,
            truth_file: None,
            overlap: IdOverlap::default(),
            nodes: Ids::default(),
            attribute_names: Ids::default(),
            numbers: Numbers::default(),
            truth: None,
            order: NodeOrder::Unordered,
            origins: Origins::default(),
            file: PathBuf::new(),
            is_directed: settings.directed,
            is_union: false,
            dropped_lines: 0,
            builder: NetworkBuilder::new(Merge::Largest),
            links: Listing::new(settings),
            quotes_null: false,
            doubted: None,
            are_gaps_sure: false,
            kept_attributes: 0,
        }
    }

    #[inline]
    pub(crate) fn add_attribute(&mut self, node: u32, attribute: u32, count: f64) -> Step {
        if count > 0.0 {
            self.settings.guard.before_entry(self.kept_attributes)?;
            self.kept_attributes += 1;
        }
        let (node, attribute) = (NodeId(node), AttributeId(attribute));
        Ok(self.builder.add_attribute(node, attribute, count)?)
    }

    pub(crate) fn notices(&self, notices: impl IntoIterator<Item = Notice>) {
        for notice in notices {
            self.session.notice(&self.file, notice);
        }
    }

    pub(crate) fn add_table(&mut self, path: &Path, data: NodeData, id_column: Option<usize>) {
        let path = path.into();
        self.node_tables.push(NodeTable {
            path,
            data,
            id_column,
        });
    }

    /// Makes repeated attributes of a node add up.
    pub(crate) fn sum_attributes(&mut self) {
        self.builder.merge_attributes(Merge::Sum);
    }

    /// Adds an attribute of its own, numbering its name if that is taken.
    pub(crate) fn new_attribute(&mut self, name: &str) -> Step<u32> {
        self.attribute_names.add_unique(name)
    }

    /// Declares `count` nodes, numbered from `--first-id` or else from `first`.
    pub(crate) fn number_nodes(&mut self, first: usize, count: usize) -> Step {
        self.order = NodeOrder::Declared;
        (self.nodes).number(self.settings.first_id.unwrap_or(first), count)
    }

    /// Which node each row belongs to, in a file that has no ids.
    pub(crate) fn row_ids(&self) -> Step<RowIds> {
        RowIds::new(&self.nodes, self.settings.first_id, self.order)
    }

    /// The node that an attributes file means by `id`, unless it is to be left out.
    #[inline]
    pub(crate) fn match_node(&mut self, id: &str) -> Step<Option<u32>> {
        let doubts = |aside: &Aside| aside.ids.iter().any(|it| it == id);
        let is_doubted = self.doubted.as_ref().is_some_and(doubts);
        let is_stranger = is_null(id) && self.nodes.position(id).is_none();
        if is_doubted && !self.are_gaps_sure {
            return self.nodes.intern(id).map(Some);
        } else if is_doubted || is_stranger && !self.settings.literal_ids && self.is_numbered() {
            return Ok(None);
        }
        let admits = self.admits_extra_nodes();
        self.overlap.find(&mut self.nodes, id, admits)
    }

    fn admits_extra_nodes(&self) -> bool {
        self.settings.extra_nodes != Some(ExtraNodes::Drop)
    }

    /// Has `read` go through a file of attributes, then compares the ids that it
    /// [matched](Self::match_node) with those of the links.
    pub(crate) fn matching(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.session.reads("+any");
        self.file = path.into();
        self.doubt_ends(true)?;
        self.overlap = IdOverlap::new(&self.nodes, self.settings);
        read(self).map_err(|error| error.within(path))?;
        let overlap = take(&mut self.overlap);
        let remedy = "Name the column of ids with --id-column (in GML, GraphML and Pajek, the \
                      field with --node-names)";
        (overlap.check(&self.nodes, "the links", self.settings))
            .map_err(|it| it.or_allow(remedy).at(path, None))?;
        self.notices(overlap.notices(&self.nodes, "the links", self.admits_extra_nodes()));
        Ok(())
    }

    pub(crate) fn finish(mut self, links: &Path) -> Result<Dataset> {
        let session = self.session;
        if self.nodes.is_empty() {
            refuse!("found no nodes, expected a network");
        }
        let (listed, guard) = (self.links.len(), self.settings.guard);
        guard.before_building(listed, self.kept_attributes)?;
        self.builder.ensure_nodes(self.nodes.len())?;
        self.builder.ensure_attributes(self.attribute_names.len())?;
        // Building takes the most memory, so the tables for finding names go first.
        let node_ids = take(&mut self.nodes).into_names();
        let attribute_names = take(&mut self.attribute_names).into_names();
        for (names, kind) in [(&node_ids, "nodes"), (&attribute_names, "attributes")] {
            if let Some([one, other]) = look_alikes(names).map(|pair| pair.map(quote)) {
                session.notices.borrow_mut().push(notice!(
                    "look-alikes",
                    "{one} and {other} are spelled differently, so they are different {kind}.",
                    one,
                    other,
                    kind
                ));
            }
        }
        let network = replace(&mut self.builder, NetworkBuilder::new(Merge::Sum)).build();
        self.file = links.into();
        let (layers, merge) = self.take_layers(node_ids.len())?;
        let network = network.with_layers(layers, merge)?;
        guard.check(self.numbers.bytes())?;
        let (network, number_names) = self.numbers.finish(&network)?;
        let truth = self.truth.map(|it| it.finish(node_ids.len(), session));
        Ok(Dataset {
            number_names,
            node_columns: self.node_columns,
            truth: truth.transpose()?,
            network,
            node_ids,
            attribute_names,
            link_lines: self.links.lines() + self.dropped_lines,
            notices: session.notices.take(),
            files: session.files.take(),
        })
    }

    /// Gives a data set of the same nodes this draft's attributes in place of its own.
    pub(crate) fn finish_onto(mut self, dataset: &mut Dataset) -> Result<()> {
        self.builder.ensure_attributes(self.attribute_names.len())?;
        let network = dataset.network.with_attributes(self.builder)?;
        (dataset.network, dataset.number_names) = self.numbers.finish(&network)?;
        dataset.attribute_names = self.attribute_names.into_names();
        Ok(())
    }
}
