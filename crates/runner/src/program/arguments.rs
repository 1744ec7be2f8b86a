//! A command's words, and the placeholders in them.

use std::ffi::{OsStr, OsString};
use std::fmt;

use psbpg::settings::closest;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Placeholder {
    Links,
    Pairs,
    Directed,
    Attributes,
    Nodes,
    Npz,
    Communities,
    Seed,
    Out,
}

const PLACEHOLDERS: [(&str, Placeholder); 9] = [
    ("links", Placeholder::Links),
    ("pairs", Placeholder::Pairs),
    ("directed", Placeholder::Directed),
    ("attributes", Placeholder::Attributes),
    ("nodes", Placeholder::Nodes),
    ("npz", Placeholder::Npz),
    ("communities", Placeholder::Communities),
    ("seed", Placeholder::Seed),
    ("out", Placeholder::Out),
];

#[derive(Debug, PartialEq)]
enum Piece<'a> {
    Text(&'a str),
    Filled(Placeholder),
}

/// The program and its arguments, with axes replaced by their values.
#[derive(Debug)]
pub(crate) struct Arguments(pub(super) Vec<String>);

impl Arguments {
    pub(crate) fn words(&self) -> &[String] {
        &self.0
    }

    pub(super) fn uses(&self, placeholder: Placeholder) -> bool {
        (self.0.iter()).any(|word| pieces(word).contains(&Piece::Filled(placeholder)))
    }

    /// Whether the program is told the number of communities.
    pub(crate) fn needs_count(&self) -> bool {
        self.uses(Placeholder::Communities)
    }

    /// Whether the program is told where to write.
    pub(crate) fn can_answer(&self) -> bool {
        self.uses(Placeholder::Out)
    }

    /// Why the command cannot be what was meant, if it cannot.
    pub(crate) fn mistake(&self) -> Option<String> {
        if self.0.first().is_none_or(String::is_empty) {
            return Some(
                "`command` names no program; write it as [\"python3\", \"mine.py\", …]".into(),
            );
        }
        // Braces elsewhere are likely to be code.
        self.0.iter().find_map(|word| {
            let name = word
                .rsplit('=')
                .next()?
                .strip_prefix('{')?
                .strip_suffix('}')?;
            if name == "truth" {
                return Some("there is no `{truth}`, as no method sees it; remove it".to_owned());
            }
            let meant = closest(name, PLACEHOLDERS.iter().map(|(known, _)| *known))?;
            (meant != name && name.chars().all(char::is_alphabetic))
                .then(|| format!("unknown placeholder `{{{name}}}`; did you mean `{{{meant}}}`?"))
        })
    }

    pub(super) fn filled(&self, fill: impl Fn(Placeholder) -> OsString) -> Vec<OsString> {
        let text = |piece| match piece {
            Piece::Text(text) => OsStr::new(text).to_owned(),
            Piece::Filled(placeholder) => fill(placeholder),
        };
        (self.0.iter())
            .map(|word| pieces(word).into_iter().map(text).collect())
            .collect()
    }
}

/// As it is typed in a shell, but with the placeholders left bare.
impl fmt::Display for Arguments {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.0.iter().map(|word| match pieces(word)[..] {
            [Piece::Filled(_)] => word.into(),
            _ => shlex::try_quote(word).unwrap_or(word.into()),
        });
        formatter.write_str(&words.collect::<Vec<_>>().join(" "))
    }
}

/// Only known names count, so other braces stay text. `{{out}}` is the text `{out}`.
fn pieces(mut word: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    loop {
        let found = PLACEHOLDERS.iter().filter_map(|&(name, placeholder)| {
            let start = word.find(&format!("{{{name}}}"))?;
            Some((start..start + name.len() + 2, placeholder))
        });
        let Some((span, placeholder)) = found.min_by_key(|(span, _)| span.start) else {
            pieces.push(Piece::Text(word));
            pieces.retain(|piece| *piece != Piece::Text(""));
            return pieces;
        };
        let (before, after) = (&word[..span.start], &word[span.end..]);
        word = match before.strip_suffix('{').zip(after.strip_prefix('}')) {
            Some((before, after)) => {
                pieces.extend([Piece::Text(before), Piece::Text(&word[span])]);
                after
            }
            None => {
                pieces.extend([Piece::Text(before), Piece::Filled(placeholder)]);
                after
            }
        };
    }
}

#[test]
fn placeholders_are_filled_once_and_other_braces_stay() {
    let words = ["--in={links},{seed}", "{print $1}", "{{out}}", "", "{out}"];
    let filled =
        Arguments(words.map(str::to_owned).into()).filled(|placeholder| match placeholder {
            Placeholder::Links => "/{seed}".into(),
            _ => "7".into(),
        });
    assert_eq!(filled, ["--in=/{seed},7", "{print $1}", "{out}", "", "7"]);
}
