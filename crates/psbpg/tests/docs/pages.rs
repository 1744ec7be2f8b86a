//! The pages, taken apart.

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) struct Page {
    pub(crate) path: PathBuf,
    /// The lines outside fenced blocks.
    pub(crate) prose: Vec<String>,
    /// The language and the text of each fenced block.
    pub(crate) blocks: Vec<(String, String)>,
}

impl Page {
    pub(crate) fn read(path: PathBuf) -> Self {
        let (mut prose, mut blocks) = (Vec::new(), Vec::<(String, String)>::new());
        let mut is_inside = false;
        for line in fs::read_to_string(&path).unwrap().lines() {
            let fence = ["```", "~~~"].map(|fence| line.trim().strip_prefix(fence));
            match (fence[0].or(fence[1]), blocks.last_mut()) {
                (Some(_), _) if is_inside => is_inside = false,
                (Some(language), _) => {
                    blocks.push((language.to_owned(), String::new()));
                    is_inside = true;
                }
                (None, Some((_, text))) if is_inside => *text += &format!("{line}\n"),
                (None, _) => prose.push(line.to_owned()),
            }
        }
        Self {
            path,
            prose,
            blocks,
        }
    }
}

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    (fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path())
}

/// The README, and every page that lies anywhere under `docs/`.
pub(crate) fn manual() -> Vec<Page> {
    let mut paths = ["README.md", "docs"]
        .map(|name| repository().join(name))
        .to_vec();
    let mut pages = Vec::new();
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(entries(&path));
        } else if path.extension().is_some_and(|ending| ending == "md") {
            pages.push(Page::read(path));
        }
    }
    pages
}
