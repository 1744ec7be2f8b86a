//! What a fit is asked for.

use psbpg_kernels::{Isa, LANES};

use super::choices::Fixed;
use super::data::Dimensions;
use super::tuning::TUNING;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Request {
    /// The number of communities, or with `choose` the most that are allowed.
    pub(crate) communities: usize,
    pub(crate) choose: bool,
    /// The level that is the answer, from 1.
    pub(crate) level: Option<usize>,
    pub(crate) overlap: bool,
    pub(crate) restarts: Option<usize>,
    pub(crate) max_iterations: usize,
    pub(crate) tolerance: f64,
    pub(crate) fixed: Fixed,
    pub(crate) seed: u64,
    pub(crate) simd: Isa,
}

impl Request {
    pub(crate) fn dimensions(&self) -> Dimensions {
        let (fewest, most) = TUNING.dimensions;
        let wanted = if self.choose {
            fewest
        } else {
            self.communities.saturating_mul(2)
        };
        let counts = wanted.clamp(fewest, most).next_multiple_of(LANES);
        Dimensions {
            counts,
            numbers: 2 * counts,
        }
    }
}
