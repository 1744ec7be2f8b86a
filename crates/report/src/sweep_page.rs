use askama::Template;

use crate::html::Inline;
use crate::{Figure, Label, Table};

/// One part of a [`SweepPage`].
#[derive(Debug, Clone, PartialEq)]
pub enum Part<'a> {
    /// Plain text.
    Paragraph(Label),
    /// Text that stands out.
    Warning(String),
    /// A figure and its caption.
    Figure(&'a Figure, Label),
    /// A table.
    Table(&'a Table),
    /// A name, and folded away under it text whose lines and spaces are kept.
    Preformatted(Label, String),
}

/// The results of a sweep, which display as one HTML page that loads nothing.
#[derive(Debug, Clone, PartialEq, Template)]
#[template(path = "sweep.html")]
pub struct SweepPage<'a> {
    /// The heading.
    pub title: Label,
    /// In order.
    pub contents: Vec<Part<'a>>,
}
