//! The methods that configs and `psbpg fit` can name.

mod count;
mod dc_bp;
mod idle;
mod inputs;
mod kind;
mod list;
mod named;
mod psb_pg;

pub use count::{ChosenCount, choose_count};
pub use idle::idle_setting;
pub use inputs::{Count, Inputs};
pub use kind::MethodKind;
pub use list::{ALL, usable};
pub use named::{NamedMethod, method, method_names};
