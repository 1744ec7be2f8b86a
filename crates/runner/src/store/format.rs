//! Where a store is, and which version of it.

use std::path::Path;

use anyhow::{Result, bail};

pub(crate) const FOLDER: &str = ".psbpg";

pub(crate) const MANIFEST: &str = "manifest.json";

/// The folder, among a fuller sweep's outputs, for those of a trial. The two share one store.
pub(crate) const TRIAL: &str = "trial";

/// The version of everything that is stored.
pub(crate) const FORMAT: u32 = 1;

pub(super) fn refuse_newer(path: &Path, format: u64) -> Result<()> {
    if format > FORMAT.into() {
        bail!(
            "{} has format {format}, and this psbpg reads up to {FORMAT}; install a newer one",
            path.display()
        );
    }
    Ok(())
}
