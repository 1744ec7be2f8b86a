//! What a file format is, and choosing among formats.

use std::path::Path;

use crate::draft::Draft;
use crate::error::Result;
use crate::text::{Bytes, Text, extension};
use crate::workbook::is_workbook;

/// A file format. Its module declares one, and `links` or `attributes` lists it.
pub(crate) struct Format {
    /// What `--format` or `--attributes-format` calls it.
    pub(crate) name: &'static str,
    pub(crate) syntax: Syntax,
}

/// How a format is recognised, and then read.
pub(crate) enum Syntax {
    /// Several files side by side, of which the user names any one.
    Set(fn(&Path) -> bool, fn(&Path, &mut Draft<'_>) -> Result<()>),
    /// A file that is not text.
    Binary(
        fn(&Bytes<'_>) -> bool,
        fn(Bytes<'_>, &mut Draft<'_>) -> Result<()>,
    ),
    /// Text, which is known by its first lines, or else by its extension.
    Text(
        fn(head: &str) -> bool,
        fn(extension: &str, head: &str) -> bool,
        ReadText,
    ),
}

pub(crate) type ReadText = fn(Text<'_>, &mut Draft<'_>) -> Result<()>;

/// The names of the `layouts` of a table, then those of the `formats`.
pub(crate) const fn names<const N: usize>(
    layouts: &[&'static str],
    formats: &[Format],
) -> [&'static str; N] {
    let (mut names, mut at) = ([""; N], 0);
    while at < N {
        names[at] = if at < layouts.len() {
            layouts[at]
        } else {
            formats[at - layouts.len()].name
        };
        at += 1;
    }
    names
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
    let allowed = || (formats.iter()).filter(|format| given.is_none_or(|name| name == format.name));
    for Format { name, syntax } in allowed() {
        if let Syntax::Set(has_member, read) = syntax
            && (is_given || path.exists() && has_member(path))
        {
            return read(path, draft).map(|()| *name);
        }
    }
    let bytes = Bytes::open(draft.session, path)?;
    if is_workbook(&bytes) {
        return read_workbook(bytes, read_table, draft).map(|()| "workbook");
    }
    for Format { name, syntax } in allowed() {
        if let Syntax::Binary(is_shown_by, read) = syntax
            && (is_given || is_shown_by(&bytes))
        {
            return read(bytes, draft).map(|()| *name);
        }
    }
    let mut text = Text::new(bytes)?;
    let (head, extension) = (text.head()?.trim_start(), extension(path));
    let mut named = None;
    for Format { name, syntax } in allowed() {
        if let Syntax::Text(is_shown_by, is_named_by, read) = *syntax {
            if is_given || is_shown_by(head) {
                return read(text, draft).map(|()| *name);
            }
            named = named.or(is_named_by(&extension, head).then_some((read, *name)));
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
