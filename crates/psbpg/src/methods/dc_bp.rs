//! dc-bp's answer.

use psbpg_model::dc_bp::{AttributeModel, Fit, LinkModel, Params};

use psbpg_network::{Agreement, Figure, Found, MAX_COMMUNITIES, Network, Notice, notice};

use crate::error::Result;
use crate::method::Context;

pub(super) const NAME: &str = "dc-bp";
pub(super) const VERSION: u32 = 2;

pub(super) fn find(params: &Params, network: &Network, context: &mut Context<'_>) -> Result<Found> {
    let fit = params
        .clone()
        .simd(context.machine.simd)
        .fit_observed(network, context)?;
    let mut found = Found::new(if params.overlap {
        fit.cover().clone()
    } else {
        fit.partition().to_cover()
    });
    [found.memberships, found.theta, found.phi] = fit.sparse().map(|matrix| Some(matrix.clone()));
    let levels = fit.levels().iter();
    found.levels = levels
        .map(|level| (level.partition.clone(), level.evidence))
        .collect();
    found.level = fit.chosen_level().unwrap_or(0);
    found.warnings = warnings(&fit, params);
    found.reached_limit = fit.reached_limit();
    found.ending = Some((fit.iterations(), fit.stop()));
    found.trace = fit.trace().to_vec();
    let stability = fit.stability();
    found.agreement = (stability.starts().len() > 1).then(|| Agreement {
        starts: stability.starts().to_vec(),
        communities: stability.communities().to_vec(),
    });
    found.evidence = fit.evidence_curve().to_vec();
    found.choices = choices(&fit);
    Ok(found)
}

/// The limits that the fit reached, and why it has fewer communities or levels than were asked for.
fn warnings(fit: &Fit, params: &Params) -> Vec<Notice> {
    let (count, levels) = (fit.community_count(), fit.levels().len());
    let found = fit
        .partition()
        .sizes()
        .into_iter()
        .filter(|&size| size > 0)
        .count();
    let mut warnings = Vec::new();
    if fit.reached_limit() {
        warnings.push(match params.max_communities {
            Some(most) if most <= MAX_COMMUNITIES || levels > 1 => notice!(
                "count-limit",
                "The search stopped at max_communities = {most}, and the data may support more. Raise the limit or leave it out.",
most
            ),
            _ => notice!("count-limit", "The search stopped at {most}, the most that dc-bp can find unless they link inside.",
                most = Figure::count(MAX_COMMUNITIES, "community")
            ),
        });
    } else if found < count && levels == 0 {
        warnings.push(notice!(
            "fewer-communities",
            "You asked for {asked}, and the data supports only {found}: the others would explain too little, so they stayed empty. Leave the number out to have it chosen.",
            found,
            asked = Figure::count(count, "community")
        ));
    }
    if let Some(level) = params.level.filter(|&level| level > levels) {
        warnings.push(notice!(
            "no-such-level",
            "There is no level {level}: the data supports {levels}, and this is the finest.",
            level,
            levels = Figure::count(levels, "level")
        ));
    }
    warnings
}

fn choices(fit: &Fit) -> Vec<(&'static str, String)> {
    let calibration = fit.calibration();
    let model = match calibration.attribute_model {
        AttributeModel::Absent => "none",
        AttributeModel::Multinomial { .. } => "multinomial",
        AttributeModel::Ratios => "ratios",
        AttributeModel::Bernoulli => "Bernoulli",
        AttributeModel::Gaussian => "Gaussian",
        _ => "other",
    };
    let links = match calibration.link_model {
        LinkModel::General => "general",
        LinkModel::Assortative => "assortative",
        _ => "other",
    };
    vec![
        ("attribute model", model.to_owned()),
        (
            "attribute weight",
            format!("{:.2}", calibration.attribute_weight),
        ),
        ("link model", links.to_owned()),
        ("link weight", format!("{:.2}", calibration.link_weight)),
    ]
}
