//! What separates the cells of a row.

/// Bounds the search, which a line of open brackets would otherwise repeat to its end.
const LONGEST_BRACKET: usize = 1 << 16;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
pub(crate) enum Delimiter {
    Character(char),
    /// Any run of spaces and tabs.
    #[default]
    Space,
}

impl TryFrom<String> for Delimiter {
    type Error = &'static str;

    fn try_from(value: String) -> Result<Self, Self::Error> {
        let character = match value.to_lowercase().as_str() {
            "space" | "whitespace" | " " => return Ok(Self::Space),
            "tab" | "\\t" => Some('\t'),
            "comma" => Some(','),
            "semicolon" => Some(';'),
            _ => value
                .parse()
                .ok()
                .filter(|c| !matches!(c, '"' | '\n' | '\r')),
        };
        (character.map(Self::Character)).ok_or("one character, `tab` or `space`")
    }
}

impl Delimiter {
    /// The text before the first delimiter, and after it if there is one.
    #[inline]
    pub(crate) fn split(self, text: &str) -> (&str, Option<&str>) {
        let (at, width) = match self {
            Self::Space => (
                text.bytes().position(|byte| byte == b' ' || byte == b'\t'),
                1,
            ),
            Self::Character(c) if c.is_ascii() => {
                (text.bytes().position(|byte| byte == c as u8), 1)
            }
            Self::Character(c) => (text.find(c), c.len_utf8()),
        };
        at.map_or((text, None), |at| (&text[..at], Some(&text[at + width..])))
    }
}

/// Where the bracket closes that `text` starts with, if it starts with one that does.
pub(crate) fn bracket_end(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate().take(LONGEST_BRACKET) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            return (at > 0).then_some(at + 1);
        }
    }
    None
}
