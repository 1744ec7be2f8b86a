//! The flag that lets results replace a user's own files.

use std::path::Path;

use psbpg::output::Destination;
use psbpg_formats::Formulas;

use crate::environment::uninterrupted;

#[derive(Debug, Clone, Copy, clap::Args)]
pub(super) struct Overwrite {
    /// Replace files in the output folder even if psbpg did not write them
    #[arg(long = "overwrite")]
    pub(super) is_given: bool,
}

impl Overwrite {
    pub(super) fn destination(
        self,
        folder: &Path,
        formulas: Formulas,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Destination {
        Destination::new(folder, formulas, inputs)
            .overwriting(self.is_given)
            .shielded(uninterrupted)
    }

    /// The same flag, to pass to another process.
    pub(super) fn to_argument(self) -> Option<String> {
        self.is_given.then(|| "--overwrite".to_owned())
    }
}
