//! The `[[figures]]` and `[[tables]]` sections.

use anyhow::Result;
use psbpg::settings::{Settings, keys};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::document::{Address, Document, child};
use super::lookup::{check_keys, choose, missing_key};
use super::vocabulary::Vocabulary;

/// The keys of every figure and table.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct DisplayKeys {
    /// What to show, from the kinds below.
    #[schemars(extend("required" = true))]
    pub(crate) kind: String,
    /// The name of its files, without the ending. By default `figure1`, `table1` and so on.
    name: Option<String>,
    /// What it shows. By default the config's title.
    pub(crate) caption: Option<String>,
    /// The networks to show. By default all.
    pub(crate) networks: Option<Vec<String>>,
    /// The methods to show. By default all.
    pub(crate) methods: Option<Vec<String>>,
    /// The values of axes to show, such as `{ mu = 0.5, p_in = [0.6, 0.9] }`.
    pub(crate) r#where: Option<Map<String, Value>>,
}

/// The names of the files that every sweep writes.
const TAKEN_NAMES: [&str; 5] = ["runs", "summary", "missing", "report", "manifest"];

#[derive(Debug, Clone)]
pub(crate) struct DisplaySection {
    pub(crate) address: Address,
    pub(crate) name: String,
    pub(crate) shared: DisplayKeys,
    /// Those and its kind's own keys.
    pub(crate) settings: Settings,
}

impl DisplaySection {
    pub(crate) fn is_figure(&self) -> bool {
        self.address[0] == "figures"
    }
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
            let all = [keys::<DisplayKeys>(), (kind.keys)()].concat();
            let settings = check_keys(document, &address, &all, &table)?;
            let shared: DisplayKeys = settings.parse()?;
            let name = (shared.name.clone()).unwrap_or(format!("{stem}{}", position + 1));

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
                shared,
                settings,
            });
        }
    }
    Ok(displays)
}
