use askama::Template;

use crate::html::Inline;
use crate::{Figure, Label, Table};

/// One part of a [`SweepPage`].
#[derive(Debug, Clone, PartialEq)]
pub enum Part<'a> {
    /// The heading of a section.
    Heading(&'a str),
    /// Plain text.
    Paragraph(Label),
    /// Text that stands out.
    Warning(Label),
    /// A figure and its caption.
    Figure(&'a Figure, Label),
    /// A table.
    Table(&'a Table),
    /// Links to the files of the figure or table before it, each by its ending.
    Formats(&'a [String]),
    /// Links to files in the page's folder.
    Files(Vec<&'a str>),
    /// A sentence, and the command that it ends in.
    Command(String, &'a str),
}

/// What a link to a figure's or a table's file says, such as `PDF`.
pub fn format_name(file: &str) -> String {
    match file.rsplit('.').next().unwrap_or_default() {
        "tex" => "LaTeX".into(),
        "md" => "Markdown".into(),
        ending => ending.to_uppercase(),
    }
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
