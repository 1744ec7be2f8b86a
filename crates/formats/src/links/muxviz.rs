//! muxViz's sets of files: a configuration that names a list of links for each layer, or one
//! extended list; or `x_multiplex.edges`, whose rows start with a layer, beside `x_layers.txt`.

use std::path::{Path, PathBuf};

use crate::layouts::edges::{self, Columns};
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Set(
    "muxviz",
    |path| stem(path).is_some() || is_configuration(path),
    read,
);

/// A configuration has a line a layer, so a larger file is something else.
const LARGEST_CONFIGURATION: u64 = 1 << 20;

/// The files that are read with this one.
pub(crate) fn companions(path: &Path) -> Vec<PathBuf> {
    let text = configuration(path).unwrap_or_default();
    let names = text.lines().flat_map(|line| line.split(';').take(2));
    let named = names.filter_map(|name| find(path, name));
    named.chain(layers_file(path)).collect()
}

fn stem(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?;
    name.trim_end_matches(".gz")
        .strip_suffix("_multiplex.edges")
}

fn layers_file(path: &Path) -> Option<PathBuf> {
    let file = path.with_file_name(format!("{}_layers.txt", stem(path)?));
    file.is_file().then_some(file)
}

fn is_configuration(path: &Path) -> bool {
    configuration(path).is_some()
}

/// The text of a file that starts by naming a list of links.
fn configuration(path: &Path) -> Option<String> {
    (path.metadata().ok()).filter(|file| file.is_file() && file.len() < LARGEST_CONFIGURATION)?;
    let bytes = std::fs::read(path).ok()?;
    let text = encoding_rs::UTF_8.decode(&bytes).0.into_owned();
    let (first, _) = first_lines(&text).next()?.split_once(';')?;
    let is_called_so = path
        .file_name()?
        .to_string_lossy()
        .to_lowercase()
        .contains("config");
    (trim(first).ends_with(".edges") || is_called_so && find(path, first).is_some()).then_some(text)
}

/// muxViz takes paths from where it runs, so the file is also looked for beside the configuration.
fn find(configuration: &Path, name: &str) -> Option<PathBuf> {
    let name = trim(name);
    let names = [name, name.rsplit(['/', '\\']).next()?];
    let mut paths = names.iter().map(|name| configuration.with_file_name(name));
    paths.find(|path| !name.is_empty() && path.is_file())
}

fn read(path: &Path, draft: &mut Draft<'_>) -> Result<()> {
    if !is_configuration(path) {
        let columns = stem(path).map_or(Columns::Extended, |_| Columns::LayerFirst);
        return read_list(path, layers_file(path), columns, draft);
    }
    let (mut text, mut rows) = (Text::open(draft.session, path)?, Vec::new());
    text.each_line(|line, _| {
        let mut cells = line.split(';').map(trim);
        let name = cells.next().unwrap_or_default();
        if !name.starts_with('#') {
            let missing = || format!("found no file {}, expected it beside this one", quote(name));
            let list = find(path, name).ok_or_else(missing)?;
            let [label, nodes] = [(); 2].map(|()| cells.next().unwrap_or_default().to_owned());
            rows.push((list, label, nodes));
        }
        Ok(())
    })?;
    if let Some((.., nodes)) = rows.iter().find(|row| !row.2.is_empty()) {
        text.notice(notice!(
            "left-out-parts",
            "left out {names}. To use what it says of the nodes, give it after --attributes.",
            names = quote(nodes)
        ));
    }
    if let [(list, label, _)] = &rows[..]
        && let Some(layers) = find(path, label)
    {
        return read_list(list, Some(layers), Columns::Extended, draft);
    }
    for ((list, label, _), number) in rows.iter().zip(1..) {
        draft.links.enter(&format!("{number}"), label)?;
        read_list(list, None, Columns::OneLayer, draft)?;
    }
    Ok(())
}

fn read_list(
    path: &Path,
    layers: Option<PathBuf>,
    columns: Columns,
    draft: &mut Draft<'_>,
) -> Result<()> {
    if let Some(layers) = layers {
        Text::open(draft.session, &layers)?.each_line(|line, _| {
            let (id, label) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            if plain(id) != "layerid" {
                draft.links.enter(id, trim(label).trim_matches('"'))?;
            }
            Ok(())
        })?;
    }
    draft.session.reads("text");
    let table = Table::new(Text::open(draft.session, path)?, "")?;
    edges::read_as(table, Some(columns), draft).map_err(|error| error.within(path))
}
