//! GraphML. Nested graphs are flattened.

use std::collections::HashMap;

use super::graph::Graph;
use super::xml::{self, Elements, Tag, optional, required};
use crate::parts::Parts;
use crate::prelude::*;

const STARTS: [&str; 4] = ["<?xml", "<graphml", "<!", "<html"];

pub(super) const FORMAT: Format = Format::Text(
    "graphml",
    |head| STARTS.iter().any(|start| starts_with(head, start)),
    |extension, _| matches!(extension, "graphml" | "xml"),
    read,
);

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::new(draft.settings),
        networks: Parts::networks(draft.settings),
        open: Vec::new(),
        node_keys: HashMap::new(),
        link_keys: HashMap::new(),
        default_weight: None,
        default_fields: Vec::new(),
        are_links_directed: false,
        has_drawn_label: false,
    };
    xml::walk(&mut text, &mut parser)?;
    if parser.networks.len() == 0 {
        refuse!("found no <graph>, expected GraphML; name the format with --format");
    }
    draft.notices(parser.networks.finish()?);
    // igraph and yEd make up the ids n0, n1, and so on, and keep the names in a field.
    let is_made_up = |key: &str| {
        let number = key.rsplit("::").next().and_then(|it| it.strip_prefix('n'));
        number.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let keys = &parser.graph.keys;
    let labels: &[&str] = if keys.position("n0").is_some() && keys.iter().all(is_made_up) {
        &["name", DRAWN_LABEL]
    } else {
        &[]
    };
    parser.graph.finish(&text, labels, draft)
}

/// The field that holds the text which yEd draws on a node.
const DRAWN_LABEL: &str = "NodeLabel";

enum Element {
    Root,
    /// The declaration of a field: its column for nodes, and its name for links.
    Key(Option<usize>, Option<String>),
    Default,
    Graph,
    Node,
    /// A node whose own graph has ended.
    Group,
    /// The ends and the weight.
    Edge([u32; 2], Option<String>),
    /// A node's value for a column.
    Field(usize),
    Weight,
    /// A field that says what kind a link is.
    LinkField(String),
    /// Part of how yEd draws a node.
    Drawing,
    /// Anything else, with all that it holds.
    Other,
}

struct Parser<'a> {
    graph: Graph<'a>,
    networks: Parts<'a>,
    open: Vec<Element>,
    /// The column for each key of nodes. yEd's keys for drawing have none.
    node_keys: HashMap<String, Option<usize>>,
    /// The name for each key of links, or none if it is for drawing. Two may have one name.
    link_keys: HashMap<String, Option<String>>,
    default_weight: Option<String>,
    /// The default of each field that says what kind a link is, and whether the open link has its own.
    default_fields: Vec<(String, String, bool)>,
    are_links_directed: bool,
    has_drawn_label: bool,
}

impl Elements for Parser<'_> {
    fn start(&mut self, tag: &Tag<'_>, _: u64) -> Step {
        let element = match (self.open.last(), tag.local_name().into_inner()) {
            (None, "graphml") => Element::Root,
            (None, name) => refuse!(
                "found the XML element {}, expected \"graphml\" or \"gexf\"; export the network \
                 as GraphML",
                quote(name)
            ),
            (Some(Element::Root | Element::Graph), "key") => self.key(tag)?,
            (Some(Element::Key(..)), "default") => Element::Default,
            (Some(Element::Root), "graph") => {
                let name = optional(tag, "id")?.unwrap_or_default();
                match self.networks.enter_next(&name)? {
                    true => self.open_graph(tag)?,
                    false => Element::Other,
                }
            }
            (Some(Element::Node), "graph") => self.open_graph(tag)?,
            (Some(Element::Graph), "node") => {
                self.graph.node(&required(tag, "id")?)?;
                self.has_drawn_label = false;
                Element::Node
            }
            (Some(Element::Graph), "edge") => {
                let is_directed = optional(tag, "directed")?.map(|it| it == "true" || it == "1");
                self.graph.links.are_arcs = is_directed.unwrap_or(self.are_links_directed);
                let ends = xml::ends(tag, &mut self.graph)?;
                Element::Edge(ends, None)
            }
            (Some(Element::Graph), "hyperedge") => {
                refuse!("found a <hyperedge>, expected only links between two nodes");
            }
            (Some(Element::Group), "data") => {
                refuse!("found a node's <data> after its <graph>, expected it before");
            }
            (Some(Element::Node), "data") => {
                let key = required(tag, "key")?;
                let column = self.node_keys.get(&key).copied();
                column
                    .map_or_else(|| self.graph.data.column(&key).map(Some), Ok)?
                    .map_or(Element::Drawing, Element::Field)
            }
            (Some(Element::Drawing), DRAWN_LABEL) if !self.has_drawn_label => {
                self.has_drawn_label = true;
                let column = self.graph.data.column(DRAWN_LABEL)?;
                self.graph.data.columns[column].is_cosmetic = true;
                Element::Field(column)
            }
            (Some(Element::Drawing), _) => Element::Drawing,
            (Some(Element::Edge(..)), "data") => self.link_field(&required(tag, "key")?)?,
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn wants_text(&self) -> bool {
        use Element::{Default, Field, LinkField, Weight};
        matches!(
            self.open.last(),
            Some(Default | Field(_) | LinkField(_) | Weight)
        )
    }

    fn end(&mut self, content: &str, line: u64) -> Step {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Default), Some(Element::Key(column, name))) => {
                match name.take() {
                    Some(name) if self.graph.is_weight(&name) => {
                        self.default_weight = Some(content.into());
                    }
                    Some(name) if self.graph.says_kind(&name) => {
                        self.default_fields.push((name, content.into(), false));
                    }
                    _ => {}
                }
                if let Some(column) = *column {
                    self.graph.data.set_default(column, content, line);
                }
                Ok(())
            }
            (Some(Element::Graph), Some(parent @ Element::Node)) => {
                *parent = Element::Group;
                Ok(())
            }
            (Some(Element::Field(column)), _) => self.graph.data.set(column, content, line),
            (Some(Element::Weight), Some(Element::Edge(_, weight))) if !content.is_empty() => {
                *weight = Some(content.into());
                Ok(())
            }
            (Some(Element::LinkField(name)), _) => {
                (self.default_fields.iter_mut()).for_each(|field| field.2 |= field.0 == name);
                self.graph.link_field(&name, content)
            }
            (Some(Element::Edge([source, target], weight)), _) => {
                for (name, value, has_own) in &mut self.default_fields {
                    if !std::mem::take(has_own) {
                        self.graph.link_field(name, value)?;
                    }
                }
                let weight = weight.as_deref().or(self.default_weight.as_deref());
                self.graph.link(source, target, weight)
            }
            _ => Ok(()),
        }
    }
}

impl Parser<'_> {
    fn open_graph(&mut self, tag: &Tag<'_>) -> Step<Element> {
        self.are_links_directed |= optional(tag, "edgedefault")?.as_deref() == Some("directed");
        Ok(Element::Graph)
    }

    fn key(&mut self, tag: &Tag<'_>) -> Step<Element> {
        let id = required(tag, "id")?;
        let name = optional(tag, "attr.name")?.unwrap_or_else(|| id.clone());
        let owner = optional(tag, "for")?.unwrap_or_else(|| "all".into());
        let is_data = optional(tag, "yfiles.type")?.is_none();
        let is_of_links = matches!(owner.as_str(), "edge" | "all");
        if is_of_links {
            (self.link_keys).insert(id.clone(), is_data.then(|| name.clone()));
        }
        let column = (is_data && matches!(owner.as_str(), "node" | "all"))
            .then(|| self.graph.data.column(&name))
            .transpose()?;
        let known = self.node_keys.entry(id).or_default();
        *known = column.or(*known);
        Ok(Element::Key(column, is_of_links.then_some(name)))
    }

    fn link_field(&mut self, key: &str) -> Step<Element> {
        match self.link_keys.get(key).map_or(Some(key), Option::as_deref) {
            Some(name) if self.graph.is_weight(name) => return Ok(Element::Weight),
            Some(name) if self.graph.says_kind(name) => return Ok(Element::LinkField(name.into())),
            Some(name) => self.graph.skip_link_field(name)?,
            None => {}
        }
        Ok(Element::Other)
    }
}
