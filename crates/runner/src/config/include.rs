//! A config's file, with the files that it includes.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use anyhow::Result;
use serde_json::{Map, Value};

use super::document::{Document, child};
use crate::console::wrong_call;

/// The document, and every file that went into it.
pub(super) fn load(path: &Path) -> Result<(Document, Vec<PathBuf>)> {
    let mut files = Vec::new();
    Ok((read(path, &mut files, &[])?, files))
}

/// `including` has the files on the way to this one.
fn read(path: &Path, files: &mut Vec<PathBuf>, including: &[PathBuf]) -> Result<Document> {
    let (source, text) = (
        path.to_string_lossy(),
        psbpg_formats::read_text(path).map_err(wrong_call)?,
    );
    let mut own = Document::parse(&source, &text)?;
    let (address, real) = (["include".to_owned()], path.canonicalize()?);
    let is_new = !files.contains(&real);
    files.push(real.clone());
    let mut whole = Document::from_tree(&source, Map::new().into());
    let names: Vec<String> = match own.remove(&address) {
        _ if !is_new => return Ok(whole),
        None => return Ok(own),
        Some(names) => serde_json::from_value(names.clone()).map_err(|_| {
            own.error(
                &address,
                format!("found include = {names}, expected [\"FILE.toml\", …]"),
            )
        })?,
    };
    let including = [including, &[real]].concat();
    for name in names {
        let file = path.with_file_name(&name);
        let problem = match file.canonicalize() {
            Ok(real) if including.contains(&real) => "it includes this file in turn".to_owned(),
            Err(cause) => cause.to_string(),
            Ok(_) => {
                let mut included = read(&file, files, &including)?;
                rebase(
                    &mut included,
                    Path::new(&name).parent().unwrap_or(Path::new("")),
                )?;
                overlay(&mut whole, &included, &[])?;
                continue;
            }
        };
        return Err(own.error(
            &address,
            format!("cannot include {}: {problem}", file.display()),
        ));
    }
    overlay(&mut whole, &own, &[])?;
    Ok(whole)
}

/// Merges tables key by key, and puts lists of sections one after the other.
fn overlay(whole: &mut Document, top: &Document, address: &[String]) -> Result<()> {
    let path: Vec<&str> = address.iter().map(String::as_str).collect();
    match (whole.get(address), top.get(address), &path[..]) {
        (
            Some(Value::Array(first)),
            Some(Value::Array(more)),
            ["figures" | "tables" | "exclude"],
        ) => {
            for (from, to) in (0..more.len()).zip(first.len()..) {
                if let Some(list) = whole.root[path[0]].as_array_mut() {
                    list.push(Value::Null);
                }
                whole.copy(top, &child(address, from), &child(address, to))?;
            }
            Ok(())
        }
        (_, _, ["axes", _] | ["seeds"]) => whole.copy(top, address, address),
        (Some(Value::Object(_)), Some(Value::Object(table)), _) => {
            (table.keys()).try_for_each(|key| overlay(whole, top, &child(address, key)))
        }
        _ => whole.copy(top, address, address),
    }
}

/// Keeps the paths right for a document that moves: `home` leads from its new folder to its old.
pub(super) fn rebase(document: &mut Document, home: &Path) -> Result<()> {
    let sections = [("networks", "links"), ("methods", "command")].into_iter();
    let with_paths = sections.flat_map(|(kind, key)| {
        let mut sections = document.sections(kind);
        sections.retain(|section| document.get(&child(section, key)).is_some());
        sections
    });
    let mut addresses: Vec<_> = with_paths
        .map(|section| child(&section, "folder"))
        .collect();
    addresses.extend(
        document.root["published"]
            .is_string()
            .then(|| vec!["published".to_owned()]),
    );
    for address in addresses.iter().filter(|_| home != Path::new("")) {
        let path = match document.get(address) {
            Some(Value::String(path)) => home.join(path),
            Some(_) => continue,
            None => home.to_owned(),
        };
        let text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let origin = document.origin(address).to_owned();
        document.set(address, text.into(), &origin)?;
    }
    Ok(())
}
