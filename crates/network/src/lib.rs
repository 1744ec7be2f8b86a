//! Attributed networks, partitions and covers: the types that the psbpg crates share.
//!
//! A [`Network`] holds links and attributes and nothing else. True labels travel beside it, as a
//! [`Partition`] or a [`Cover`], so a method that is given a network cannot see them.
//!
//! ```
//! use psbpg_network::{AttributeId, Merge, NetworkBuilder, NodeId};
//!
//! let mut builder = NetworkBuilder::new(Merge::Sum);
//! builder.add_link(NodeId(0), NodeId(1), 1.0)?;
//! builder.add_link(NodeId(1), NodeId(2), 2.5)?;
//! builder.add_attribute(NodeId(2), AttributeId(0), 1.0)?;
//! let network = builder.build();
//!
//! assert_eq!((network.node_count(), network.link_count()), (3, 2));
//! assert_eq!(network.neighbours(1).indices, [0, 2]);
//! assert_eq!(network.degree(1), 3.5);
//! # Ok::<(), psbpg_network::Error>(())
//! ```

mod builder;
mod cover;
mod error;
mod fitting;
mod found;
mod layer;
mod memberships;
mod names;
mod network;
mod notice;
mod numbers;
mod partition;
pub mod settings;
mod sparse;
pub mod wording;

pub use builder::{AttributeId, Link, Merge, NetworkBuilder, NodeId};
pub use cover::Cover;
pub use error::{Error, FitError};
pub use fitting::{Observer, Progress, Scheme, Silent, Stop, Stream, start_blocks, stream};
pub use found::{Agreement, Candidate, Found, LayerUse, sparse};
pub use layer::Layer;
pub use memberships::Memberships;
pub use names::Names;
pub use network::Network;
pub use notice::{Figure, Notice, with_flags};
pub use numbers::Gap;
pub use partition::Partition;
pub use sparse::{Row, SparseMatrix};

/// The most nodes, and the most attributes, that a network may have.
pub const MAX_NODES: usize = 100_000_000;

/// The most communities that a method may be asked for.
pub const MAX_COMMUNITIES: usize = 4096;

/// The largest link weight or attribute count. Sums and products of such values stay finite.
pub const MAX_WEIGHT: f64 = 1e30;
