//! Axes, and sections whose values refer to them as `"$name"`.

use std::collections::BTreeSet;

use anyhow::Result;
use psbpg::settings::{Key, Keys, Refusal, Settings, keys, plain, unknown};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use smart_default::SmartDefault;

use super::document::{Address, Document, child};
use crate::measures::is_column;

const MOST_VALUES: usize = 10_000;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Range {
    /// The first value.
    #[schemars(extend("required" = true))]
    from: f64,
    /// The last value, if the steps land on it.
    #[schemars(extend("required" = true))]
    to: f64,
    /// The distance between values.
    #[default = 1.0]
    #[schemars(range(min = 0))]
    step: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub(crate) name: String,
    pub(crate) values: Vec<Value>,
}

impl Axis {
    /// What a config writes to use it: its name, or if its values are tables, `name.part` for
    /// each of their parts.
    pub(crate) fn columns(&self) -> Vec<(String, Option<&str>)> {
        let Some(parts) = self.values[0].as_object() else {
            return vec![(self.name.clone(), None)];
        };
        (parts.keys())
            .map(|part| (format!("{}.{part}", self.name), Some(part.as_str())))
            .collect()
    }

    /// How many of its leading columns it takes to tell its values apart.
    pub(crate) fn telling_parts(&self) -> usize {
        let columns = self.columns();
        let is_enough = |&count: &usize| {
            let mut seen = BTreeSet::new();
            (0..self.values.len()).all(|position| {
                let parts = columns[..count].iter();
                seen.insert(Vec::from_iter(
                    parts.map(|(_, part)| plain(self.value(position, *part))),
                ))
            })
        };
        (1..columns.len()).find(is_enough).unwrap_or(columns.len())
    }

    pub(crate) fn value(&self, position: usize, part: Option<&str>) -> &Value {
        let value = &self.values[position];
        part.map_or(value, |part| &value[part])
    }
}

/// The position of the axis that has the column `name`, and the part that it names.
pub(crate) fn find_column<'a>(axes: &'a [Axis], name: &str) -> Option<(usize, Option<&'a str>)> {
    axes.iter().enumerate().find_map(|(position, axis)| {
        let mut columns = axis.columns().into_iter();
        columns.find_map(|(column, part)| (column == name).then_some((position, part)))
    })
}

/// For each axis, the position of its value, or `None` where the axis is ignored.
pub(crate) type Point = Vec<Option<usize>>;

pub(super) fn read_axes(document: &Document) -> Result<Vec<Axis>> {
    let mut axes = Vec::new();
    for (name, given) in document.table(&["axes".to_owned()])? {
        let address = vec!["axes".to_owned(), name.clone()];
        let values = match given {
            Value::Array(values) => values,
            Value::Object(range) => expand(&range).map_err(|refusal| {
                document.error(&child(&address, refusal.key), refusal.message)
            })?,
            single => vec![single],
        };
        let values = align_parts(values).map_err(|(position, message)| {
            document.error(
                &child(&address, position),
                format!("the axis `{name}` {message}"),
            )
        })?;
        let mut seen = BTreeSet::new();
        let problem = if is_column(&name) {
            "has the name of an output column; rename it".to_owned()
        } else if !(1..=MOST_VALUES).contains(&values.len()) {
            format!("has {} values, expected 1 to {MOST_VALUES}", values.len())
        } else if let Some(repeat) = values.iter().find(|value| !seen.insert(plain(value))) {
            format!("has the value {repeat} twice; remove one")
        } else {
            axes.push(Axis { name, values });
            continue;
        };
        return Err(document.error(&address, format!("the axis `{name}` {problem}")));
    }
    Ok(axes)
}

/// Gives every table among `values` the order of the first, or names the one that differs from it.
fn align_parts(mut values: Vec<Value>) -> Result<Vec<Value>, (usize, String)> {
    let Some(first) = values.iter().find_map(Value::as_object).cloned() else {
        return Ok(values);
    };
    for (position, value) in values.iter_mut().enumerate() {
        let parts = first
            .keys()
            .map(|name| Some((name.clone(), value.get(name)?.clone())));
        match parts.collect::<Option<Map<_, _>>>() {
            Some(parts) if !parts.is_empty() && value.as_object() == Some(&parts) => {
                *value = parts.into();
            }
            _ => {
                let message = format!(
                    "has the value {{ {} }}, expected tables with the same keys, like {{ {} }}",
                    plain(value),
                    plain(&first.into())
                );
                return Err((position, message));
            }
        }
    }
    Ok(values)
}

fn expand(range: &Map<String, Value>) -> Result<Vec<Value>, Refusal> {
    let Range { from, to, step } = Settings::check(&keys::<Range>(), range)?.parse()?;
    let steps = ((to - from) / step + 1e-9).floor();
    if !(0.0..MOST_VALUES as f64).contains(&steps) {
        let message = format!(
            "from {from} to {to} in steps of {step} does not give 1 to {MOST_VALUES} values"
        );
        return Err(Refusal::new("step", message));
    }
    // Rounding makes 0.1 + 2 × 0.1 the same number, and so the same run, as a written 0.3.
    let decimals = |number: f64| {
        number
            .to_string()
            .split_once('.')
            .map_or(0, |(_, digits)| digits.len())
    };
    let decimals = decimals(from).max(decimals(step));
    let value = |index: usize| {
        let exact = from + index as f64 * step;
        json!(format!("{exact:.decimals$}").parse().unwrap_or(exact) + 0.0)
    };
    Ok((0..=steps as usize).map(value).collect())
}

/// A section of a config, before its axes are given values.
#[derive(Debug, Clone)]
pub(crate) struct Template {
    pub(crate) address: Address,
    keys: Keys,
    /// Each key's value, and where it was written.
    given: Vec<(String, Value, Address)>,
    /// The positions of the axes that it refers to.
    pub(crate) axes: BTreeSet<usize>,
}

impl Template {
    pub(super) fn new(address: Address, keys: Keys) -> Self {
        Self {
            address,
            keys,
            given: Vec::new(),
            axes: BTreeSet::new(),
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
        self.axes.clear();
        for (_, value, address) in &self.given {
            for name in references(value) {
                let Some((position, _)) = find_column(axes, name) else {
                    let columns: Vec<_> = axes.iter().flat_map(Axis::columns).collect();
                    let known = columns.iter().map(|(column, _)| column.as_str());
                    return Err(document.error(address, unknown("axis", name, known)));
                };
                self.axes.insert(position);
            }
        }
        Ok(self)
    }

    pub(super) fn key_names(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(|key| &*key.name)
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
        let values = (self.given.iter())
            .map(|(name, value, _)| (name.clone(), substitute(value, axes, point)));
        Settings::check(&self.keys, &values.collect()).map_err(|refusal| {
            let Some((_, value, address)) =
                self.given.iter().find(|(name, ..)| *name == refusal.key)
            else {
                return document.error(
                    &self.address,
                    format!("in [{}], {}", self.address.join("."), refusal.message),
                );
            };
            // A bad value that comes from an axis is mended at the axis.
            match (value.as_str().and_then(reference)).and_then(|name| find_column(axes, name)) {
                Some((axis, _)) => document.error(
                    &["axes".to_owned(), axes[axis].name.clone()],
                    refusal.message,
                ),
                _ => document.error(address, refusal.message),
            }
        })
    }

    /// The defaults that stand in for keys which were left out.
    pub(super) fn defaults(&self) -> impl Iterator<Item = (Address, Value)> {
        let absent = self
            .keys
            .iter()
            .filter(|key| self.given(&key.name).is_none());
        absent.filter_map(|key| Some((child(&self.address, &key.name), key.default.clone()?)))
    }
}

fn reference(text: &str) -> Option<&str> {
    text.strip_prefix('$').filter(|name| !name.starts_with('$'))
}

fn references(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => reference(text).into_iter().collect(),
        Value::Array(items) => items.iter().flat_map(references).collect(),
        _ => Vec::new(),
    }
}

fn substitute(value: &Value, axes: &[Axis], point: &Point) -> Value {
    match value {
        Value::String(text) if text.starts_with("$$") => Value::from(&text[1..]),
        Value::String(text) => match reference(text).and_then(|name| find_column(axes, name)) {
            Some((axis, part)) => axes[axis].value(point[axis].unwrap_or(0), part).clone(),
            None => value.clone(),
        },
        Value::Array(items) => items
            .iter()
            .map(|item| substitute(item, axes, point))
            .collect(),
        other => other.clone(),
    }
}

/// Every combination of the values of the `used` axes, the first axis changing slowest.
pub(crate) fn points(axes: &[Axis], used: &BTreeSet<usize>) -> Vec<Point> {
    let mut points = vec![vec![None; axes.len()]];
    for &axis in used {
        let extend = |point: Point| {
            (0..axes[axis].values.len()).map(move |position| {
                let mut point = point.clone();
                point[axis] = Some(position);
                point
            })
        };
        points = points.into_iter().flat_map(extend).collect();
    }
    points
}

/// Where `point` lies, such as `mu = 0.3, p_in = 0.6`.
pub(crate) fn describe(axes: &[Axis], point: &Point) -> String {
    let set = axes.iter().zip(point).filter_map(|(axis, position)| {
        let value = &axis.values[(*position)?];
        Some(match value {
            Value::Object(_) => format!("{} = {{ {} }}", axis.name, plain(value)),
            _ => format!("{} = {}", axis.name, plain(value)),
        })
    });
    set.collect::<Vec<_>>().join(", ")
}
