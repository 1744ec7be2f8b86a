//! The record of which files in a folder psbpg wrote, by their content.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use psbpg_formats::write_atomically;
use serde::{Deserialize, Serialize};

use crate::error::Result;

/// The hidden folder beside the results, in which everything is psbpg's.
pub(super) const HIDDEN: &str = ".psbpg";
const NAME: &str = "written.json";

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(super) struct Ledger {
    /// A file has two hashes while it is being replaced, so that a crash disowns neither version.
    sha256: BTreeMap<String, Vec<String>>,
}

impl Ledger {
    /// One that is absent or damaged is empty.
    pub(super) fn read(folder: &Path) -> Self {
        let bytes = fs::read(folder.join(HIDDEN).join(NAME)).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    pub(super) fn write(&self, folder: &Path) -> Result<()> {
        Ok(write_atomically(folder.join(HIDDEN).join(NAME), |out| {
            Ok(serde_json::to_writer_pretty(out, self)?)
        })?)
    }

    pub(super) fn lists(&self, name: &str) -> bool {
        self.sha256.contains_key(name)
    }

    pub(super) fn vouches_for(&self, name: &str, hash: &str) -> bool {
        (self.sha256.get(name).into_iter().flatten()).any(|known| known == hash)
    }

    pub(super) fn add(&mut self, name: &str, hash: &str) {
        let known = self.sha256.entry(name.to_owned()).or_default();
        known.push(hash.to_owned());
    }

    pub(super) fn forget(&mut self, name: &str) {
        self.sha256.remove(name);
    }
}
