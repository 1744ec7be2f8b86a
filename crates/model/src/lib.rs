//! PSB_PG and dc-bp: block models that find communities in attributed networks.
//!
//! [`psb_pg`] is the algorithm of Chang, Jia, Yin and Zheng, "A Generative Model for Exploring
//! Structure Regularities in Attributed Networks", whose equation numbers these docs use.
//!
//! A large fit runs on the current rayon pool. One seed gives the same bits for any number of
//! threads and any [`Isa`].
//!
//! ```
//! use psbpg_model::psb_pg::{Params, ReadOut};
//! use psbpg_network::{Merge, NetworkBuilder, NodeId};
//!
//! // Two triangles, joined by one link.
//! let mut builder = NetworkBuilder::new(Merge::Sum);
//! for (i, j) in [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)] {
//!     builder.add_link(NodeId(i), NodeId(j), 1.0)?;
//! }
//! let fit = Params::new(2).restarts(5).fit(&builder.build())?;
//!
//! let partition = fit.partition(ReadOut::Share);
//! assert_eq!(partition.sizes(), [3, 3]);
//! assert_ne!(partition.labels()[0], partition.labels()[5]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod dc_bp;
pub mod psb_pg;

pub use psbpg_kernels::Isa;
pub use psbpg_network::FitError as Error;
