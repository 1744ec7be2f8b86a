//! The methods that PSB_PG is compared with.
//!
//! | Module | Links | Attributes | Finds |
//! |---|---|---|---|
//! | [`nembp`] | undirected | generated | c communities of any structure |
//! | [`bnpa`] | undirected | generated | communities of any structure, and their number |
//! | [`pcl_dc`] | directed | regressed on | c assortative communities |
//! | [`ppsb_dc`] | directed | regressed on | c communities of any structure |
//! | [`kmeans`] | not read | TF-IDF, and numbers | c clusters |
//! | [`louvain`] | undirected | not read | assortative communities, and their number |
//!
//! The first four are the paper's rivals. PCL_DC follows its author's programs. **NEMBP, BNPA and
//! PPSB_DC are reconstructions** whose original papers could not be opened, and some defaults were
//! picked after seeing the PSB_PG paper's Table 3. `docs/baselines.md` has the details.
//!
//! Every module has a `Params` builder whose `fit` runs on one thread and returns a [`Found`]. One
//! seed gives the same bits on every machine. Costs are stated for n nodes, m links, K attributes,
//! Z non-zero attribute entries and c communities.
//!
//! ```
//! use psbpg_baselines::nembp;
//! use psbpg_network::{AttributeId, Merge, NetworkBuilder, NodeId};
//!
//! // Two cliques of five nodes, each with an attribute of its own.
//! let mut builder = NetworkBuilder::new(Merge::Sum);
//! for node in 0..10 {
//!     builder.add_attribute(NodeId(node), AttributeId(node / 5), 1.0)?;
//!     for other in node / 5 * 5..node {
//!         builder.add_link(NodeId(node), NodeId(other), 1.0)?;
//!     }
//! }
//!
//! let fit = nembp::Params::new(2).seed(1).fit(&builder.build())?;
//! let labels = fit.partition().labels();
//! assert_eq!(fit.partition().sizes(), [5, 5]);
//! assert_eq!(labels[..5], [labels[0]; 5]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod bnpa;
pub mod kmeans;
pub mod louvain;
pub mod nembp;
pub mod pcl_dc;
pub mod ppsb_dc;

mod discriminative;
mod entry;
mod input;
mod labels;
mod search;
mod separation;
mod start;
#[cfg(test)]
mod testing;

pub use psbpg_network::{FitError as Error, Found};
