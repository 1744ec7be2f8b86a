//! Runs that are read back from a sweep's `runs.csv` and manifest, which are committed and sent
//! where its store is not.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::format::MANIFEST;
use super::record::{Record, Run};
use super::runs::Runs;
use crate::measures::EDITION;
use crate::sweep::Sweep;

pub(super) const RUNS: &str = "runs.csv";

/// What a manifest says of the runs beside their measures.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunNotes {
    /// The earliest edition among the runs' measures.
    measures_edition: u32,
    /// For each warning, and the position of each cell that has it, the seeds with spaces between.
    warnings: BTreeMap<String, BTreeMap<usize, String>>,
}

impl RunNotes {
    pub(crate) fn of(sweep: &Sweep, runs: &Runs) -> Self {
        let mut notes = Self {
            measures_edition: EDITION,
            ..Self::default()
        };
        for (cell, id) in sweep.ids.iter().enumerate() {
            let seeds = sweep.grid.config.seed_range();
            for (seed, run) in seeds.filter_map(|seed| Some((seed, runs.finished(id, seed)?))) {
                notes.measures_edition = notes.measures_edition.min(run.edition);
                for warning in &run.warnings {
                    let seeds = notes
                        .warnings
                        .entry(warning.clone())
                        .or_default()
                        .entry(cell)
                        .or_default();
                    *seeds += &format!("{}{seed}", if seeds.is_empty() { "" } else { " " });
                }
            }
        }
        notes
    }
}

/// Passes on each run in the `runs.csv` of `sweep`, with the position of its cell.
pub(super) fn read(
    folder: &Path,
    sweep: &Sweep,
    mut take: impl FnMut(usize, Record),
) -> Result<()> {
    let manifest: Value = serde_json::from_slice(&std::fs::read(folder.join(MANIFEST))?)?;
    let notes = RunNotes::deserialize(&manifest["run_notes"]).unwrap_or_default();
    let mut warnings: HashMap<(usize, u32), Vec<String>> = HashMap::new();
    for (warning, cells) in &notes.warnings {
        for (&cell, seeds) in cells {
            for seed in seeds.split(' ').filter_map(|seed| seed.parse().ok()) {
                warnings
                    .entry((cell, seed))
                    .or_default()
                    .push(warning.clone());
            }
        }
    }
    // Text that a spreadsheet would run is written after an apostrophe.
    let bare = |text: &str| text.trim_start_matches('\'').to_owned();
    let key = |cell| Vec::from_iter(sweep.grid.key(cell).iter().map(|text| bare(text)));
    let cells: HashMap<_, _> = (0..sweep.ids.len()).map(|cell| (key(cell), cell)).collect();
    let (path, width) = (folder.join(RUNS), sweep.grid.key_columns().len());
    let mut reader =
        csv::Reader::from_path(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let header = reader.headers()?.clone();
    for row in reader.into_records() {
        let row = row.with_context(|| format!("cannot read {}", path.display()))?;
        let cell = cells.get(&Vec::from_iter(row.iter().take(width).map(bare)));
        let Some((&cell, seed)) = cell.zip(row.get(width).and_then(|seed| seed.parse().ok()))
        else {
            continue;
        };
        let measures = header
            .iter()
            .zip(&row)
            .skip(width + 1)
            .filter_map(|(name, text)| {
                let flag = text.parse::<bool>().ok().map(f64::from);
                Some((name.to_owned(), flag.or(text.parse().ok())?))
            });
        let run = Run {
            measures: measures.collect::<BTreeMap<_, _>>().into(),
            warnings: warnings.remove(&(cell, seed)).unwrap_or_default(),
            edition: notes.measures_edition,
            is_untimed: true,
            ..Run::default()
        };
        take(
            cell,
            Record {
                id: sweep.ids[cell].clone(),
                seed,
                run,
                partition: None,
            },
        );
    }
    Ok(())
}
