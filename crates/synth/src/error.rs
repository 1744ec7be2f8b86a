use std::fmt::Display;

use psbpg_network::MAX_NODES;
use psbpg_network::settings::Refusal;

/// The most links, memberships or attribute non-zeros that settings may ask for.
const MAX_ENTRIES: f64 = 1e9;

/// Why a network could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or contradicts another.
    #[error(transparent)]
    Setting(#[from] Refusal),
    /// The settings ask for more than a machine can be expected to hold.
    #[error("these settings make about {count:.1e} {what}, and the limit is {MAX_ENTRIES:e}")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many are expected.
        count: f64,
    },
    /// The settings are too tight: no draw could meet them.
    #[error("no network met these settings in {attempts} attempts: {reason}")]
    #[non_exhaustive]
    Unmet {
        /// How many draws were made.
        attempts: usize,
        /// What stopped the last one, and what to change.
        reason: String,
    },
    /// The informed classifier was given overlapping communities.
    #[error("the informed classifier needs disjoint communities, and these overlap")]
    OverlappingTruth,
    /// The informed classifier was given the attributes of another network.
    #[error("the attributes were planted on another network")]
    ForeignAttributes,
    /// The network could not be assembled.
    #[error(transparent)]
    Network(#[from] psbpg_network::Error),
}

/// Refuses the setting `name` unless `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl Display,
    expected: impl Display,
) -> Result<(), Error> {
    if holds {
        return Ok(());
    }
    Err(Refusal::new(name, format_args!("{name} is {value}, expected {expected}")).into())
}

/// Requires a count of nodes or attributes that a network can hold.
pub(crate) fn require_count(name: &'static str, count: usize) -> Result<(), Error> {
    let holds = (1..=MAX_NODES).contains(&count);
    require(holds, name, count, format_args!("1 to {MAX_NODES}"))
}

pub(crate) fn require_room(what: &'static str, count: f64) -> Result<(), Error> {
    if count > MAX_ENTRIES {
        return Err(Error::TooLarge { what, count });
    }
    Ok(())
}
