//! `psbpg report`

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::csv_style::CsvStyle;
use super::overwrite::Overwrite;
use crate::config::Vocabulary;
use crate::present::{self, Results};
use crate::store::{Runs, Store};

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
        let (_store, sweep) = Store::open(&self.folder, vocabulary)?;
        let runs = Runs::read(&self.folder, &sweep)?;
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
