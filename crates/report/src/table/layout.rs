//! Fits a table to the text of a default LaTeX article, and so to a printed page of any kind.
//!
//! It takes the first [`Form`] that is narrow enough. If none is, its columns are split into blocks
//! that each repeat the names of the rows. Widths are estimated, in points, for Computer Modern.

use super::data::{Cell, Table};
use crate::label::Label;

const TEXT_WIDTH: f64 = 345.0;

/// The least space between compact columns, and the usual one.
pub(super) const LEAST_GAP: f64 = 3.0;
const USUAL_GAP: f64 = 12.0;

/// Compact names up to the first width keep to one line, and no line is wider than the second.
const NAME_WIDTHS: (f64, f64) = (50.0, 120.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// 10 points, and a line for each row.
    Plain,
    /// The same in 8 points.
    Small,
    /// 8 points, with deviations beneath their means and long names broken.
    Compact,
}

pub(super) struct Layout {
    pub(super) form: Form,
    /// The headings, and then the rows.
    pub(super) cells: Vec<Vec<Cell>>,
    /// The columns of each block.
    pub(super) blocks: Vec<Vec<usize>>,
    widths: Vec<f64>,
    names: usize,
}

/// In 36ths of an em.
fn advance(character: char) -> f64 {
    match character {
        '\u{A0}' => 6.0,
        'i' | 'l' | 'j' | 'f' | '.' | ',' | ':' | ';' | '\'' | '[' | ']' => 10.0,
        ' ' | '-' | '_' | 'I' => 12.5,
        'r' | 's' | 't' | '(' | ')' => 14.0,
        'c' | 'e' | 'z' => 16.0,
        '0'..='9' | 'a' | 'g' | 'o' | '●' | '▲' | '▼' => 18.0,
        'm' => 30.0,
        'M' | 'W' => 35.0,
        'w' | 'B' | 'C' | 'E' | 'F' | 'L' | 'P' | 'T' => 25.5,
        'a'..='z' | 'S' | 'J' | 'α'..='ω' => 20.0,
        ..'\u{2E80}' => 28.0,
        _ => 36.0,
    }
}

impl Form {
    fn character(self, (character, is_subscript): (char, bool)) -> f64 {
        // The 8-point face is drawn wider than the 10-point one.
        let em = if self == Self::Plain { 10.0 } else { 8.5 };
        advance(character) / 36.0 * em * if is_subscript { 0.85 } else { 1.0 }
    }

    fn width(self, label: &Label) -> f64 {
        label.characters().map(|one| self.character(one)).sum()
    }

    fn cell_width(self, cell: &Cell) -> f64 {
        let content = self.width(&cell.content) * if cell.is_bold { 1.16 } else { 1.0 };
        let first = content + self.width(&cell.sign().into());
        let details = cell.details.iter().map(|detail| self.width(detail));
        match self {
            // It drops the thin space after the ±.
            Self::Compact => details.map(|width| width - 1.4).fold(first, f64::max),
            _ => first + details.map(|width| width + 3.4).sum::<f64>(),
        }
    }
}

/// The pieces of a label that a line may end after. Headings break at spaces only.
fn words(label: &Label, is_heading: bool) -> Vec<Label> {
    let characters: Vec<_> = label.characters().collect();
    let ends_word = |&(c, _): &(char, bool)| c == ' ' || (!is_heading && matches!(c, '_' | '-'));
    let words = characters.split_inclusive(ends_word);
    words.map(|word| word.iter().copied().collect()).collect()
}

fn trimmed(line: &[(char, bool)]) -> Label {
    let line = line.strip_suffix(&[(' ', false)]).unwrap_or(line);
    line.iter().copied().collect()
}

/// Fills lines of at most `width` with words, and cuts those that are longer.
fn wrap(label: &Label, is_heading: bool, width: f64) -> Vec<Label> {
    let overflows = |line: &[(char, bool)]| Form::Compact.width(&trimmed(line)) > width + 0.01;
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    for word in words(label, is_heading) {
        let mut start = line.len();
        for character in word.characters() {
            line.push(character);
            while line.len() > 1 && overflows(&line) {
                let rest = line.split_off(if start > 0 { start } else { line.len() - 1 });
                lines.push(trimmed(&line));
                (line, start) = (rest, 0);
            }
        }
    }
    lines.push(trimmed(&line));
    lines
}

/// The least width at which text takes two lines, with no word cut.
fn folded_width(label: &Label, is_heading: bool) -> f64 {
    let whole = Form::Compact.width(label);
    let (mut head, mut least) = (0.0, whole);
    for word in words(label, is_heading) {
        let bare = Form::Compact.width(&trimmed(&Vec::from_iter(word.characters())));
        let first = head + bare;
        head += Form::Compact.width(&word);
        least = least.min(first.max(whole - head));
    }
    least
}

impl Layout {
    pub(super) fn new(table: &Table) -> Self {
        let cells = table.cells();
        let mut layout = Self {
            form: Form::Plain,
            blocks: vec![(0..cells[0].len()).collect()],
            cells,
            widths: Vec::new(),
            names: table.row_header.len(),
        };
        for (form, gap) in [
            (Form::Plain, USUAL_GAP),
            (Form::Small, USUAL_GAP),
            (Form::Compact, LEAST_GAP),
        ] {
            layout.form = form;
            layout.widths = (layout.blocks[0].iter())
                .map(|&at| layout.column_width(at))
                .collect();
            if layout.widths.iter().map(|width| width + gap).sum::<f64>() - gap <= TEXT_WIDTH - 1.0
            {
                layout.unfold();
                return layout;
            }
        }
        layout.split();
        layout
    }

    fn column_width(&self, column: usize) -> f64 {
        let width = |(row, cells): (usize, &Vec<Cell>)| {
            let cell = &cells[column];
            let whole = self.form.cell_width(cell);
            match (self.form, column < self.names) {
                (Form::Compact, true) if whole > NAME_WIDTHS.0 => {
                    folded_width(&cell.content, false).min(NAME_WIDTHS.1)
                }
                (Form::Compact, false) if row == 0 => {
                    folded_width(&cell.content, true).min(NAME_WIDTHS.1)
                }
                _ => whole,
            }
        };
        self.cells.iter().enumerate().map(width).fold(0.0, f64::max)
    }

    /// Gives broken text its one line again, in as many columns as have room for that.
    fn unfold(&mut self) {
        for column in 0..self.widths.len() {
            let whole = self
                .cells
                .iter()
                .map(|row| self.form.cell_width(&row[column]));
            let folded = std::mem::replace(&mut self.widths[column], whole.fold(0.0, f64::max));
            if self.is_tight(&self.blocks[0]) {
                self.widths[column] = folded;
            }
        }
    }

    /// As few blocks as will do, with about as many columns each.
    fn split(&mut self) {
        let (names, numbers) = self.widths.split_at_mut(self.names);
        let widest = numbers.iter().copied().fold(0.0, f64::max) + 2.0 * LEAST_GAP;
        let gaps = 2.0 * LEAST_GAP * names.len() as f64;
        // Names give way until at least one column of numbers fits beside them.
        let squeeze = ((TEXT_WIDTH - widest - gaps) / names.iter().sum::<f64>()).clamp(0.1, 1.0);
        names.iter_mut().for_each(|width| *width *= squeeze);
        let room = TEXT_WIDTH - gaps - names.iter().sum::<f64>();
        let count = numbers.len().div_ceil(((room / widest) as usize).max(1));
        let numbers: Vec<usize> = (self.names..self.widths.len()).collect();
        if count > 0 {
            let blocks = numbers.chunks(numbers.len().div_ceil(count));
            let named = blocks.map(|block| (0..self.names).chain(block.iter().copied()).collect());
            self.blocks = named.collect();
        }
    }

    /// Whether a block has no room for the usual gaps.
    pub(super) fn is_tight(&self, block: &[usize]) -> bool {
        let widths = block.iter().map(|&column| self.widths[column] + USUAL_GAP);
        widths.sum::<f64>() - USUAL_GAP > TEXT_WIDTH - 1.0
    }

    /// How many digits are as wide as a column's names on a page, whose headings are bold.
    pub(super) fn letters(&self, column: usize) -> usize {
        let widths = self
            .cells
            .iter()
            .map(|row| self.form.width(&row[column].content));
        let widest = widths.fold(0.0, f64::max).min(NAME_WIDTHS.1);
        (1.12 * widest / self.form.character(('0', false))) as usize + 1
    }

    /// The cells of `row` in `block`, but for its names.
    pub(super) fn numbers<'a>(&self, row: &'a [Cell], block: &[usize]) -> Vec<&'a Cell> {
        block[self.names..].iter().map(|&at| &row[at]).collect()
    }

    /// The lines that a cell's content is broken into.
    pub(super) fn lines(&self, row: usize, column: usize) -> Vec<Label> {
        let (content, is_name) = (&self.cells[row][column].content, column < self.names);
        if self.form == Form::Compact && (is_name || row == 0) {
            wrap(content, !is_name, self.widths[column])
        } else {
            vec![content.clone()]
        }
    }
}
