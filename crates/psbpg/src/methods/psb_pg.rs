//! PSB_PG's answer, and the other ways to read it.

use psbpg_model::psb_pg::Params;
use psbpg_network::{Cover, Found, Network};

use crate::error::Result;
use crate::method::Context;

pub(super) const NAME: &str = "psb-pg";

/// `overlap` is last, since it has a say in a number of communities that is chosen.
pub(super) const READ_OUT_KEYS: [&str; 4] = ["read_out", "overlap_rule", "threshold", "overlap"];

pub(super) fn find(params: &Params, network: &Network, context: &mut Context<'_>) -> Result<Found> {
    let fit = params
        .clone()
        .simd(context.machine.simd)
        .fit_observed(network, context)?;
    Ok(fit.into_found(params))
}

pub(super) fn reread(params: &Params, found: &Found) -> Option<Cover> {
    let (theta, shares) = (found.theta.as_ref()?, found.memberships.as_ref()?);
    let d = found.propensities.as_ref()?;
    Some(params.read(d.view(), theta.to_dense().view(), shares.to_dense().view()))
}
