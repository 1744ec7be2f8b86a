//! The hashes that a command's results carry in their own summary, so that a folder is still known
//! when it is cloned or copied without its hidden files.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::digest::digest;

/// The summary's text, with the hash of each other result and a checksum of its own.
pub(super) fn seal(mut summary: Value, hashes: Value) -> String {
    summary["sha256"] = hashes;
    summary["checksum"] = "".into();
    summary["checksum"] = digest(&format!("{summary:#}\n")).into();
    format!("{summary:#}\n")
}

/// Whether the result `name` in `folder` is as the command's `summary` there records it.
pub fn is_as_recorded(folder: &Path, summary: &'static str, name: &str) -> bool {
    let hash = psbpg_formats::sha256(folder.join(name));
    hash.is_ok_and(|hash| Record::read(folder, summary).vouches_for(name, &hash))
}

/// A summary as it lies in a folder. One that is absent or damaged vouches for nothing.
#[derive(Debug)]
pub(super) struct Record {
    name: &'static str,
    summary: Value,
    is_intact: bool,
}

impl Record {
    pub(super) fn read(folder: &Path, name: &'static str) -> Self {
        // Opening a pipe would wait for ever.
        let path = Some(folder.join(name)).filter(|path| path.is_file());
        let text = (path.and_then(|path| fs::read_to_string(path).ok())).unwrap_or_default();
        let summary: Value = serde_json::from_str(&text).unwrap_or_default();
        let is_intact = (summary["checksum"].as_str())
            .is_some_and(|checksum| digest(&text.replace(checksum, "")) == checksum);
        Self {
            name,
            summary,
            is_intact,
        }
    }

    pub(super) fn lists(&self, name: &str) -> bool {
        self.summary["sha256"][name].is_string()
            || name == self.name && self.summary["checksum"].is_string()
    }

    pub(super) fn vouches_for(&self, name: &str, hash: &str) -> bool {
        self.summary["sha256"][name] == hash || name == self.name && self.is_intact
    }

    /// Whether it is a manifest from before there were hashes, which only names its results.
    pub(super) fn only_names(&self, name: &str) -> bool {
        let mut outputs = self.summary["outputs"].as_array().into_iter().flatten();
        self.summary["program"] == "psbpg"
            && self.summary["sha256"].is_null()
            && (name == self.name || outputs.any(|output| output == name))
    }
}
