//! The `[[figures]]` and `[[tables]]` sections.

use anyhow::Result;
use psbpg::keys::{Key, Kind, Settings};

use super::document::{Address, Document, child};
use super::lookup::{choose, missing_key, old_check_keys as check_keys};
use super::vocabulary::{DisplayKind, Vocabulary};

pub(crate) const DISPLAY_KEYS: &[Key] = &[
    Key::required("kind", Kind::Text, "What to show, from the kinds below."),
    Key::optional(
        "name",
        Kind::Text,
        "The name of its files, without the ending. By default `figure1`, `table1` and so on.",
    ),
    Key::optional(
        "caption",
        Kind::Text,
        "What it shows. By default the config's title.",
    ),
    Key::optional(
        "networks",
        Kind::TEXTS,
        "The networks to show. By default all.",
    ),
    Key::optional(
        "methods",
        Kind::TEXTS,
        "The methods to show. By default all.",
    ),
    Key::optional(
        "where",
        Kind::Table,
        "The values of axes to show, such as `{ mu = 0.5, p_in = [0.6, 0.9] }`.",
    ),
];

/// The names of the files that every sweep writes.
const TAKEN_NAMES: [&str; 5] = ["runs", "summary", "missing", "report", "manifest"];

#[derive(Debug, Clone)]
pub(crate) struct DisplaySection {
    pub(crate) address: Address,
    pub(crate) name: String,
    pub(crate) kind: &'static DisplayKind,
    pub(crate) settings: Settings,
}

pub(super) fn read_displays(
    document: &Document,
    vocabulary: &Vocabulary,
) -> Result<Vec<DisplaySection>> {
    let mut displays: Vec<DisplaySection> = Vec::new();
    for (list, stem, kinds) in [
        ("figures", "figure", &vocabulary.figures),
        ("tables", "table", &vocabulary.tables),
    ] {
        for position in 0..document.root[list].as_array().map_or(0, Vec::len) {
            let address = child(&[list.to_owned()], position);
            let table = document.table(&address)?;
            let named = kinds.iter().map(|&kind| (kind.name, kind));
            let Some(kind) = table.get("kind") else {
                let names: Vec<&str> = named.map(|(name, _)| name).collect();
                let message = format!("`kind` is missing; add it ({})", names.join(" or "));
                return Err(missing_key(document, &address, &["kind"], message));
            };
            let kind = choose(document, &child(&address, "kind"), "kind", kind, named)?;
            let settings = check_keys(
                document,
                &address,
                &[DISPLAY_KEYS, kind.keys].concat(),
                &table,
            )?;
            let name = settings
                .optional("name")
                .unwrap_or(format!("{stem}{}", position + 1));

            let is_plain = !name.is_empty()
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_-".contains(c));
            let is_taken = (displays
                .iter()
                .map(|display| display.name.as_str())
                .chain(TAKEN_NAMES))
            .any(|taken| taken.eq_ignore_ascii_case(&name));
            if !is_plain || is_taken {
                let message = format!(
                    "found name = {name:?}, expected letters, digits, `_` and `-`, and a name \
                     that no other output has"
                );
                return Err(document.error(&child(&address, "name"), message));
            }
            displays.push(DisplaySection {
                address,
                name,
                kind,
                settings,
            });
        }
    }
    Ok(displays)
}
