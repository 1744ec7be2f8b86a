//! From a method and a data set to one result, and from that to files and text.

mod chance;
mod files;
mod fitter;
mod graphml;
mod json;
mod levels;
mod marks;
mod page;
mod ranking;
mod result;
mod snapshot;
mod summary;
mod warnings;

pub use files::FILE_NAMES;
pub use fitter::{Fitter, fit};
pub use levels::Level;
pub use marks::Mark;
pub use ranking::by_size;
pub use result::Fit;
