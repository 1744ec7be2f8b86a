//! `psbpg init`

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use include_dir::{Dir, include_dir};
use psbpg_formats::write_atomically;
use psbpg_network::wording::counted;

use crate::console::{quoted, say, warn};

static BUNDLE: [(&str, Dir<'_>); 2] = [
    (
        "configs",
        include_dir!("$CARGO_MANIFEST_DIR/$BUNDLE/configs"),
    ),
    (
        "example",
        include_dir!("$CARGO_MANIFEST_DIR/$BUNDLE/example"),
    ),
];

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// Where to write configs/ and example/; no file is replaced
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

impl Arguments {
    pub(super) fn execute(self) -> Result<()> {
        let mut written = 0;
        let files = BUNDLE.iter().flat_map(|(name, top)| {
            let folders = top
                .dirs()
                .filter(|inner| !inner.path().ends_with("__pycache__"));
            (folders.chain([top]).flat_map(Dir::files)).map(move |file| (name, file))
        });
        for (name, file) in files {
            let (path, content) = (self.folder.join(name).join(file.path()), file.contents());
            if path.symlink_metadata().is_err() {
                write_atomically(&path, |out| out.write_all(content))?;
                written += 1;
            } else if !fs::read(&path).is_ok_and(|present| present == content) {
                warn(format!(
                    "{} differs from the bundled file, and is kept; remove it to get that one",
                    path.display()
                ));
            }
        }
        let path = |name: &str| {
            let path = self.folder.join(name);
            quoted(path.strip_prefix(".").unwrap_or(&path))
        };
        let [links, people, config] = [
            "example/links.csv",
            "example/people.csv",
            "configs/lfr_disjoint.toml",
        ]
        .map(path);
        say(format!(
            "Wrote {}. Try:\n  psbpg fit {links} --attributes {people} --out out\n  psbpg {config}",
            counted(written, "file")
        ))
    }
}
