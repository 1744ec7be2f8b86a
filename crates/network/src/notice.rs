//! What was guessed or is in doubt, as a value that becomes a sentence only where it is shown.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::wording::counted;

/// Makes a [`Notice`] from its kind, its wording, and the figures that the wording names.
///
/// ```
/// use psbpg_network::{Figure, notice};
///
/// let name = Figure::Text("--top".into());
/// let notice = notice!("left-out", "left out {name} in {rows} (see --keep-columns).", name, rows = Figure::count(2, "row"));
/// assert_eq!(notice.kind(), "left-out");
/// assert_eq!(notice.figure("rows"), Some(&Figure::count(2, "row")));
/// assert_eq!(notice.to_string(), r#"left out "--top" in 2 rows (see --keep-columns)."#);
/// assert_eq!(notice.sentence(&|flag| format!("{flag}=")), r#"left out "--top" in 2 rows (see keep-columns=)."#);
/// ```
#[macro_export]
macro_rules! notice {
    ($kind:literal, $wording:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        // The compiler checks that the wording names just these figures.
        let _ = || format!(concat!($wording) $(, $name = "")*);
        let figures = vec![$((stringify!($name), $crate::notice!(@figure $name $($value)?))),*];
        $crate::Notice::new($kind, $wording, figures)
    }};
    (@figure $name:ident) => { $crate::Figure::from($name.clone()) };
    (@figure $name:ident $value:expr) => { $crate::Figure::from($value) };
}

/// Something that was guessed, merged or dropped, or a reason to doubt a fit. It prints as a
/// sentence that names the command's flags.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    kind: Cow<'static, str>,
    file: Option<String>,
    wording: Cow<'static, str>,
    figures: Vec<(Cow<'static, str>, Figure)>,
}

/// One of the things that a [`Notice`] tells of.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    /// A number, such as that of a line.
    Number(f64),
    /// So many of a noun.
    Count(usize, String),
    /// The user's own text, which is shown in quotes and never reworded.
    Text(String),
    /// The first few of such texts, and how many more there are.
    Texts(Vec<String>, usize),
    /// Our own words, which may name flags.
    Words(String),
    /// Clauses, with these words between them.
    Clauses(Vec<Notice>, String),
}

/// How a flag is spelled for the reader, given its name without the dashes.
type Spelling<'s> = &'s dyn Fn(&str) -> String;

impl Notice {
    /// What [`notice!`] calls.
    pub fn new(
        kind: &'static str,
        wording: &'static str,
        figures: Vec<(&'static str, Figure)>,
    ) -> Self {
        let figures = figures.into_iter().map(|(name, it)| (name.into(), it));
        Self {
            kind: kind.into(),
            file: None,
            wording: wording.into(),
            figures: figures.collect(),
        }
    }

    /// The same about a file, whose name then starts the sentence.
    #[must_use]
    pub fn about(self, file: impl ToString) -> Self {
        let file = Some(file.to_string());
        Self { file, ..self }
    }

    /// What happened, such as `merged-repeats`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Each figure, under its name.
    pub fn figures(&self) -> impl Iterator<Item = (&str, &Figure)> {
        self.figures.iter().map(|(name, it)| (&**name, it))
    }

    /// The figure of this name.
    pub fn figure(&self, name: &str) -> Option<&Figure> {
        self.figures().find(|it| it.0 == name).map(|it| it.1)
    }

    /// The sentence, with each flag as `spell` gives it.
    pub fn sentence(&self, spell: Spelling<'_>) -> String {
        let mut sentence =
            (self.file.as_ref()).map_or_else(String::new, |file| format!("{file}: "));
        for (at, piece) in self.wording.split(['{', '}']).enumerate() {
            sentence += &match self.figure(piece).filter(|_| at % 2 == 1) {
                Some(figure) => figure.words(spell),
                None => with_flags(piece, spell),
            };
        }
        sentence
    }
}

impl Figure {
    /// So many of a `noun`, which is given in the singular.
    pub fn count(count: usize, noun: &str) -> Self {
        Self::Count(count, noun.into())
    }

    fn words(&self, spell: Spelling<'_>) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Count(count, noun) => counted(*count, noun),
            Self::Text(text) => quoted(text),
            Self::Texts(texts, more) => match (
                Vec::from_iter(texts.iter().map(|text| quoted(text))).join(", "),
                more,
            ) {
                (_, 0) if texts.is_empty() => "none".into(),
                (shown, 0) => shown,
                (shown, more) => format!("{shown} and {more} more"),
            },
            Self::Words(words) => with_flags(words, spell),
            Self::Clauses(clauses, joint) => {
                Vec::from_iter(clauses.iter().map(|clause| clause.sentence(spell))).join(joint)
            }
        }
    }
}

/// Text in quotes, cut short, with control characters spelled out.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown = |(at, letter): (usize, char)| match letter {
        _ if at == LONGEST => "…".into(),
        _ if letter.is_control() => letter.escape_default().to_string(),
        _ => letter.to_string(),
    };
    let letters = text.chars().take(LONGEST + 1).enumerate();
    format!("\"{}\"", String::from_iter(letters.map(shown)))
}

/// Our `words`, with each `--flag` as `spell` gives it.
pub fn with_flags(words: &str, spell: Spelling<'_>) -> String {
    let mut pieces = words.split("--");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '-');
        text += &spell(&piece[..piece.len() - rest.len()]);
        text += rest;
    }
    text
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.sentence(&|flag| format!("--{flag}")))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.words(&|flag| format!("--{flag}")))
    }
}

/// A sentence of the kind `other`, such as a method of your own gives.
impl From<String> for Notice {
    fn from(sentence: String) -> Self {
        notice!("other", "{sentence}", sentence = sentence)
    }
}

impl From<&str> for Notice {
    fn from(sentence: &str) -> Self {
        sentence.to_owned().into()
    }
}

macro_rules! figures {
    ($($kind:ty => |$value:ident| $figure:expr),*) => {$(
        impl From<$kind> for Figure {
            fn from($value: $kind) -> Self {
                $figure
            }
        }
    )*};
}

figures! {
    f64 => |number| Self::Number(number),
    u64 => |number| Self::Number(number as f64),
    usize => |number| Self::Number(number as f64),
    &str => |words| Self::Words(words.into()),
    String => |words| Self::Words(words),
    Notice => |clause| Self::Clauses(vec![clause], String::new())
}
