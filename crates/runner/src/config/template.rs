//! Sections whose values may refer to axes.

use std::collections::BTreeSet;

use anyhow::Result;
use psbpg::settings::{Key, Keys, Settings, unknown};
use serde_json::Value;

use super::axes::{Axis, Point, describe, find_column};
use super::document::{Address, Document, child};
use super::formula::{Column, columns, evaluate};

/// A section of a config, before its axes are given values.
#[derive(Debug, Clone)]
pub(crate) struct Template {
    pub(crate) address: Address,
    keys: Keys,
    /// Each key's value, and where it was written.
    given: Vec<(String, Value, Address)>,
    /// The positions of the axes that it refers to.
    pub(crate) axes: BTreeSet<usize>,
    /// The parts of axes that were replaced by a network's own value, and so are no true labels.
    pub(crate) unused_parts: Vec<(usize, String)>,
}

impl Template {
    pub(super) fn new(address: Address, keys: Keys) -> Self {
        Self {
            address,
            keys,
            given: Vec::new(),
            axes: BTreeSet::new(),
            unused_parts: Vec::new(),
        }
    }

    /// Lays the entries of the table at `address` over this section, but for the `skipped` ones.
    pub(super) fn with(
        mut self,
        document: &Document,
        address: &[String],
        skipped: &[&Key],
        axes: &[Axis],
    ) -> Result<Self> {
        let before = self.columns(document, axes)?;
        for (name, value) in document.table(address)? {
            let address = child(address, &name);
            if skipped.iter().any(|key| key.name == name) {
                continue;
            } else if !self.keys.iter().any(|key| key.name == name) {
                let known = self.keys.iter().chain(skipped).map(|key| &*key.name);
                return Err(document.error(&address, unknown("key", &name, known)));
            }
            self.given.retain(|(known, ..)| *known != name);
            self.given.push((name, value, address));
        }
        let after = self.columns(document, axes)?;
        self.axes = after.iter().map(|&(axis, _)| axis).collect();
        self.unused_parts = (before.into_iter().filter(|column| !after.contains(column)))
            .filter_map(|(axis, part)| Some((axis, part?.to_owned())))
            .collect();
        Ok(self)
    }

    fn columns<'a>(&self, document: &Document, axes: &'a [Axis]) -> Result<Vec<Column<'a>>> {
        let each = self.given.iter().map(|(_, value, address)| {
            columns(value, axes).map_err(|message| document.error(address, message))
        });
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }

    pub(super) fn keys(&self) -> &[&'static Key] {
        &self.keys
    }

    /// Whether `name` is `word` at some point.
    pub(crate) fn may_be(&self, name: &str, word: &str, axes: &[Axis]) -> bool {
        let text = self.given(name).and_then(Value::as_str).unwrap_or_default();
        let column = text
            .strip_prefix('$')
            .and_then(|name| find_column(axes, name));
        column.map_or(text == word, |(axis, part)| {
            (0..axes[axis].values.len()).any(|at| axes[axis].value(at, part) == word)
        })
    }

    /// The value of `name` as it is written.
    pub(crate) fn given(&self, name: &str) -> Option<&Value> {
        self.given
            .iter()
            .find(|(known, ..)| known == name)
            .map(|(_, value, _)| value)
    }

    /// The name of each key that is written, and where.
    pub(crate) fn written(&self) -> impl Iterator<Item = (&str, &Address)> {
        (self.given.iter()).map(|(name, _, address)| (name.as_str(), address))
    }

    /// The section's checked values at `point`.
    pub(crate) fn settle(
        &self,
        document: &Document,
        axes: &[Axis],
        point: &Point,
    ) -> Result<Settings> {
        let values = self.given.iter().map(|(name, value, address)| {
            let value = evaluate(value, axes, point).map_err(|why| document.error(address, why))?;
            Ok((name.clone(), value))
        });
        Settings::check(&self.keys, &values.collect::<Result<_>>()?).map_err(|refusal| {
            let Some((_, value, address)) =
                self.given.iter().find(|(name, ..)| *name == refusal.key)
            else {
                return document.error(
                    &self.address,
                    format!("in [{}], {}", self.address.join("."), refusal.message),
                );
            };
            // A bad value that comes from an axis is mended at the axis.
            match (value.as_str()).and_then(|text| find_column(axes, text.strip_prefix('$')?)) {
                Some((axis, _)) => document.error(
                    &["axes".to_owned(), axes[axis].name.clone()],
                    refusal.message,
                ),
                _ if columns(value, axes).is_ok_and(|used| !used.is_empty()) => {
                    let point = describe(axes, point);
                    document.error(address, format!("at {point}: {}", refusal.message))
                }
                _ => document.error(address, refusal.message),
            }
        })
    }

    /// Each key that has a default, with that default and the value that is written.
    pub(super) fn defaults(&self) -> impl Iterator<Item = (&Key, &Value, Option<&Value>)> {
        (self.keys.iter())
            .filter_map(|&key| Some((key, key.default.as_ref()?, self.given(&key.name))))
    }
}
