use super::data::{Cell, Table};
use crate::escape::escape_markdown_span;
use crate::label::Label;

fn text(label: &Label) -> String {
    label.render(escape_markdown_span, "<sub>", "</sub>")
}

fn cell(cell: &Cell) -> String {
    let mut written = text(&cell.content);
    if cell.is_bold && !written.is_empty() {
        written = format!("**{written}**");
    }
    written.insert_str(0, cell.sign());
    for detail in &cell.details {
        written += &format!("\u{A0}{}", text(detail));
    }
    written
}

impl Table {
    /// The table in the Markdown of code hosts, with its columns lined up in the source too.
    pub fn to_markdown(&self) -> String {
        write(self)
    }
}

fn write(table: &Table) -> String {
    let written = |row: &Vec<Cell>| row.iter().map(cell).collect();
    let mut rows: Vec<Vec<String>> = table.cells().iter().map(written).collect();
    let numeric: Vec<bool> = (0..rows[0].len()).map(|at| table.is_numeric(at)).collect();
    let width_of = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .fold(4, usize::max)
    };
    let widths: Vec<usize> = (0..numeric.len()).map(width_of).collect();
    let rule = widths
        .iter()
        .zip(&numeric)
        .map(|(&width, &is_numeric)| "-".repeat(width - 1) + if is_numeric { ":" } else { "-" });
    rows.insert(1, rule.collect());

    let mut written = String::new();
    if !table.caption.is_empty() {
        written += &format!("**{}**\n\n", text(&table.caption));
    }
    for row in rows {
        for (column, content) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - content.chars().count());
            written += &match numeric[column] {
                true => format!("| {padding}{content} "),
                false => format!("| {content}{padding} "),
            };
        }
        written += "|\n";
    }
    for note in &table.notes {
        written += &format!("\n{}\n", text(note));
    }
    written
}
