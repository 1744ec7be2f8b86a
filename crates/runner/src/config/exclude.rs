//! `exclude`: the cells that a sweep leaves out.

use anyhow::Result;
use psbpg::settings::{plain, unknown};
use serde_json::Value;

use super::axes::{Axis, Point, find_column};
use super::document::child;
use super::root::{Config, dotted};

#[derive(Debug, Clone, Copy)]
enum Subject {
    Network,
    Method,
    Axis(usize),
}

/// Leaves out each cell that has, for every subject, one of the positions beside it.
#[derive(Debug, Clone)]
pub(crate) struct Exclusion {
    conditions: Vec<(Subject, Vec<usize>)>,
    /// The error for a value that its axis lacks, which is no mistake once flags narrow the axis.
    pub(crate) stray: Option<String>,
}

impl Exclusion {
    pub(super) fn read(config: &Config, position: usize) -> Result<Self> {
        let (document, address) = (&config.document, child(&["exclude".to_owned()], position));
        let mut exclusion = Self {
            conditions: Vec::new(),
            stray: None,
        };
        for (name, wanted) in document.table(&address)?.into_iter().flat_map(dotted) {
            let (subject, known): (_, Vec<String>) =
                match (find_column(&config.axes, &name), &*name) {
                    (Some((at, part)), _) => {
                        let axis = &config.axes[at];
                        let values = (0..axis.values.len()).map(|at| plain(axis.value(at, part)));
                        (Subject::Axis(at), values.collect())
                    }
                    (_, "network") => (
                        Subject::Network,
                        config.networks.iter().map(|it| it.name.clone()).collect(),
                    ),
                    (_, "method") => (
                        Subject::Method,
                        config.methods.iter().map(|it| it.name.clone()).collect(),
                    ),
                    _ => {
                        let columns: Vec<_> = config.axes.iter().flat_map(Axis::columns).collect();
                        let known = columns.iter().map(|(column, _)| column.as_str());
                        let message = unknown("axis", &name, known.chain(["network", "method"]));
                        return Err(document.error(&address, message));
                    }
                };
            // A list is several values, unless the axis has that very list as one.
            let wanted: Vec<String> = match &wanted {
                Value::Array(values) if !known.contains(&plain(&wanted)) => {
                    values.iter().map(plain).collect()
                }
                single => vec![plain(single)],
            };
            if let Some(stray) = wanted.iter().find(|value| !known.contains(value)) {
                let message = unknown(&name, stray, known.iter().map(String::as_str));
                exclusion.stray = Some(document.located(&address, message));
            }
            let positions = (0..known.len()).filter(|&at| wanted.contains(&known[at]));
            exclusion.conditions.push((subject, positions.collect()));
        }
        Ok(exclusion)
    }

    /// A cell that ignores an axis has none of its values.
    pub(crate) fn covers(&self, network: usize, method: Option<usize>, point: &Point) -> bool {
        self.conditions.iter().all(|(subject, positions)| {
            let position = match *subject {
                Subject::Network => Some(network),
                Subject::Method => method,
                Subject::Axis(axis) => point[axis],
            };
            position.is_some_and(|position| positions.contains(&position))
        })
    }
}
