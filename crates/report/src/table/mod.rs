//! Tables of results, written as Markdown, LaTeX or HTML.

mod data;
mod html;
mod latex;
mod layout;
mod markdown;

pub use data::{Cell, Table, Verdict};
