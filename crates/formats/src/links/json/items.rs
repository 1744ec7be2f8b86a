//! The nodes and links of a JSON file, which may come in either order.

use std::collections::VecDeque;

use serde_json::{Map, Value};

use crate::links::graph::Graph;
use crate::prelude::*;

const ENDS: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["src", "dst"]];
const ID_KEYS: [&str; 4] = ["id", "Id", "ID", "key"];
const LABELS: &[&str] = &["name", "label"];
/// What layout programs add to an item.
const DRAWING: &str = "position selected index vx vy px py fx fy";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Node,
    Link,
    /// The links of the next node, in NetworkX's adjacency form.
    Neighbours,
    Either,
    /// Under `graph`: more of the same, or NetworkX's own fields of the network.
    Graph,
}

type Fields = Map<String, Value>;

pub(super) struct Items<'a> {
    graph: Graph<'a>,
    settings: &'a Settings,
    /// Each node's id, if it has one.
    ids: Vec<Option<String>>,
    /// What the links call their ends, by which the graph knows them until all nodes are read.
    ends: Ids,
    are_ends_numbers: bool,
    /// Each node's neighbours, which may come before the nodes.
    adjacency: VecDeque<Vec<Value>>,
    adjacency_rows: usize,
    pub(super) has_links: bool,
    pub(super) is_networkx: bool,
    other_keys: Vec<String>,
}

impl<'a> Items<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self {
            graph: Graph::new(settings),
            settings,
            ids: Vec::new(),
            ends: Ids::default(),
            are_ends_numbers: true,
            adjacency: VecDeque::new(),
            adjacency_rows: 0,
            has_links: false,
            is_networkx: false,
            other_keys: Vec::new(),
        }
    }

    /// Takes what stands beside the lists.
    pub(super) fn setting(&mut self, key: &str, value: &Value) {
        match key {
            "directed" => {
                self.graph.is_directed |= *value == true;
                self.is_networkx = true;
            }
            "options" => self.graph.is_directed |= value["type"] == "directed",
            "multigraph" => self.is_networkx = true,
            _ if value.is_array() && self.other_keys.len() < 100 => {
                self.other_keys.push(key.into());
            }
            _ => {}
        }
    }

    /// Adds an item of a list, or of an object in which it has the `key`.
    pub(super) fn add(&mut self, kind: Kind, key: Option<String>, item: Value) -> Step {
        match (kind, item) {
            (Kind::Neighbours, Value::Array(links)) => {
                self.has_links = true;
                self.adjacency.push_back(links);
                self.join_neighbours()
            }
            (Kind::Graph, item) if item.is_object() => self.add(Kind::Either, key, item),
            (Kind::Graph, _) => Ok(()),
            (Kind::Link | Kind::Either, Value::Array(cells)) if (2..=3).contains(&cells.len()) => {
                let names = ["source", "target", "weight"].map(String::from);
                self.link(flatten(names.into_iter().zip(cells).collect(), "weight"))
            }
            (Kind::Node | Kind::Link | Kind::Either, Value::Object(fields)) => {
                let kind = match fields.get("group").and_then(Value::as_str) {
                    Some("nodes") if kind == Kind::Either => Kind::Node,
                    _ => kind,
                };
                // A node's own id wins over a field of that name further down.
                let own = ID_KEYS.iter().find_map(|key| fields.get(*key)).map(id_text);
                let fields = flatten(fields, "");
                if kind == Kind::Link || kind == Kind::Either && end_keys(&fields).is_some() {
                    self.link(fields)
                } else {
                    self.node(key.or(own), fields)
                }
            }
            (Kind::Node, id @ (Value::String(_) | Value::Number(_))) => {
                self.node(key.or_else(|| Some(cell(&id))), Fields::new())
            }
            (_, item) => refuse!(
                "found {}, expected a node such as {{\"id\": \"ann\"}} or a link such as \
                 {{\"source\": \"ann\", \"target\": \"bob\"}}",
                quote(&item.to_string())
            ),
        }
    }

    fn node(&mut self, key: Option<String>, mut fields: Fields) -> Step {
        let id_key = ID_KEYS.into_iter().find(|key| fields.contains_key(*key));
        let id = id_key.and_then(|key| fields.shift_remove(key));
        self.graph.data.start_row(self.ids.len() as u32);
        self.ids.push(key.or(id.as_ref().map(id_text)));
        for (name, value) in &fields {
            let column = self.graph.data.column(name)?;
            self.graph.data.set(column, &cell(value), 0)?;
            self.graph.data.columns[column].is_cosmetic = is_among(name, DRAWING);
        }
        Ok(())
    }

    fn join_neighbours(&mut self) -> Step {
        while let Some(Some(source)) = self.ids.get(self.adjacency_rows).cloned()
            && let Some(links) = self.adjacency.pop_front()
        {
            self.adjacency_rows += 1;
            for link in links {
                let Value::Object(mut fields) = link else {
                    refuse!("found a neighbour that is no object with an \"id\"");
                };
                let target = fields.shift_remove("id").unwrap_or_default();
                fields.insert("source".into(), source.clone().into());
                fields.insert("target".into(), target);
                self.link(fields)?;
            }
        }
        Ok(())
    }

    fn link(&mut self, mut fields: Fields) -> Step {
        self.has_links = true;
        let given = (self.settings.source_column.clone()).zip(self.settings.target_column.clone());
        let keys = given.map(Into::into).or_else(|| end_keys(&fields));
        let ends = keys.map(|keys: [String; 2]| keys.map(|key| fields.shift_remove(&key)));
        let Some([Some(source), Some(target)]) = ends else {
            refuse!(
                "found a link with {}, expected \"source\" and \"target\"; name its ends with \
                 --source-column and --target-column",
                examples(fields.keys())
            );
        };
        let ends = [self.end(&source)?, self.end(&target)?];
        let named = fields.keys().find(|name| self.graph.is_weight(name));
        // D3's examples call the weight `value`.
        let is_value = fields.get("value").is_some_and(Value::is_number);
        let name = (named.cloned())
            .or_else(|| (is_value && self.graph.is_weight("weight")).then(|| "value".into()));
        let weight = name.and_then(|name| fields.shift_remove(&name));
        for (name, value) in &fields {
            if self.graph.says_kind(name) {
                self.graph.link_field(name, &cell(value))?;
            } else if name != "id" && name != "key" {
                self.graph.skip_link_field(name)?;
            }
        }
        (self.graph).link(ends[0], ends[1], weight.as_ref().map(cell).as_deref())
    }

    fn end(&mut self, end: &Value) -> Step<u32> {
        // Once D3 has laid a network out, each end is the node itself.
        let inner = ["id", "index", "name"].iter().find_map(|key| end.get(key));
        let end = inner.unwrap_or(end);
        self.are_ends_numbers &= end.is_u64();
        match id_text(end).as_str() {
            "" => Err("found a link with an empty end, expected a node's id".into()),
            id => self.ends.intern(id),
        }
    }

    /// The graph, and the fields that may name its nodes.
    pub(super) fn finish(
        mut self,
        text: &Text<'_>,
    ) -> Result<(Graph<'a>, &'static [&'static str])> {
        self.join_neighbours()?;
        if !self.adjacency.is_empty() {
            refuse!("found more rows in \"adjacency\" than nodes with ids");
        } else if !self.has_links {
            refuse!(
                "found JSON without \"links\" or \"edges\", expected node-link JSON. JSON of \
                 attributes goes after --attributes"
            );
        } else if !self.other_keys.is_empty() {
            let names = examples(&self.other_keys);
            text.notice(notice!("left-out-parts", "left out {names}.", names));
        }
        let labels = self.resolve(text)?;
        Ok((self.graph, labels))
    }

    /// Declares the nodes, and joins the links to them by id, by name or by position.
    fn resolve(&mut self, text: &Text<'_>) -> Step<&'static [&'static str]> {
        let count = self.ids.len();
        let has_ids = self.ids.iter().any(Option::is_some);
        let position = |end: &str| plain_number(end).filter(|&position| position < count);
        let are_positions =
            self.are_ends_numbers && self.ends.iter().all(|it| position(it).is_some());
        let fields = self.graph.data.column_names();
        let column = |name| fields.iter().position(|field| field == name);
        let label = LABELS.iter().find_map(column);
        if let Some(column) = label.filter(|_| !has_ids && !are_positions) {
            let names = self.graph.data.by_node(column, count);
            self.ids = names.into_iter().map(|name| Some(name.into())).collect();
        }
        for (at, id) in self.ids.iter().enumerate() {
            match id {
                None if has_ids => refuse!("found no \"id\" in node {} of the list", at + 1),
                None => self.graph.declare(&at.to_string())?,
                Some(id) => self.graph.declare(id)?,
            };
        }
        let is_unknown = |end| self.graph.keys.position(end).is_none();
        let by_position = are_positions && self.ends.iter().any(is_unknown);
        if by_position {
            text.notice(notice!(
                "ends-by-position",
                "read the links' ends as positions in the list of nodes, from 0."
            ));
        }
        self.graph.lists_nodes = count > 0;
        let node = |end| match position(end).filter(|_| by_position) {
            Some(position) => Ok(position as u32),
            None => self.graph.mention(end),
        };
        let nodes = self.ends.iter().map(node).collect::<Result<Vec<_>, _>>()?;
        self.graph.resolve_ends(|_, end| nodes[end as usize]);
        // Cytoscape numbers its nodes, and keeps their names in a field.
        let is_cytoscape = self.graph.data.column_names().contains(&"SUID");
        let keeps_ids = has_ids && !is_cytoscape;
        Ok(if keeps_ids { &[] } else { LABELS })
    }
}

fn end_keys(fields: &Fields) -> Option<[String; 2]> {
    let find = |name: &str| fields.keys().find(|key| key.eq_ignore_ascii_case(name));
    (ENDS.iter()).find_map(|[from, to]| Some([find(from)?.clone(), find(to)?.clone()]))
}

/// Lifts the fields that some programs keep one level down, and those of the object `also`.
fn flatten(mut fields: Fields, also: &str) -> Fields {
    for key in ["data", "attributes", "metadata", "properties", also] {
        if fields.get(key).is_some_and(Value::is_object)
            && let Some(Value::Object(inner)) = fields.shift_remove(key)
        {
            if key == "data"
                && inner.contains_key("id")
                && !fields.contains_key("id")
                && end_keys(&fields).is_none()
            {
                // Around Cytoscape's "data" there is only drawing.
                fields.clear();
            }
            for (name, value) in inner {
                fields.entry(name).or_insert(value);
            }
        }
    }
    fields
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => trim(text).into(),
        other => other.to_string(),
    }
}

/// A list was a tuple in Python, and is spelled as one.
fn id_text(value: &Value) -> String {
    match value {
        Value::Array(parts) => {
            let parts: Vec<_> = parts.iter().map(Value::to_string).collect();
            format!("({})", parts.join(", ").replace('"', "'"))
        }
        other => cell(other),
    }
}
