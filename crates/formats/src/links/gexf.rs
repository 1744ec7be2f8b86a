//! GEXF 1.0 to 1.3, Gephi's own format. Hierarchies are flattened, and times are left out.

use std::collections::{BTreeMap, HashMap};

use super::graph::Graph;
use super::xml::{self, Elements, Tag, optional, required};
use crate::dates::year;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "gexf",
    |head| xml::root(head).is_some_and(|root| root == "gexf"),
    |extension, _| extension == "gexf",
    read,
);

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::new(draft.settings),
        open: Vec::new(),
        node_fields: HashMap::new(),
        link_fields: HashMap::new(),
        default_weight: None,
        are_links_directed: None,
        is_dynamic: false,
    };
    parser.graph.names_layers = true;
    xml::walk(&mut text, &mut parser)?;
    if parser.are_links_directed.is_none() {
        refuse!("found no <graph>, expected GEXF; name the format with --format");
    } else if parser.is_dynamic {
        text.notice(notice!(
            "left-out-times",
            "left out the times: every node and link counts, and a field has its latest value."
        ));
    }
    parser.graph.finish(&text, &["label"], draft)
}

/// The time of a value that has none.
const EVER: f64 = f64::NEG_INFINITY;

#[derive(Clone, Copy)]
struct Field {
    column: usize,
    is_list: bool,
}

enum Element {
    /// `<gexf>`, `<graph>`, `<nodes>`, `<edges>` or `<attvalues>`, which only hold others.
    Holder,
    /// Whether they are of links.
    Declarations(bool),
    NodeField(Field),
    WeightField,
    Default,
    /// The id, and by column each value, its line and its time, which wait for any children.
    Node(String, BTreeMap<usize, (String, u64, f64)>),
    Edge(Edge),
    /// Anything else, with all that it holds.
    Other,
}

struct Edge {
    ends: [u32; 2],
    weight: Option<String>,
    /// When the weight held.
    time: f64,
    is_mutual: bool,
    /// Those that say what kind of link it is.
    fields: Vec<(String, String)>,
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
    fn start(&mut self, tag: &Tag<'_>, line: u64) -> Step {
        let element = match (self.open.last(), tag.local_name().into_inner()) {
            (None, "gexf") => Element::Holder,
            (None, name) => {
                refuse!("found the XML element {}, expected \"gexf\"", quote(name))
            }
            (Some(Element::Other), _) => Element::Other,
            (_, "graph") if self.are_links_directed.is_some() => {
                refuse!("found a second <graph>, expected one");
            }
            (_, "graph") => {
                let kind = optional(tag, "defaultedgetype")?;
                self.are_links_directed = Some(kind.as_deref() == Some("directed"));
                let mode = optional(tag, "mode")?.or(optional(tag, "type")?);
                self.is_dynamic = mode.as_deref() == Some("dynamic");
                Element::Holder
            }
            (_, "nodes" | "edges" | "attvalues") => Element::Holder,
            (_, "attributes") => {
                Element::Declarations(optional(tag, "class")?.as_deref() == Some("edge"))
            }
            (Some(&Element::Declarations(of_links)), "attribute") => self.declare(tag, of_links)?,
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

    fn end(&mut self, content: &str, line: u64) -> Step {
        match (self.open.pop(), self.open.last()) {
            (Some(Element::Default), Some(Element::NodeField(field))) => {
                (self.graph.data).set_default(field.column, &field.cell(content), line);
                Ok(())
            }
            (Some(Element::Default), _) => {
                self.default_weight = Some(content.into());
                Ok(())
            }
            (Some(Element::Node(id, values)), _) => {
                self.graph.node(&id)?;
                (values.iter()).try_for_each(|(&column, (value, line, _))| {
                    self.graph.data.set(column, value, *line)
                })
            }
            (Some(Element::Edge(edge)), _) => {
                let [source, target] = edge.ends;
                let weight = edge.weight.as_deref().or(self.default_weight.as_deref());
                let back = (edge.is_mutual && source != target).then_some([target, source]);
                for [source, target] in back.into_iter().chain([edge.ends]) {
                    for (name, value) in &edge.fields {
                        self.graph.link_field(name, value)?;
                    }
                    self.graph.link(source, target, weight)?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

impl Parser<'_> {
    fn declare(&mut self, tag: &Tag<'_>, is_of_links: bool) -> Step<Element> {
        let id = required(tag, "id")?;
        let title = optional(tag, "title")?.unwrap_or_else(|| id.clone());
        if is_of_links {
            let is_weight = self.graph.is_weight(&title);
            self.link_fields.insert(id, title);
            return Ok(match is_weight {
                true => Element::WeightField,
                false => Element::Other,
            });
        }
        let field = Field {
            column: self.graph.data.column(&title)?,
            is_list: optional(tag, "type")?.is_some_and(|kind| kind.starts_with("list")),
        };
        self.node_fields.insert(id, field);
        Ok(Element::NodeField(field))
    }

    fn node(&mut self, tag: &Tag<'_>, line: u64) -> Step<Element> {
        let (id, mut values) = (required(tag, "id")?, BTreeMap::new());
        self.graph.mention(&id)?;
        if let Some(label) = optional(tag, "label")? {
            let column = self.graph.data.column("label")?;
            values.insert(column, (trim(&label).into(), line, EVER));
        }
        Ok(Element::Node(id, values))
    }

    fn edge(&mut self, tag: &Tag<'_>) -> Step<Element> {
        let ends = xml::ends(tag, &mut self.graph)?;
        let mut fields = Vec::new();
        // Gephi keeps a link's kind, and often its label, in the tag itself.
        for name in ["kind", "label"]
            .into_iter()
            .filter(|name| self.graph.says_kind(name))
        {
            fields.extend(optional(tag, name)?.map(|value| (name.into(), value)));
        }
        if self.graph.takes_own_layers() {
            (self.graph.links).enter(&optional(tag, "kind")?.unwrap_or_default(), "")?;
        }
        let direction = optional(tag, "type")?;
        self.graph.links.are_arcs = match direction.as_deref() {
            Some("directed" | "dir") => true,
            Some("undirected" | "mutual") => false,
            _ => self.are_links_directed == Some(true),
        };
        // Version 1.0 calls the weight `cardinal`.
        let weight = optional(tag, "weight")?.or(optional(tag, "cardinal")?);
        let weight = weight.filter(|_| self.graph.is_weight("weight"));
        let is_mutual =
            direction.as_deref() == Some("mutual") && self.are_links_directed == Some(true);
        Ok(Element::Edge(Edge {
            ends,
            weight,
            time: EVER,
            is_mutual,
            fields,
        }))
    }

    fn value(&mut self, tag: &Tag<'_>, line: u64) -> Step {
        // Version 1.0 has `id` in place of `for`.
        let id = (optional(tag, "for")?.or(optional(tag, "id")?))
            .ok_or("found an <attvalue> without `for`")?;
        let value = optional(tag, "value")?.unwrap_or_default();
        let times =
            ["start", "startopen", "timestamp", "end"].map(|name| optional(tag, name).ok()?);
        let read = |time: &str| time.parse().ok().or(year(time, DateOrder::DayFirst));
        let time = times.into_iter().flatten().next();
        let time = time.as_deref().and_then(read).unwrap_or(EVER);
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
                if values.get(&field.column).is_none_or(|last| last.2 <= time) {
                    values.insert(field.column, (field.cell(&value), line, time));
                }
            }
            Some(Element::Edge(edge)) => match self.link_fields.get(&id).unwrap_or(&id) {
                // A link that once had a weight counts, though it has since fallen to 0.
                title if self.graph.is_weight(title) => {
                    let rank = |text: &str, time| (text.parse() != Ok(0.0), time);
                    let is_later =
                        |it: &str| time == EVER || rank(it, edge.time) <= rank(&value, time);
                    if edge.weight.as_deref().is_none_or(is_later) {
                        (edge.weight, edge.time) = (Some(value), time);
                    }
                }
                title if self.graph.says_kind(title) => edge.fields.push((title.clone(), value)),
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
