//! The table of crates in `docs/architecture.md` against their manifests.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::pages::{Page, entries, repository};

type Dependencies = BTreeMap<String, BTreeSet<String>>;

fn documented() -> Dependencies {
    let page = Page::read(repository().join("docs/architecture.md"));
    let lines = (page.prose.iter()).skip_while(|line| !line.starts_with("| Folder in `crates/`"));
    let rows = lines.take_while(|line| line.starts_with('|')).skip(2);
    let row = |line: &String| {
        let cells = Vec::from_iter(line.split('|').map(|cell| cell.trim().trim_matches('`')));
        let names = cells[2].split(", ").filter(|name| !name.is_empty());
        (cells[1].to_owned(), names.map(str::to_owned).collect())
    };
    rows.map(row).collect()
}

fn declared() -> Dependencies {
    let crates = repository().join("crates");
    let of = |folder: std::path::PathBuf| {
        let text = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let manifest: toml::Table = text.parse().unwrap();
        let packages = manifest["dependencies"].as_table().unwrap().keys();
        let names = packages.map(|package| package.trim_start_matches("psbpg-").to_owned());
        let ours = names.filter(|name| crates.join(name).is_dir()).collect();
        (folder.file_name().unwrap().display().to_string(), ours)
    };
    entries(&crates).filter(|it| it.is_dir()).map(of).collect()
}

#[test]
fn each_crate_depends_on_those_that_the_page_names() {
    assert_eq!(documented(), declared());
}
