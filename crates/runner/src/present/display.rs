//! What each kind of figure or table declares, and what it makes.

use anyhow::Result;
use psbpg_report::{Figure, Table};
use serde_json::Value;

use super::keys::TableKeys;
use super::results::Results;
use super::view::View;
use crate::config::DisplayKind;
use crate::sweep::Sample;

/// A kind of figure or table.
#[derive(Debug)]
pub(super) struct Display {
    pub(super) kind: DisplayKind,
    /// Takes what the display needs from the run at its `seed`, beyond the measures.
    pub(super) capture: Option<fn(&Sample<'_>) -> Result<Value>>,
    /// Gives `None` if no run has anything to show, but only after it has checked its keys.
    pub(super) render: fn(&View<'_>, &Results<'_>) -> Result<Option<Shown>>,
}

pub(super) enum Body {
    Figure(Figure),
    Table(Table),
}

pub(super) struct Shown {
    pub(super) body: Body,
    /// How to read a figure, to follow its caption.
    pub(super) legend: String,
    /// The rows of a CSV file with what is shown, if `summary.csv` does not hold it.
    pub(super) data: Vec<Vec<String>>,
}

impl Shown {
    /// A table, with the config's own notes last.
    pub(super) fn table(
        view: &View<'_>,
        mut table: Table,
        data: Vec<Vec<String>>,
    ) -> Result<Option<Self>> {
        let TableKeys { notes, label, .. } = view.keys()?;
        table.caption = view.caption().into();
        table.label = label.unwrap_or(format!("tab:{}", view.section.name));
        table.notes.extend(notes.into_iter().map(Into::into));
        Ok(Some(Self {
            body: Body::Table(table),
            legend: String::new(),
            data,
        }))
    }
}
