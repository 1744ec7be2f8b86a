//! What the formats for graphs have in common: nodes with fields, and links between them.

use std::collections::HashSet;

use super::naming::Nodes;
use crate::listing::Listing;
use crate::prelude::*;

/// A file may have any number of fields, and a notice names only the first few.
const MOST_UNUSED_FIELDS: usize = 1000;

pub(crate) struct Graph<'a> {
    settings: &'a Settings,
    /// What the file's links call the nodes.
    pub(crate) keys: Ids,
    is_declared: Vec<bool>,
    pub(super) data: NodeData,
    pub(super) links: Listing<'a>,
    /// Whether all links have direction.
    pub(crate) is_directed: bool,
    /// Whether the links are cells of a matrix, whose direction shows in its asymmetry.
    pub(super) is_matrix: bool,
    /// Whether the file lists its nodes, apart from its links.
    pub(super) lists_nodes: bool,
    /// Whether the format has its own way to name layers, so that no field is taken for them unasked.
    pub(super) names_layers: bool,
    has_layer_field: bool,
    /// Whether the format gives links fields at all.
    pub(super) has_link_fields: bool,
    /// What the fields of the next link have said of it.
    next_layer: Option<String>,
    next_sign: Option<String>,
    weighted_links: usize,
    unused_link_fields: Names,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            keys: Ids::default(),
            is_declared: Vec::new(),
            data: NodeData::new(settings),
            links: Listing::new(settings),
            is_directed: false,
            is_matrix: false,
            lists_nodes: true,
            names_layers: false,
            has_layer_field: false,
            has_link_fields: true,
            next_layer: None,
            next_sign: None,
            weighted_links: 0,
            unused_link_fields: Names::new(),
        }
    }

    /// For formats whose nodes come with their links.
    pub(super) fn of_links(settings: &'a Settings) -> Self {
        Self {
            lists_nodes: false,
            has_link_fields: false,
            ..Self::new(settings)
        }
    }

    /// The node with this key, which may be declared later.
    pub(super) fn mention(&mut self, key: &str) -> Step<u32> {
        match trim(key) {
            "" => Err("found an empty id, expected a node's".into()),
            key => self.keys.intern(key),
        }
    }

    pub(super) fn declare(&mut self, key: &str) -> Step<u32> {
        let node = self.mention(key)?;
        self.is_declared.resize(self.keys.len(), false);
        if std::mem::replace(&mut self.is_declared[node as usize], true) {
            refuse!("found the node {} again, expected each once", quote(key));
        }
        Ok(node)
    }

    /// Declares a node, to which the fields that follow belong.
    pub(crate) fn node(&mut self, key: &str) -> Step {
        let node = self.declare(key)?;
        self.data.start_row(node);
        Ok(())
    }

    pub(crate) fn field(&mut self, name: &str, value: &str, line: u64) -> Step {
        let column = self.data.column(name)?;
        self.data.set(column, trim(value), line)
    }

    /// Whether a link's field of this name is its weight.
    pub(crate) fn is_weight(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case(self.settings.weight_column.as_deref().unwrap_or("weight"))
    }

    /// Records that links have a field that is not read.
    pub(crate) fn skip_link_field(&mut self, name: &str) -> Step {
        if self.unused_link_fields.len() < MOST_UNUSED_FIELDS {
            self.unused_link_fields.intern(name)?;
        }
        Ok(())
    }

    /// Whether the layers are those that the format names, and no field's.
    pub(super) fn takes_own_layers(&self) -> bool {
        self.settings.layer_column.is_none()
    }

    /// Whether a link's field of this name is its layer.
    fn is_layer(&self, name: &str) -> bool {
        match &self.settings.layer_column {
            Some(column) => name.eq_ignore_ascii_case(column),
            None => !self.settings.relation.is_empty() && !self.names_layers && is_layer(name),
        }
    }

    /// Whether a link's field of this name may be its layer or its sign.
    pub(crate) fn says_kind(&self, name: &str) -> bool {
        self.is_layer(name) || is_sign(name) && !self.settings.unweighted
    }

    /// Takes a field of the next link, other than its weight.
    pub(crate) fn link_field(&mut self, name: &str, value: &str) -> Step {
        let value = trim(value);
        if self.is_layer(name) {
            self.next_layer.get_or_insert_with(|| value.into());
        } else if self.says_kind(name) && sign(value).is_some() {
            self.next_sign = Some(value.into());
        } else {
            self.skip_link_field(name)?;
        }
        Ok(())
    }

    pub(crate) fn link(&mut self, source: u32, target: u32, weight: Option<&str>) -> Step {
        let is_given = |it: &&str| !it.is_empty() && !is_null(it) && !self.settings.unweighted;
        let Some(text) = weight.map(trim).filter(is_given) else {
            return self.weighed_link(source, target, None);
        };
        let numbers = NumberFormat::learn(self.settings.decimal, None, None);
        let weight = (numbers.parse(text)).map_or_else(|| self::weight(numbers, text), Ok)?;
        self.weighed_link(source, target, Some(weight))
    }

    /// Adds a link. NaN is how igraph says that it has no weight.
    pub(crate) fn weighed_link(&mut self, source: u32, target: u32, weight: Option<f64>) -> Step {
        let layer = self.next_layer.take();
        self.has_layer_field |= layer.is_some();
        if self.has_layer_field || self.settings.layer_column.is_some() && self.has_link_fields {
            self.links.enter_typed(&layer.unwrap_or_default())?;
        }
        let mut weight = weight.filter(|it| !it.is_nan() && !self.settings.unweighted);
        if let Some(sign) = self.next_sign.take() {
            weight = Some(signed(weight.unwrap_or(1.0), &sign)?);
        }
        let (value, listed) = (weight.unwrap_or(1.0), self.links.lines());
        if !is_amount(value.abs()) {
            self::weight(NumberFormat::PLAIN, &value.to_string())?;
        }
        self.links.add(source, target, value)?;
        self.weighted_links += usize::from(weight.is_some() && self.links.lines() > listed);
        Ok(())
    }

    /// For links that came before their nodes were known: turns each end, of which the source is
    /// side 0 and the target side 1, into its node.
    pub(super) fn resolve_ends(&mut self, node: impl Fn(usize, u32) -> u32) {
        (self.links).change(|link| (link.0, link.1) = (node(0, link.0), node(1, link.1)));
    }

    /// Moves the nodes and links to the draft. The `labels` are the fields that usually name nodes.
    pub(crate) fn finish(
        mut self,
        text: &Text<'_>,
        labels: &[&str],
        draft: &mut Draft<'a>,
    ) -> Result<()> {
        self.report_layers(text)?;
        self.report_nodes(text);
        self.report_weights(text)?;
        let (keys, data) = (&self.keys, &self.data);
        let named = Nodes { keys, data }.naming(labels, text, draft)?;
        // Some writers copy each node's id into a field.
        let is_copy = |&at: &usize| {
            self.data.columns[at].values.len() == self.keys.len()
                && self.keys.len() > 4
                && (self.data.by_node(at, self.keys.len()).into_iter()).eq(self.keys.iter())
        };
        let copies: Vec<_> = (0..self.data.columns.len()).filter(is_copy).collect();
        let id_column = named.as_ref().map(|named| named.0);
        draft.nodes = named.map_or(self.keys, |named| named.1.into());
        if self.lists_nodes {
            draft.order = NodeOrder::Declared;
        }
        for layer in &mut self.links.layers {
            layer.is_directed |= self.is_directed;
            layer.is_matrix |= self.is_matrix;
        }
        draft.links = self.links;
        if !self.data.columns.is_empty() {
            self.data.mark_cosmetic();
            for at in copies {
                self.data.columns[at].is_cosmetic = true;
            }
            draft.add_table(text.path(), self.data, id_column);
        }
        Ok(())
    }

    fn joins_every_pair(&self) -> bool {
        let (links, nodes) = (self.links.lines(), self.keys.len());
        let pairs = nodes * nodes.saturating_sub(1) / 2;
        let pair = |link: &(u32, u32, f64)| (link.0.min(link.1), link.0.max(link.1));
        let distinct = || self.links.iter().map(pair).collect::<HashSet<_>>().len();
        pairs >= FEWEST_PAIRS && [pairs, 2 * pairs].contains(&links) && distinct() == pairs
    }

    fn report_nodes(&mut self, text: &Text<'_>) {
        self.is_declared.resize(self.keys.len(), false);
        let keys = self.keys.iter().zip(&self.is_declared);
        let undeclared: Vec<_> = (keys.filter(|(_, is)| self.lists_nodes && !**is))
            .map(|(key, _)| key)
            .collect();
        if !undeclared.is_empty() {
            text.notice(notice!(
                "extra-nodes",
                "added {count} that only links name: {ids}.",
                count = counted(undeclared.len(), "node"),
                ids = examples(undeclared)
            ));
        }
    }

    fn report_layers(&self, text: &Text<'_>) -> Step {
        let fields = || self.unused_link_fields.iter();
        match &self.settings.layer_column {
            Some(name) if !self.has_layer_field && self.has_link_fields => refuse!(
                "found no link with the field {} for --layer-column; the links' fields are {}",
                quote(name),
                examples(fields())
            ),
            None if self.links.layers.len() < 2 => {
                let like = fields().find(|name| is_layer(name));
                like.into_iter()
                    .for_each(|name| text.notice(unused_layers(name)));
            }
            _ => {}
        }
        Ok(())
    }

    fn report_weights(&mut self, text: &Text<'_>) -> Result<()> {
        let others = examples(self.unused_link_fields.iter());
        let bare = self.links.lines() - self.weighted_links;
        let lacks_weights = self.weighted_links == 0 && !self.settings.unweighted;
        if let Some(name) = self.settings.weight_column.as_deref().map(quote)
            && lacks_weights
        {
            refuse!(
                "found no link with the field {name} for --weight-column; the links' fields are \
                 {others}"
            );
        } else if lacks_weights && !self.unused_link_fields.is_empty() && self.joins_every_pair() {
            refuse!(
                "found every pair of nodes linked, so that only the links' {others} can tell them \
                 apart; name the weight with --weight-column, or go on with --unweighted"
            );
        } else if bare > 0 && self.links.iter().any(|link| link.2 != 1.0) {
            text.notice(unweighed(bare));
        }
        if !self.unused_link_fields.is_empty() {
            text.notice(notice!(
                "unused-link-fields",
                "left out the links' {others}. To weigh links by a field, use --weight-column.",
                others
            ));
        }
        Ok(())
    }
}

fn weight(numbers: NumberFormat, text: &str) -> Step<f64> {
    (numbers.weight(text)).map_err(|it| it.and("--unweighted ignores weights"))
}
