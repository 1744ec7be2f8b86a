//! What a fit can be asked beyond its communities: which links are missing, what a few known labels
//! make of the rest, which columns matter, who stands between groups, and how two answers differ.
//!
//! Each question takes a network and communities, so every method can answer it.

mod blocks;
mod columns;
mod compare;
mod known;
mod linear;
mod links;
mod points;
mod relevance;
mod roles;
mod suggest;

pub use compare::{Difference, Match, Move, compare};
pub use known::Known;
pub use links::{LinkScorer, link_auc};
pub use relevance::Relevance;
pub(crate) use relevance::{relevance, without_failed};
pub use roles::Role;
pub(crate) use roles::roles;
pub use suggest::Suggestion;
