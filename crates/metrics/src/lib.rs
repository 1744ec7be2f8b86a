//! Scores that compare groupings of nodes, and profiles that describe them.
//!
//! [`score`] gives every score that applies to a found grouping and a true one. Each is also a
//! function of its own: [`nmi`], [`ami`], [`ari`] and [`matched_accuracy`] for partitions, and
//! [`gnmi`], [`lfk_nmi`], [`best_match_f1`] and [`omega`] for covers. All are symmetric, are 1 for
//! equal groupings, and ignore empty communities and the order of communities.
//!
//! [`modularity`] and [`conductance`] judge a grouping by the links alone.
//! [`profile()`] describes a grouping without any truth: how its communities link, and which
//! attributes and nodes mark each. [`mean`], [`sample_sd`] and [`paired_t_test`] summarise runs.
//! [`mean_ranks`], [`friedman_test`], [`wilcoxon_test`] and [`holm`] compare methods by rank.
//!
//! ```
//! use psbpg_network::Partition;
//!
//! let truth = Partition::new(vec![0, 0, 0, 1, 1, 1]).to_cover();
//! let found = Partition::new(vec![1, 1, 0, 0, 0, 0]).to_cover();
//! let scores = psbpg_metrics::score(&truth, &found)?;
//!
//! assert_eq!(scores.accuracy, Some(5.0 / 6.0));
//! assert_eq!(psbpg_metrics::best_matching(&truth, &found)?, [Some(1), Some(0)]);
//! # Ok::<(), psbpg_metrics::Error>(())
//! ```

mod assignment;
mod cohesion;
mod cover_information;
mod error;
mod information;
mod matching;
mod pairs;
mod profile;
mod ranking;
mod ranks;
mod scores;
mod statistics;
mod sums;
mod table;

pub use cohesion::{conductance, modularity};
pub use cover_information::{gnmi, lfk_nmi};
pub use error::Error;
pub use information::{ami, nmi};
pub use matching::{best_match_f1, best_matching, matched_accuracy};
pub use pairs::{ari, omega};
pub use profile::{
    CentralNode, CommunityProfile, Marker, NumberMarker, Profile, Profiler, Structure, profile,
};
pub use ranking::distinctive_attributes;
pub use ranks::{Friedman, friedman_test, holm, mean_ranks, wilcoxon_test};
pub use scores::{Scores, score};
pub use statistics::{confidence_interval, mean, paired_t_test, sample_sd};
