//! A line of text in which some characters are subscripts.

/// Whether a character changes the direction of the text that follows it.
fn overrides_direction(character: char) -> bool {
    matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// What stands for a character on a printed line: a space for a break or a tab, and U+FFFD for
/// one that XML forbids or that would reorder its neighbours.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() || overrides_direction(character) => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}

/// Opens and closes a subscript in encoded text. No label holds it, since it is not printable.
const SUBSCRIPT_MARK: &str = "\u{1}";

/// A stretch of a [`Label`] that is all subscript or all on the line.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub(crate) text: String,
    pub(crate) subscript: bool,
}

/// One line of printable text. In the text that it is made from, `_{...}` marks a subscript, and
/// any other underscore is itself.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Label {
    runs: Vec<Run>,
}

impl Label {
    /// Text taken as it is, such as a name from a user's data.
    pub fn literal(text: &str) -> Self {
        let mut label = Self::default();
        label.push(text, false);
        label
    }

    pub(crate) fn parse(mut text: &str) -> Self {
        let mut label = Self::default();
        while let Some((before, rest)) = text.split_once("_{")
            && let Some((subscript, after)) = rest.split_once('}')
        {
            label.push(before, false);
            label.push(subscript, true);
            text = after;
        }
        label.push(text, false);
        label
    }

    /// Lines as one string, in which they can pass through plotters.
    pub(crate) fn encode(lines: &[Self]) -> String {
        let encode = |line: &Self| line.render(str::to_owned, SUBSCRIPT_MARK, SUBSCRIPT_MARK);
        lines.iter().map(encode).collect::<Vec<_>>().join("\n")
    }

    /// The lines that [`encode`](Self::encode) took, or one empty line.
    pub(crate) fn decode(text: &str) -> Vec<Self> {
        let decode = |line: &str| {
            let mut label = Self::default();
            for (index, run) in line.split(SUBSCRIPT_MARK).enumerate() {
                label.push(run, index % 2 == 1);
            }
            label
        };
        text.split('\n').map(decode).collect()
    }

    /// The text without its subscripts set apart.
    pub(crate) fn plain(&self) -> String {
        self.render(str::to_owned, "", "")
    }

    fn push(&mut self, text: &str, subscript: bool) {
        let characters = text.chars().map(printable);
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.subscript == subscript => last.text.extend(characters),
            _ => self.runs.push(Run {
                text: characters.collect(),
                subscript,
            }),
        }
    }

    pub(crate) fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Each character, and whether it is a subscript.
    pub(crate) fn characters(&self) -> impl Iterator<Item = (char, bool)> {
        (self.runs.iter()).flat_map(|run| run.text.chars().map(|c| (c, run.subscript)))
    }

    /// The text through `escape`, with each subscript between `open` and `close`.
    pub fn render(&self, escape: fn(&str) -> String, open: &str, close: &str) -> String {
        let render_run = |run: &Run| match escape(&run.text) {
            text if run.subscript => format!("{open}{text}{close}"),
            text => text,
        };
        self.runs.iter().map(render_run).collect()
    }
}

impl<T: AsRef<str>> From<T> for Label {
    fn from(text: T) -> Self {
        Self::parse(text.as_ref())
    }
}

impl FromIterator<(char, bool)> for Label {
    fn from_iter<I: IntoIterator<Item = (char, bool)>>(characters: I) -> Self {
        let mut label = Self::default();
        for (character, subscript) in characters {
            label.push(character.encode_utf8(&mut [0; 4]), subscript);
        }
        label
    }
}
