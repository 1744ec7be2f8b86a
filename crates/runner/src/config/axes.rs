//! Axes, and the points of their grid.

use std::collections::BTreeSet;

use anyhow::Result;
use psbpg::settings::plain;
use serde_json::{Map, Value};

use super::document::{Document, child};
use super::range::{MOST_VALUES, expand};
use crate::measures::is_column;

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
        if name == "exclude"
            && given[0].is_object()
            && !document.root.to_string().contains("$exclude")
        {
            return Err(document.error(&address, "`exclude` is no axis; move it above [axes]"));
        }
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
