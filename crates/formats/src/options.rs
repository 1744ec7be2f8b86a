//! Setting the reader's options by name.

use psbpg_network::settings::{Keys, Kind, keys, plain};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::reader::Reader;
use crate::settings::Settings;

impl Reader {
    /// The override of each guess. As a flag, its name has `-` for `_`.
    pub fn keys() -> Keys {
        keys::<Settings>()
    }

    /// Sets one of the [`keys`](Self::keys), as the command's flag does. Lists of columns are
    /// separated by commas, and add up when they are set again.
    ///
    /// # Errors
    /// If there is no such option, or it cannot take the value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let (keys, field) = (Self::keys(), name.replace('-', "_"));
        let Some(key) = keys.iter().find(|key| key.name == field) else {
            let choices = keys.iter().map(|key| key.name.replace('_', "-")).collect();
            let (kind, found) = ("reader option", name.into());
            return Err(Error::UnknownName {
                kind,
                found,
                choices,
            });
        };
        let earlier = self.given.iter().find(|given| given.0 == field);
        let earlier = earlier.and_then(|given| given.1.as_array()).into_iter();
        let value = match &key.kind {
            _ if text.is_empty() => Value::Null,
            Kind::List(_) if text.trim_matches([',', ' ']).is_empty() => Value::Null,
            Kind::Text => text.into(),
            Kind::List(_) => {
                let items = text.split(',').map(str::trim).filter(|it| !it.is_empty());
                (earlier.flatten().cloned().chain(items.map(Value::from))).collect()
            }
            _ => (text.parse()).unwrap_or_else(|_| text.trim().to_lowercase().into()),
        };
        let refused = |expected| Error::OptionValue {
            option: field.replace('_', "-"),
            found: text.into(),
            expected,
        };
        let mut given = self.given.clone();
        (given.set(&keys, &field, &value)).map_err(|_| refused(key.kind.describe()))?;
        let (settings, guard): (Settings, _) = (
            given.parse().map_err(|it| refused(it.message))?,
            self.settings.guard,
        );
        (self.given, self.settings) = (given, Settings { guard, ..settings });
        Ok(())
    }

    /// As [`set`](Self::set), for a value of a config or of Python.
    ///
    /// # Errors
    /// As for [`set`](Self::set).
    pub fn set_value(&mut self, name: &str, value: &Value) -> Result<()> {
        match value {
            Value::Array(items) => items.iter().try_for_each(|item| self.set_value(name, item)),
            Value::Bool(is) if name.ends_with("header") => {
                self.set(name, if *is { "yes" } else { "no" })
            }
            _ => self.set(name, &plain(value)),
        }
    }
}
