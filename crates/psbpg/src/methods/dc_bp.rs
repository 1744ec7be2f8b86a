//! dc-bp's answer.

use psbpg_model::dc_bp::{AttributeModel, Fit, LinkModel, Params, Recipe};

use psbpg_network::{Agreement, Figure, Found, Network, Notice, notice};

use crate::error::Result;
use crate::method::Context;

pub(super) const NAME: &str = "dc-bp";
pub(super) const VERSION: u32 = 4;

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
    found.reached_limit = fit.doubts().reached_limit;
    found.candidates = fit.candidates().to_vec();
    found.layers = fit.layers().to_vec();
    found.ending = Some((fit.iterations(), fit.stop()));
    found.trace = fit.trace().to_vec();
    let stability = fit.stability();
    found.agreement = (!stability.starts().is_empty()).then(|| Agreement {
        starts: stability.starts().to_vec(),
        communities: stability.communities().to_vec(),
    });
    found.evidence = fit.evidence_curve().to_vec();
    found.choices = choices(&fit);
    Ok(found)
}

fn warnings(fit: &Fit, params: &Params) -> Vec<Notice> {
    let (doubts, count, levels) = (fit.doubts(), fit.community_count(), fit.levels().len());
    let mut warnings = Vec::new();
    if doubts.reached_limit {
        warnings.push(match params.max_communities {
            Some(most) if most <= count => notice!(
                "count-limit",
                "The search stopped at max_communities = {most}, and the data may support more. \
                 Raise the limit or leave it out.",
                most
            ),
            _ => notice!(
                "count-limit",
                "The search stopped at {most}, the most that dc-bp tries unless they link inside. \
                 Give the number if there are more.",
                most = Figure::count(count, "community")
            ),
        });
    }
    if let Some(found) = doubts.supported {
        warnings.push(notice!(
            "fewer-communities",
            "You asked for {asked}, and the data supports only {found}. The others explain too \
             little to be trusted. Leave the number out to have it chosen.",
            found,
            asked = Figure::count(count, "community")
        ));
    }
    if doubts.loose_nodes > 0 {
        warnings.push(notice!(
            "loose-nodes",
            "Links cannot place {nodes}, isolated or in a separate pair. Attributes place those \
             that have any, and the rest stand in the largest community with low confidence.",
            nodes = Figure::count(doubts.loose_nodes, "node")
        ));
    }
    if let Some(recipe) = doubts.other_grouping {
        let (other, key) = match recipe {
            Recipe::Links => ("links", "attribute_weight"),
            _ => ("attributes", "link_weight"),
        };
        warnings.push(notice!(
            "two-groupings",
            "The links and the attributes describe two different groupings, and this is not that \
             of the {other}. The setting {key}=0 gives theirs.",
            other,
            key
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
        ("recipe", fit.candidates()[0].recipe.clone()),
        ("attribute model", model.to_owned()),
        (
            "attribute weight",
            format!("{:.2}", calibration.attribute_weight),
        ),
        ("link model", links.to_owned()),
        ("link weight", format!("{:.2}", calibration.link_weight)),
    ]
}
