//! Nested levels of communities, and the links between their cards.

use psbpg_network::Memberships;
use psbpg_network::wording::{counted, fixed};
use serde_json::Value;

use super::card_view::{CardView, Grouping, MAX_WRITTEN_CARDS};
use super::data::{FitReport, Level};
use super::tables::append_array;
use super::words::whole;

pub(super) struct LevelView {
    pub(super) count: String,
    pub(super) evidence: String,
    memberships: Memberships,
    /// The number of the community that holds each of this level's; 0 is the whole network.
    parents: Vec<usize>,
    /// How many communities of the next level each holds.
    parts: Vec<usize>,
}

/// The report's levels. A single one leaves nothing to explore, and gives none.
pub(super) fn views(report: &FitReport<'_>) -> Vec<LevelView> {
    let mut views: Vec<LevelView> = Vec::new();
    for Level {
        cover, evidence, ..
    } in report.levels.iter().filter(|_| report.levels.len() > 1)
    {
        let parent = |members: &Vec<u32>| {
            let above = views.last()?.memberships.of(*members.first()? as usize);
            Some(*above.first()? as usize + 1)
        };
        let parents: Vec<usize> = (cover.communities().iter())
            .map(|members| parent(members).unwrap_or(0))
            .collect();
        if let Some(above) = views.last_mut() {
            for parent in parents.iter().filter(|&&parent| parent > 0) {
                above.parts[parent - 1] += 1;
            }
        }
        views.push(LevelView {
            count: whole(parents.len()),
            evidence: fixed(*evidence, 1),
            memberships: Memberships::new(cover),
            parts: vec![0; parents.len()],
            parents,
        });
    }
    views
}

fn link_down(views: &[LevelView], level: usize, community: usize) -> Option<(String, String)> {
    let parts = *views.get(level)?.parts.get(community)?;
    let target = format!("level-{}-{}", level + 1, community + 1);
    (parts > 0).then(|| (target, format!("Open its {}", counted(parts, "part"))))
}

/// The link from a card of the shown level: to its parts, or else to its siblings.
pub(super) fn link(
    views: &[LevelView],
    level: usize,
    community: usize,
) -> Option<(String, String)> {
    link_down(views, level, community).or_else(|| {
        let parent = *views.get(level)?.parents.get(community)?;
        let text = format!("Part of community {parent} of level {level}");
        (parent > 0).then(|| (format!("level-{level}-{parent}"), text))
    })
}

/// Each level's cards and their parents, as `cards.js` takes them.
pub(super) fn to_json(report: &FitReport<'_>, views: &[LevelView]) -> String {
    let mut json = String::new();
    for (index, (level, view)) in report.levels.iter().zip(views).enumerate() {
        let grouping = Grouping {
            report,
            cover: &level.cover,
            memberships: &view.memberships,
            cards: &level.cards,
            confidence: None,
        };
        let card = |(community, &parent): (usize, &usize)| {
            let (nodes, is_whole) = match parent.checked_sub(1) {
                None => (report.network.node_count(), view.parents.len() == 1),
                Some(parent) => (
                    report.levels[index - 1].cover.communities()[parent].len(),
                    views[index - 1].parts[parent] == 1,
                ),
            };
            let card = grouping.view(community, nodes, view.parents.len() > MAX_WRITTEN_CARDS);
            let card = CardView {
                link: link_down(views, index, community),
                note: if is_whole {
                    "It is not divided at this level."
                } else {
                    card.note
                },
                ..card
            };
            card.to_json()
        };
        json += if index == 0 {
            "[{\"cards\":"
        } else {
            ",{\"cards\":"
        };
        append_array(&mut json, view.parents.iter().enumerate().map(card));
        json += ",\"parents\":";
        append_array(&mut json, view.parents.iter().copied().map(Value::from));
        json += "}";
    }
    json + "]"
}
