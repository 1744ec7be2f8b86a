//! The checked values of one section.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::key::{Key, keys};
use super::wording::{closest, unknown};

/// Values that are of their keys' kinds, with every default filled in.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    values: BTreeMap<&'static str, (&'static Key, Value)>,
}

/// A setting that is unknown, out of range, or at odds with another.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    /// The setting to change.
    pub key: String,
    /// What is wrong, and what would be right.
    pub message: String,
}

impl Refusal {
    /// Refuses `key` with this `message`.
    pub fn new(key: &str, message: impl ToString) -> Self {
        let (key, message) = (key.to_owned(), message.to_string());
        Self { key, message }
    }
}

impl Settings {
    /// Checks `given` against `keys`.
    ///
    /// # Errors
    /// If a key is unknown or missing, or its value is not of its kind.
    pub fn check(keys: &[&'static Key], given: &Map<String, Value>) -> Result<Self, Refusal> {
        let with_default = |&key: &&'static Key| Some((&*key.name, (key, key.default.clone()?)));
        let mut settings = Self {
            values: keys.iter().filter_map(with_default).collect(),
        };
        for (name, value) in given {
            settings.set(keys, name, value)?;
        }
        let is_missing = |key: &&&Key| key.is_required && !given.contains_key(&key.name);
        keys.iter().find(is_missing).map_or(Ok(settings), |key| {
            let message = format!(
                "`{}` is missing; add it ({})",
                key.name,
                key.kind.describe()
            );
            Err(Refusal::new(&key.name, message))
        })
    }

    /// The values of a struct's fields.
    ///
    /// # Errors
    /// If one lies outside its range.
    pub fn of<T: Serialize + JsonSchema + 'static>(fields: &T) -> Result<Self, Refusal> {
        let fields = serde_json::to_value(fields).map_err(|error| Refusal::new("", error))?;
        let (keys, mut settings) = (keys::<T>(), Self::default());
        for key in &keys {
            // Null is also what becomes of a number that is not finite.
            if !fields[&key.name].is_null() || key.default.is_some() {
                settings.set(&keys, &key.name, &fields[&key.name])?;
            }
        }
        Ok(settings)
    }

    /// The struct that has some or all of these keys as its fields.
    ///
    /// # Errors
    /// If the values were checked against other keys than its own, and do not fit it.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        serde_json::from_value(Value::from_iter(self.to_vec()))
            .map_err(|error| Refusal::new("", error))
    }

    /// Changes one of the `keys`.
    ///
    /// # Errors
    /// If `name` is not among them, or `value` is not of its kind.
    pub fn set(&mut self, keys: &[&'static Key], name: &str, value: &Value) -> Result<(), Refusal> {
        let Some(&key) = keys.iter().find(|key| key.name == name) else {
            let known = keys.iter().map(|key| &*key.name);
            return Err(Refusal::new(name, unknown("key", name, known)));
        };
        let accepted = key.kind.accept(value).ok_or_else(|| mismatch(key, value))?;
        self.values.insert(&key.name, (key, accepted));
        Ok(())
    }

    /// Whether the key `name` has this value.
    pub fn is(&self, name: &str, value: impl Into<Value>) -> bool {
        (self.values.get(name)).is_some_and(|(_, own)| *own == value.into())
    }

    /// Each key that has a value, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.values.iter().map(|(&name, (_, value))| (name, value))
    }

    /// The same, as a list.
    pub fn to_vec(&self) -> Vec<(&'static str, Value)> {
        self.iter()
            .map(|(name, value)| (name, value.clone()))
            .collect()
    }

    /// Those whose values differ from their defaults.
    pub fn changed(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        let changed =
            (self.values.values()).filter(|(key, value)| key.default.as_ref() != Some(value));
        changed.map(|(key, value)| (&*key.name, value))
    }

    /// The changed values but for the `ignored` keys, as text that seeds generators and names stored
    /// runs. Leaving defaults out lets a later release add a key without disowning either.
    pub fn canonical(&self, ignored: &[&str]) -> String {
        let entries = self.changed().filter(|(name, _)| !ignored.contains(name));
        entries
            .map(|(name, value)| format!("{name}={value};"))
            .collect()
    }
}

fn mismatch(key: &Key, value: &Value) -> Refusal {
    let (Key { name, kind, .. }, text) = (key, value.as_str());
    let remedy = match text.and_then(|text| closest(text, kind.words().into_iter())) {
        Some(word) => format!("; did you mean \"{word}\"?"),
        None => match text.and_then(|text| serde_json::from_str(text).ok()) {
            Some(bare) if kind.accept(&bare).is_some() => "; remove the quotes".to_owned(),
            _ => String::new(),
        },
    };
    let message = format!(
        "found {name} = {value}, expected {}{remedy}",
        kind.describe()
    );
    Refusal::new(name, message)
}
