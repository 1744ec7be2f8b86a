//! From the winning proposal to memberships, confidence, stability and levels.

mod describe;
mod doubt;
mod finish;
mod grounds;
mod levels;
mod present;
mod sizes;
mod stability;

pub(crate) use present::present;
pub use stability::Stability;
