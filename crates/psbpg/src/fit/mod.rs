//! From a method and a data set to one result, and from that to files and text.

mod answers;
mod chance;
mod figure;
mod files;
mod fitter;
mod graphml;
mod json;
mod layers;
mod levels;
mod marks;
mod page;
mod result;
mod snapshot;
mod summary;
mod warnings;

pub use answers::Questions;
pub use figure::FigureFile;
pub use files::FILE_NAMES;
pub use fitter::{Fitter, fit};
pub use layers::{Arrow, Block, LayerSummary};
pub use levels::Level;
pub use marks::Mark;
pub use result::Fit;
