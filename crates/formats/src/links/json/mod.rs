//! Node-link JSON, as NetworkX, D3, Cytoscape.js, vis.js and graphology write it.

mod items;

use std::cell::Cell;
use std::fmt;
use std::io::BufReader;

use serde::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use self::items::{Items, Kind};

use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "json",
    |head| is_json(after_comments(head)),
    |extension, head| {
        matches!(extension, "json" | "cyjs") && after_comments(head).starts_with(['{', '['])
    },
    read,
);

fn after_comments(mut head: &str) -> &str {
    while ["//", "#", "```"].iter().any(|mark| head.starts_with(mark)) {
        head = head.split_once('\n').unwrap_or_default().1.trim_start();
    }
    head
}

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let (mut items, unbroken) = (Items::new(draft.settings), text.unbroken());
    let walker = Walker {
        items: &mut items,
        unbroken: &unbroken,
        kind: Kind::Either,
    };
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(Lenient::new(&mut text)));
    if let Err(error) = walker.deserialize(&mut json).and_then(|()| json.end()) {
        return Err(text.json_error(&error));
    }
    let (graph, labels) = items.finish(&text)?;
    graph.finish(&text, labels, draft)
}

/// Hands over one node or link at a time, so that the whole file is never in memory.
struct Walker<'w, 'a> {
    items: &'w mut Items<'a>,
    unbroken: &'w Cell<usize>,
    /// What the items of a list in this place are.
    kind: Kind,
}

impl<'a> Walker<'_, 'a> {
    fn of(&mut self, kind: Kind) -> Walker<'_, 'a> {
        Walker {
            items: self.items,
            unbroken: self.unbroken,
            kind,
        }
    }
}

impl<'de> DeserializeSeed<'de> for Walker<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walker<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of nodes or links")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<(), S::Error> {
        self.items.has_links |= self.kind == Kind::Link;
        while let Some(item) = list.next_element()? {
            self.unbroken.set(0);
            (self.items.add(self.kind, None, item)).map_err(S::Error::custom)?;
        }
        Ok(())
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        while let Some(key) = map.next_key::<String>()? {
            self.unbroken.set(0);
            let own = if self.kind == Kind::Graph {
                Kind::Either
            } else {
                self.kind
            };
            let kind = match (own, key.to_lowercase().as_str()) {
                (Kind::Either, "nodes" | "vertices") => Kind::Node,
                (Kind::Either, "links" | "edges") => Kind::Link,
                (Kind::Either, "adjacency") => Kind::Neighbours,
                // NetworkX keeps the network's own fields, of any name, under "graph".
                (Kind::Either, "graph") if self.items.is_networkx => {
                    let graph = map.next_value::<Value>()?;
                    if !self.items.has_links
                        && graph["nodes"].is_array()
                        && (graph["links"].is_array() || graph["edges"].is_array())
                    {
                        (self.of(Kind::Either).deserialize(graph)).map_err(M::Error::custom)?;
                    }
                    continue;
                }
                (Kind::Either, "graph") => Kind::Graph,
                (Kind::Either, "elements") => Kind::Either,
                (Kind::Either, _) => {
                    self.items.setting(&key, &map.next_value()?);
                    continue;
                }
                (kind, _) => {
                    let added = self.items.add(kind, Some(key), map.next_value()?);
                    added.map_err(M::Error::custom)?;
                    continue;
                }
            };
            map.next_value_seed(self.of(kind))?;
        }
        Ok(())
    }
}
