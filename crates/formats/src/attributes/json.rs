//! JSON: `{"node": [attribute, ...]}`, `{"node": [0, 1, 0, ...]}` or `{"node": {"field": value}}`.

use std::fmt;
use std::io::BufReader;

use serde::Deserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde_json::Value;

use crate::block::Entries;
use crate::matrices::shape::numbered;
use crate::prelude::*;

pub(super) const FORMAT: Format =
    Format::Text("json", is_json, |extension, _| extension == "json", read);

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let unbroken = text.unbroken();
    let mut nodes = Nodes {
        data: NodeData::new(draft.settings),
        draft,
        vector: None,
        is_first_list: true,
    };
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(Lenient::new(&mut text)));
    let entries = Members(|id: &str, value: &Value| {
        unbroken.set(0);
        nodes
            .add(trim(id), value)
            .map_err(|problem| problem.and(&format!("this is about the node {}", quote(id))))
    });
    if let Err(error) = json.deserialize_map(entries).and_then(|()| json.end()) {
        return Err(text.json_error(&error));
    }
    if let Some((length, entries)) = nodes.vector {
        let names = (0..length).map(numbered).collect();
        let holds = (entries.add_to(names, nodes.draft))?;
        let phrase = holds.phrase(text.settings());
        text.notice(notice!(
            "vectors",
            "read each list as a vector, and its positions {phrase}.",
            phrase
        ));
    }
    nodes.draft.add_table(text.path(), nodes.data, None);
    Ok(())
}

/// Hands over one node at a time, so that the whole file is never in memory.
struct Members<F>(F);

impl<'de, F: FnMut(&str, &Value) -> Step> Visitor<'de> for Members<F> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(r#"an object such as {"ann": ["chess", "golf"]}"#)
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        while let Some((id, value)) = map.next_entry::<String, Value>()? {
            self.0(&id, &value).map_err(M::Error::custom)?;
        }
        Ok(())
    }
}

struct Nodes<'n, 'a> {
    draft: &'n mut Draft<'a>,
    data: NodeData,
    /// The length of the lists and their numbers, if they are vectors.
    vector: Option<(usize, Entries)>,
    is_first_list: bool,
}

impl Nodes<'_, '_> {
    fn add(&mut self, id: &str, value: &Value) -> Step {
        if id.is_empty() {
            refuse!("found an empty id");
        }
        let Some(node) = self.draft.match_node(id)? else {
            return Ok(());
        };
        match value {
            Value::Null => Ok(()),
            Value::Array(items) => self.add_list(node, items),
            Value::Object(fields) => {
                self.data.start_row(node);
                fields.iter().try_for_each(|(name, value)| {
                    let column = self.data.column(name)?;
                    let cell = value
                        .as_array()
                        .map_or_else(|| scalar(value), |_| Ok(value.to_string()))?;
                    self.data.set(column, &cell, 0)
                })
            }
            single => self.add_list(node, std::slice::from_ref(single)),
        }
    }

    fn add_list(&mut self, node: u32, items: &[Value]) -> Step {
        if !items.is_empty() && std::mem::take(&mut self.is_first_list) && is_vector(items) {
            self.vector = Some((items.len(), Entries::default()));
        }
        let Some((length, entries)) = self.vector.as_mut().filter(|_| !items.is_empty()) else {
            for name in items.iter().map(scalar) {
                if let name = name?
                    && !name.is_empty()
                {
                    let attribute = self.draft.attribute_names.intern(&name)?;
                    self.draft.add_attribute(node, attribute, 1.0)?;
                }
            }
            return Ok(());
        };
        if items.len() != *length || !items.iter().all(|item| item.is_number() || item.is_null()) {
            refuse!(
                "found a list of {} items, expected a vector of {length} numbers like the first",
                items.len(),
            );
        }
        entries.nodes.push(Some(node));
        for (column, item) in items.iter().enumerate() {
            entries.push(column, item.as_f64().unwrap_or(f64::NAN));
        }
        Ok(())
    }
}

/// Whether numbers cannot be a set of indices.
fn is_vector(items: &[Value]) -> bool {
    let count = |wanted| (items.iter().filter(|it| it.as_f64() == Some(wanted))).count();
    let is_binary = items.len() > 2 && count(0.0) + count(1.0) == items.len();
    items.iter().all(Value::is_number)
        && (is_binary || count(0.0) > 1 || items.iter().any(Value::is_f64))
}

fn scalar(value: &Value) -> Step<String> {
    match value {
        Value::Null => Ok(String::new()),
        Value::String(text) => Ok(trim(text).into()),
        Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
        _ => refuse!(
            "found {}, expected text or a number",
            quote(&value.to_string())
        ),
    }
}
