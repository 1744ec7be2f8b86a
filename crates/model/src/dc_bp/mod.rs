//! dc-bp: a degree-corrected block model with attributes, fitted by belief propagation.
//!
//! It finds communities that link inside, across or in any mixture, from links, attributes or
//! both. `docs/dc-bp.md` gives the equations.
//!
//! A network passes through once. Each recipe of `propose` lists starts and models, `refine`
//! improves them, and `judge` scores the results. A `contest` does that for one number of
//! communities, `count` chooses among numbers, and `answer` reads the winner.
//!
//! With n nodes, m links, Z attribute values and c communities, a sweep takes O((m + Z + n)c) time
//! where communities link inside, and O((m + n)c² + Zc) otherwise. Beyond a few dozen communities
//! that link inside, time and memory no longer depend on c.
//!
//! ```
//! use psbpg_model::dc_bp::Params;
//! use psbpg_network::{Merge, NetworkBuilder, NodeId};
//!
//! // Three cliques of eight nodes, joined in a ring.
//! let mut builder = NetworkBuilder::new(Merge::Sum);
//! for i in 0..24 {
//!     for j in i + 1..(i / 8 * 8 + 8).max(i + 2) {
//!         builder.add_link(NodeId(i), NodeId(j % 24), 1.0)?;
//!     }
//! }
//! let fit = Params::auto().fit(&builder.build())?;
//!
//! assert_eq!(fit.partition().sizes(), [8, 8, 8]);
//! assert!(fit.confidence().iter().all(|&confidence| confidence > 0.99));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod budget;
mod choices;
mod contest;
mod count;
mod data;
mod fit;
mod inference;
mod judge;
mod labels;
mod model;
mod params;
mod propose;
mod refine;
mod request;
mod search;
mod solver;
mod tuning;

pub use answer::Stability;
pub use choices::{
    AttributeFamily, AttributeModel, Calibration, Doubts, LinkModel, Recipe, WeightModel,
};
pub use fit::{Fit, Level};
pub use params::Params;
