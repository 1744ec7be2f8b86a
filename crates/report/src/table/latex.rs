use super::data::{Cell, Table};
use crate::label::Label;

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

fn alignment(is_numeric: bool) -> char {
    if is_numeric { 'r' } else { 'l' }
}

fn cell(cell: &Cell, is_numeric: bool) -> String {
    let mut content = text(&cell.content);
    if cell.is_bold {
        content = format!(r"\textbf{{{content}}}");
    }
    if cell.annotation.is_empty() {
        return content;
    }
    let (side, annotation) = (alignment(is_numeric), text(&cell.annotation));
    format!(
        r"\begin{{tabular}}[t]{{@{{}}{side}@{{}}}}{content}\\ {{\scriptsize {annotation}}}\end{{tabular}}"
    )
}

impl Table {
    /// A `table` environment that needs the `booktabs` and `graphicx` packages, and shrinks to
    /// the width of the text if it must. Greek letters and common signs are written as commands,
    /// so pdfLaTeX takes them; other scripts need an engine and a font that have them.
    pub fn to_latex(&self) -> String {
        write(self)
    }
}

fn write(table: &Table) -> String {
    let columns: String = table.numeric_columns().into_iter().map(alignment).collect();
    let mut lines = vec![
        r"% Needs \usepackage{booktabs,graphicx}".to_owned(),
        r"\begin{table}".to_owned(),
        r"\centering".to_owned(),
    ];
    // A label refers to the number that the caption gives.
    if !table.caption.is_empty() || !table.label.is_empty() {
        lines.push(format!(r"\caption{{{}}}", text(&table.caption)));
    }
    if !table.label.is_empty() {
        let is_other = |c: char| !c.is_ascii_alphanumeric() && !":._-".contains(c);
        lines.push(format!(r"\label{{{}}}", table.label.replace(is_other, "-")));
    }
    lines.push(r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%".into());
    lines.extend([
        format!(r"\begin{{tabular}}{{{columns}}}"),
        r"\toprule".into(),
    ]);
    for (index, row) in table.write_cells(cell).iter().enumerate() {
        lines.push(format!(r"{} \\", row.join(" & ")));
        if index == 0 {
            lines.push(r"\midrule".into());
        }
    }
    lines.extend([r"\bottomrule".into(), r"\end{tabular}}".into()]);
    for note in &table.notes {
        lines.push(format!(
            r"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {}}}",
            text(note)
        ));
    }
    lines.push("\\end{table}\n".into());
    lines.join("\n")
}
