//! The `degrade` key of a network.

use anyhow::Result;
use psbpg::digest::derive_seed;
use psbpg::settings::Settings;
use psbpg_network::Network;
use psbpg_synth::Degradation;

/// Raised whenever the same shares and seed do other damage, to disown stored runs.
pub(crate) const VERSION: u32 = 1;

/// Whether any share is above 0.
pub(crate) fn does_damage(shares: &Settings) -> bool {
    shares.changed().next().is_some()
}

/// The shares have no say in the random stream, so a larger one strikes all that a smaller does.
pub(crate) fn apply(
    shares: &Settings,
    network: &Network,
    link_stream: &str,
    seed: u64,
) -> Result<Network> {
    let seed = derive_seed(&format!("degrade {link_stream}"), seed);
    Ok(shares.parse::<Degradation>()?.apply(network, seed)?)
}
