//! A section such as `links = "nets/*.npz"`, which stands for a network for each file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{MAIN_SEPARATOR, Path};

use anyhow::Result;
use glob::{MatchOptions, Pattern};
use serde_json::{Map, Value};

use super::document::{Document, child};

/// The names of the networks that each such section became.
pub(super) type Groups = BTreeMap<String, Vec<String>>;

/// Replaces each such section by its networks, wherever it is named. `base` is the config's folder.
pub(super) fn expand(document: &mut Document, base: &Path) -> Result<Groups> {
    let (written, mut groups) = (document.clone(), Groups::new());
    let sections = written.sections("networks");
    if !sections.is_empty() {
        document.root["networks"] = Map::new().into();
    }
    for section in sections {
        let matches = matches(&written, &section, base)?;
        let names = matches.iter().flatten().map(|(name, _)| name.clone());
        groups.extend(
            matches
                .is_some()
                .then(|| (section[1].clone(), names.collect())),
        );
        for (name, changes) in matches.unwrap_or(vec![(section[1].clone(), Map::new())]) {
            let address = ["networks".to_owned(), name.clone()];
            if document.get(&address).is_some() {
                let message =
                    format!("two networks are named `{name}`; rename a file or a section");
                return Err(written.error(&section, message));
            }
            document.copy(&written, &section, &address)?;
            for (key, value) in changes {
                document.root["networks"][&name][key] = value;
            }
        }
    }
    if !groups.is_empty() {
        rename(&mut document.root, &groups);
    }
    Ok(groups)
}

/// A network's name, and the keys in which it differs from its section.
type Match = (String, Map<String, Value>);

fn matches(document: &Document, section: &[String], base: &Path) -> Result<Option<Vec<Match>>> {
    let text = |key: &str| document.get(&child(section, key)).and_then(Value::as_str);
    let folder = base.join(text("folder").unwrap_or_default());
    let is_pattern = |links: &&str| {
        links.contains(['*', '?', '[']) && !links.starts_with('$') && !folder.join(links).exists()
    };
    let Some(pattern) = text("links").filter(is_pattern) else {
        return Ok(None);
    };
    let refuse = |problem: String| document.error(&child(section, "links"), problem);
    let start = std::path::absolute(folder.join("."))?;
    let whole = Path::new(&Pattern::escape(&start.to_string_lossy())).join(pattern);
    let options = MatchOptions {
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    let found = glob::glob_with(&whole.to_string_lossy(), options)
        .map_err(|error| refuse(format!("`{pattern}` is no pattern: {}", error.msg)))?;
    let mut files = Vec::new();
    for path in found {
        let path = path?;
        let near = path
            .strip_prefix(&start)
            .ok()
            .filter(|_| Path::new(pattern).is_relative());
        let file = near
            .unwrap_or(&path)
            .to_string_lossy()
            .replace(MAIN_SEPARATOR, "/");
        files.extend(path.is_file().then_some(file));
    }
    // What the `*` matched, which a `*` in the other paths repeats.
    let core = |file: &str| {
        let (before, after) = pattern.trim_start_matches("./").split_once('*')?;
        Some(file.strip_prefix(before)?.strip_suffix(after)?.to_owned())
    };
    let beside = |key: &str, file: &str| {
        Some(text(key)?.replace('*', &core(file).unwrap_or_else(|| stem(file))))
    };
    let others: BTreeSet<String> = (files.iter())
        .flat_map(|file| {
            ["attributes", "truth"].map(|key| beside(key, file).filter(|it| it != file))
        })
        .flatten()
        .collect();
    files.retain(|file| !others.contains(file));
    if files.is_empty() {
        return Err(refuse(format!(
            "no file matches {}",
            folder.join(pattern).display()
        )));
    }
    // Each of `*/edges.csv` is named by its folder.
    let is_one_stem = pattern
        .rsplit('/')
        .next()
        .is_some_and(|last| !last.contains(['*', '?', '[']));
    let network = |file: &String| {
        let name = core(file)
            .filter(|_| is_one_stem)
            .unwrap_or_else(|| stem(file));
        let paths = ["attributes", "truth"].map(|key| Some((key, beside(key, file)?)));
        let label = text("label").map(|label| ("label", format!("{label} {name}")));
        let changes = paths
            .into_iter()
            .flatten()
            .chain(label)
            .chain([("links", file.clone())]);
        (
            name,
            changes
                .map(|(key, value)| (key.to_owned(), value.into()))
                .collect(),
        )
    };
    Ok(Some(files.iter().map(network).collect()))
}

fn stem(file: &str) -> String {
    let stem = Path::new(file.trim_end_matches(".gz")).file_stem();
    stem.unwrap_or_default().to_string_lossy().into_owned()
}

/// `names`, with each group's networks in its place.
pub(super) fn members<'a>(
    names: impl IntoIterator<Item = &'a str>,
    groups: &Groups,
) -> Vec<String> {
    let each = |name: &str| groups.get(name).cloned().unwrap_or(vec![name.to_owned()]);
    names.into_iter().flat_map(each).collect()
}

/// Puts the networks in place of their groups under the keys that name networks.
fn rename(value: &mut Value, groups: &Groups) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rename(item, groups)),
        Value::Object(table) => {
            for (key, value) in table
                .iter_mut()
                .filter(|(key, _)| !["axes", "labels"].contains(&key.as_str()))
            {
                match (key.as_str(), &mut *value) {
                    ("networks" | "network", Value::Array(names)) => {
                        *value = members(names.iter().filter_map(Value::as_str), groups).into();
                    }
                    ("network", Value::String(name)) if groups.contains_key(name) => {
                        *value = groups[name].clone().into();
                    }
                    ("on", Value::Object(on)) => {
                        for (group, names) in groups {
                            let Some(Value::Object(shared)) = on.shift_remove(group) else {
                                continue;
                            };
                            for name in names {
                                let own = on.get(name).and_then(Value::as_object).cloned();
                                let both =
                                    shared.clone().into_iter().chain(own.unwrap_or_default());
                                on.insert(name.clone(), both.collect());
                            }
                        }
                    }
                    _ => rename(value, groups),
                }
            }
        }
        _ => {}
    }
}
