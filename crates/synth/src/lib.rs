//! Benchmark networks with planted communities and attributes: LFR, ABCD, SBM, GN and bipartite.
//!
//! A generator ([`Lfr`], [`Abcd`], [`Sbm`], [`Bipartite`], [`Gn`]) makes the links and their true
//! communities. [`Attributes`] then plants attributes on them, from a seed of its own, so one
//! graph can carry many sets of attributes. A node's number says nothing of its community.
//! A [`Degradation`] damages any network, generated or real.
//!
//! ```
//! use psbpg_synth::{Attributes, Lfr, informed_classifier};
//!
//! let planted = Lfr::new(500).mu(0.3).communities(14).generate(1)?;
//! assert!((planted.mixing() - 0.3).abs() <= 0.005);
//!
//! let attributed = Attributes::new(5, 0.9, 0.1).plant(&planted, 2)?;
//! assert_eq!(attributed.network().attribute_count(), 70);
//!
//! let reference = informed_classifier(&planted, Some(&attributed))?;
//! assert_eq!(&reference.to_cover(), planted.truth());
//! # Ok::<(), psbpg_synth::Error>(())
//! ```

mod abcd;
mod attributes;
mod bipartite;
mod degrade;
mod error;
mod gn;
mod graph;
mod informed;
mod lfr;
mod numbers;
mod planted;
mod power_law;
mod random;
mod sbm;
mod size;

pub use abcd::Abcd;
pub use attributes::{Attributed, Attributes};
pub use bipartite::Bipartite;
pub use degrade::Degradation;
pub use error::Error;
pub use gn::Gn;
pub use informed::informed_classifier;
pub use lfr::Lfr;
pub use planted::Planted;
pub use sbm::Sbm;
pub use size::Size;
