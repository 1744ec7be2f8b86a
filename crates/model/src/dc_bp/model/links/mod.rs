//! The models of links. A network's is the sum of one for each layer.

mod blocks;
mod counts;
mod directions;
mod interface;
mod layers;
mod signs;
mod weights;

pub(crate) use blocks::{Blocks, LinkCounts, inside_affinity, pairs};
pub(crate) use counts::Counted;
pub(crate) use interface::{Explained, Grouping, Links};
pub(crate) use layers::{Layer, Layers};
