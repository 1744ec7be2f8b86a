//! Pieces of messages.

const LONGEST_QUOTE: usize = 60;
const MOST_EXAMPLES: usize = 5;
const MOST_LISTED: usize = 40;

/// A file's own text in quotes, cut short, with control characters spelled out.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST_QUOTE {
            quoted.push('…');
            break;
        } else if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "\""
}

/// The first few of `texts`, quoted, and how many more there are.
pub(crate) fn examples(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    first_of(texts, MOST_EXAMPLES)
}

/// As [`examples`], for things that are lost unless the user hears of each.
pub(crate) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    first_of(texts, MOST_LISTED)
}

fn first_of(texts: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut texts = texts.into_iter();
    let first = texts.by_ref().take(most);
    let shown: Vec<_> = first.map(|text| quote(text.as_ref())).collect();
    match texts.count() {
        0 if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 link", "2 links".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {}", psbpg_network::wording::plural(count, noun))
}

/// Lines of one kind that a notice will name. It never quotes them: notices are handed on with
/// the results, and a line may hold a column that the user left out.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    count: usize,
    first: u64,
}

impl Lines {
    pub(crate) fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    /// Takes back the line that was added last.
    pub(crate) fn pop(&mut self) {
        self.count = self.count.saturating_sub(1);
    }

    /// Such as `2 rows from line 7`, if there are any.
    pub(crate) fn phrase(&self, noun: &str) -> Option<String> {
        let from = if self.count == 1 { "at" } else { "from" };
        (self.count > 0)
            .then(|| format!("{} {from} line {}", counted(self.count, noun), self.first))
    }
}
