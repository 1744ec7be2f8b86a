//! What the machine and its environment variables decide.

mod data;
mod executable;
mod free_memory;
mod machine;
mod memory;
mod signals;
mod variable;

pub(crate) use data::DataFolders;
pub(crate) use executable::program;
pub use executable::set_program;
pub(crate) use machine::Threads;
pub use machine::machine;
pub(crate) use memory::reserve_for_network;
pub use memory::shortage;
pub(crate) use signals::uninterrupted;
