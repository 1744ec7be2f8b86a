use derive_setters::Setters;
use psbpg_network::MAX_COMMUNITIES;
use psbpg_network::settings::Settings;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::error::{require, require_count};
use crate::{Error, Planted, Sbm, Size};

/// The Girvan–Newman benchmark: equal groups, in which a node expects `z_out` of its links to
/// leave its group. The default is 4 groups of 32 nodes with mean degree 16.
///
/// ```
/// let planted = psbpg_synth::Gn::new(4.0).generate(1)?;
/// assert_eq!(planted.network().node_count(), 128);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Gn {
    /// The number of groups.
    #[default = 4]
    #[schemars(range(min = 1, max = MAX_COMMUNITIES))]
    groups: usize,
    /// The nodes in each group.
    #[default = 32]
    #[schemars(range(min = 1))]
    group_size: usize,
    /// The expected degree.
    #[default = 16.0]
    #[schemars(range(min = 0))]
    mean_degree: f64,
    /// The expected links of a node that leave its group.
    #[default = 1.0]
    #[schemars(range(min = 0))]
    z_out: f64,
}

impl Gn {
    /// The classic benchmark, with `z_out` links a node expected to leave its group.
    pub fn new(z_out: f64) -> Self {
        Self::default().z_out(z_out)
    }

    /// Checks the settings, in O(groups²).
    ///
    /// # Errors
    /// If a node is to have more links, inside or outside its group, than there are nodes there,
    /// or a setting is out of range.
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

    /// Draws a network, in O(n + links + groups²).
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn generate(&self, seed: u64) -> Result<Planted, Error> {
        self.block_model()?.generate(seed)
    }

    fn block_model(&self) -> Result<Sbm, Error> {
        let (groups, size) = (self.groups, self.group_size);
        let (degree, z_out) = (self.mean_degree, self.z_out);
        Settings::of(self)?;
        require_count("groups × group_size", groups.saturating_mul(size))?;

        let (inside, outside) = ((size - 1) as f64, ((groups - 1) * size) as f64);
        require(
            z_out <= degree.min(outside),
            "z_out",
            z_out,
            format_args!(
                "a number from 0 to mean_degree ({degree}), and no more than the {outside} nodes \
                 outside a group"
            ),
        )?;
        let z_in = degree - z_out;
        let expected = format_args!("at most {inside}, the other nodes in a group");
        require(z_in <= inside, "mean_degree − z_out", z_in, expected)?;

        let mut blocks = vec![vec![z_out / outside.max(1.0); groups]; groups];
        for (group, row) in blocks.iter_mut().enumerate() {
            row[group] = z_in / inside.max(1.0);
        }
        Ok(Sbm::new(vec![size; groups], blocks))
    }
}
