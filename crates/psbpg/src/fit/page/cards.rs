//! What the report's cards are told of each community, at every level.

use psbpg_metrics::{CommunityProfile, Profiler};
use psbpg_report::{Card, Level, MarkKind};

use super::flows;
use crate::embedding::dimensions;
use crate::error::Result;
use crate::fit::marks::{Mark, marks};
use crate::fit::result::Fit;
use crate::questions::without_failed;

pub(super) fn of_communities(fit: &Fit) -> Vec<Card<'_>> {
    let described = fit.profile.communities().iter().zip(fit.names());
    let own = |(community, (profile, name))| Card {
        name,
        stability: fit.stability(community),
        ..card(fit, profile)
    };
    described.enumerate().map(own).collect()
}

/// The communities of each level, described against their siblings, unless there is only one.
pub(super) fn of_levels(fit: &Fit) -> Result<Vec<Level<'_>>> {
    if fit.levels.len() < 2 {
        return Ok(Vec::new());
    }
    let network = without_failed(&fit.dataset.network, &fit.relevance)?;
    let is_dimension = dimensions(&fit.dataset);
    let mut profiler = Profiler::new(fit.run.top).embedding(&is_dimension);
    let mut described = Vec::new();
    for (at, level) in fit.levels.iter().enumerate() {
        let cover = level.partition.to_cover();
        // The siblings of the first level are the whole network, as in the fit's own profile.
        let own = (at > 0 || cover != fit.cover).then(|| profiler.profile(&network, &cover));
        let own = own.transpose()?;
        let profile = own.as_ref().unwrap_or(&fit.profile);
        described.push(Level {
            cover,
            evidence: level.log_evidence,
            cards: (profile.communities().iter().map(|part| card(fit, part))).collect(),
            flows: flows::flattened(profile),
        });
        profiler = profiler.within(&level.partition);
    }
    Ok(described)
}

fn card<'a>(fit: &'a Fit, community: &CommunityProfile) -> Card<'a> {
    let marks = marks(&fit.dataset, community, fit.run.top).into_iter();
    let shown = |mark: Mark<'_>| {
        let (kind, values) = match rates(&mark) {
            Some(rates) => (MarkKind::Share, rates),
            None => (MarkKind::Mean, mark.means),
        };
        let name = mark.name.to_owned();
        psbpg_report::Mark { name, kind, values }
    };
    Card {
        marks: marks.map(shown).collect(),
        central_nodes: community.central_nodes.iter().map(|c| c.node).collect(),
        typical_nodes: community.typical_nodes.clone(),
        ..Card::default()
    }
}

/// None if it is the means that differ.
fn rates(mark: &Mark<'_>) -> Option<[f64; 2]> {
    mark.marker
        .filter(|it| !it.differs_in_amount())
        .and(mark.rates)
}

/// A mark without its figures.
pub(super) fn phrase(mark: &Mark<'_>) -> String {
    let side = match rates(mark) {
        Some(_) => "",
        None if mark.means[0] < mark.means[1] => "low ",
        None => "high ",
    };
    format!("{side}{}", mark.name)
}
