//! Belief propagation: over all communities, or over a shortlist for each node.

mod overlap;
mod passing;
mod run;
mod shortlist;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use overlap::Overlap;
pub(crate) use run::Run;
pub(crate) use shortlist::{Shortlist, SparseRun};
