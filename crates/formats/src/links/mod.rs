//! The formats of a file of links.

mod dl;
mod gexf;
mod gml;
pub(crate) mod graph;
mod graphml;
mod json;
mod konect;
mod lgl;
pub(crate) mod linqs;
mod multinet;
mod muxviz;
mod naming;
mod pajek;
mod sif;
mod snap;
mod workbook;
pub(crate) mod xml;

use std::path::{Path, PathBuf};

use crate::format;
use crate::layouts;
use crate::matrices::{market, npz, single};
use crate::prelude::*;

/// Every format but tables. Of two that recognise a file, the earlier reads it.
const FORMATS: &[Format] = &[
    json::FORMAT,
    gexf::FORMAT,
    gml::FORMAT,
    graphml::FORMAT,
    pajek::FORMAT,
    market::LINKS,
    konect::FORMAT,
    dl::FORMAT,
    lgl::FORMAT,
    multinet::FORMAT,
    sif::FORMAT,
    linqs::FORMAT,
    snap::FORMAT,
    muxviz::FORMAT,
    npz::LINKS,
    single::LINKS,
];

/// The values of `--format`.
pub(crate) fn names() -> Vec<&'static str> {
    let layouts = layouts::LAYOUTS.iter().map(|layout| layout.0);
    layouts.chain(FORMATS.iter().map(Format::name)).collect()
}

/// Adds the file's network to the draft.
pub(crate) fn read(path: &Path, draft: &mut Draft<'_>) -> Result<()> {
    let format = format::read(
        FORMATS,
        draft.settings.format.as_deref(),
        read_table,
        workbook::read,
        path,
        draft,
    )?;
    draft.session.reads(format);
    Ok(())
}

fn read_table(text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    draft.session.reads("text");
    let path = text.path().to_owned();
    layouts::read(Table::new(text, "")?, draft).map_err(|it| it.within(&path))
}

/// The files beside `path` that a reader may open with it, as it does a `.content` file's `.cites`.
pub fn companions(path: &Path) -> Vec<PathBuf> {
    let sets = [
        ["content", "cites"].as_slice(),
        &["feat", "edges", "featnames", "circles"],
    ];
    let set = sets
        .into_iter()
        .find(|set| set.contains(&&*extension(path)));
    (set.unwrap_or(&["features"]).iter())
        .filter_map(|ending| sibling(path, ending))
        .chain(muxviz::companions(path))
        .filter(|other| other != path)
        .collect()
}
