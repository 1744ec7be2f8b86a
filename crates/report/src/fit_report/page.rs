//! Gathers what the report's templates show.

use askama::Template;
use psbpg_network::Memberships;
use serde_json::json;

use super::blocks::Blocks;
use super::card_view::{CardView, FACTS, Grouping, MAX_WRITTEN_CARDS, NODE_LISTS};
use super::data::FitReport;
use super::levels::{self, LevelView};
use super::summary::Summary;
use super::{diagnostics, tables, words};
use crate::html::Inline;
use crate::label::Label;
use crate::scene::Colour;
use crate::{Error, NetworkPicture};

const UNFOLDED_CARDS: usize = 18;
const MAX_KEYS: usize = 20;

#[derive(Template)]
#[template(path = "fit/report.html")]
struct Page<'a> {
    title: Label,
    report: &'a FitReport<'a>,
    summary: Summary<'a>,
    picture: Picture,
    levels: Vec<LevelView>,
    cards: Cards<'a>,
    blocks: Option<Blocks>,
    /// The last value of the objective, and its curve.
    convergence: Option<(String, Inline)>,
    /// The number of communities chosen, and the criterion's curve.
    selection: Option<(usize, Inline)>,
    /// JSON for the scripts, under the id of its element.
    tables: Vec<(&'static str, String)>,
}

struct Picture {
    figure: Inline,
    /// How many communities the caption gives the colour of.
    keys: usize,
    omission: Option<String>,
    has_rings: bool,
}

struct Cards<'a> {
    has_marks: bool,
    unfolded: Vec<CardView<'a>>,
    folded: Vec<CardView<'a>>,
    /// The JSON of the cards that the browser makes on demand, if there are any.
    later: String,
}

impl FitReport<'_> {
    /// The page. It takes time linear in the nodes, links and cards, and holds each node's id and
    /// about a dozen bytes more.
    ///
    /// # Errors
    /// If the parts disagree on the number of nodes or communities, a listed node does not exist,
    /// or a value is too large to draw.
    pub fn to_html(&self) -> Result<String, Error> {
        self.check()?;
        let picture = NetworkPicture::new(self.network, self.communities, self.seed);
        let drawing = picture.compose()?;
        let memberships = Memberships::new(self.communities);
        let levels = levels::views(self);
        let cards = cards(self, &memberships, &levels);

        let mut tables = vec![("nodes", tables::nodes(self, &memberships, &drawing.places))];
        if !cards.later.is_empty() {
            tables.push(("later-cards", cards.later.clone()));
        }
        if !levels.is_empty() {
            tables.push(("level-cards", levels::to_json(self, &levels)));
        }
        if tables.len() > 1 {
            let words = json!({ "facts": FACTS, "nodes": NODE_LISTS });
            tables.push(("card-words", words.to_string()));
        }

        let count = self.communities.community_count();
        let page = Page {
            title: Label::literal(&self.title),
            report: self,
            summary: Summary::new(self, &memberships),
            picture: Picture {
                figure: Inline::of(&drawing.figure),
                keys: if (2..=MAX_KEYS).contains(&count) {
                    count
                } else {
                    0
                },
                omission: drawing.notes.first().cloned(),
                has_rings: (0..self.network.node_count())
                    .any(|node| memberships.of(node).len() > 1),
            },
            levels,
            cards,
            blocks: Blocks::of(self)?,
            convergence: self
                .trace
                .as_ref()
                .map_or(Ok(None), diagnostics::convergence)?,
            selection: self.selection.map(diagnostics::selection).transpose()?,
            tables,
        };
        Ok(page.to_string())
    }
}

fn cards<'a>(
    report: &'a FitReport<'a>,
    memberships: &Memberships,
    levels: &[LevelView],
) -> Cards<'a> {
    let grouping = Grouping {
        report,
        cover: report.communities,
        memberships,
        cards: &report.cards,
        confidence: report.confidence,
    };
    let view = |community: usize, is_brief: bool| CardView {
        link: levels::link(levels, report.shown_level, community),
        ..grouping.view(community, report.network.node_count(), is_brief)
    };
    let total = report.communities.community_count();
    let (first, rest) = (0..total.min(UNFOLDED_CARDS), UNFOLDED_CARDS..total);
    let mut cards = Cards {
        has_marks: report.cards.iter().any(|card| !card.marks.is_empty()),
        unfolded: first.map(|community| view(community, false)).collect(),
        folded: Vec::new(),
        later: String::new(),
    };
    if total <= MAX_WRITTEN_CARDS {
        cards.folded = rest.map(|community| view(community, false)).collect();
    } else {
        let later = rest.map(|community| view(community, true).to_json());
        tables::append_array(&mut cards.later, later);
    }
    cards
}
