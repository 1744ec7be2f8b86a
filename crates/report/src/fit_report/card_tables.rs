//! The cards of every level, as `cards.js` takes them.

use psbpg_network::wording::{contrast, counted, percent};
use psbpg_network::{Cover, Memberships};
use serde::Serialize;

use super::card::{Card, Mark, MarkKind};
use super::data::FitReport;
use super::flows::Flows;
use super::tables::Tables;
use super::words::{bar_length, mean};

/// The browser parses so many cards at a time.
pub(super) const CARDS_IN_TABLE: usize = 250;

/// The most marks, nodes in a list, and ties: of the first table's cards, and of the others.
const FULL: [usize; 3] = [usize::MAX, usize::MAX, 60];
const BRIEF: [usize; 3] = [5, 3, 5];

/// The most kinds of negative link that a card lists ties for.
const NEGATIVE_KINDS: usize = 3;

#[derive(Serialize)]
struct CardView<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    size: String,
    /// The links inside, the confidence and the stability.
    facts: [Option<String>; 3],
    marks: Vec<MarkView<'a>>,
    /// The typical, the central, the bridges, and those whose links and attributes disagree.
    nodes: [Vec<&'a str>; 4],
    ties: Vec<Ties>,
}

/// The name, the values inside and outside, the lengths of their bars, and whether they are means.
#[derive(Serialize)]
struct MarkView<'a>(&'a str, [String; 2], [u8; 2], bool);

/// A position among the headings, how many there are, and the strongest with their shares.
#[derive(Serialize)]
struct Ties(usize, usize, Vec<(usize, String)>);

/// What the cards of one grouping share.
#[derive(Serialize)]
pub(super) struct Outline {
    count: usize,
    /// The community of the level above that holds each.
    parents: Vec<u32>,
    /// The words over each kind of tie, and its layer.
    headings: Vec<(&'static str, Option<String>)>,
}

struct Grouping<'a> {
    report: &'a FitReport<'a>,
    cover: &'a Cover,
    cards: &'a [Card<'a>],
    flows: &'a [Flows<'a>],
    /// Whether these are the report's own communities, with confidences and roles.
    is_own: bool,
}

/// Adds the cards of the report's own communities as grouping 0, and those of each level after.
pub(super) fn add(tables: &mut Tables, report: &FitReport<'_>) -> Vec<Outline> {
    let own = Grouping {
        report,
        cover: report.picture.communities,
        cards: &report.cards,
        flows: &report.flows,
        is_own: true,
    };
    let mut outlines = vec![own.add(tables, 0, None)];
    for (index, level) in report.levels.iter().enumerate() {
        let grouping = Grouping {
            report,
            cover: &level.cover,
            cards: &level.cards,
            flows: std::slice::from_ref(&level.flows),
            is_own: false,
        };
        let above = index.checked_sub(1).map(|at| &report.levels[at].cover);
        outlines.push(grouping.add(tables, index + 1, above));
    }
    outlines
}

impl<'a> Grouping<'a> {
    fn add(&self, tables: &mut Tables, number: usize, above: Option<&Cover>) -> Outline {
        let positive = self.flows.first().filter(|flows| !flows.is_negative);
        let negative = self.flows.iter().filter(|flows| flows.is_negative);
        let incoming = positive.filter(|it| it.is_directed).map(Flows::reversed);
        let mut kinds = Vec::new();
        kinds.extend(positive.map(|it| {
            (
                if it.is_directed {
                    "Points to"
                } else {
                    "Tied to"
                },
                it,
            )
        }));
        kinds.extend(incoming.iter().map(|it| ("Pointed to by", it)));
        kinds.extend(
            negative
                .take(NEGATIVE_KINDS)
                .map(|it| ("Negative links to", it)),
        );

        let count = self.cover.community_count();
        for (table, first) in (0..count).step_by(CARDS_IN_TABLE).enumerate() {
            let limits = if table == 0 { FULL } else { BRIEF };
            let communities = first..count.min(first + CARDS_IN_TABLE);
            let cards = communities.map(|community| self.card(community, &kinds, limits));
            tables.add(format!("cards-{number}-{table}"), &Vec::from_iter(cards));
        }
        let parents = above.map(Memberships::new).map(|above| {
            let parent = |members: &Vec<u32>| above.of(*members.first()? as usize).first().copied();
            let all = self.cover.communities().iter();
            all.map(|members| parent(members).unwrap_or(0)).collect()
        });
        Outline {
            count,
            parents: parents.unwrap_or_default(),
            headings: (kinds.iter().map(|(words, it)| (*words, it.layer.clone()))).collect(),
        }
    }

    fn card(
        &self,
        community: usize,
        kinds: &[(&str, &Flows<'_>)],
        [marks, nodes, ties]: [usize; 3],
    ) -> CardView<'a> {
        let (report, card) = (self.report, &self.cards[community]);
        let members = &self.cover.communities()[community];
        let share = members.len() as f64 / self.cover.node_count() as f64;
        let positive = kinds.iter().filter(|(_, flows)| !flows.is_negative);
        let [inside, all] = (positive.map(|(_, flows)| flows.inside(community)))
            .fold([0.0; 2], |sum, one| [sum[0] + one[0], sum[1] + one[1]]);
        let confidence = (report.confidence.filter(|_| self.is_own))
            .map(|all| mean(members.iter().map(|&node| all[node as usize])));

        let roles = report.roles.as_ref().filter(|_| self.is_own);
        let bridges = roles.and_then(|roles| roles.bridges.get(community));
        let disagreeing = (roles.iter().flat_map(|roles| &roles.disagreements))
            .map(|&(node, _)| node)
            .filter(|&node| members.binary_search(&(node as u32)).is_ok());
        let named = |list: &[usize]| {
            let ids = list.iter().filter_map(|&node| report.node_ids.get(node));
            ids.collect()
        };
        let first = |list: &[usize]| named(&list[..list.len().min(nodes)]);
        let tied = |(kind, (_, flows)): (usize, &(&str, &Flows<'_>))| {
            let (count, strongest) = flows.ties(community, ties);
            let worded = strongest
                .into_iter()
                .map(|(other, it)| (other, percent(it)));
            (count > 0).then(|| Ties(kind, count, worded.collect()))
        };
        CardView {
            name: card.name,
            size: format!("{}, {}", counted(members.len(), "node"), percent(share)),
            facts: [Some(inside / all), confidence, card.stability]
                .map(|share| share.filter(|share| share.is_finite()).map(percent)),
            marks: card.marks.iter().take(marks).map(mark).collect(),
            nodes: [
                first(&card.typical_nodes),
                first(&card.central_nodes),
                first(bridges.map_or(&[], Vec::as_slice)),
                named(&Vec::from_iter(disagreeing)),
            ],
            ties: kinds.iter().enumerate().filter_map(tied).collect(),
        }
    }
}

fn mark(mark: &Mark) -> MarkView<'_> {
    let ([inside, outside], is_mean) = (mark.values, mark.kind == MarkKind::Mean);
    let (values, low, high) = if is_mean {
        let (low, high) = (inside.min(outside), inside.max(outside));
        (contrast(inside, outside), low.min(0.0), high.max(0.0))
    } else {
        (mark.values.map(percent), 0.0, 1.0)
    };
    let bars = (mark.values).map(|value| bar_length((value - low) / (high - low)));
    MarkView(&mark.name, values, bars, is_mean)
}
