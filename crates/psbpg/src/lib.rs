//! Finds communities in networks whose nodes have attributes, and says what marks each.
//!
//! | Step | Use |
//! |---|---|
//! | Data in | [`Reader`] for files, [`DatasetBuilder`] for matrices, [`generator`] for benchmarks |
//! | A method | [`method()`] by name, typed parameters such as [`dc_bp::Params`], or your own [`Method`] |
//! | Fitting | [`fit()`], or a [`Fitter`] for a seed, progress and cancelling |
//! | The result | [`Fit`], which also writes the files of `psbpg fit` |
//!
//! The command reaches a fit by the same calls, so one seed gives both the same answer. Large
//! fits run on the current rayon pool, and the number of threads never changes a result.
//!
//! ```
//! let dataset = psbpg::generator("gn")?.set("z_out", 4)?.generate(1)?;
//! let method = psbpg::method("dc-bp")?.set("communities", 4)?;
//! let fit = psbpg::Fitter::new(&method).seed(7).fit(&dataset)?;
//!
//! assert_eq!(fit.cover().community_count(), 4);
//! assert!(fit.scores().unwrap().nmi > Some(0.9));
//! # Ok::<(), psbpg::Error>(())
//! ```

mod embedding;
mod error;
mod fit;
mod found;
mod matrices;
mod method;
mod ranking;

pub mod digest;
pub mod generators;
pub mod methods;
pub mod output;
pub mod questions;
pub mod scores;
pub mod text;

pub use error::Error;
pub use fit::{
    Arrow, Block, FILE_NAMES, FigureFile, Fit, Fitter, LayerSummary, Level, Mark, Questions, fit,
};
pub use generators::{NamedGenerator, generator, generator_names};
pub use matrices::{DatasetBuilder, Matrix};
pub use method::{Context, Machine, Method};
pub use methods::{NamedMethod, method, method_names};
pub use ndarray;
pub use psbpg_baselines::{bnpa, kmeans, louvain, nembp, pcl_dc, ppsb_dc};
pub use psbpg_formats::{Dataset, Grouping, NamedDataset, Reader, Sources};
pub use psbpg_metrics::{CommunityProfile, Profile, Scores, Structure, score};
pub use psbpg_model::{Isa, dc_bp, psb_pg};
pub use psbpg_network::{
    Agreement, Cover, FitError, Found, Layer, LayerUse, Names, Network, Observer, Partition,
    Progress, SparseMatrix, Stop, Stream, settings, sparse,
};
pub use psbpg_network::{Figure, Notice, notice, with_flags};
pub use questions::{Known, compare};
pub use ranking::by_size;
pub use serde_json::Value;
pub use sprs;
