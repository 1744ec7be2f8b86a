//! A config as its outputs record it: whole, with the command's changes, and with paths from there.

use anyhow::Result;
use serde_json::{Map, Value};

use super::document::{Document, child};
use super::include::rebase;
use super::root::{Config, FORMAT};

impl Config {
    /// With every default written out.
    pub(crate) fn resolved(&self) -> Result<Value> {
        let mut document = self.moved()?;
        for template in self.templates() {
            for (key, default, _) in template.defaults().filter(|(.., given)| given.is_none()) {
                document.set(&child(&template.address, &key.name), default.clone(), "")?;
            }
        }
        Ok(document.root)
    }

    /// The text of a config that gives the same runs, and the figures and tables that `is_shown`.
    /// It holds the `published` values themselves.
    pub(crate) fn to_toml(
        &self,
        published: Value,
        is_shown: impl Fn(&str) -> bool,
    ) -> Result<String> {
        let mut document = self.moved()?;
        for template in self.templates() {
            for (key, default, given) in template.defaults() {
                if given.is_some_and(|given| key.kind.accept(given) == key.kind.accept(default)) {
                    document.remove(&child(&template.address, &key.name));
                }
            }
        }
        let mut root = document.table(&[])?;
        root.retain(|key, _| !["figures", "tables", "published"].contains(&key.as_str()));
        for display in self
            .displays
            .iter()
            .filter(|display| is_shown(&display.name))
        {
            let mut table = document.table(&display.address)?;
            table.insert("name".to_owned(), display.name.as_str().into());
            let list = root
                .entry(&display.address[0])
                .or_insert(Value::Array(Vec::new()));
            list.as_array_mut()
                .into_iter()
                .for_each(|list| list.push(table.clone().into()));
        }
        root.extend(
            self.published
                .is_some()
                .then(|| ("published".to_owned(), published)),
        );
        write(&root)
    }

    fn moved(&self) -> Result<Document> {
        let mut document = self.document.clone();
        rebase(&mut document, &self.home)?;
        document.root["format"] = FORMAT.into();
        document.root["title"] = self.title.as_str().into();
        if document.root["seeds"].is_null() {
            document.root["seeds"] = self.seeds.into();
        }
        Ok(document)
    }
}

/// The crate's own writer would put the axes that are ranges last, and so reorder the columns.
fn write(root: &Map<String, Value>) -> Result<String> {
    let (mut top, mut sections) = (String::new(), String::new());
    for (key, value) in root {
        match (key.as_str(), value) {
            ("networks" | "methods", Value::Object(named)) => {
                for (name, table) in named {
                    sections += &format!("\n[{key}.{}]\n{}", bare(name), entries(table)?);
                }
            }
            ("axes" | "labels", table) => sections += &format!("\n[{key}]\n{}", entries(table)?),
            ("figures" | "tables", Value::Array(tables)) => {
                for table in tables {
                    sections += &format!("\n[[{key}]]\n{}", entries(table)?);
                }
            }
            ("published", Value::Array(rows)) => {
                let rows = rows
                    .iter()
                    .map(|row| Ok(format!("    {},\n", inline(row)?)));
                top += &format!("published = [\n{}]\n", rows.collect::<Result<String>>()?);
            }
            _ => top += &format!("{key} = {}\n", inline(value)?),
        }
    }
    Ok(top + &sections)
}

fn entries(table: &Value) -> Result<String> {
    let entry = |(key, value): (&String, _)| Ok(format!("{} = {}\n", bare(key), inline(value)?));
    table.as_object().into_iter().flatten().map(entry).collect()
}

pub(super) fn inline(value: &Value) -> Result<String> {
    Ok(match value {
        Value::Object(parts) => {
            let parts = parts.iter().filter(|(_, part)| !part.is_null());
            let parts = parts.map(|(key, part)| Ok(format!("{} = {}", bare(key), inline(part)?)));
            format!("{{ {} }}", parts.collect::<Result<Vec<_>>>()?.join(", "))
        }
        Value::Array(items) => {
            format!(
                "[{}]",
                items
                    .iter()
                    .map(inline)
                    .collect::<Result<Vec<_>>>()?
                    .join(", ")
            )
        }
        single => toml::Value::try_from(single)?.to_string(),
    })
}

/// A key, in quotes if it needs them.
fn bare(key: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
    if !key.is_empty() && key.chars().all(is_plain) {
        return key.to_owned();
    }
    Value::from(key).to_string()
}
