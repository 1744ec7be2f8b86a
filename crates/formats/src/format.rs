//! What a file format is, and choosing among formats.

use std::path::Path;

use crate::draft::Draft;
use crate::error::Result;
use crate::text::{Bytes, Text, extension};
use crate::workbook::is_workbook;

/// A file format: what `--format` calls it, how it is recognised, and how it is read. Its module
/// declares one, and `links` or `attributes` lists it.
pub(crate) enum Format {
    /// Several files side by side, of which the user names any one.
    Set(
        Name,
        fn(&Path) -> bool,
        fn(&Path, &mut Draft<'_>) -> Result<()>,
    ),
    /// A file that is not text.
    Binary(
        Name,
        fn(&Bytes<'_>) -> bool,
        fn(Bytes<'_>, &mut Draft<'_>) -> Result<()>,
    ),
    /// Text, which is known by its first lines, or else by its extension.
    Text(
        Name,
        fn(head: &str) -> bool,
        fn(extension: &str, head: &str) -> bool,
        ReadText,
    ),
}

type Name = &'static str;
pub(crate) type ReadText = fn(Text<'_>, &mut Draft<'_>) -> Result<()>;

impl Format {
    pub(crate) fn name(&self) -> Name {
        let (Self::Set(name, ..) | Self::Binary(name, ..) | Self::Text(name, ..)) = self;
        name
    }
}

/// Reads a file in the format that is `given`, or else in the first that recognises it. Any other
/// text goes to `read_table`, as do the sheets that `read_workbook` picks. Gives the format's name.
pub(crate) fn read(
    formats: &[Format],
    given: Option<&str>,
    read_table: ReadText,
    read_workbook: fn(Bytes<'_>, ReadText, &mut Draft<'_>) -> Result<()>,
    path: &Path,
    draft: &mut Draft<'_>,
) -> Result<&'static str> {
    let is_given = given.is_some();
    let allowed =
        || (formats.iter()).filter(|format| given.is_none_or(|name| name == format.name()));
    for format in allowed() {
        if let Format::Set(name, has_member, read) = format
            && (is_given || path.exists() && has_member(path))
        {
            return read(path, draft).map(|()| *name);
        }
    }
    let bytes = Bytes::open(draft.session, path)?;
    if is_workbook(&bytes) {
        return read_workbook(bytes, read_table, draft).map(|()| "workbook");
    }
    for format in allowed() {
        if let Format::Binary(name, is_shown_by, read) = format
            && (is_given || is_shown_by(&bytes))
        {
            return read(bytes, draft).map(|()| *name);
        }
    }
    let mut text = Text::new(bytes)?;
    let (head, extension) = (text.head()?.trim_start(), extension(path));
    let mut named = None;
    for format in allowed() {
        if let Format::Text(name, is_shown_by, is_named_by, read) = format {
            if is_given || is_shown_by(head) {
                return read(text, draft).map(|()| *name);
            }
            named = named.or(is_named_by(&extension, head).then_some((*read, *name)));
        }
    }
    let (read, name) = named.unwrap_or((read_table, "table"));
    read(text, draft).map(|()| name)
}

/// The first lines that are neither blank nor comments, trimmed.
pub(crate) fn first_lines(head: &str) -> impl Iterator<Item = &str> {
    let lines = head.lines().map(str::trim);
    lines
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']))
        .take(50)
}

/// Whether `text` starts with `word`, in any letter case.
pub(crate) fn starts_with(text: &str, word: &str) -> bool {
    text.get(..word.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(word))
}

pub(crate) fn is_json(head: &str) -> bool {
    let rest = head
        .trim_start()
        .strip_prefix(['{', '['])
        .map(str::trim_start);
    rest.is_some_and(|rest| rest.starts_with(['"', '{', '[']) || rest.trim_end() == "}")
}
