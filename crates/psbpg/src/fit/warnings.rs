//! Reasons to doubt any method's answer.

use psbpg_metrics::Structure;
use psbpg_network::{Figure, Notice, Stop, notice};

use super::result::Fit;

/// Communities are arbitrary if other starts share less of their members than this.
const LEAST_STABILITY: f64 = 0.55;

/// The method's own warnings, and then those that every method gets.
pub(super) fn of(fit: &Fit) -> Vec<Notice> {
    let (mut warnings, count) = (fit.found.warnings.clone(), fit.cover.community_count());
    if let Some((iterations, Stop::IterationLimit)) = fit.found.ending
        && fit.run.settings.contains_key("tolerance")
    {
        warnings.push(notice!(
            "still-changing",
            "The fit was still changing after {steps}; --max-iterations allows more.",
            steps = Figure::count(iterations, "iteration")
        ));
    }
    let is_explained = warnings
        .iter()
        .any(|reason| reason.kind() == "fewer-communities");
    if let Some(asked) = fit
        .whole_setting("communities")
        .filter(|&asked| asked != count as u64 && !is_explained)
    {
        warnings.push(notice!(
            "fewer-communities",
            "You asked for {asked}, and the fit ended with members in {count}.",
            asked = Figure::count(asked as usize, "community"),
            count
        ));
    }
    if fit.structure == Some(Structure::Random) {
        warnings.push(notice!(
            "random-links",
            "The links do not bear these communities out: a search finds as much in random links. \
             Unless the attributes set them apart, they are arbitrary."
        ));
    }
    if let Some(share) = fit
        .mean_stability()
        .filter(|&share| share < LEAST_STABILITY)
    {
        warnings.push(notice!(
            "unstable",
            "These communities are largely arbitrary: other starts give different ones. \
             A community shares {percent}% of its nodes with its closest match.",
            percent = (100.0 * share).round()
        ));
    }
    warnings
}
