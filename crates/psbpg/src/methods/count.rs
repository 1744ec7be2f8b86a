//! dc-bp's choice of the number of communities, for a method that cannot choose.

use psbpg_model::dc_bp::Params;
use psbpg_network::{Figure, Found, MAX_COMMUNITIES, Network, notice};

use crate::error::Result;
use crate::method::Context;

/// The number of communities that the data supports.
#[derive(Debug, Clone)]
pub struct ChosenCount {
    /// The number.
    pub count: usize,
    evidence: Vec<(usize, f64)>,
    reached_limit: bool,
}

/// Lets dc-bp choose the number of communities, which may `overlap`, with its own defaults.
///
/// # Errors
/// If dc-bp cannot fit the network, or the fit is cancelled.
pub fn choose_count(
    network: &Network,
    overlap: bool,
    context: &mut Context<'_>,
) -> Result<ChosenCount> {
    let params = Params::auto_up_to(MAX_COMMUNITIES)
        .overlap(overlap)
        .seed(context.seed());
    let _memory = context.reserve(params.memory_estimate(network))?;
    let fit = params
        .simd(context.machine.simd)
        .fit_observed(network, context)?;
    context.check_not_cancelled()?;
    Ok(ChosenCount {
        count: fit.community_count(),
        evidence: fit.evidence_curve().to_vec(),
        reached_limit: fit.doubts().reached_limit,
    })
}

impl ChosenCount {
    /// Adds the grounds for this number to an answer that was given it.
    pub fn explain(&self, found: &mut Found) {
        found.evidence.splice(..0, self.evidence.iter().copied());
        found.reached_limit |= self.reached_limit;
        if self.reached_limit {
            found.warnings.push(notice!(
                "count-limit",
                "The data supports more than the {most} that this method can take. Use dc-bp, which has no such limit.",
                most = Figure::count(MAX_COMMUNITIES, "community")
            ));
        }
    }
}
