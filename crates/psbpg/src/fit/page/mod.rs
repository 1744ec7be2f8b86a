//! A fit's `report.html` and its picture.

mod cards;
mod flows;
mod roles;

use psbpg_network::Stop;
use psbpg_report::{Caption, Column, CountOrigin, FitReport, NetworkPicture, Score, Trace};

use super::result::Fit;
use crate::embedding::dimensions;
use crate::error::Result;
use crate::scores;
use crate::settings::plain;

/// The most marks that the key gives for a community.
const KEY_MARKS: usize = 3;

pub(super) fn html(fit: &Fit) -> Result<String> {
    let (run, dataset, found) = (&fit.run, &fit.dataset, &fit.found);
    let settings = (run.settings.iter()).map(|(name, value)| (name.clone(), plain(value)));
    let first = [
        ("method", run.method.clone()),
        ("seed", run.seed.to_string()),
    ];
    let number_names = dataset.number_names.iter().zip(dimensions(dataset));
    let mut columns = fit.relevance();
    columns.sort_by_key(|column| column.fails());
    let columns = columns.into_iter().map(|one| Column {
        name: &one.column,
        effect: one.effect,
        p_value: one.p_value,
        fails: one.fails(),
    });
    let score = |(name, value)| Score {
        name,
        meaning: scores::meaning(name),
        value,
    };
    let has_links = (dataset.network.layers().iter()).any(|layer| layer.links().nnz() > 0);
    let report = FitReport {
        title: format!("Communities in “{}”", run.network),
        method: &run.label,
        picture: picture(fit, 1),
        node_ids: &dataset.node_ids,
        attribute_names: &dataset.attribute_names,
        number_names: number_names
            .map(|(name, is)| (!is).then_some(name))
            .collect(),
        link_count: dataset.network.without_signs().link_count(),
        attribute_count: dataset.attribute_count(),
        uses_links: has_links && uses(fit, "use_links", "link weight", "kmeans"),
        uses_attributes: dataset.attribute_count() > 0
            && uses(fit, "use_attributes", "attribute weight", "louvain"),
        count_origin: count_origin(fit),
        settings: (first.into_iter().map(|(name, value)| (name.into(), value)))
            .chain(settings)
            .collect(),
        choices: &run.choices,
        notices: &dataset.notices,
        warnings: &fit.warnings,
        levels: cards::of_levels(fit)?,
        shown_level: found.level,
        confidence: fit.confidence.as_deref(),
        cards: cards::of_communities(fit),
        flows: flows::of(fit),
        structure: fit.structure,
        layers: flows::layers(fit),
        columns: columns.collect(),
        roles: roles::of(fit),
        trace: (!found.trace.is_empty()).then(|| Trace {
            objective: &run.objective,
            values: &found.trace,
            stop: found.ending.map_or(Stop::IterationLimit, |(_, stop)| stop),
            level: searched_level(fit),
        }),
        scores: (fit.scores.iter().flat_map(scores::labelled).map(score)).collect(),
        evidence: &found.evidence,
        candidates: &found.candidates,
        start_agreement: found.agreement.as_ref().map_or(&[], |all| &all.starts),
    };
    Ok(report.to_html()?)
}

pub(super) fn picture(fit: &Fit, first_number: usize) -> NetworkPicture<'_> {
    let caption = |(community, name): (usize, Option<&str>)| Caption {
        name: name.map(str::to_owned),
        marks: (fit
            .marks(community)
            .iter()
            .take(KEY_MARKS)
            .map(cards::phrase))
        .collect(),
    };
    let names = fit.names().into_iter().enumerate();
    NetworkPicture {
        first_number,
        captions: names
            .take(NetworkPicture::MAX_LABELS)
            .map(caption)
            .collect(),
        ..NetworkPicture::new(&fit.dataset.network, &fit.cover, fit.run.seed)
    }
}

/// Whether a source had a say: no `setting` hid it, its chosen `weight` is not 0, and the method is
/// not the one that is `blind` to it.
fn uses(fit: &Fit, setting: &str, weight: &str, blind: &str) -> bool {
    let is_zero = |(name, value): &(String, String)| name == weight && value.parse() == Ok(0.0);
    fit.run.settings.get(setting).is_none_or(|is| is == true)
        && !fit.run.choices.iter().any(is_zero)
        && fit.run.method != blind
}

fn count_origin(fit: &Fit) -> CountOrigin {
    let asked = fit.whole_setting("communities");
    if asked == Some(fit.cover.community_count() as u64) {
        CountOrigin::Given
    } else if asked.is_some() {
        CountOrigin::Method
    } else if fit.whole_setting("level").is_some() {
        CountOrigin::Level
    } else if fit.is_at_limit() {
        CountOrigin::Limit
    } else if fit.chosen_count().is_some() {
        CountOrigin::Chosen
    } else {
        CountOrigin::Method
    }
}

/// The level that the winning candidate became. Levels are at least twofold apart, so the few
/// communities that the last run may lose cannot mislead.
fn searched_level(fit: &Fit) -> usize {
    let winner = fit.whole_setting("level").and(fit.found.candidates.first());
    let nearest = winner.and_then(|winner| {
        let gap = |&at: &usize| {
            fit.levels[at]
                .partition
                .community_count()
                .abs_diff(winner.count)
        };
        (0..fit.levels.len()).min_by_key(gap)
    });
    nearest.unwrap_or(fit.found.level)
}
