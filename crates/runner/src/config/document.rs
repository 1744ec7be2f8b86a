//! A config as a plain tree that remembers where each value came from.

use std::collections::BTreeMap;
use std::fmt::Display;

use anyhow::{Error, Result};
use serde_json::{Map, Number, Value};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::console::wrong_call;

/// The keys, or positions in a list, that lead from the root to a value.
pub(crate) type Address = Vec<String>;

pub(crate) fn child(address: &[String], key: impl ToString) -> Address {
    [address, &[key.to_string()]].concat()
}

#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub(crate) root: Value,
    /// A file and line, or a flag. The root always has one.
    origins: BTreeMap<Address, String>,
}

impl Document {
    pub(crate) fn from_tree(source: &str, root: Value) -> Self {
        Self {
            root,
            origins: BTreeMap::from([(Vec::new(), source.to_owned())]),
        }
    }

    pub(crate) fn parse(source: &str, text: &str) -> Result<Self> {
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let locate = |offset: usize| {
            format!(
                "{source}:{}",
                line_ends.partition_point(|&end| end < offset) + 1
            )
        };
        let table = DeTable::parse(text).map_err(|mut error| {
            error.set_input(Some(text));
            let origin = error
                .span()
                .map_or(source.to_owned(), |span| locate(span.start));
            wrong_call(format!("{origin}: this is not TOML. {error}").trim_end())
        })?;
        let mut document = Self::from_tree(source, Value::Null);
        document.root = document.convert_table(table.get_ref(), &[], &locate)?;
        Ok(document)
    }

    /// Reads one TOML value.
    pub(crate) fn parse_value(text: &str) -> Option<Value> {
        let value = DeValue::parse(text).ok()?;
        Self::from_tree("", Value::Null)
            .convert(&value, &[], &|_| String::new())
            .ok()
    }

    fn convert_table(
        &mut self,
        table: &DeTable<'_>,
        address: &[String],
        locate: &dyn Fn(usize) -> String,
    ) -> Result<Value> {
        let mut converted = Map::new();
        for (key, value) in table {
            let address = child(address, key.get_ref());
            self.origins
                .insert(address.clone(), locate(key.span().start));
            converted.insert(
                key.get_ref().to_string(),
                self.convert(value, &address, locate)?,
            );
        }
        Ok(Value::Object(converted))
    }

    fn convert(
        &mut self,
        value: &Spanned<DeValue<'_>>,
        address: &[String],
        locate: &dyn Fn(usize) -> String,
    ) -> Result<Value> {
        let converted = match value.get_ref() {
            DeValue::String(text) => Some(Value::from(text.as_ref())),
            DeValue::Boolean(flag) => Some(Value::Bool(*flag)),
            DeValue::Integer(digits) => i64::from_str_radix(digits.as_str(), digits.radix())
                .ok()
                .map(Value::from),
            DeValue::Float(digits) => digits
                .as_str()
                .parse()
                .ok()
                .and_then(Number::from_f64)
                .map(Value::Number),
            DeValue::Datetime(date) => Some(Value::from(date.to_string())),
            DeValue::Table(table) => Some(self.convert_table(table, address, locate)?),
            DeValue::Array(items) => {
                let mut converted = Vec::new();
                for (position, item) in items.iter().enumerate() {
                    let address = child(address, position);
                    self.origins
                        .insert(address.clone(), locate(item.span().start));
                    converted.push(self.convert(item, &address, locate)?);
                }
                Some(Value::Array(converted))
            }
        };
        converted.ok_or_else(|| {
            self.error(
                address,
                "this number is too large, or not a number; give a finite one",
            )
        })
    }

    /// Puts `value` at `address`, making the tables on the way.
    pub(crate) fn set(&mut self, address: &[String], value: Value, origin: &str) -> Result<()> {
        let mut place = &mut self.root;
        for (depth, key) in address.iter().enumerate() {
            self.origins
                .entry(address[..=depth].to_vec())
                .or_insert_with(|| origin.to_owned());
            let next = match place {
                Value::Object(table) => Some(table.entry(key).or_insert_with(|| Map::new().into())),
                Value::Array(items) => key
                    .parse()
                    .ok()
                    .and_then(|position: usize| items.get_mut(position)),
                _ => None,
            };
            let parent = address[..depth].join(".");
            place = next
                .ok_or_else(|| wrong_call(format!("{origin}: `{parent}` has no part `{key}`")))?;
        }
        *place = value;
        for (known, _) in self.origins_under(address) {
            self.origins.remove(&known);
        }
        self.origins.insert(address.to_vec(), origin.to_owned());
        Ok(())
    }

    fn origins_under(&self, address: &[String]) -> Vec<(Address, String)> {
        (self.origins.range(address.to_vec()..))
            .take_while(|(known, _)| known.starts_with(address))
            .map(|(known, origin)| (known.clone(), origin.clone()))
            .collect()
    }

    /// Puts what `other` has at `from` at `to`, with the lines that it stands on.
    pub(super) fn copy(&mut self, other: &Self, from: &[String], to: &[String]) -> Result<()> {
        self.set(
            to,
            other.get(from).cloned().unwrap_or_default(),
            other.origin(from),
        )?;
        for (address, origin) in other.origins_under(from) {
            self.origins
                .insert([to, &address[from.len()..]].concat(), origin);
        }
        Ok(())
    }

    pub(super) fn get(&self, address: &[String]) -> Option<&Value> {
        address
            .iter()
            .try_fold(&self.root, |place, key| match place {
                Value::Array(items) => items.get(key.parse::<usize>().ok()?),
                other => other.get(key),
            })
    }

    /// Takes an entry out of its table.
    pub(super) fn remove(&mut self, address: &[String]) -> Option<Value> {
        let (key, parents) = address.split_last()?;
        let table = parents
            .iter()
            .try_fold(&mut self.root, |place, key| place.get_mut(key))?;
        table.as_object_mut()?.shift_remove(key)
    }

    /// The addresses of the sections `[kind.NAME]`.
    pub(super) fn sections(&self, kind: &str) -> Vec<Address> {
        let names = self.root[kind].as_object().into_iter().flat_map(Map::keys);
        names
            .map(|name| vec![kind.to_owned(), name.clone()])
            .collect()
    }

    pub(crate) fn error(&self, address: &[String], message: impl Display) -> Error {
        wrong_call(self.located(address, message))
    }

    /// The place of `address`, or of the nearest thing around it that was written.
    pub(super) fn origin(&self, address: &[String]) -> &str {
        let mut around = (0..=address.len()).rev();
        (around.find_map(|depth| self.origins.get(&address[..depth]))).map_or("", String::as_str)
    }

    pub(crate) fn located(&self, address: &[String], message: impl Display) -> String {
        format!("{}: {message}", self.origin(address))
    }

    /// The table at `address`, which is empty if nothing is there.
    pub(crate) fn table(&self, address: &[String]) -> Result<Map<String, Value>> {
        match self.get(address) {
            None => Ok(Map::new()),
            Some(Value::Object(table)) => Ok(table.clone()),
            Some(other) => Err(self.error(
                address,
                format!("found {} = {other}, expected a table", address.join(".")),
            )),
        }
    }
}
