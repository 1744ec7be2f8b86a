//! A config as a plain tree that remembers where each value came from.

use std::collections::HashMap;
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
    origins: HashMap<Address, String>,
}

impl Document {
    pub(crate) fn from_tree(source: &str, root: Value) -> Self {
        Self {
            root,
            origins: HashMap::from([(Vec::new(), source.to_owned())]),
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
        self.origins.retain(|known, _| !known.starts_with(address));
        self.origins.insert(address.to_vec(), origin.to_owned());
        Ok(())
    }

    pub(crate) fn error(&self, address: &[String], message: impl Display) -> Error {
        wrong_call(self.located(address, message))
    }

    /// `message`, after the place of `address` or of the nearest thing around it that was written.
    pub(crate) fn located(&self, address: &[String], message: impl Display) -> String {
        let origin = (0..=address.len())
            .rev()
            .find_map(|depth| self.origins.get(&address[..depth]));
        format!("{}: {message}", origin.map_or("", String::as_str))
    }

    /// The table at `address`, which is empty if nothing is there.
    pub(crate) fn table(&self, address: &[String]) -> Result<Map<String, Value>> {
        let found = address
            .iter()
            .try_fold(&self.root, |place, key| match place {
                Value::Array(items) => items.get(key.parse::<usize>().ok()?),
                other => other.get(key),
            });
        match found {
            None => Ok(Map::new()),
            Some(Value::Object(table)) => Ok(table.clone()),
            Some(other) => Err(self.error(
                address,
                format!("found {} = {other}, expected a table", address.join(".")),
            )),
        }
    }
}
