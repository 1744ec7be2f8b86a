//! `--reuse`: the finished runs of another sweep's folder.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use anyhow::Result;
use psbpg::output::is_as_recorded;
use psbpg_network::wording::counted;

use super::exported::{self, RUNS};
use super::folder::{locate, sweep_in};
use super::format::MANIFEST;
use super::journal::Journal;
use super::runs::Runs;
use crate::config::Vocabulary;
use crate::console::quoted;
use crate::sweep::Sweep;

const MOST_LINES: usize = 10;

/// Adds to `ours` the runs of `sweep` that `folder` has, and writes them to any `journal`. It gives
/// the lines that say what was taken and what was not.
pub(crate) fn reuse(
    folder: &Path,
    (sweep, ours): (&Sweep, &mut Runs),
    journal: Option<&Journal>,
    vocabulary: &Vocabulary,
) -> Result<String> {
    let (theirs, home) = (sweep_in(folder, vocabulary)?, locate(folder).0);
    let mut taken = ours.adopt(Runs::read(&home, sweep)?, journal)?;

    let (stored, wanted) = (
        Runs::read(&home, &theirs)?,
        HashSet::<_>::from_iter(&sweep.ids),
    );
    let finished = |id| {
        (theirs.grid.config.seed_range())
            .filter(|&seed| stored.finished(id, seed).is_some())
            .count()
    };
    let mut counts: Vec<usize> = theirs.ids.iter().map(|id| finished(id)).collect();
    let mut reasons = differences(&theirs, sweep);
    let mut is_distrusted = false;
    if folder.join(MANIFEST).is_file() {
        let (mut rows, mut listed) = (Runs::none(sweep), vec![0; counts.len()]);
        exported::read(folder, &theirs, |cell, record| {
            listed[cell] += 1;
            // What the store has voided or failed since is not brought back.
            if stored.generation(&record.id, record.seed) == 0 {
                rows.insert(record);
            }
        })?;
        let has_more = listed
            .iter()
            .zip(&counts)
            .any(|(listed, stored)| listed > stored);
        if theirs.ids.iter().any(String::is_empty) {
            reasons.push("an earlier release wrote it".to_owned());
        } else if [MANIFEST, RUNS]
            .iter()
            .all(|name| is_as_recorded(folder, MANIFEST, name))
        {
            taken += ours.adopt(rows, journal)?;
        } else if has_more {
            reasons.push(format!(
                "{RUNS} or {MANIFEST} was changed after psbpg wrote it"
            ));
            is_distrusted = true;
        }
        counts = listed
            .into_iter()
            .zip(counts)
            .map(|(a, b)| a.max(b))
            .collect();
    }
    // An early manifest names no runs, but its store may have served them.
    let is_served = |cell: usize| theirs.ids[cell].is_empty() && taken > 0;
    let is_unused = |&cell: &usize| {
        counts[cell] > 0
            && !is_served(cell)
            && (is_distrusted || !wanted.contains(&theirs.ids[cell]))
    };
    let unused = (0..counts.len())
        .filter(is_unused)
        .map(|cell| (cell, counts[cell]));
    let mut lines = vec![format!(
        "Took {} from {}.",
        counted(taken, "run"),
        quoted(folder)
    )];
    lines.extend(describe(&theirs, unused, &reasons));
    Ok(lines.join("\n"))
}

/// The versions and files in which two sweeps differ.
fn differences(theirs: &Sweep, ours: &Sweep) -> Vec<String> {
    let versions = theirs.algorithms.iter().filter_map(|(name, old)| {
        let new = ours.algorithms.get(name).filter(|new| *new != old)?;
        Some(format!("{name} has version {old} there and {new} here"))
    });
    let file_name = |path: &str| path.rsplit('/').next().unwrap_or_default().to_owned();
    let names: BTreeSet<_> = ours.inputs.keys().map(|path| file_name(path)).collect();
    let hashes: BTreeSet<_> = ours.inputs.values().collect();
    let files = (theirs.inputs.iter())
        .filter(|(path, hash)| names.contains(&file_name(path)) && !hashes.contains(hash))
        .map(|(path, _)| format!("the input {path} differs"));
    versions.chain(files).take(MOST_LINES).collect()
}

fn describe(
    theirs: &Sweep,
    unused: impl Iterator<Item = (usize, usize)>,
    reasons: &[String],
) -> Vec<String> {
    let mut groups: BTreeMap<_, usize> = BTreeMap::new();
    for (cell, count) in unused {
        let cell = &theirs.grid.cells[cell];
        *groups.entry((cell.method, cell.network)).or_default() += count;
    }
    if groups.is_empty() {
        return Vec::new();
    }
    let why = match reasons {
        [] => "they have other settings, or another version".to_owned(),
        _ => reasons.join(", and "),
    };
    let config = &theirs.grid.config;
    let named = groups
        .iter()
        .take(MOST_LINES)
        .map(|(&(method, network), &count)| {
            let method = method.map_or(String::new(), |at| {
                format!("of {} ", config.methods[at].name)
            });
            format!(
                "  {} {method}on {}",
                counted(count, "run"),
                config.networks[network].name
            )
        });
    let total = counted(groups.values().sum(), "run");
    let more = (groups.len() > MOST_LINES).then(|| "  and more".to_owned());
    [format!("Not used: {total}, as {why}:")]
        .into_iter()
        .chain(named)
        .chain(more)
        .collect()
}
