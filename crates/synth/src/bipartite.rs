use derive_setters::Setters;
use psbpg_network::settings::Settings;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::{Error, Planted, Sbm, Size};

/// The Erdős–Rényi bipartite network: two sides, with links between them and none inside.
///
/// ```
/// let planted = psbpg_synth::Bipartite::new([200, 300], 0.1).generate(1)?;
/// assert_eq!(planted.mixing(), 1.0);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Bipartite {
    /// The nodes on each side.
    #[default([200, 300])]
    #[schemars(extend("minimum" = 1))]
    sizes: [usize; 2],
    /// The probability of each link between the sides, p_ER.
    #[default = 0.1]
    #[schemars(range(min = 0, max = 1))]
    p: f64,
}

impl Bipartite {
    /// Sides of the given `sizes`, each pair across them linked with probability `p` (p_ER).
    pub fn new(sizes: [usize; 2], p: f64) -> Self {
        Self { sizes, p }
    }

    /// Checks the settings, in O(1).
    ///
    /// # Errors
    /// If a side is empty, `p` is not a probability, or the network would be too large.
    pub fn check(&self) -> Result<(), Error> {
        self.block_model()?.check()
    }

    /// How large its networks are.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn size(&self) -> Result<Size, Error> {
        self.block_model()?.size()
    }

    /// Draws a network, in O(n + links).
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn generate(&self, seed: u64) -> Result<Planted, Error> {
        self.block_model()?.generate(seed)
    }

    fn block_model(&self) -> Result<Sbm, Error> {
        Settings::of(self)?;
        let blocks = vec![vec![0.0, self.p], vec![self.p, 0.0]];
        Ok(Sbm::new(self.sizes.to_vec(), blocks))
    }
}
