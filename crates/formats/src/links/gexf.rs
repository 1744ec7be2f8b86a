//! GEXF 1.0 to 1.3, Gephi's own format. Hierarchies are flattened, and times are left out.

use std::collections::{BTreeMap, HashMap};

use super::graph::Graph;
use super::xml::{self, Elements, Tag, optional, required};
use crate::draft::Draft;
use crate::error::{Problem, Result};
use crate::format::{Format, Syntax};
use crate::text::{Text, trim};
use crate::wording::quote;

pub(super) const FORMAT: Format = Format {
    name: "gexf",
    syntax: Syntax::Text {
        is_shown_by: |head| xml::root(head).is_some_and(|root| root == "gexf"),
        is_named_by: |extension, _| extension == "gexf",
        read,
    },
};

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::of_a_drawing(draft.settings),
        open: Vec::new(),
        node_fields: HashMap::new(),
        link_fields: HashMap::new(),
        default_weight: None,
        are_links_directed: None,
        is_dynamic: false,
    };
    xml::walk(&mut text, &mut parser)?;
    if parser.are_links_directed.is_none() {
        return Err(
            text.whole_error("found no <graph>, expected GEXF; name the format with --format")
        );
    } else if parser.is_dynamic {
        text.notice(notice!(
            "left-out-times",
            "left out the times: every node and link counts, and a field has its last value."
        ));
    }
    parser.graph.finish(&text, &["label"], draft)
}

#[derive(Clone, Copy)]
struct Field {
    column: usize,
    is_list: bool,
}

enum Element {
    /// `<gexf>`, `<graph>`, `<nodes>`, `<edges>` or `<attvalues>`, which only hold others.
    Holder,
    Declarations {
        are_of_links: bool,
    },
    NodeField(Field),
    WeightField,
    Default,
    /// The id, and the values by column. They wait, as the node's children may come before them.
    Node(String, BTreeMap<usize, (String, u64)>),
    Edge {
        ends: [u32; 2],
        weight: Option<String>,
    },
    /// Anything else, with all that it holds.
    Other,
}

struct Parser<'a> {
    graph: Graph<'a>,
    open: Vec<Element>,
    node_fields: HashMap<String, Field>,
    /// The title of each id.
    link_fields: HashMap<String, String>,
    default_weight: Option<String>,
    /// Known once the graph is open.
    are_links_directed: Option<bool>,
    is_dynamic: bool,
}

impl Elements for Parser<'_> {
    fn start(&mut self, tag: &Tag<'_>, line: u64) -> Result<(), Problem> {
        let element = match (self.open.last(), tag.local_name().into_inner()) {
            (None, "gexf") => Element::Holder,
            (None, name) => {
                let name = quote(name);
                return Err(format!("found the XML element {name}, expected \"gexf\"").into());
            }
            (Some(Element::Other), _) => Element::Other,
            (_, "graph") if self.are_links_directed.is_some() => {
                return Err("found a second <graph>, expected one".into());
            }
            (_, "graph") => {
                let kind = optional(tag, "defaultedgetype")?;
                self.are_links_directed = Some(kind.as_deref() == Some("directed"));
                let mode = optional(tag, "mode")?.or(optional(tag, "type")?);
                self.is_dynamic = mode.as_deref() == Some("dynamic");
                Element::Holder
            }
            (_, "nodes" | "edges" | "attvalues") => Element::Holder,
            (_, "attributes") => Element::Declarations {
                are_of_links: optional(tag, "class")?.as_deref() == Some("edge"),
            },
            (Some(&Element::Declarations { are_of_links }), "attribute") => {
                self.declare(tag, are_of_links)?
            }
            (Some(Element::NodeField(_) | Element::WeightField), "default") => Element::Default,
            (_, "node") => self.node(tag, line)?,
            (_, "edge") => self.edge(tag)?,
            (_, "attvalue") => self.value(tag, line).map(|()| Element::Other)?,
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn wants_text(&self) -> bool {
        matches!(self.open.last(), Some(Element::Default))
    }

    fn end(&mut self, content: &str, line: u64) -> Result<(), Problem> {
        match (self.open.pop(), self.open.last()) {
            (Some(Element::Default), Some(Element::NodeField(field))) => {
                (self.graph.data).set_default(field.column, &field.cell(content), line)
            }
            (Some(Element::Default), _) => {
                self.default_weight = Some(content.into());
                Ok(())
            }
            (Some(Element::Node(id, values)), _) => {
                self.graph.node(&id)?;
                (values.iter()).try_for_each(|(&column, (value, line))| {
                    self.graph.data.set(column, value, *line)
                })
            }
            (Some(Element::Edge { ends, weight }), _) => {
                let weight = weight.as_deref().or(self.default_weight.as_deref());
                self.graph.link(ends[0], ends[1], weight, line)
            }
            _ => Ok(()),
        }
    }
}

impl Parser<'_> {
    fn declare(&mut self, tag: &Tag<'_>, is_of_links: bool) -> Result<Element, Problem> {
        let id = required(tag, "id")?;
        let title = optional(tag, "title")?.unwrap_or_else(|| id.clone());
        if is_of_links {
            let is_weight = self.graph.is_weight(&title);
            self.link_fields.insert(id, title);
            return Ok(if is_weight {
                Element::WeightField
            } else {
                Element::Other
            });
        }
        let field = Field {
            column: self.graph.data.column(&title)?,
            is_list: optional(tag, "type")?.is_some_and(|kind| kind.starts_with("list")),
        };
        self.node_fields.insert(id, field);
        Ok(Element::NodeField(field))
    }

    fn node(&mut self, tag: &Tag<'_>, line: u64) -> Result<Element, Problem> {
        let (id, mut values) = (required(tag, "id")?, BTreeMap::new());
        self.graph.mention(&id)?;
        if let Some(label) = optional(tag, "label")? {
            values.insert(
                self.graph.data.column("label")?,
                (trim(&label).into(), line),
            );
        }
        Ok(Element::Node(id, values))
    }

    fn edge(&mut self, tag: &Tag<'_>) -> Result<Element, Problem> {
        let ends = [
            self.graph.mention(&required(tag, "source")?)?,
            self.graph.mention(&required(tag, "target")?)?,
        ];
        let kind = optional(tag, "kind")?.unwrap_or_default();
        if !self.graph.relations.enter(&kind, "")? {
            return Ok(Element::Other);
        }
        self.graph.is_directed |= match optional(tag, "type")?.as_deref() {
            Some("directed" | "dir") => true,
            Some("undirected" | "mutual") => false,
            _ => self.are_links_directed == Some(true),
        };
        // Version 1.0 calls the weight `cardinal`.
        let weight = optional(tag, "weight")?.or(optional(tag, "cardinal")?);
        let weight = weight.filter(|_| self.graph.is_weight("weight"));
        Ok(Element::Edge { ends, weight })
    }

    fn value(&mut self, tag: &Tag<'_>, line: u64) -> Result<(), Problem> {
        // Version 1.0 has `id` in place of `for`.
        let id = (optional(tag, "for")?.or(optional(tag, "id")?))
            .ok_or("found an <attvalue> without `for`")?;
        let value = optional(tag, "value")?.unwrap_or_default();
        let mut owners = self.open.iter_mut().rev();
        match owners.find(|owner| !matches!(owner, Element::Holder)) {
            Some(Element::Node(_, values)) => {
                let field = match self.node_fields.get(&id) {
                    Some(&field) => field,
                    None => Field {
                        column: self.graph.data.column(&id)?,
                        is_list: false,
                    },
                };
                values.insert(field.column, (field.cell(&value), line));
            }
            Some(Element::Edge { weight, .. }) => match self.link_fields.get(&id).unwrap_or(&id) {
                title if self.graph.is_weight(title) => *weight = Some(value),
                title => self.graph.skip_link_field(title)?,
            },
            _ => {}
        }
        Ok(())
    }
}

impl Field {
    /// Version 1.3 writes a list as `[a, b]`, which columns are read by too, and 1.2 as `a|b`.
    fn cell(self, value: &str) -> String {
        match trim(value) {
            value if self.is_list && !value.starts_with('[') => {
                format!("[{}]", value.replace(['|', ';'], ","))
            }
            value => value.into(),
        }
    }
}
