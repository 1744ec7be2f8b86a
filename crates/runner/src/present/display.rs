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
    /// In a rehearsal, a figure draws what it can without runs.
    pub(super) render: fn(&View<'_>, &Results<'_>) -> Result<Option<Shown>>,
}

pub(super) enum Body {
    Figure(Figure),
    /// Most displays have one.
    Tables(Vec<Table>),
}

pub(super) struct Shown {
    pub(super) body: Body,
    /// How to read a figure, to follow its caption.
    pub(super) legend: String,
    /// The rows of a CSV file with what is shown, if `summary.csv` does not hold it.
    pub(super) data: Vec<Vec<String>>,
}

impl Shown {
    pub(super) fn figure(
        view: &View<'_>,
        mut figure: Figure,
        legend: String,
        data: Vec<Vec<String>>,
    ) -> Result<Option<Self>> {
        if let Some(width) = view.width()? {
            figure = figure.scaled_to(width);
        }
        figure.check_size()?;
        Ok(Some(Self {
            body: Body::Figure(figure),
            legend,
            data,
        }))
    }

    /// The first table gets the caption, and the config's own notes. Each label gets the display's
    /// in front.
    pub(super) fn tables(
        view: &View<'_>,
        mut tables: Vec<Table>,
        data: Vec<Vec<String>>,
    ) -> Result<Option<Self>> {
        let TableKeys { notes, label, .. } = view.keys()?;
        let label = label.unwrap_or(format!("tab:{}", view.section.name));
        tables
            .iter_mut()
            .for_each(|table| table.label.insert_str(0, &label));
        tables[0].caption = view.caption().into();
        tables[0]
            .notes
            .extend(view.revealed_note()?.map(Into::into));
        tables[0].notes.extend(notes.into_iter().map(Into::into));
        Ok(Some(Self {
            body: Body::Tables(tables),
            legend: String::new(),
            data,
        }))
    }
}

pub(super) fn markdown(tables: &[Table]) -> String {
    Vec::from_iter(tables.iter().map(Table::to_markdown)).join("\n")
}
