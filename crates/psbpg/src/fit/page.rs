//! A fit's `report.html`.

use ndarray::Array2;
use psbpg_metrics::{CommunityProfile, Profiler};
use psbpg_network::Stop;
use psbpg_report::{Caption, Card, FitReport, Level, MarkKind, NetworkPicture, Trace};

use super::marks::{Mark, marks};
use super::result::Fit;
use crate::embedding::dimensions;
use crate::error::Result;
use crate::scores;
use crate::settings::plain;

pub(super) fn html(fit: &Fit) -> Result<String> {
    let (run, dataset, found) = (&fit.run, &fit.dataset, &fit.found);
    let settings = (run.settings.iter()).map(|(name, value)| (name.clone(), plain(value)));
    let cards = fit.profile.communities().iter().enumerate();
    let (structure, shown) = (
        fit.structure,
        fit.cover.community_count().min(FitReport::MAX_BLOCKS),
    );
    let ratio = |(r, s)| fit.profile.link_ratio(r, s).unwrap_or(f64::NAN);
    let report = FitReport {
        title: format!("Communities in “{}”", run.network),
        method: &run.label,
        network: &dataset.network,
        node_ids: &dataset.node_ids,
        communities: &fit.cover,
        seed: run.seed,
        settings: [("seed".into(), run.seed.to_string())]
            .into_iter()
            .chain(settings)
            .collect(),
        choices: run.choices.clone(),
        notices: dataset.notices.iter().map(ToString::to_string).collect(),
        warnings: fit.warnings.iter().map(ToString::to_string).collect(),
        levels: described_levels(fit)?,
        shown_level: found.level,
        confidence: fit.confidence.as_deref(),
        cards: cards
            .map(|(at, profile)| card(fit, profile, fit.stability(at)))
            .collect(),
        blocks: structure.map(|_| Array2::from_shape_fn((shown, shown), ratio)),
        structure,
        trace: (!found.trace.is_empty()).then(|| Trace {
            objective: &run.objective,
            values: &found.trace,
            stop: found.ending.map_or(Stop::IterationLimit, |(_, stop)| stop),
        }),
        scores: fit.scores.iter().flat_map(scores::labelled).collect(),
        selection: fit.chosen_count().zip(Some(&found.evidence[..])),
        start_agreement: found.agreement.as_ref().map_or(&[], |all| &all.starts),
    };
    Ok(report.to_html()?)
}

pub(super) fn picture(fit: &Fit, first_number: usize) -> NetworkPicture<'_> {
    let caption = |(community, name): (usize, Option<&str>)| Caption {
        name: name.map(str::to_owned),
        marks: fit.marks(community).iter().take(3).map(phrase).collect(),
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

/// A mark without its figures.
fn phrase(mark: &Mark<'_>) -> String {
    let side = match mark.marker {
        Some(marker) if !marker.differs_in_amount() => "",
        _ if mark.means[0] < mark.means[1] => "low ",
        _ => "high ",
    };
    format!("{side}{}", mark.name)
}

/// The communities of each level, described against their siblings, unless there is only one.
fn described_levels(fit: &Fit) -> Result<Vec<Level>> {
    if fit.levels.len() < 2 {
        return Ok(Vec::new());
    }
    let network = crate::questions::without_failed(&fit.dataset.network, &fit.relevance)?;
    let is_dimension = dimensions(&fit.dataset);
    let mut profiler = Profiler::new(fit.run.top).embedding(&is_dimension);
    let mut described = Vec::new();
    for level in &fit.levels {
        let cover = level.partition.to_cover();
        let profile = profiler.profile(&network, &cover)?;
        let cards = profile
            .communities()
            .iter()
            .map(|part| card(fit, part, None));
        described.push(Level {
            cover,
            evidence: level.log_evidence,
            cards: cards.collect(),
        });
        profiler = profiler.within(&level.partition);
    }
    Ok(described)
}

fn card(fit: &Fit, community: &CommunityProfile, stability: Option<f64>) -> Card {
    let shown = |mark: Mark<'_>| {
        let (kind, values) = match mark.marker {
            None => (MarkKind::Number, mark.means),
            Some(marker) if marker.differs_in_amount() => (MarkKind::Amount, mark.means),
            Some(marker) => (MarkKind::Share, [marker.rate_inside, marker.rate_outside]),
        };
        let name = mark.name.into();
        psbpg_report::Mark { name, kind, values }
    };
    let marks = marks(&fit.dataset, community, fit.run.top);
    Card {
        marks: marks.into_iter().map(shown).collect(),
        central_nodes: community.central_nodes.iter().map(|c| c.node).collect(),
        typical_nodes: community.typical_nodes.clone(),
        stability,
    }
}
