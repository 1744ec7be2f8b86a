//! The checked values of one section.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::key::{Absent, Key};
use super::wording::{Refusal, closest, unknown};

/// Values that are of their keys' kinds, with every default filled in.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    values: BTreeMap<&'static str, (Key, Value)>,
}

impl Settings {
    /// Checks `given` against `keys`.
    pub fn check<'a>(
        keys: &[Key],
        given: impl IntoIterator<Item = (&'a String, &'a Value)>,
    ) -> Result<Self, Refusal> {
        let mut values = BTreeMap::new();
        for (name, value) in given {
            let refuse = |message| Refusal {
                key: name.clone(),
                message,
            };
            let key = keys.iter().find(|key| key.name == name);
            let key =
                key.ok_or_else(|| refuse(unknown("key", name, keys.iter().map(|key| key.name))))?;
            let accepted = key
                .kind
                .accept(value)
                .ok_or_else(|| refuse(mismatch(key, value)))?;
            values.insert(key.name, (*key, accepted));
        }
        for key in keys {
            if values.contains_key(key.name) {
                continue;
            } else if let Some(default) = key.default_value() {
                values.insert(key.name, (*key, default));
            } else if key.absent == Absent::Refused {
                let message = format!(
                    "`{}` is missing; add it ({})",
                    key.name,
                    key.kind.describe()
                );
                return Err(Refusal {
                    key: key.name.to_owned(),
                    message,
                });
            }
        }
        Ok(Self { values })
    }

    /// The same settings with one of the `keys` changed.
    pub fn with(mut self, keys: &[Key], name: &str, value: &Value) -> Result<Self, Refusal> {
        let changed = Self::check(keys, [(&name.to_owned(), value)])?;
        self.values
            .extend(changed.values.into_iter().filter(|(key, _)| *key == name));
        Ok(self)
    }

    /// The value of a key that is required or has a default.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> T {
        self.optional(name)
            .unwrap_or_else(|| panic!("the key table gives `{name}` a value of this type"))
    }

    /// The value of a key, if it has one of type `T`.
    pub fn optional<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        T::deserialize(&self.values.get(name)?.1).ok()
    }

    pub fn is(&self, name: &str, word: &str) -> bool {
        self.values
            .get(name)
            .is_some_and(|(_, value)| value == word)
    }

    pub fn is_default(&self, name: &str) -> bool {
        self.values
            .get(name)
            .is_none_or(|(key, value)| key.default_value().as_ref() == Some(value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.values.iter().map(|(&name, (_, value))| (name, value))
    }

    /// The values that differ from their defaults, but for the `ignored` keys, in one fixed order.
    /// Leaving defaults out lets a later release add a key without disowning stored runs.
    pub fn canonical(&self, ignored: &[&str]) -> String {
        let counts =
            |(key, _): &&(Key, Value)| !ignored.contains(&key.name) && !self.is_default(key.name);
        let entries = self.values.values().filter(counts);
        entries
            .map(|(key, value)| format!("{}={value};", key.name))
            .collect()
    }
}

fn mismatch(key: &Key, value: &Value) -> String {
    let text = value.as_str();
    let remedy = match text.and_then(|text| closest(text, key.kind.words().into_iter())) {
        Some(word) => format!("; did you mean \"{word}\"?"),
        None => match text.and_then(|text| serde_json::from_str(text).ok()) {
            Some(bare) if key.kind.accept(&bare).is_some() => "; remove the quotes".to_owned(),
            _ => String::new(),
        },
    };
    format!(
        "found {} = {value}, expected {}{remedy}",
        key.name,
        key.kind.describe()
    )
}
