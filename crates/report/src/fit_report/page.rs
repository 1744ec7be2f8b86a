//! Gathers what the report's templates show.

use askama::Template;
use psbpg_network::Memberships;
use serde_json::json;

use super::data::FitReport;
use super::flows::{self, Flows};
use super::tables::Tables;
use super::verdict::{self, Doubts, Verdict};
use super::workings::{Convergence, Selection};
use super::{card_tables, node_tables, words};
use crate::label::Label;
use crate::picture::Drawing;
use crate::scene::Colour;
use crate::{Caption, Error};

/// The most of the user's columns that are listed.
const MAX_COLUMNS: usize = 12;

/// The most pairs of communities that are named as pointing one to the other, for each layer.
const MAX_ARROWS: usize = 6;

#[derive(Template)]
#[template(path = "fit/report.html")]
struct Page<'a> {
    title: Label,
    report: &'a FitReport<'a>,
    verdict: Verdict<'a>,
    drawing: Drawing,
    /// The labelled communities, each with its size.
    key: Vec<(usize, usize, Caption)>,
    has_blocks: bool,
    convergence: Option<Convergence>,
    selection: Option<Selection>,
    tables: Tables,
}

impl FitReport<'_> {
    /// The page. It takes time linear in the nodes and cards. It holds each node's id and about a
    /// dozen bytes more, and the links and the nodes' values while they are a few megabytes.
    ///
    /// # Errors
    /// If the parts disagree on the number of nodes or communities, a listed node does not exist,
    /// or a value is too large to draw.
    pub fn to_html(&self) -> Result<String, Error> {
        self.picture.check()?;
        self.check()?;
        let memberships = Memberships::new(self.picture.communities);
        let drawing = self.picture.compose(&memberships);

        let mut tables = Tables::default();
        let colours = (0..2 * Colour::CATEGORY_COUNT).map(|at| words::colour(at).to_string());
        let outline = json!({
            "groupings": card_tables::add(&mut tables, self),
            "cardsInTable": card_tables::CARDS_IN_TABLE,
            "ownLevel": self.shown_level + 1,
            "hasAttributes": self.attribute_count > 0,
            "colours": Vec::from_iter(colours),
            "maxLinks": node_tables::MAX_LINKS,
            "maxValues": node_tables::MAX_VALUES,
        });
        tables.add("outline", &outline);
        let flows = self.flows.iter().filter(|flows| !flows.is_empty());
        let matrices = Vec::from_iter(flows.map(Flows::matrix));
        tables.add("blocks", &matrices);
        node_tables::add(&mut tables, self, &memberships, &drawing.places);

        let entry = |&at: &usize| {
            let caption = self.picture.captions.get(at).cloned().unwrap_or_default();
            (at, self.communities()[at].len(), caption)
        };
        let page = Page {
            title: Label::literal(&self.title),
            report: self,
            verdict: Verdict::new(self, &memberships),
            key: drawing.labelled.iter().map(entry).collect(),
            drawing,
            has_blocks: !matrices.is_empty(),
            convergence: Convergence::of(self)?,
            selection: Selection::of(self)?,
            tables,
        };
        Ok(page.to_string())
    }
}
