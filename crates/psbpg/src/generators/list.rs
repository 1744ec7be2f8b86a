//! Every generator that has a name.

use psbpg_network::settings::{Keys, Settings, keys};
use psbpg_synth::{Abcd, Bipartite, Error, Gn, Lfr, Planted, Sbm, Size};

/// Raised whenever the same settings and seed plant other attributes, to disown stored runs.
pub const ATTRIBUTES_VERSION: u32 = 1;

/// One of our generators, before it has settings.
#[derive(Debug)]
pub struct GeneratorKind {
    /// Its name in configs and on the command line.
    pub name: &'static str,
    /// What it is.
    pub about: &'static str,
    /// Raised whenever the same settings and seed give another network, to disown stored runs.
    pub version: u32,
    /// The keys of its links.
    pub keys: fn() -> Keys,
    pub(super) size: fn(&Settings) -> Result<Size, Error>,
    pub(super) generate: fn(&Settings, u64) -> Result<Planted, Error>,
}

macro_rules! generators {
    ($($name:literal, $settings:ty, version $version:literal: $about:literal;)+) => {
        &[$(GeneratorKind {
            name: $name,
            about: $about,
            version: $version,
            keys: keys::<$settings>,
            size: |settings| settings.parse::<$settings>()?.size(),
            generate: |settings, seed| settings.parse::<$settings>()?.generate(seed),
        }),+]
    };
}

/// Every generator.
pub const ALL: &[GeneratorKind] = generators! {
    "lfr", Lfr, version 1:
        "The benchmark of Lancichinetti, Fortunato and Radicchi. The defaults are the paper's settings.";
    "abcd", Abcd, version 2:
        "The benchmark of Kamiński, Prałat and Théberge. The defaults are their example's.";
    "bipartite", Bipartite, version 1:
        "Two sides, with random links between them and none inside.";
    "sbm", Sbm, version 1:
        "The stochastic block model. The defaults are the paper's SBM_Mixture.";
    "gn", Gn, version 1:
        "The benchmark of Girvan and Newman: equal groups with equal expected degrees.";
};
