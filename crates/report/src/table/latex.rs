use super::data::{Cell, Table};
use super::layout::{Form, LEAST_GAP, Layout};
use crate::label::Label;

/// The lines of 10 points that a page of a default article holds, less a caption's.
const PAGE_LINES: usize = 40;

/// About how many characters of a note fill a line.
const NOTE_LINE: usize = 90;

/// LaTeX holds back only so many floats.
const MOST_FLOATS: usize = 12;

/// The mathematics for α to ω, in the order of Unicode.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa
    \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";

/// The same for Α to Ω, among which Unicode leaves one place unused.
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P ? \Sigma T
    \Upsilon \Phi X \Psi \Omega";

/// A character that pdfLaTeX has only in mathematics.
fn mathematics(character: char) -> Option<String> {
    let offset = |first: char| character as usize - first as usize;
    let command = match character {
        'α'..='ω' => SMALL_GREEK.split_whitespace().nth(offset('α'))?,
        'Α'..='Ω' => CAPITAL_GREEK.split_whitespace().nth(offset('Α'))?,
        '₀'..='₉' => return Some(format!("{{}}_{}", offset('₀'))),
        'µ' => r"\mu",
        'ϕ' => r"\phi",
        '±' => r"\pm",
        '−' => "-",
        '×' => r"\times",
        '·' => r"\cdot",
        '≤' => r"\leq",
        '≥' => r"\geq",
        '≈' => r"\approx",
        '≠' => r"\neq",
        '∞' => r"\infty",
        '↑' | '▲' => r"\uparrow",
        '↓' | '▼' => r"\downarrow",
        '→' => r"\rightarrow",
        '●' => r"\bullet",
        '✓' => r"\surd",
        '†' => r"\dagger",
        '‡' => r"\ddagger",
        _ => return None,
    };
    Some(command.into())
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // After `\\` or a rule, a bare bracket or star would be read as its argument.
            '[' | ']' | '*' | '`' => escaped.extend(['{', character, '}']),
            '-' if escaped.ends_with('-') => escaped += "{}-",
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '\u{A0}' => escaped += r"\,",
            char::REPLACEMENT_CHARACTER => escaped.push('?'),
            _ => match mathematics(character) {
                Some(command) => escaped += &format!(r"\({command}\)"),
                None => escaped.push(character),
            },
        }
    }
    escaped
}

fn text(label: &Label) -> String {
    label.render(escape, r"\textsubscript{", "}")
}

/// The lines of a cell, from the top.
fn cell_lines(layout: &Layout, row: usize, column: usize) -> Vec<String> {
    let cell: &Cell = &layout.cells[row][column];
    let mut lines: Vec<String> = layout.lines(row, column).iter().map(text).collect();
    if cell.is_bold {
        lines[0] = format!(r"\textbf{{{}}}", lines[0]);
    }
    lines[0].insert_str(0, &escape(cell.sign()));
    for detail in cell.details.iter().map(text) {
        match layout.form {
            Form::Compact => lines.push(detail.replace(r"\(\pm\)\,", r"\(\pm\)")),
            _ => lines[0] += &format!(" {detail}"),
        }
    }
    lines
}

/// The lines of a row in the columns of `block`.
fn row_lines(layout: &Layout, row: usize, block: &[usize]) -> Vec<String> {
    let cells: Vec<_> = block
        .iter()
        .map(|&column| cell_lines(layout, row, column))
        .collect();
    let line = |at: usize| {
        let parts = cells
            .iter()
            .map(|lines| lines.get(at).map_or("", String::as_str));
        format!(r"{} \\", Vec::from_iter(parts).join(" & "))
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0))
        .map(line)
        .collect()
}

impl Table {
    /// `table` environments that need the `booktabs` package, and fit the text of a default
    /// article in type of at least 8 points. There are several if one page would not hold it all.
    /// Greek letters and common signs are written as commands, so pdfLaTeX takes them; other
    /// scripts need an engine and a font that have them.
    pub fn to_latex(&self) -> String {
        let layout = Layout::new(self);
        let mut parts = self.tabulars(&layout);
        parts.extend(self.notes.iter().map(|note| {
            let boxed = format!(r"\parbox{{\linewidth}}{{\footnotesize {}}}", text(note));
            (boxed, note.characters().count() / NOTE_LINE + 1)
        }));
        let mut floats: Vec<(Vec<String>, usize)> = Vec::new();
        for (part, height) in parts {
            match floats.last_mut() {
                Some((held, filled)) if *filled + height <= page_lines(&layout) => {
                    held.push(part);
                    *filled += height;
                }
                _ => floats.push((vec![part], height)),
            }
        }
        let size = if layout.form == Form::Plain {
            ""
        } else {
            "\\footnotesize\n"
        };
        let mut written = "% Needs \\usepackage{booktabs}\n".to_owned();
        for (index, (parts, _)) in floats.iter().enumerate() {
            let heading = match index {
                0 => self.heading(),
                _ => "\\tablename~\\thetable, continued\\par\\smallskip\n".to_owned(),
            };
            let body = parts.join("\n\\par\\smallskip\n");
            written +=
                &format!("\\begin{{table}}\n\\centering\n{heading}{size}{body}\n\\end{{table}}\n");
            if (index + 1).is_multiple_of(MOST_FLOATS) {
                written += "\\clearpage\n";
            }
        }
        written
    }

    fn heading(&self) -> String {
        let is_other = |c: char| !c.is_ascii_alphanumeric() && !":._-".contains(c);
        let (caption, label) = (text(&self.caption), self.label.replace(is_other, "-"));
        format!("\\caption{{{caption}}}\n\\label{{{label}}}\n\\smallskip\n")
    }

    /// Each block of columns, cut into pieces that a page can hold, with their heights in lines.
    fn tabulars(&self, layout: &Layout) -> Vec<(String, usize)> {
        let mut tabulars = Vec::new();
        for block in &layout.blocks {
            let side = |&column: &usize| if self.is_numeric(column) { 'r' } else { 'l' };
            let sides: String = block.iter().map(side).collect();
            let (begin, end) = if layout.is_tight(block) {
                // The gaps share whatever room the columns leave.
                let gap = format!(r"\setlength{{\tabcolsep}}{{{}pt}}%", LEAST_GAP / 4.0);
                let begin = format!(
                    r"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{sides}@{{}}}}"
                );
                (format!("{{{gap}\n{begin}"), r"\end{tabular*}}")
            } else {
                (
                    format!(r"\begin{{tabular}}{{@{{}}{sides}@{{}}}}"),
                    r"\end{tabular}",
                )
            };
            let head = row_lines(layout, 0, block);
            let mut close = |body: Vec<String>| {
                let height = head.len() + body.len() + 1;
                let (head, body) = (head.join("\n"), body.concat());
                tabulars.push((
                    format!("{begin}\n\\toprule\n{head}\n\\midrule\n{body}\\bottomrule\n{end}"),
                    height,
                ));
            };
            let mut body: Vec<String> = Vec::new();
            for row in 1..layout.cells.len() {
                let mut lines = row_lines(layout, row, block);
                if !body.is_empty() && head.len() + body.len() + lines.len() >= page_lines(layout) {
                    close(std::mem::take(&mut body));
                }
                if layout.form == Form::Compact && !body.is_empty() {
                    lines[0].insert_str(0, "\\addlinespace[3pt]\n");
                }
                body.extend(lines.into_iter().map(|line| line + "\n"));
            }
            close(body);
        }
        tabulars
    }
}

/// Small lines are lower, but compact ones have space between their rows.
fn page_lines(layout: &Layout) -> usize {
    if layout.form == Form::Small {
        PAGE_LINES * 6 / 5
    } else {
        PAGE_LINES
    }
}
