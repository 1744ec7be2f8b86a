//! The text of each community's card.

use psbpg_network::wording::{contrast, counted, fixed, percent};
use psbpg_network::{Cover, Memberships};
use serde_json::{Value, json};

use super::card::{Card, Mark, MarkKind};
use super::data::FitReport;
use super::words::{bar_length, mean};

/// A longer list of cards is made in the browser, a page at a time, from briefer cards.
pub(super) const MAX_WRITTEN_CARDS: usize = 500;
const BRIEF_ROWS: usize = 5;
const BRIEF_NODES: usize = 3;

/// The name and the meaning of each of a card's facts.
pub(super) const FACTS: [(&str, &str); 3] = [
    (
        "links inside",
        "The share of its members' links that lead to another member",
    ),
    (
        "confidence",
        "How sure the method is of its members, on average",
    ),
    (
        "stability",
        "How well other starts find it again, from 0 to 1",
    ),
];

pub(super) const NODE_LISTS: [&str; 2] = ["Typical nodes", "Central nodes"];

pub(super) struct Row<'a> {
    pub(super) name: &'a str,
    pub(super) values: [String; 2],
    pub(super) bars: [u8; 2],
    pub(super) is_mean: bool,
}

impl<'a> Row<'a> {
    fn new(mark: &'a Mark) -> Self {
        let ([inside, outside], is_mean) = (mark.values, mark.kind != MarkKind::Share);
        let (values, low, high) = if is_mean {
            let (low, high) = (inside.min(outside), inside.max(outside));
            (contrast(inside, outside), low.min(0.0), high.max(0.0))
        } else {
            (mark.values.map(percent), 0.0, 1.0)
        };
        Self {
            name: &mark.name,
            values,
            bars: (mark.values).map(|value| bar_length((value - low) / (high - low))),
            is_mean,
        }
    }
}

pub(super) struct CardView<'a> {
    /// Counting from 1.
    pub(super) number: usize,
    pub(super) size: String,
    /// In the order of [`FACTS`].
    pub(super) facts: [Option<String>; 3],
    pub(super) rows: Vec<Row<'a>>,
    pub(super) note: &'static str,
    /// Nodes with their ids, in the order of [`NODE_LISTS`].
    pub(super) nodes: [Vec<(usize, &'a str)>; 2],
    /// The target and the text of a link to another level.
    pub(super) link: Option<(String, String)>,
}

impl CardView<'_> {
    /// The card as `cards.js` takes it.
    pub(super) fn to_json(&self) -> Value {
        let row = |row: &Row<'_>| {
            let ([inside, outside], [first, second]) = (&row.values, row.bars);
            json!([
                row.name,
                inside,
                outside,
                first,
                second,
                u8::from(row.is_mean)
            ])
        };
        let rows: Value = self.rows.iter().map(row).collect();
        json!([
            self.number,
            self.size,
            self.facts,
            rows,
            self.note,
            self.nodes,
            self.link
        ])
    }
}

/// The communities of one level.
pub(super) struct Grouping<'a, 'b> {
    pub(super) report: &'a FitReport<'a>,
    pub(super) cover: &'a Cover,
    pub(super) memberships: &'b Memberships,
    pub(super) cards: &'a [Card],
    pub(super) confidence: Option<&'a [f64]>,
}

impl<'a> Grouping<'a, '_> {
    /// The card of `community`, which is compared with the rest of a `whole` of nodes.
    pub(super) fn view(&self, community: usize, whole: usize, is_brief: bool) -> CardView<'a> {
        let members = &self.cover.communities()[community];
        let share = percent(members.len() as f64 / whole.max(1) as f64);
        let card = self.cards.get(community).filter(|_| !members.is_empty());
        let (rows, nodes) = match is_brief {
            true => (BRIEF_ROWS, BRIEF_NODES),
            false => (usize::MAX, usize::MAX),
        };
        let named = |list: fn(&Card) -> &[usize]| {
            let listed = card.into_iter().flat_map(list).take(nodes);
            let id = |node: usize| self.report.node_ids.get(node).unwrap_or_default();
            listed.map(|&node| (node, id(node))).collect()
        };
        let confidence =
            (self.confidence).map(|all| mean(members.iter().map(|&node| all[node as usize])));
        let shown = |share: Option<f64>| share.filter(|share| share.is_finite()).map(percent);
        let is_unmarked =
            card.is_some_and(|card| card.marks.is_empty() && card.typical_nodes.is_empty());
        let marks = card.into_iter().flat_map(|card| &card.marks);
        CardView {
            number: community + 1,
            size: format!("{}, {share}", counted(members.len(), "node")),
            facts: [
                shown(Some(self.share_inside(community))),
                shown(confidence),
                card.and_then(|card| Some(fixed(card.stability?, 2))),
            ],
            rows: marks.take(rows).map(Row::new).collect(),
            note: match is_unmarked && self.report.attribute_count() > 0 {
                true => "No attribute sets it apart.",
                false => "",
            },
            nodes: [
                named(|card| &card.typical_nodes),
                named(|card| &card.central_nodes),
            ],
            link: None,
        }
    }

    /// The share of the weight of a community's link ends whose other end is in it too.
    fn share_inside(&self, community: usize) -> f64 {
        let (mut inside, mut total) = (0.0, 0.0);
        for &node in &self.cover.communities()[community] {
            for (other, weight) in self.report.network.neighbours(node as usize).iter() {
                total += weight;
                if self.memberships.of(other).contains(&(community as u32)) {
                    inside += weight;
                }
            }
        }
        inside / total
    }
}
