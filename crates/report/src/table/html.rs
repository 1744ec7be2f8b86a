use askama::Template;

use super::data::Table;
use super::layout::{Form, Layout};

#[derive(Template)]
#[template(path = "table.html")]
struct Html<'a> {
    table: &'a Table,
    layout: Layout,
    /// The width of each column of names, in digits.
    letters: Vec<usize>,
}

impl Table {
    /// The table as a fragment of HTML, in the blocks that it has in LaTeX.
    pub fn to_html(&self) -> String {
        let layout = Layout::new(self);
        let letters = (0..self.row_header.len())
            .map(|at| layout.letters(at))
            .collect();
        Html {
            table: self,
            layout,
            letters,
        }
        .to_string()
    }
}
