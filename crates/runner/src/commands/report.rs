//! `psbpg report`

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::csv_style::CsvStyle;
use super::overwrite::Overwrite;
use crate::config::Vocabulary;
use crate::console::{note, quoted};
use crate::present::{self, Results};
use crate::store::Store;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// The output folder of a sweep or of its shards
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    #[command(flatten)]
    overwrite: Overwrite,

    #[command(flatten)]
    style: CsvStyle,
}

impl Arguments {
    pub(super) fn execute(self, vocabulary: &Vocabulary) -> Result<()> {
        let (_store, sweep, runs) = Store::open(&self.folder, vocabulary)?;
        note(format!(
            "This draws the config as it was run. To draw one that you have edited since, which \
             computes no stored run again, run: psbpg CONFIG --out {}",
            quoted(&self.folder)
        ));
        // Clashes with inputs were refused when the sweep was run.
        let output = self
            .overwrite
            .destination(&self.folder, self.style.formulas(), None::<&Path>);
        present::write_outputs(
            Results {
                sweep: &sweep,
                runs: &runs,
            },
            &output,
        )
    }
}
